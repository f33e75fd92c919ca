/// The lunar surface in a run: when it is the default, and what it is made of.
module Multipath.Tests.LunarSurfaceTests

open System
open Expecto
open Multipath.Simulation.Formats.Scenarios
open Multipath.Simulation.Model
open Multipath.Simulation.Runs
open Multipath.Simulation.Studies

let private withSurface (keys: string) =
    planeText.Replace("rms_height_m = 0.25\ncorrelation_length_m = 1.0\n", keys)
    + "[model]\nrealizations = 0\nsampling = \"rows\"\n"

let private lunarText = withSurface "type = \"lunar\"\n"

/// It gives only a permittivity.
let private unsaid = write "unsaid.toml" (withSurface "")

let private lunar = write "lunar.toml" lunarText

/// The coherent factor of gentle ground of an rms height, at an elevation in degrees.
let private gentle (frequency: float) (height: float) (elevation: float) =
    exp (-2.0 * (Math.Tau * frequency / 299792458.0 * height * sin (radians elevation)) ** 2.0)

[<Tests>]
let tests =
    testList
        "lunar surface"
        [ test "each DEM of a nest has its own roughness, and any may be given" {
              let moon name = shared $"data/moon/{name}.tif"
              let nest =
                  [ $"""terrain.dem=['{moon "site01_connecting_ridge_10m"}', '{moon "southpole_240m"}']"""
                    "terrain.extent_m=1000"
                    "transmitter.latitude_deg=-89.44"
                    "transmitter.longitude_deg=-137.14"
                    "model.accuracy=draft"
                    "receiver.elevation_deg=60" ]
              let estimated = (simulate lunar nest).Terrain.Roughness
              // Real ground hides 0.11 to 0.26 m at 10 m, and LOLA's grids lose 3.7 to 5.1 m at 320 m.
              Expect.isTrue (estimated[0].RmsHeight > 0.11 && estimated[0].RmsHeight < 0.26) $"{estimated[0]}"
              Expect.isTrue (estimated[1].RmsHeight > 1.5 && estimated[1].RmsHeight < 6.0) $"{estimated[1]}"
              let given = (simulate lunar (nest @ [ "surface.rms_height_m=[0.3, 2]" ])).Terrain.Roughness
              Expect.equal [ for each in given -> each.RmsHeight, each.IsEstimated ] [ 0.3, false; 2.0, false ] "given"
          }
          test "both scales weaken the coherent reflection" {
              let changes =
                  [ "surface.rms_height_m=0.03"
                    "surface.correlation_length_m=10"
                    "surface.small_rms_height_m=0.02"
                    "surface.small_correlation_length_m=1"
                    "surface.rock_abundance=0"
                    "receiver.elevation_deg=[10, 20, 30]" ]
              [ for epoch in epochsOf lunar (changes @ polarised "h") do
                    let factor = gentle 2.2e9 0.03 epoch.ElevationDeg * gentle 2.2e9 0.02 epoch.ElevationDeg
                    (epoch.CoherentFactor - factor * imageRay "h" 2.2e9 5.0 epoch.ElevationDeg).Magnitude ]
              |> within "a plane with two gentle scales against the product of their factors" 0.02
          }
          test "an uncertainty study draws both scales" {
              let section = "[study.uncertainty]\nrealizations = 4\nroughness_percent = 30\n"
              let study = Study.Load(write "s.toml" (lunarText + section), [])
              let drawn = [ for case in 1..4 -> (study.Case case).Perturbation.Ground ]
              Expect.all drawn (fun each -> each.RmsHeight <> 1.0 && each.SmallRmsHeight <> 1.0) "both are changed"
              let small (scenario: Scenario) =
                  EpochSolver(PreparedScenario scenario).Scene.Grounds.Finest.Small.Ks
              near 1e-9 (Math.Tau / wavelength * 0.004 * drawn[0].SmallRmsHeight) (small (study.Case 1))
          }
          test "a model of one scale is refused" {
              refuse [ "lunar"; "two-scale" ] [ "check"; lunar; "--set"; "model.scattering=kirchhoff" ]
          } ]

let private prepared (file: string) (changes: string list) = PreparedScenario(ScenarioFile.Load(file, changes))

let private codes (found: Multipath.Simulation.Common.Warning seq) = [ for warning in found -> warning.Code ]

let private groundWarnings (file: string) (changes: string list) =
    List.ofSeq (simulator file ("terrain.extent_m=400" :: changes)).Scene.Grounds.Warnings

