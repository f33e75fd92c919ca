/// The command line, run in this process, and scenarios to give it.
[<AutoOpen>]
module Multipath.Tests.App

open System
open System.IO
open System.Numerics
open System.Text.RegularExpressions
open Expecto
open Multipath.Physics
open Multipath.Simulation.Model
open Multipath.Simulation.Commands
open Multipath.Simulation.Formats.Scenarios
open Multipath.Simulation.Runs
open Multipath.Simulation.Terrain

let cli (arguments: string list) =
    use output = new StringWriter()
    use errors = new StringWriter()
    let code = Cli.Run(Array.ofList arguments, output, errors)
    code, output.ToString(), errors.ToString()

let succeed arguments =
    let code, output, errors = cli arguments
    Expect.equal code 0 errors
    output

/// The command exits 2 with one line that holds each of the words.
let refuse (words: string list) arguments =
    let code, output, errors = cli arguments
    Expect.equal code 2 $"exit code of {arguments}: {errors}"
    Expect.equal output "" "nothing on standard output"
    Expect.equal (errors.Trim().Split('\n').Length) 1 errors
    for word in words do
        Expect.stringContains errors word "the message"

let sets (changes: string list) = changes |> List.collect (fun change -> [ "--set"; change ])

let runInto (scenario: string) (changes: string list) =
    let folder = scratch "results"
    succeed ([ "run"; scenario; "--out"; folder ] @ sets changes) |> ignore
    folder

let run scenario changes = csv (Path.Combine(runInto scenario changes, "epochs.csv"))

let one scenario changes = run scenario changes |> Array.head

let warnings (folder: string) =
    use summary = System.Text.Json.JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "summary.json")))
    summary.RootElement.GetProperty("warnings").ToString()

let internal simulator (scenario: string) (changes: string list) =
    EpochSolver(PreparedScenario(ScenarioFile.Load(scenario, changes)))

/// A power in dB from the free-space ray.
let level (column: string) (row: Record) = (?) row column - row?free_space_dbw

/// The coherent sum over the free-space ray.
let coherent (row: Record) =
    if row["coherent_dbw"] = "" then
        Complex.Zero
    else
        Complex.FromPolarCoordinates(10.0 ** (level "coherent_dbw" row / 20.0), radians row?coherent_phase_deg)

let wavelength = 299792458.0 / 2.2e9

let planeText =
    """[link]
frequency_hz = 2.2e9
[terrain]
synthetic = "plane"
extent_m = 3000
spacing_m = 50
[surface]
permittivity = "3.7-0.01j"
rms_height_m = 0.25
correlation_length_m = 1.0
[transmitter]
latitude_deg = -86
longitude_deg = 2
height_m = 5
[receiver]
kind = "sky"
azimuth_deg = 27
elevation_deg = 6
[time]
start = "2020-01-10T00:00:00Z"
stop = "2020-01-12T00:00:00Z"
step = "1d"
"""

/// A 5 m mast on a rough plane at S band, with a receiver in the sky; or Earth, for three days, if its kind is changed.
let plane = write "plane.toml" planeText

let earth = "receiver.kind=earth"

let massif = [ "terrain.synthetic=massif"; "terrain.spacing_m=25" ]

let place (latitude: float) (longitude: float) : Place =
    { Latitude = latitude * 1.0<deg>; Longitude = longitude * 1.0<deg> }

/// A GeoTIFF on the Moon's south polar map, centred on the pole, from heights at x and y in metres.
let polarDem (name: string) (spacing: float) (half: int) (height: float -> float -> float) =
    let map = MapProjection(Projections.create ProjectionKind.PolarStereographic Ellipsoid.Moon (place -90.0 0.0))
    let lattice =
        Lattice(map, -spacing * float half, spacing * float half, spacing, -spacing, 2 * half + 1, 2 * half + 1)
    let path = scratch name
    let grid = HeightGrid.Sample(lattice, (fun point -> height point.X point.Y))
    Multipath.Simulation.Output.GeoTiffWriter.Write(path, lattice, [| struct ("height", grid.Heights) |])
    path

/// Changes that put the site at the south pole of some DEMs, where north is +y.
let onPole (dems: string list) =
    let listed = dems |> List.map (fun dem -> $"'{dem}'") |> String.concat ", "
    [ $"terrain.dem=[{listed}]"; "transmitter.latitude_deg=-90"; "transmitter.longitude_deg=0" ]

let hills (x: float) (y: float) =
    12.0 * sin (x / 170.0) * cos (y / 230.0) + 3.0 * sin ((x + 2.0 * y) / 61.0)

/// A track due north along the meridian at a steady speed, from the equator.
let northward (speed: float) (seconds: float) =
    let finish = System.DateTime(2020, 1, 10).AddSeconds(seconds).ToString "s"
    let latitude = speed * seconds / 1737400.0 / radians 1.0
    let path =
        write "track.csv" $"time_utc,latitude_deg,longitude_deg\n2020-01-10T00:00:00Z,0,0\n{finish},{latitude},0\n"
    $"transmitter.track='{path}'"

/// The reflection of the test soil at a grazing angle, for an antenna of the same polarisation at each end.
let mirror (polarization: string) (grazing: float) =
    let epsilon, s = Complex(3.7, -0.01), sin grazing
    let q = Complex.Sqrt(epsilon - cos grazing ** 2.0)
    let h, v = (s - q) / (s + q), (epsilon * s - q) / (epsilon * s + q)
    if polarization = "h" then h
    elif polarization = "v" then v
    else (h + v) / 2.0

/// The page after its scripts have run in a browser.
let rendered (page: string) =
    let flags =
        [ "--headless"
          "--disable-gpu"
          "--disable-quic"
          "--no-first-run"
          "--disable-background-networking"
          "--disable-component-update"
          "--disable-sync" ]
    let asRoot = if Environment.IsPrivilegedProcess then [ "--no-sandbox" ] else []
    let dom =
        program
            "chromium"
            (flags
             @ asRoot
             @ [ $"""--user-data-dir={scratch "profile"}"""
                 "--virtual-time-budget=20000"
                 "--dump-dom"
                 Uri(page).AbsoluteUri ])
    let count = Regex.Count(File.ReadAllText page, "<div class=\"figure\"")
    Expect.stringContains dom $"data-drawn=\"{count}\"" "every figure is drawn"
    Regex.Replace(dom, "<script.*?</script>", "", RegexOptions.Singleline)
