/// The range that a run gives over drawn grounds, places and tilts, and the verdict on it.
module Multipath.Tests.RangeTests

open System
open System.IO
open System.Numerics
open Expecto
open Multipath.Simulation.Runs

let private few = "model.realizations=19"

let private usual = lazy (simulate lander [ few ])

let private ranges =
    [ test "a lunar run gives a range, the same at any thread count, and another with another seed" {
          let results (more: string list) =
              let folder = scratch "results"
              succeed ([ "run"; lander; "--out"; folder; "--json"; "--no-report" ] @ more),
              File.ReadAllText(Path.Combine(folder, "epochs.csv"))
          let json, epochs = results [ "--threads"; "1" ]
          Expect.equal (results [ "--threads"; "3" ]) (json, epochs) "the bytes"
          Expect.notEqual (snd (results (sets [ "model.seed=2" ]))) epochs "another seed"
          let found = Text.Json.JsonDocument.Parse(json).RootElement
          for name, middle in
              [ "margin_range_db", "margin_db"
                "link_margin_range_db", "link_margin_db"
                "promised_rate_range_bps", "promised_rate_bps" ] do
              let ends = [ for each in found.GetProperty(name).EnumerateArray() -> each.GetDouble() ]
              let value = found.GetProperty(middle).GetDouble()
              Expect.isTrue (ends[0] < value && value < ends[1]) $"{value} in {ends}"
      }
      test "each epoch is one Rice channel, whose columns and taps agree" {
          for epoch in (simulate lander [ few; "link.bandwidth_hz=2e7" ]).Epochs do
              let steadyPower = epoch.FreeSpacePower * epoch.SteadyFactor.Magnitude ** 2.0
              near 1e-9 1.0 ((steadyPower + epoch.NonCoherentPower) / epoch.TotalPower)
              near 1e-9 1.0 (steadyPower / epoch.NonCoherentPower / epoch.RiceFactor)
              let taps = Array.ofSeq epoch.Taps
              near 1e-3 0.0 (total (fun (tap: Tap) -> tap.Gain) taps - epoch.SteadyFactor).Magnitude
              near
                  1e-3
                  1.0
                  (Array.sumBy (fun (tap: Tap) -> tap.NonCoherentPower) taps * epoch.FreeSpacePower
                   / epoch.NonCoherentPower)
      }
      test "the power and the rate to plan on close the link at the low end of the range" {
          let verdict = usual.Value.Verdict.Link
          for change in
              [ $"transmitter.power_w={verdict.PlanningPower * 1.001}"
                $"link.data_rate_bps={verdict.PlanningRate / 1.001}" ] do
              let again = (simulate lander [ few; change ]).Verdict
              Expect.equal (again.Kind, again.Link.Ranges.ClosingChance) (VerdictKind.Closes, 1.0) change
              near 0.01 0.0 again.Link.PlanningMarginDb
      }
      test "a link that closes on the middle ground and not on all is marginal, and says why" {
          let run = simulate lander [ few; $"transmitter.power_w={usual.Value.Outcome.ClosingPower * 1.001}" ]
          Expect.equal
              (run.Verdict.Kind, run.Verdict.Widest.Value)
              (VerdictKind.Marginal, Unknown.Craters)
              "the verdict"
          near 1e-9 (10.0 / 19.0) run.Outcome.Ranges.ClosingChance
          let words = Multipath.Simulation.Output.Text.Verdicts.Of run
          Expect.isMatch
              words.Headline
              @"closes in 10 of 19 grounds; margin -\d+\.\d to \+\d+\.\d dB; plan on \d\.?\d?0? kbit/s"
              "the headline"
          Expect.exists words.Details _.Contains("a finer DEM") "a remedy"
      }
      test "with nothing to draw there is no range, and the report says what was taken as known" {
          for change in [ "model.realizations=0"; "surface.rms_height_m=0.1" ] do
              let folder = scratch "results"
              Expect.stringContains
                  (succeed [ "run"; lander; "--out"; folder; "--set"; change ])
                  "Taken as known: "
                  change
              Expect.isFalse (fst ((summaryOf folder).GetProperty("results").TryGetProperty "margin_range_db")) change
      }
      test "too few draws, and too wide a landing, are warned of" {
          let run =
              simulate lander [ "model.realizations=3"; "transmitter.position_error_m=101"; "terrain.extent_m=1000" ]
          Expect.containsAll (warningCodes run) [ "few-draws"; "wide-landing" ] "warnings"
          refuse
              [ "position_error_m"; "extent_m" ]
              [ "run"; lander; "--out"; scratch "r"; "--set"; "transmitter.position_error_m=400" ]
      } ]