[<Tests>]
let defaults =
    testList
        "the default ground"
        [ test "on the Moon, a file that chooses no ground is run and recorded as one that says lunar" {
              let written (file: string) =
                  let folder = runInto file [ "terrain.extent_m=400" ]
                  let summary =
                      Text.Json.Nodes.JsonNode.Parse(IO.File.ReadAllText(IO.Path.Combine(folder, "summary.json")))
                  table folder "epochs.csv", string summary["scenario"], warnings folder
              Expect.equal (written unsaid) (written lunar) "epochs, keys and warnings"
              Expect.isTrue (prepared unsaid []).Scenario.Surface.IsLunarByDefault "it is known to be the default"
              Expect.isFalse (prepared lunar []).Scenario.Surface.IsLunarByDefault "and here not to be"
          }
          test "a file that chooses keeps 25 cm, or what it gives" {
              for change, height in
                  [ "surface.type=uniform", 0.25
                    "surface.rms_height_m=0.1", 0.1
                    "surface.correlation_length_m=2", 0.25
                    "surface.correlation=gaussian", 0.25
                    "surface.small_rms_height_m=0.01", 0.25
                    "model.scattering=quasi-go", 0.25
                    "model.slope_factor=exact", 0.25
                    "model.preset=published", 0.25 ] do
                  let ground = (simulator unsaid [ change; "terrain.extent_m=400" ]).Scene.Grounds.Finest
                  Expect.equal (ground.Model.Name, ground.Small.Ks, ground.Rocks.Cover) ("quasi-go", 0.0, 0.0) change
                  near 1e-9 (Math.Tau / wavelength * height) ground.Surface.Ks
          }
          test "a program's scenario follows the same rule" {
              let read = ScenarioFile.Load(plane, [])
              let typeOf (surface: GroundSurface) (method: Method) =
                  let built =
                      Scenario(
                          Radio = read.Radio,
                          Terrain = read.Terrain,
                          Transmitter = read.Transmitter,
                          Receiver = read.Receiver,
                          Surface = surface,
                          Method = method
                      )
                  let once = (PreparedScenario built).Scenario
                  Expect.equal (PreparedScenario once).Scenario once "the default is applied once"
                  once.Surface.Type
              Expect.equal (typeOf (GroundSurface(Material = soil)) (Method())) SurfaceType.Lunar "a material"
              for surface, method in
                  [ GroundSurface(Type = SurfaceType.Uniform), Method()
                    GroundSurface(RmsHeight = 0.25), Method()
                    GroundSurface(), Method(Scattering = "kirchhoff")
                    GroundSurface(), Method(Preset = Preset.Published) ] do
                  Expect.equal (typeOf surface method) SurfaceType.Uniform $"{surface}, {method}"
          }
          test "other bodies have no ground of their own, and say that the margin may be too small" {
              for body in [ "mars"; "earth" ] do
                  let run = prepared unsaid [ $"terrain.body={body}"; "surface.rock_abundance=0.1" ]
                  Expect.equal run.Scenario.Surface.Type SurfaceType.Uniform body
                  let warning = run.Warnings |> Seq.filter (fun each -> each.Code = "soil-assumed") |> Seq.exactlyOne
                  Expect.isFalse warning.IsNote "it is no mere note"
                  Expect.stringContains warning.Message "too small" body
                  Expect.contains (codes run.Warnings) "keys-ignored" "the rocks"
              let run = simulate lunar [ "terrain.body=mars"; "terrain.extent_m=400" ]
              Expect.contains (codes run.Warnings) "not-the-moon" "lunar ground on Mars"
          }
          test "a roughness that the DEM contradicts is warned of, with both figures" {
              // A level DEM of 10 m hides the floor, 0.13 m.
              let level = onPole [ polarDem "level.tif" 10.0 40 (fun _ _ -> 0.0) ]
              let given (file: string) (height: float) (length: float) =
                  groundWarnings
                      file
                      (level @ [ $"surface.rms_height_m={height}"; $"surface.correlation_length_m={length}" ])
              for file in [ unsaid; lunar ] do
                  for height, length in [ 0.25, 1.0; 1.0, 20.0; 0.02, 1.0; 0.0, 1.0 ] do
                      let warning = List.exactlyOne (given file height length)
                      Expect.equal (warning.Code, warning.IsNote) ("roughness-contradicted", false) warning.Message
                      Expect.stringContains warning.Message $"is {height} m rms" "the given figure"
                      Expect.stringContains warning.Message "about 0.13 m" "the DEM's figure"
                  for height, length in [ 0.25, 5.0; 0.07, 0.2 ] do
                      Expect.isEmpty (given file height length) $"{height} m is credible"
              Expect.isEmpty (groundWarnings unsaid level) "the default"
              for shape in [ "plane"; "sphere" ] do
                  Expect.isEmpty (groundWarnings plane [ $"terrain.synthetic={shape}"; "surface.rms_height_m=0" ]) shape
              let run = simulate unsaid (level @ [ "terrain.extent_m=400"; "surface.rms_height_m=0.25" ])
              Expect.contains (codes run.Warnings) "roughness-contradicted" "it reaches the result"
          }
          test "rocks are noted as extrapolated at Ka band, unless there are none" {
              let ka = "link.frequency_hz=32e9"
              Expect.equal (codes (groundWarnings unsaid [ ka ])) [ "rocks-extrapolated" ] "Ka band"
              Expect.isEmpty (groundWarnings unsaid [ ka; "surface.rock_abundance=0" ]) "no rocks"
              Expect.isEmpty (groundWarnings unsaid [ "link.frequency_hz=8.4e9" ]) "X band"
          }
          test "rocks on a smooth plane give the power of their law, summed over the plane" {
              let smooth = [ "surface.rms_height_m=0"; "surface.small_rms_height_m=0"; "receiver.elevation_deg=30" ]
              let share (abundance: float) =
                  let epoch =
                      epochsOf lunar (smooth @ polarised "h" @ [ $"surface.rock_abundance={abundance}" ]) |> Seq.head
                  epoch.NonCoherentPower / epoch.FreeSpacePower
              Expect.equal (share 0.0) 0.0 "no rocks"
              let cover = (Multipath.Physics.RockLaw.create (Math.Tau / wavelength * 1.0<_>) 0.1).Cover
              // Ground at a depression ψ fills dΩ = cos ψ dψ dφ, and its area over its range squared is dΩ / sin ψ.
              // Two h antennas couple by (1 + 5 cos² φ) / 7, which is 1/2 on average.
              let ring (depression: float) =
                  let down = sin depression
                  let sigma = 2.0 * cover * down / (down + 0.05) * 0.5 / 0.55 * down * 0.5 / (down + 0.5)
                  0.5 * sigma * Math.Tau * cos depression / down / (4.0 * Math.PI)
              [ decibels (share 0.1 / simpson 200 (5.0 / 1500.0) (Math.PI / 2.0) ring) ]
              |> within "rocks on a plane against their integral, in dB" 0.3
          } ]
