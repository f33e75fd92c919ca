/// A small lander on synthetic lunar ground, and the results of runs as a script reads them.
[<AutoOpen>]
module Multipath.Tests.SmallLanders

open System.IO
open System.Text.Json

let landerText =
    """[link]
frequency_hz = 2.2e9
data_rate_bps = 32000
required_ebn0_db = 2.5
noise_temperature_k = 200
[terrain]
synthetic = "plane"
extent_m = 500
beyond = "nothing"
[transmitter]
latitude_deg = -86
longitude_deg = 2
height_m = 2
power_w = 5
[model]
accuracy = "draft"
"""

/// A 2 m mast on a level lunar plane, heard by a large dish in twenty directions of one azimuth.
let lander =
    let elevations = System.String.Join(", ", [ 1.0..0.25..5.75 ])
    write
        "lander.toml"
        $"{landerText}[receiver]\nkind = \"sky\"\nazimuth_deg = 10\nelevation_deg = [{elevations}]\nantenna = \"dsn-34m\"\n"

let summaryOf (folder: string) =
    JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "summary.json"))).RootElement

/// A case of the outside data's faults, without drawn grounds.
let fault (name: string) (changes: string list) =
    simulate (shared $"faults/{name}/case.toml") ("model.realizations=0" :: changes)
