/// Roughness taken from the terrain, over soil.
module Multipath.Tests.LunarSurfaceTests

open System
open Expecto
open Multipath.Simulation.Formats.Scenarios
open Multipath.Simulation.Studies

let private lunarText =
    planeText.Replace("rms_height_m = 0.25\ncorrelation_length_m = 1.0\n", "type = \"lunar\"\n")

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
              // LOLA's grids lose 0.16 m at 20 m and 3.7 to 5.1 m at 320 m, as the 1.2 power of the spacing.
              Expect.isTrue (estimated[0].RmsHeight > 0.03 && estimated[0].RmsHeight < 0.2) $"{estimated[0]}"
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
              let small (scenario: Multipath.Simulation.Model.Scenario) =
                  Multipath.Simulation.Runs
                      .EpochSolver(Multipath.Simulation.Runs.PreparedScenario scenario)
                      .Scene.Grounds.Finest.Small.Ks
              near 1e-9 (Math.Tau / wavelength * 0.02 * drawn[0].SmallRmsHeight) (small (study.Case 1))
          }
          test "a model of one scale is refused" {
              refuse [ "lunar"; "two-scale" ] [ "check"; lunar; "--set"; "model.scattering=kirchhoff" ]
          } ]
