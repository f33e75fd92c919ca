/// Link budgets, passes and stations.
module Multipath.Tests.BudgetTests

open System
open Expecto

let private radio =
    [ "transmitter.power_w=20"
      "link.noise_temperature_k=150"
      "link.data_rate_bps=2000"
      "link.required_ebn0_db=2.5"
      "link.losses_db=3" ]

/// Ground that reflects nothing.
let private freeSpace = [ "surface.permittivity=1"; "surface.rms_height_m=0" ]

/// The C/N0 in dB-Hz of that radio between isotropic antennas, by Friis's formula.
let private cn0At (range: float) =
    decibels (20.0 * (wavelength / (4.0 * Math.PI * range)) ** 2.0 / (1.380649e-23 * 150.0)) - 3.0

let private budget =
    [ test "in free space the columns are the textbook's, and losses change no power" {
          let changes = freeSpace @ [ "receiver.range_m=1e7"; "receiver.elevation_deg=40" ]
          let row = one plane (radio @ changes)
          near 0.01 (cn0At 1e7) row?cn0_dbhz
          near 0.01 (cn0At 1e7 - 2.5 - decibels 2000.0) row?link_margin_db
          near 0.01 (cn0At 1e7 - 2.5) (decibels row?max_data_rate_bps)
          Expect.equal row["total_dbw"] (one plane ("transmitter.power_w=20" :: changes)).["total_dbw"] "total_dbw"
      }
      test "the three ways to give a level agree" {
          let cn0 = 2.5 + decibels 2000.0
          let margin (changes: string list) =
              (epochsOf plane (radio @ changes)).[0].LinkMargin |> decibels
          near 1e-9 (margin []) (margin [ $"link.required_cn0_dbhz={cn0}" ])
          near 1e-9 (margin []) (margin [ $"link.required_power_dbw={cn0 + decibels (1.380649e-23 * 150.0)}" ])
      }
      test "at the greatest rate an epoch is out for the share that the availability leaves" {
          let wanted = radio @ [ "link.availability=0.95"; "receiver.range_m=1e7" ]
          let greatestRate = (epochsOf plane wanted).[0].MaxDataRate
          let epoch = (epochsOf plane (wanted @ [ $"link.data_rate_bps={greatestRate}" ]))[0]
          near 1e-6 0.05 epoch.OutageProbability
          near 1e-6 1.0 epoch.LinkMargin
      }
      test "at the promised rate a run has the wanted availability, and its budget adds up to the margin" {
          let changes = radio @ [ "receiver.range_m=1e7"; "receiver.elevation_deg=[0.4, 0.8, 1.5, 3, 6, 12]" ]
          let result = simulate plane changes
          let atThatRate = simulate plane (changes @ [ $"link.data_rate_bps={result.Outcome.PromisedRate}" ])
          near 1e-4 0.99 atThatRate.Outcome.Availability
          let parts = result.Budget.Lines |> Seq.filter (fun line -> not line.IsTotal)
          near 1e-9 (decibels result.Budget.Median.LinkMargin) (parts |> Seq.sumBy _.Median)
          near 1e-9 (least [ for epoch in result.Epochs -> decibels epoch.LinkMargin ]) (parts |> Seq.sumBy _.Worst)
      } ]

let private orbitRadius = 1837400.0

/// A relay 100 km up that starts opposite the site, on the south pole of a smooth Moon.
let private relay =
    [ "terrain.synthetic=sphere"
      "terrain.extent_m=1000"
      "transmitter.latitude_deg=-90"
      "transmitter.longitude_deg=0"
      "receiver.kind=orbit"
      $"receiver.semi_major_axis_m={orbitRadius}"
      "receiver.inclination_deg=90"
      "receiver.mean_anomaly_deg=90"
      "time.stop=2020-01-10T06:00:00Z"
      "model.accuracy=draft" ]

let private period = Math.Tau * sqrt (orbitRadius ** 3.0 / 4.9028e12)

let private passLength =
    period / Math.PI * (acos (MoonRadius / orbitRadius) + acos (MoonRadius / (MoonRadius + 5.0)))

