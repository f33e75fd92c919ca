/// Several antennas, several receivers, the uplink and ranging, through whole runs.
module Multipath.Tests.NetworkTests

open System
open System.IO
open System.Numerics
open Expecto
open Multipath.Simulation.Formats.Scenarios
open Multipath.Simulation.Runs

let private branches (entries: string) = $"transmitter.branches=[{entries}]"

let private smooth = "surface.rms_height_m=0" :: polarised "h"

let private twoRays (hertz: float) (height: float) = (1.0 + imageRay "h" hertz height 6.0).Magnitude ** 2.0

let private diversity =
    [ test "over a smooth plane, branches combine as their image rays do" {
          for entry, second in
              [ "{height_m=5.3}", twoRays 2.2e9 5.3
                "{frequency_hz=2.3e9}", twoRays 2.3e9 5.0 * (2.2 / 2.3) ** 2.0
                "{forward_m=3, right_m=-1}", twoRays 2.2e9 5.0
                "{polarization='v'}", 0.0 ] do
              for rule, combined in
                  [ "selection", max (twoRays 2.2e9 5.0) second; "maximal-ratio", twoRays 2.2e9 5.0 + second ] do
                  let run = simulate plane (branches $"{{}}, {entry}" :: $"link.combining={rule}" :: smooth)
                  within
                      "diversity: two image rays, amplitude"
                      0.02
                      [ 10.0 ** (-run.Outcome.MarginDb / 20.0) - sqrt combined ]
      }
      test "branches in one place gain nothing by selection, and far apart they fade independently" {
          let gain (entry: string) =
              (simulate plane [ branches $"{{}}, {entry}"; "receiver.elevation_deg=20" ]).Diversity
          let same, apart = gain "{}", gain "{right_m=20}"
          near 1e-6 1.0 same.Correlation
          near 0.05 0.0 same.GainDb
          Expect.isLessThan apart.Correlation 0.15 "the correlation"
          // Two independent branches both fade as often as one does to its 10 % power.
          let alone = apart.FirstBranch.Median
          within
              "diversity: far branches against independent ones, dB"
              0.15
              [ apart.GainDb - decibels (alone.FadeMargin99 / alone.FadeMargin90) ]
      }
      test "on drawn grounds the gain has a range, and the other columns are the first branch's" {
          let few = "model.realizations=9"
          let one, two = simulate lander [ few ], simulate lander [ few; branches "{}, {height_m=2.7}" ]
          Expect.equal two.Diversity.FirstBranch.Ranges one.Outcome.Ranges "the first branch is on the same grounds"
          Expect.equal
              (two.Epochs |> Seq.map _.TotalPower |> List.ofSeq)
              (one.Epochs |> Seq.map _.TotalPower |> List.ofSeq)
              "its columns"
          let range = two.Diversity.GainRangeDb.Value
          Expect.isTrue (range.Low > 0.0 && range.High > range.Low) $"{range}"
      }
      test "the series and the taps of two branches have the same correlation" {
          let moving =
              [ branches "{}, {height_m=5.03}"
                "link.bandwidth_hz=1e4"
                "receiver.elevation_deg=20"
                northward 1.0 60.0
                "time.stop=2020-01-10T00:00:00Z"
                "terrain.extent_m=400"
                "model.accuracy=draft" ]
          let scenario = ScenarioFile.Load(plane, moving)
          let taps =
              Simulator.Run(scenario, RunOptions(Views = false)).Epochs[0].Taps
              |> Seq.filter (fun tap -> tap.NonCoherentPower > 0.0)
              |> Array.ofSeq
          let series = FadingSeries(scenario, DateTime(2020, 1, 10, 0, 0, 0, DateTimeKind.Utc), 40.0, 2400L)
          let diffuse (branch: int) =
              let gains = series.Stretches branch |> Seq.collect _.Gains() |> Array.ofSeq
              let mean = total id gains / float gains.Length
              gains |> Array.map (fun gain -> gain - mean)
          let first, second = diffuse 0, diffuse 1
          let product (a: Complex[]) (b: Complex[]) =
              total id (Array.map2 (fun (x: Complex) y -> x * Complex.Conjugate y) a b)
          let found = product second first / sqrt ((product first first).Real * (product second second).Real)
          let expected = (taps |> Array.find (fun tap -> tap.Branch = 1)).Correlations[0]
          // The mirror direction's path grows by twice the 3 cm, times the sine of 20°.
          near 0.25 (-2.0 * Math.Tau / wavelength * 0.03 * sin (radians 20.0)) expected.Phase
          within "diversity: a series' correlation against its taps'" 0.08 [ (found - expected).Magnitude ]
      }
      test "a height that no branch keeps is warned of" {
          let isWarned (branches: string) =
              (simulate plane [ "transmitter.height_m=4"; $"transmitter.branches={branches}"; "model.accuracy=draft" ])
                  .Warnings
              |> Seq.exists (fun warning -> warning.Message.StartsWith "transmitter.height_m is ignored")
          Expect.isTrue (isWarned "[{height_m=2}, {height_m=3}]") "none keeps it"
          Expect.isFalse (isWarned "[{}, {height_m=3}]" || isWarned "[{height_m=3}, {height_m=4.0}]") "one does"
      }
      test "the command writes a stream for each branch, and the taps' correlations" {
          let changes = sets [ branches "{}, {height_m=5.5}"; "link.bandwidth_hz=1e6"; "terrain.extent_m=400" ]
          let path = scratch "fade.csv"
          succeed (
              [ "series"; plane; "--at"; "2020-01-10T00:00:00Z"; "--duration"; "2s"; "--rate"; "5"; "--out"; path ]
              @ changes
          )
          |> ignore
          Expect.notEqual (csv path) (csv (beside path "fade-branch2.csv")) "two streams"
          succeed ([ "run"; plane; "--out"; beside path "r" ] @ changes) |> ignore
          Expect.equal
              (table (beside path "r") "taps.csv" |> Array.map (fun row -> row["branch"]) |> Array.distinct)
              [| "1"; "2" |]
              "branches"
          Expect.isNonEmpty (table (beside path "r") "tap_correlations.csv") "correlations"
      } ]

