/// Whole runs through the library, without the files and pages of the command line.
[<AutoOpen>]
module Multipath.Tests.Runs

open System
open System.Numerics
open Multipath.Simulation.Formats.Scenarios
open Multipath.Simulation.Runs

let simulate (scenario: string) (changes: string list) =
    Simulator.Run(ScenarioFile.Load(scenario, changes), RunOptions(Views = false))

/// The rows alone, so nothing is sampled between them.
let epochsOf scenario changes =
    (simulate scenario ("model.sampling=rows" :: changes)).Epochs |> Array.ofSeq

/// The direct plus the coherent field, over the free-space ray.
let steady (epoch: Epoch) = epoch.SteadyFactor

let amplitudeDb (field: Complex) = 2.0 * decibels field.Magnitude

let rms (errors: float seq) =
    errors |> Seq.averageBy (fun error -> error * error) |> sqrt

/// The codes of a run's warnings, without its notes.
let warningCodes (run: RunResult) =
    [ for warning in run.Warnings do
          if not warning.IsNote then
              warning.Code ]

let polarised (polarization: string) =
    [ $"transmitter.polarization={polarization}"; $"receiver.polarization={polarization}" ]

let listOf (key: string) (values: float seq) = $"""{key}=[{String.Join(", ", values)}]"""

/// The facets with one knife edge, Smith's shadowing and no ground past the mesh.
let facetsAlone = [ "model.diffraction=knife-edge"; "model.shadowing=smith"; "terrain.beyond=nothing" ]

/// A level plane's image ray over the free-space ray, for an elevation in degrees.
let imageRay polarization (frequency: float) (height: float) (elevation: float) =
    let angle = radians elevation
    mirror polarization angle
    * Complex.FromPolarCoordinates(1.0, -2.0 * Math.Tau * frequency / 299792458.0 * height * sin angle)

[<Literal>]
let MoonRadius = 1737400.0

/// For some epochs of a month on the real ridge, the steady field from the grid of azimuths and from a march of its own.
let griddedAndOwn (changes: string list) (isWanted: Epoch -> bool) : (Complex * Complex)[] =
    let solve (more: string list) =
        epochsOf
            (shared "jobs/lander-month.toml")
            ([ "terrain.extent_m=3000"; "model.realizations=0" ] @ changes @ more)
    let gridded = solve [] |> Array.filter isWanted
    let own =
        solve
            [ "receiver.kind=sky"
              listOf "receiver.azimuth_deg" (gridded |> Array.map _.AzimuthDeg)
              listOf "receiver.elevation_deg" (gridded |> Array.map _.ElevationDeg) ]
    Array.zip (Array.map steady gridded) (Array.map steady own)