let private passes =
    [ test "rises and sets are found to a second, whatever the step" {
          for step in [ "6h"; "2h"; "7m" ] do
              let outcome =
                  (simulate plane (relay @ freeSpace @ [ $"time.step={step}"; "time.stop=2020-01-10T06:04:00Z" ]))
                      .Outcome
              Expect.hasLength outcome.Passes 3 $"passes at a step of {step}"
              [ for number, pass in Seq.indexed outcome.Passes do
                    let middle = DateTime(2020, 1, 10).AddSeconds((float number + 0.5) * period)
                    near 0.1 90.0 pass.GreatestElevationDeg
                    (pass.Rise - middle).TotalSeconds + passLength / 2.0
                    (pass.Set - middle).TotalSeconds - passLength / 2.0 ]
              |> within "a relay's rises and sets against the tangent to the sphere, s" 1.0
              near 1e-3 (3.0 * passLength / outcome.Seconds) outcome.InViewShare
              near 2.0 (period - passLength) outcome.LongestOutage
      }
      test "a pass moves its rate for its length, and the best rate moves more" {
          let outcome =
              (simulate plane (relay @ radio @ freeSpace @ [ "time.step=10s"; "time.stop=2020-01-10T02:00:00Z" ]))
                  .Outcome
          let pass = Seq.exactlyOne outcome.Passes
          within "a pass's volume, relative" 0.03 [ relative (2000.0 * passLength) pass.Volume ]
          // A rate that closes out to an angle from the zenith of the site moves data for the time within that angle.
          let volumeTo (angle: float) =
              let range = sqrt (orbitRadius ** 2.0 + MoonRadius ** 2.0 - 2.0 * orbitRadius * MoonRadius * cos angle)
              10.0 ** ((cn0At range - 2.5) / 10.0) * period * angle / Math.PI
          within
              "a pass's best volume, relative"
              0.1
              [ relative (greatest [ for i in 1..330 -> volumeTo (1e-3 * float i) ]) pass.BestVolume ]
      }
      test "windows under the least length are dropped, and passes are not" {
          let outcome (least: float) =
              (simulate plane (relay @ freeSpace @ [ "time.step=1h"; $"link.min_window_s={least}" ])).Outcome
          Expect.hasLength (outcome (passLength - 5.0)).Windows 3 "windows that are long enough"
          let strict = outcome (passLength + 5.0)
          Expect.equal (strict.Windows.Length, strict.Passes.Length) (0, 3) "windows and passes"
      }
      test "availability is a share of time, not of a track's rows" {
          let outcome = (simulate (shared "faults/uneven-track/case.toml") []).Outcome
          Expect.contains [ 2.6; 2.7; 2.8; 2.9 ] (Math.Round(100.0 * outcome.Availability, 1)) "per cent"
          near 1e-12 1.0 (outcome.Availability + outcome.LostOutOfView + outcome.LostToFades)
      }
      test "fades do not cut a relay's passes into pieces" {
          let changes = [ "time.step=1m"; "model.accuracy=draft"; "terrain.extent_m=1500" ]
          let outcome = (simulate (shared "faults/relay-windows/case.toml") changes).Outcome
          Expect.hasLength outcome.Passes 3 "passes"
          Expect.all outcome.Windows (fun window -> window.Seconds > 0.0) "no window is of no length"
      } ]

let private stations =
    test "a list of stations uses the strongest in view, and hands over" {
        let day =
            [ "receiver.kind=station"
              "receiver.handover=strongest"
              "model.sampling=rows"
              "transmitter.latitude_deg=-80"
              "time.stop=2020-01-11T00:00:00Z"
              "time.step=1h"
              "surface.rms_height_m=0"
              "terrain.extent_m=1000" ]
        let names = [ "DSS-24"; "DSS-34"; "DSS-54" ]
        let alone = [ for name in names -> name, epochsOf plane ($"receiver.station={name}" :: day) ]
        let together = simulate plane ("receiver.station=['DSS-24', 'DSS-34', 'DSS-54']" :: day)
        for i, epoch in Seq.indexed together.Epochs do
            let inView = alone |> List.filter (fun (_, epochs) -> epochs[i].InView)
            Expect.equal epoch.InView (not inView.IsEmpty) "in view if any is"
            if epoch.InView then
                let name, epochs = inView |> List.maxBy (fun (_, epochs) -> epochs[i].Level)
                Expect.equal (epoch.Station, epoch.TotalPower) (name, epochs[i].TotalPower) "the station and its power"
        let usage = together.Outcome.Stations
        Expect.isGreaterThanOrEqual usage.Handovers.Length 3 "Earth turns once"
        Expect.isGreaterThan usage.GainWhileChoosingDb 0.0 "two stations have different nulls"
        near 1e-9 1.0 (Seq.sum usage.Shares.Values)
        Expect.equal (epochsOf plane ("receiver.station=dsn" :: day) |> Array.map _.Station |> Set) (Set names) "dsn"
    }

[<Tests>]
let tests = testList "link" [ testList "budget" budget; testList "pass" passes; stations ]
