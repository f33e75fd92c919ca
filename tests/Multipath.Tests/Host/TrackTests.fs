/// Long tracks, and tracks across a leap second.
module Multipath.Tests.TrackTests

open Expecto
open Multipath.Simulation.Formats.Scenarios
open Multipath.Simulation.Runs

[<Tests>]
let tests =
    let drive (seconds: float) (step: float) =
        let stop = System.DateTime(2020, 1, 10).AddSeconds(seconds).ToString "s"
        [ northward 1.0 seconds
          $"time.stop={stop}"
          $"time.step={step}"
          "terrain.extent_m=1000"
          "terrain.spacing_m=20" ]
    testList
        "track"
        [ test "a track ten times as long holds no more terrain at once" {
              let facets seconds =
                  Simulator.Check(ScenarioFile.Load(plane, drive seconds 1000.0)).Facets
              Expect.isLessThan (facets 30000.0) (2 * facets 3000.0) "facets"
          }
          test "every piece of a long track over a plane has the two-ray answer" {
              [ for epoch in epochsOf plane (drive 6000.0 400.0 @ "surface.rms_height_m=0" :: polarised "h") ->
                    (steady epoch - 1.0 - imageRay "h" 2.2e9 5.0 epoch.ElevationDeg).Magnitude ]
              |> within "a long track over a plane against two rays" 0.02
          }
          test "a track logged through a leap second lasts that second longer" {
              let rows =
                  [ "2016-12-31T23:59:58Z"; "2016-12-31T23:59:59Z"; "2016-12-31T23:59:60Z"; "2017-01-01T00:00:00Z" ]
                  |> List.mapi (fun i time -> $"{time},{1e-5 * float i},0")
              let track = write "leap.csv" (String.concat "\n" ("time,lat,lon" :: rows))
              let scenario = write "leap.toml" (planeText.Substring(0, planeText.IndexOf "[time]"))
              let result = simulate scenario [ $"transmitter.track='{track}'"; "terrain.extent_m=300" ]
              Expect.equal (result.Epochs.Length, result.Outcome.Seconds) (3, 3.0) "epochs and seconds"
          } ]