let private relay (name: string) (anomaly: int) =
    $"[[receivers]]\nname = \"{name}\"\nkind = \"orbit\"\nsemi_major_axis_m = 2337400\ninclination_deg = 90\nmean_anomaly_deg = {anomaly}\n"

let private constellation (receivers: string) =
    let pole =
        landerText
            .Replace("\"plane\"", "\"sphere\"")
            .Replace("-86", "-90")
            .Replace("beyond = \"nothing\"", "spacing_m = 50")
    let times = "[time]\nstart = 2027-03-01T00:00:00Z\nstop = 2027-03-01T05:38:00Z\nstep = \"10m\"\n"
    write "relays.toml" $"{pole}sampling = \"rows\"\n[surface]\nrms_height_m = 0.25\n{times}{receivers}"

let private receivers =
    [ test "a constellation is in view when any relay is, and the gaps are what geometry leaves" {
          // Each relay is in view within 42° of the pole, so those at 0°, 60° and 180° leave gaps of 36° and 96°.
          let run = simulate (constellation (relay "a" 0 + relay "b" 60 + relay "c" 180)) []
          let period = Math.Tau * sqrt (2337400.0 ** 3.0 / 4.9028e12)
          let arc = 2.0 * acos (MoonRadius / 2337400.0) / Math.Tau
          let whole = [ for gap in run.Outcome.Gaps -> gap.Seconds ] |> List.tail |> List.take 2 |> List.sort
          within
              "receivers: a constellation's gaps against geometry, s"
              10.0
              [ whole[0] - period * (1.0 / 3.0 - arc); whole[1] - period * (0.5 - arc) ]
          Expect.all run.Outcome.Stations.Handovers (fun each -> (each.From, each.To) = ("b", "a")) "only these overlap"
          let alone = simulate (constellation (relay "c" 180)) []
          Expect.equal
              [ for pass in run.Outcome.Stations.Passes do
                    if pass.Receiver = "c" then
                        pass.Rise ]
              [ for pass in alone.Outcome.Passes -> pass.Rise ]
              "one relay's passes"
          let used =
              Seq.zip run.Epochs alone.Epochs |> Seq.filter (fun (epoch, _) -> epoch.InView && epoch.Receiver = "c")
          within
              "receivers: an epoch against that receiver alone, relative"
              1e-9
              [ for epoch, own in used -> relative own.Level epoch.Level ]
      }
      test "a longest gap that the run's end cuts short is said to be so" {
          // The relay first rises after 107 min, sets after 147, and rises again after 276.
          for stop, isCut in [ "03:40", true; "05:00", false ] do
              let changes = [ $"time.stop=2027-03-01T{stop}:00Z" ]
              let run = simulate (constellation (relay "a" 0)) changes
              Expect.equal (run.Outcome.OutOfViewIsCut, run.Outcome.OutageIsCut) (isCut, isCut) stop
              let ranged =
                  simulate
                      (constellation (relay "a" 0))
                      ("transmitter.tilt_error_deg=1" :: "model.realizations=2" :: changes)
              let headline = (Multipath.Simulation.Output.Text.Verdicts.Of ranged).Headline
              Expect.stringContains headline (if isCut then "for at least" else "for up to") stop
      }
      test "receivers of different kinds each have their own noise, and their files" {
          let dish = "[[receivers]]\nname = \"=dish\"\nkind = \"sky\"\nazimuth_deg = 0\nelevation_deg = -5\n"
          let scenario = constellation (dish + relay "relay" 0 + "noise_temperature_k = 800\n")
          let folder = runInto scenario []
          let inView = table folder "epochs.csv" |> Array.filter (fun row -> row["in_view"] = "1")
          Expect.all
              inView
              (fun row -> row["receiver"] = "relay" && row?noise_temperature_k = 800.0)
              "the relay is in use"
          let margin (folder: string) =
              (summaryOf folder).GetProperty("results").GetProperty("link_margin_db").GetDouble()
          near
              0.01
              (margin (runInto (constellation (relay "relay" 0)) [ "link.noise_temperature_k=800" ]))
              (margin folder)
          Expect.isNonEmpty (table folder "receiver_passes.csv") "passes"
          Expect.isNonEmpty (table folder "gaps.csv") "gaps"
          Expect.isFalse ((warnings folder).Contains "ignored") "every key is used"
      }
      test "impossible branches and receivers get one clear message" {
          let check (scenario: string) (changes: string list) = [ "check"; scenario ] @ sets changes
          refuse [ "two receivers are named" ] (check (constellation (relay "a" 0 + relay "A" 9)) [])
          refuse [ "has no name" ] (check (constellation "[[receivers]]\nkind = \"earth\"\n") [])
          refuse [ "receiver.kind"; "[[receivers]]" ] (check (constellation (relay "a" 0)) [ earth ])
          refuse
              [ "receiver \"a\""; "inclination_deg" ]
              (check (constellation ((relay "a" 0).Replace("= 90", "= 900"))) [])
          refuse [ "branch 2"; "height_m" ] (check plane [ branches "{}, {height_m=-1}" ])
          refuse
              [ "under the ground" ]
              (check plane [ branches "{}, {height_m=0.2, forward_m=3}"; "transmitter.pitch_deg=-20" ])
          refuse [ "branch 1"; "Did you mean height_m" ] (check plane [ branches "{hieght_m=1}" ])
          refuse [ "list of tables" ] (check plane [ "transmitter.branches=2" ])
      } ]

