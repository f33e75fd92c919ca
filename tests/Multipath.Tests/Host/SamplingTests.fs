/// Headlines that do not depend on the time step, and rates that can be put back in.
module Multipath.Tests.SamplingTests

open System
open Expecto
open Multipath.Simulation.Runs

/// A smooth plane under Earth, whose fades are those of two rays.
let private smooth =
    [ earth
      "surface.rms_height_m=0"
      "terrain.extent_m=1000"
      "terrain.spacing_m=100"
      "model.accuracy=draft"
      "transmitter.latitude_deg=-80"
      "transmitter.height_m=2" ]
    @ polarised "h"

let private days (count: int) = $"""time.stop={DateTime(2020, 1, 10).AddDays count:s}Z"""

/// The margin for 99 % of the time, from the image ray at evenly spaced times between the epochs of a run.
let private twoRays (run: RunResult) =
    let times = [| for epoch in run.Epochs -> (epoch.Time.Value - run.Epochs[0].Time.Value).TotalSeconds |]
    let elevation = MathNet.Numerics.Interpolate.CubicSpline(times, run.Epochs |> Seq.map _.ElevationDeg)
    let fade (i: int) =
        -amplitudeDb(1.0 + imageRay "h" 2.2e9 2.0 (elevation.Interpolate(Array.last times * float i / 1e5)))
    (Array.init 100001 fade |> Array.sort)[99000]

let private steps =
    [ test "the margin is the two-ray one at any step" {
          let runs = [ for step in [ "1d"; "5d"; "30d" ] -> simulate plane (days 12 :: $"time.step={step}" :: smooth) ]
          Expect.equal [ for run in runs -> run.Epochs.Length ] [ 13; 3; 1 ] "the rows are those asked for"
          within
              "steps: margin against two rays, at steps of 1 to 30 days, dB"
              0.5
              [ for run in runs -> run.Outcome.MarginDb - twoRays runs[0] ]
      }
      test "a year is the two-ray margin too, from far fewer solutions than samples" {
          let run = simulate plane (days 365 :: "time.step=2d" :: "transmitter.longitude_deg=0" :: smooth)
          within "steps: a year's margin against two rays, dB" 0.5 [ run.Outcome.MarginDb - twoRays run ]
          Expect.exists run.Warnings (fun each -> each.Code = "fades-sampled") "it says that the fades are sampled"
          let solved = run.Outcome.Record.Samples |> Array.distinctBy _.ElevationDeg
          Expect.isLessThan (2 * solved.Length) run.Outcome.Record.Samples.Length "solutions"
      }
      test "a daily step gives the margin and the volume of an hourly one on real ground" {
          let daily, hourly = fault "step-flips-verdict" [], fault "step-flips-verdict" [ "time.step=1h" ]
          within
              "steps: daily against hourly on the ridge, dB"
              0.5
              [ daily.Outcome.LinkMarginDb - hourly.Outcome.LinkMarginDb
                decibels (daily.Outcome.Volume / hourly.Outcome.Volume)
                decibels (daily.Outcome.BestVolume / hourly.Outcome.BestVolume) ]
          Expect.contains
              (warningCodes (fault "step-flips-verdict" [ "model.sampling=rows" ]))
              "coarse-step"
              "rows alone are warned of"
      }
      test "too many fades for the budget are sampled evenly, in no step with any period" {
          let cuts = Multipath.Physics.TimeSteps.cuts (Array.init 1001 float) (Array.create 1000 7) 500
          Expect.equal cuts.Length 500 "the budget"
          for tenth in 0..9 do
              near 4.0 50.0 (float (cuts |> Array.filter (fun time -> int (10.0 * (time % 1.0)) = tenth)).Length)
              near 1.0 50.0 (float (cuts |> Array.filter (fun time -> int (time / 100.0) = tenth)).Length)
      } ]

let private rates =
    [ test "the best rate keeps to the least window, and moves what it promises when it is put back" {
          let onRows = (fault "best-rate-min-window" [ "model.sampling=rows" ]).Outcome.Passes[0]
          within
              "rates: the best rate and volume with a least window, dB"
              0.1
              [ decibels (onRows.BestRate / 342e3); decibels (onRows.BestVolume / 42.8e6) ]
          // Rows 5 s apart miss nulls. Within the minute to either side of the zenith, they lie where the two rays oppose at 46°.
          let pass = (fault "best-rate-min-window" []).Outcome.Passes[0]
          let atZenith = 1.0 / (2.0 * Math.Tau * 1e5 / wavelength) ** 2.0 / (1.380649e-23 * 400.0) / 10.0 ** 0.25
          let inNull = atZenith * (100.0 / 136.0) ** 2.0 * (1.0 - (mirror "h" (radians 46.0)).Magnitude) ** 2.0
          near 1.0 0.0 (decibels (pass.BestRate / inNull))
          let again = fault "best-rate-min-window" [ $"link.data_rate_bps={0.99 * pass.BestRate}" ]
          near 0.3 0.0 (decibels (again.Outcome.Volume / pass.BestVolume))
      }
      test "the best volume is no less than the fixed rate's, in shadow too" {
          let outcome = (fault "best-under-fixed" [ "model.sampling=rows" ]).Outcome
          Expect.isGreaterThan outcome.Volume 0.0 "the fixed rate's"
          Expect.isGreaterThanOrEqual outcome.BestVolume outcome.Volume "the best"
      }
      test "a modem's rates bound every rate, and without them one that no band holds is warned of" {
          let strong = [ "model.realizations=0"; "transmitter.power_w=1e5"; "link.data_rate_bps=1000" ]
          let unbounded = simulate lander strong
          Expect.contains (warningCodes unbounded) "rate-by-power" "the warning"
          let verdict = Multipath.Simulation.Output.Text.Verdicts.Of unbounded
          Expect.stringContains verdict.Headline "more than a band could hold" "the headline"
          for change, expected in [ "link.max_data_rate_bps=2e6", 2e6; "link.modem_rates_bps=[1e3, 5e5, 1e12]", 5e5 ] do
              let run = simulate lander (change :: strong)
              Expect.equal (run.Outcome.PromisedRate, run.Epochs[0].MaxDataRate) (expected, expected) change
              Expect.isFalse (List.contains "rate-by-power" (warningCodes run)) change
          refuse [ "modem" ] [ "check"; lander; "--set"; "link.modem_rates_bps=[1e3, 5e5]" ]
      }
      test "named losses and a required margin are lines of the budget, and come off the margin" {
          let plain = simulate lander [ "model.realizations=0" ]
          let run =
              simulate
                  lander
                  [ "model.realizations=0"; "link.losses_db={cable=1.5, pointing=0.5}"; "link.required_margin_db=3" ]
          near 1e-6 (plain.Outcome.LinkMarginDb - 5.0) run.Outcome.LinkMarginDb
          near 1e-6 -5.0 (decibels (run.Outcome.PromisedRate / plain.Outcome.PromisedRate))
          let lines = [ for line in run.Budget.Lines -> line.Name, line.Median ]
          Expect.containsAll lines [ "Loss: cable", -1.5; "Loss: pointing", -0.5; "Required margin", -3.0 ] "the lines"
          near 1e-6 (decibels run.Budget.Median.LinkMargin) (snd (List.last lines))
      } ]

[<Tests>]
let tests = testList "sampling" (steps @ rates)
