/// The orbiter DSLWP-B at 436.4 MHz, as CAMRAS recorded it at Dwingeloo and Estévez analysed it. Nothing here is fitted.
module Multipath.Tests.DslwpTests

open System
open System.Globalization
open Expecto
open Multipath.Simulation.Runs

let private data (name: string) = shared $"reference/dslwp/{name}"

let private time (text: string) =
    DateTime.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal)

/// The default ground and antennas over the sphere, since neither end's polarisation is known.
let private scenario =
    write
        "dslwp.toml"
        """[link]
frequency_hz = 436.4e6
[terrain]
synthetic = "sphere"
[receiver]
kind = "station"
latitude_deg = 52.812019
longitude_deg = 6.396169
height_m = 25
[model]
realizations = 0
sampling = "rows"
"""

/// The epoch of an event at any time.
let private heard (name: string) (near: DateTime) (changes: string list) =
    let solver =
        simulator scenario ([ $"""transmitter.oem='{data $"{name}.oem"}'"""; $"time.start='{near:s}Z'" ] @ changes)
    fun (at: DateTime) -> EpochBuilder.Of(solver, solver.Solve(solver.Locate(Nullable at)), solver.Scenario.Radio)

let private echo (name: string) =
    test $"{name} has its measured shift, delay, power and spread" {
        let whole = csv (data "echoes.csv") |> Array.find (fun row -> row["name"] = name)
        let rows = csv (data $"{name}.csv")
        let start, stop = time whole["start_utc"], time whole["stop_utc"]
        let over (changes: string list) =
            let at = heard name start changes
            rows |> Array.map (fun row -> row, at (time row["time_utc"]))
        let epochs = over []
        let overDirect (epoch: Epoch) =
            decibels ((epoch.NonCoherentPower + epoch.CoherentPower) / epoch.DirectPower)
        let middle = (heard name start [] (start + (stop - start) / 2.0)).Reflections
        within
            "DSLWP-B's echoes: Doppler shift, Hz"
            12.0
            [ for row, epoch in epochs -> epoch.Reflections.MeanDoppler - row?echo_minus_direct_hz ]
        within "DSLWP-B's echoes: excess path, km" 30.0 [ middle.MeanDelay * 299792.458 - whole?excess_path_km ]
        within
            "DSLWP-B's echoes: power, dB"
            5.0
            [ for row, epoch in epochs -> overDirect epoch - row?echo_over_direct_db ]
        for _, epoch in epochs do
            let spread = epoch.Reflections.DopplerSpread
            Expect.isTrue (spread >= 14.0 && spread <= 45.0) $"a Doppler spread of {spread} Hz"

        let mean (value: Epoch -> float) (pairs: (Record * Epoch)[]) = pairs |> Array.averageBy (snd >> value)
        measured $"DSLWP-B {name}: Doppler shift, Hz" (mean _.Reflections.MeanDoppler epochs)
        measured $"DSLWP-B {name}: Doppler spread, Hz" (mean _.Reflections.DopplerSpread epochs)
        measured $"DSLWP-B {name}: excess path, km" (middle.MeanDelay * 299792.458)
        measured $"DSLWP-B {name}: power, dB" (mean overDirect epochs)
        for polarization in [ "h"; "v" ] do
            measured $"DSLWP-B {name}: power in {polarization}, dB" (mean overDirect (over (polarised polarization)))
    }

let private occultation (name: string) =
    test $"{name} has its predicted time and its measured shape" {
        let whole = csv (data "occultations.csv") |> Array.find (fun row -> row["name"] = name)
        let predicted = time whole["predicted_edge_utc"]
        let at = heard name predicted [ "model.accuracy=draft" ]
        let clearance (seconds: float) = (at (predicted.AddSeconds seconds)).ClearanceDeg
        let edge = clearance -1.0 / (clearance -1.0 - clearance 1.0) * 2.0 - 1.0
        // Light takes 1.3 s, so this limit holds the light time too.
        within "DSLWP-B's occultations: the edge against an independent prediction, s" 0.5 [ edge ]
        measured
            $"DSLWP-B {name}: measured edge less ours, s"
            ((time whole["edge_utc"] - predicted).TotalSeconds - edge)

        let miss (row: Record) =
            let epoch = at (predicted.AddSeconds(edge + row?seconds_from_edge))
            epoch.TotalPower / epoch.FreeSpacePower - row?relative_power
        let error = csv (data $"{name}.csv") |> Array.map miss |> rms
        measured $"DSLWP-B {name}: shape, rms of relative power" error
        within "DSLWP-B's occultations: shape, rms of relative power" 0.15 [ error ]
    }

[<Tests>]
let tests =
    testList "DSLWP-B" ([ for i in 1..2 -> echo $"echo-{i}" ] @ [ for i in 1..4 -> occultation $"occultation-{i}" ])
