/// Stations as they can be booked: their limits, bands, gains, noise and handovers.
module Multipath.Tests.StationTests

open System.IO
open Expecto
open Multipath.Simulation.Runs

let private rows = "model.sampling=rows"

/// One epoch at a station of the network, which is left to bring its own dish and noise.
let private atStation (changes: string list) =
    let text = File.ReadAllText(shared "faults/dsn-stations/case.toml").Replace("antenna = \"dsn-34m\"", "")
    simulate (write "case.toml" text) changes

[<Tests>]
let tests =
    testList
        "stations"
        [ test "the network receives from 6°, and transmits from 10°, or 13.5° at high power" {
              for watts, least in [ 2e3, 10.0; 8e4, 13.5 ] do
                  let run =
                      fault
                          "dsn-elevation"
                          [ rows; "time.step=30m"; "uplink.frequency_hz=2.1e9"; $"uplink.power_w={watts}" ]
                  near 0.001 0.339 run.Outcome.InViewShare
                  for epoch in run.Epochs do
                      Expect.equal
                          (epoch.InView, epoch.Uplink.InView)
                          (epoch.StationElevationDeg >= 6.0, epoch.StationElevationDeg >= least)
                          "in view"
          }
          test "a station brings its gain at each band" {
              for station, hertz, gain in
                  [ "DSS-34", 2.295e9, 56.7
                    "DSS-34", 8.42e9, 68.3
                    "DSS-25", 32e9, 79.0
                    "DSS-14", 2.295e9, 63.34
                    "DSS-43", 8.42e9, 74.18 ] do
                  let run = atStation [ $"receiver.station={station}"; $"link.frequency_hz={hertz}" ]
                  near 0.06 gain (decibels run.Epochs[0].ReceiveGain)
              near 0.06 79.0 (decibels (fault "dsn-stations" []).Epochs[0].ReceiveGain)
          }
          test "a station that is closed, not yet open or without the band is named" {
              for station, hertz, code in
                  [ "DSS-15", 2.2e9, "station-closed"
                    "DSS-45", 2.2e9, "station-closed"
                    "DSS-33", 8.4e9, "station-closed"
                    "DSS-25", 2.2e9, "station-band"
                    "DSS-14", 32e9, "station-band" ] do
                  let run = atStation [ $"receiver.station={station}"; $"link.frequency_hz={hertz}" ]
                  Expect.exists run.Warnings (fun each -> each.Code = code && each.Message.Contains station) station
              Expect.equal (warningCodes (atStation [ "receiver.station=DSS-23" ])) [ "synthetic" ] "a new station"
          }
          test "the Moon adds its noise, unless the whole temperature is given" {
              let noise changes =
                  (atStation ([ "link.required_cn0_dbhz=40" ] @ changes)).Epochs[0].NoiseTemperature
              // At Ka band the Moon, at 240 K, fills nearly all the beam, and the dish has 34 K at the zenith.
              Expect.isTrue (noise [] > 34.0 + 0.95 * 240.0 && noise [] < 34.0 + 240.0 + 30.0) $"{noise []} K"
              near 1e-9 66.0 (noise [ "receiver.zenith_noise_k=100" ] - noise [])
              Expect.equal (noise [ "link.noise_temperature_k=150" ]) 150.0 "the whole"
          }
          test "both stations are in view at every handover, at any step and by either rule" {
              let times step rule =
                  let use' =
                      (fault "handover-out-of-view" [ rows; $"time.step={step}"; $"receiver.handover={rule}" ])
                          .Outcome.Stations
                  Expect.isNonEmpty use'.Handovers "handovers"
                  for handover in use'.Handovers do
                      for station in [ handover.From; handover.To ] do
                          let instant = $"{handover.Time:O}"
                          let alone =
                              fault
                                  "handover-out-of-view"
                                  [ $"receiver.station={station}"; $"time.start={instant}"; $"time.stop={instant}" ]
                          Expect.isTrue alone.Epochs[0].InView $"{station} at {instant}"
                  [ for handover in use'.Handovers -> handover.Time ]
              Expect.equal (times "12h" "scheduled") (times "3h" "scheduled") "the schedule does not depend on the step"
              times "3h" "strongest" |> ignore
          }
          test "the gain of the strongest is a bound, and is what choosing it gives" {
              let run rule =
                  (fault "handover-out-of-view" [ rows; "time.step=1h"; $"receiver.handover={rule}" ]).Outcome
              let scheduled, strongest = run "scheduled", run "strongest"
              Expect.isGreaterThan scheduled.Stations.GainWhileChoosingDb 0.0 "the bound"
              near 0.3 (decibels (strongest.PromisedPower / scheduled.PromisedPower)) scheduled.Stations.GainDb
          } ]