let private uplink =
    let budget =
        [ "uplink.frequency_hz=2.05e9"
          "uplink.data_rate_bps=2000"
          "uplink.required_ebn0_db=4"
          "uplink.noise_temperature_k=500" ]
    [ test "the uplink is the link at its own frequency and budget, on the same grounds" {
          let few = "model.realizations=9"
          let run = simulate lander (few :: "uplink.power_w=0.02" :: budget)
          let mirrored =
              simulate
                  lander
                  (few
                   :: "transmitter.power_w=0.02"
                   :: List.map (fun (each: string) -> each.Replace("uplink.", "link.")) budget)
          Expect.equal run.Uplink.Outcome.Ranges mirrored.Outcome.Ranges "its ranges"
          Expect.equal
              (run.Verdict.Uplink.Kind, run.Verdict.Kind)
              (VerdictKind.Fails, VerdictKind.Fails)
              "the worse direction decides"
          let both =
              Seq.map2
                  (fun (down: Epoch) (up: Epoch) -> if down.Usable && up.Usable then 1.0 else 0.0)
                  run.Epochs
                  mirrored.Epochs
          near 1e-12 (Seq.average both) run.Uplink.BothUsableShare
      }
      test "a receiver's G/T gives the C/N0 of the link equation" {
          for antenna in [ "isotropic"; "dsn-34m"; "patch" ] do
              let epoch =
                  (simulate lander [ "model.realizations=0"; "receiver.g_over_t_dbk=31"; $"receiver.antenna={antenna}" ])
                      .Epochs[0]
              let expected = decibels 5.0 + 2.0 * decibels (wavelength / (2.0 * Math.Tau * 3.844e8)) + 31.0 + 228.599
              near 0.01 expected (decibels (epoch.Cn0 * epoch.FreeSpacePower / epoch.TotalPower))
      } ]