let private landings =
    [ test "on a smooth plane a drawn place changes nothing" {
          let run =
              simulate plane [ "surface.rms_height_m=0"; "transmitter.position_error_m=30"; "model.realizations=5" ]
          let truth = -amplitudeDb(1.0 + imageRay "rhcp" 2.2e9 5.0 6.0)
          near 0.3 truth run.Outcome.Ranges.MarginDb.Low
          near 0.3 truth run.Outcome.Ranges.MarginDb.High
      }
      test "drawn places give the range of whole runs at those places" {
          // The errors of the two ends, over hills whose heights may also vary across the path.
          let errors (across: float) =
              // The site is 7 km from the pole, so that north is the same way from every place.
              let site =
                  onPole [ polarDem "hills.tif" 20.0 400 (fun x y -> 0.25 * hills (across * x) y) ]
                  @ [ $"transmitter.latitude_deg={-90.0 + 7000.0 / 1737400.0 / radians 1.0}"
                      "terrain.extent_m=1000"
                      "surface.rms_height_m=0.05"
                      "receiver.elevation_deg=[2.5, 3, 3.5, 4]"
                      "receiver.azimuth_deg=0"
                      "model.accuracy=draft" ]
              let drawn =
                  (simulate plane ([ "transmitter.position_error_m=25"; "model.realizations=7" ] @ site))
                      .Outcome.Ranges.MarginDb
              let study =
                  Multipath.Simulation.Studies.Study.Load(
                      plane,
                      "study.uncertainty={realizations=7, position_rms_m=25}" :: site
                  )
              let whole = study.Run().UncertaintyAt(0).MarginDb
              Expect.isGreaterThan (whole.High - whole.Low) 2.0 "the places differ"
              [ abs (drawn.Low - whole.Low); abs (drawn.High - whole.High) ]
          within "range: drawn places against whole runs, on ridges across the path, dB" 1.5 (errors 0.0)
          // A drawn place keeps the site's reflections from the side, so here it is only an estimate.
          measured "range: drawn places against whole runs, on hills, dB" (greatest (errors 1.0))
      }
      test "a drawn tilt costs a fixed beam what its pattern says, and is named as the cause" {
          // The beam is 20° wide and far above the ground. The draws are those of the seed, worked out afresh.
          let beam = "transmitter.antenna={gain_dbi=18, beamwidth_deg=20, azimuth_deg=0, elevation_deg=60}"
          let changes = [ beam; "receiver.azimuth_deg=0"; "receiver.elevation_deg=60"; "model.realizations=9" ]
          let run = simulate lander ("transmitter.tilt_error_deg=4" :: changes)
          let lossOf (draw: int) =
              let struct (pitch, roll) =
                  Multipath.Physics.Draws.tilt (({ Value = 1UL }: Multipath.Physics.Seed).Split draw) 4.0
              3.01 * (Double.Hypot(pitch, roll * sin (radians 60.0)) / 10.0) ** 2.0
          near 0.25 (greatest (List.init 9 lossOf)) run.Outcome.Ranges.MarginDb.High
          Expect.equal run.Verdict.Widest.Value Unknown.Tilt "the cause"
      }
      test "a link between two ends on the ground has a range" {
          let mast =
              [ "receiver.kind=surface"
                "receiver.latitude_deg=-86.006"
                "receiver.longitude_deg=2"
                "receiver.height_m=4"
                "receiver.antenna=dipole" ]
          let range = (simulate lander (few :: mast)).Outcome.Ranges.MarginDb
          let plain = (simulate lander ("model.realizations=0" :: mast)).Epochs[0]
          let mean = decibels (plain.FreeSpacePower / plain.TotalPower)
          Expect.isTrue (range.Low < mean && mean < range.High && range.High - range.Low > 1.0) $"{mean} in {range}"
      } ]

let private cratered =
    test "the range holds the margin of wave solutions over craters" {
        // The benchmark `ranges` has all 32 sites at the default number of draws.
        let sites =
            [ for site in 0..8..31 do
                  let run = simulate (shared $"reference/cratered/site-{site}.toml") [ few; "surface.rock_abundance=0" ]
                  let fades =
                      csv (shared $"reference/cratered/site-{site}.csv")
                      |> Array.map (fun row -> -amplitudeDb(Complex(row?h_re, row?h_im)))
                  let truth = MathNet.Numerics.Statistics.Statistics.Quantile(fades, 0.99)
                  let isDeeper (epoch: Epoch) (fade: float) =
                      if fade > decibels epoch.FadeMargin99 + 0.5 then 1.0 else 0.0
                  run.Outcome.Ranges.MarginDb, truth, Seq.map2 isDeeper run.Epochs fades |> Seq.average ]
        let inside = sites |> List.filter (fun (range, truth, _) -> range.Low <= truth && truth <= range.High)
        Expect.isGreaterThanOrEqual inside.Length 3 $"{sites}"
        within
            "range: directions under their 99 % power, at four cratered sites"
            0.025
            [ List.averageBy (fun (_, _, share) -> share) sites ]
    }

[<Tests>]
let tests = testList "range" (cratered :: ranges @ landings)