let private tracking =
    [ test "over a smooth plane the errors are those of the image ray" {
          let elevations = [ 3.0; 6.0; 10.0; 17.0 ]
          let run =
              simulate
                  plane
                  ("link.chip_rate_hz=1.023e6"
                   :: "transmitter.height_m=10"
                   :: listOf "receiver.elevation_deg" elevations
                   :: smooth)
          for epoch, elevation in Seq.zip run.Epochs elevations do
              let a, excess = imageRay "h" 2.2e9 10.0 elevation, 20.0 * sin (radians elevation)
              let size = (1.0 + a).Magnitude
              within
                  "tracking: a run's range bias against the image ray's, over δ/|1 + a|²"
                  0.06
                  [ (epoch.RangeError.Bias / excess - (a / (1.0 + a)).Real) * size * size ]
              near (0.03 / size) (1.0 + a).Phase epoch.PhaseError.Bias
              Expect.equal epoch.RangeError.Noise 0.0 "no diffuse power"
          near 1e-3 (run.Epochs |> Seq.map (fun epoch -> abs epoch.RangeError.Bias) |> greatest) run.Tracking.Range.P99
      }
      test "the Doppler bias is the rate of the phase bias" {
          let epochs =
              epochsOf
                  plane
                  ([ earth; "transmitter.latitude_deg=-80"; "time.stop=2020-01-10T00:10:00Z"; "time.step=5m" ] @ smooth)
          let rate = (epochs[2].PhaseError.Bias - epochs[0].PhaseError.Bias) / Math.Tau / 600.0
          near 0.1 1.0 (epochs[1].DopplerError.Bias / rate)
      }
      test "the channel's delay spread takes in the direct ray" {
          let epoch = (fault "delay-spread-without-direct" []).Epochs[0]
          near 0.06 5.67 (epoch.ChannelDelaySpread * 1e9)
          near 0.4 35.3 (epoch.ChannelCoherenceBandwidth / 1e6)
      } ]

[<Tests>]
let tests = testList "network" (diversity @ receivers @ uplink @ tracking)
