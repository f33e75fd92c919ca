/// The wave method in whole runs: closed forms, and agreement between its outputs.
module Multipath.Tests.WaveRunTests

open System
open System.Numerics
open Expecto
open FsCheck.FSharp
open Multipath.Physics

let private smooth = "surface.rms_height_m=0"

/// A wall 40 m high, 1 km along +y from the pole.
let private wall = lazy (polarDem "wall.tif" 50.0 30 (fun _ y -> if y = 1000.0 then 40.0 else 0.0))

/// Earth sets behind that wall during these days.
let private earthSetting =
    lazy (onPole [ wall.Value ] @ [ earth; "time.start=2020-01-19T00:00:00Z"; "time.stop=2020-01-25T00:00:00Z" ])

/// 2 J1(x)/x, from Bessel's integral.
let private airy (x: float) =
    2.0 / Math.PI * simpson 200 0.0 Math.PI (fun t -> cos (t - x * sin t)) / x

let private closedForms =
    [ law
          "a whole run gives two rays over a plane, down to a quarter-wavelength mast"
          0.02
          12
          (Gen.zip3 (logUniform 1e6 8.4e9) (logUniform 0.25 60.0) (Gen.elements [ "h"; "v"; "rhcp" ]))
          (fun (frequency, wavelengths, polarization) ->
              let height = min 200.0 (max 0.01 (wavelengths * 299792458.0 / frequency))
              let changes =
                  [ smooth
                    $"link.frequency_hz={frequency}"
                    $"transmitter.height_m={height}"
                    "receiver.elevation_deg=[0.5, 2, 7, 20, 33, 45, 70]" ]
              greatest
                  [ for epoch in epochsOf plane (changes @ polarised polarization) ->
                        (steady epoch - 1.0 - imageRay polarization frequency height epoch.ElevationDeg).Magnitude ])
      test "the field over a rough plane has no step where the march gives way to the facets" {
          let k = Math.Tau / wavelength
          let ground = RoughGround(surface (k * 0.25) k Correlation.Gaussian soil, QuasiGo.model, Shadowing.Conserving)
          let elevations = [ 0.25..0.25..40.0 ] @ [ 42.0..4.0..90.0 ]
          [ for epoch in epochsOf plane (listOf "receiver.elevation_deg" elevations :: polarised "h") do
                let factor = ground.CoherentFactor(sin (radians epoch.ElevationDeg))
                (steady epoch - 1.0 - factor * imageRay "h" 2.2e9 5.0 epoch.ElevationDeg).Magnitude ]
          |> within "a rough plane's field from the skyline to the zenith" 0.02
      }
      test "a receiver 30 m away has its own two rays" {
          let changes =
              [ smooth; "transmitter.height_m=2"; "receiver.range_m=30"; "receiver.elevation_deg=[3, 10, 25, 40]" ]
          [ for epoch in epochsOf plane (changes @ polarised "h") do
                let level = 30.0 * cos (radians epoch.ElevationDeg)
                let rise = 4.0 + 30.0 * sin (radians epoch.ElevationDeg)
                let image = Double.Hypot(level, rise)
                let turn = Complex.FromPolarCoordinates(30.0 / image, Math.Tau / wavelength * (30.0 - image))
                (steady epoch - 1.0 - mirror "h" (atan2 rise level) * turn).Magnitude ]
          |> within "a near receiver over a plane against two rays" 0.06
      }
      test "at 1 MHz the field behind the limb falls as the first creeping wave does" {
          let changes =
              [ smooth; "terrain.synthetic=sphere"; "link.frequency_hz=1e6"; "receiver.elevation_deg=[-3, -6]" ]
          let epochs = epochsOf plane (changes @ polarised "v")
          // The first zero of Airy's function is 2.338, and its wave loses sin 60° of that for each of Fock's angles.
          let angles = radians 3.0 * Math.Cbrt(Math.PI * 1e6 / 299792458.0 * MoonRadius)
          near 1.5 (8.686 * 2.338 * sin (radians 60.0) * angles) (amplitudeDb (steady epochs[0] / steady epochs[1]))
      }
      test "a mirror point outside the mesh is warned of" {
          let tall = [ smooth; "terrain.synthetic=sphere"; "transmitter.height_m=1000"; "receiver.elevation_deg=20" ]
          Expect.contains (warningCodes (simulate plane tall)) "mirror-outside" "warnings"
      }
      test "a dish that tracks weighs the image ray by its pattern" {
          let diameter = 1.0
          let changes =
              [ smooth
                $"transmitter.antenna={{type='dish', diameter_m={diameter}, efficiency=1}}"
                "receiver.elevation_deg=[0.7, 1.3, 2.1, 3.4, 5.5, 8]" ]
          [ for epoch in epochsOf plane (changes @ polarised "h") do
                let beam = airy (Math.PI * diameter / wavelength * sin (2.0 * radians epoch.ElevationDeg))
                (steady epoch - 1.0 - beam * imageRay "h" 2.2e9 5.0 epoch.ElevationDeg).Magnitude ]
          |> within "a tracking dish over a plane against two rays" 0.02
      }
      test "a rover's reflection has the rate of the image ray's phase" {
          let changes =
              [ smooth
                northward 1.0 400.0
                "transmitter.height_m=2"
                "receiver.kind=surface"
                "receiver.latitude_deg=-0.004"
                "receiver.longitude_deg=0"
                "receiver.height_m=6"
                "time.stop=2020-01-10T00:06:00Z"
                "time.step=2m" ]
          [ for epoch in epochsOf plane (changes @ polarised "h") do
                let level = sqrt (epoch.Range ** 2.0 - 16.0)
                let rate = level / epoch.Range - level / sqrt (level ** 2.0 + 64.0)
                epoch.Reflections.MeanDoppler - rate / wavelength ]
          |> within "a rover's Doppler shift with the wave solver, in Hz at 1 m/s" 5e-4
      } ]

let private consistency =
    [ test "the columns of the direct and the coherent field sum to the total" {
          for row in
              run
                  plane
                  (smooth :: onPole [ wall.Value ] @ [ "receiver.azimuth_deg=0"; "receiver.elevation_deg=[1, 2, 3]" ]) do
              let direct = Complex.FromPolarCoordinates(10.0 ** (level "los_dbw" row / 20.0), radians row?los_phase_deg)
              near 1e-6 (level "total_dbw" row) (amplitudeDb (direct + coherent row))
      }
      test "an epoch does not depend on which others are run" {
          let all = epochsOf plane (earthSetting.Value @ [ "time.step=12h" ])
          for epoch in [ all[3]; all[8] ] do
              let time = epoch.Time.Value.ToString "o"
              let alone = (epochsOf plane (earthSetting.Value @ [ $"time.start='{time}'"; $"time.stop='{time}'" ]))[0]
              Expect.equal (steady alone, alone.TotalPower) (steady epoch, epoch.TotalPower) "the field and the power"
      }
      test "the field is continuous as Earth sets" {
          // The reflection from the wall's foot turns fastest: its detour is at most twice the wall's height.
          let epochs = epochsOf plane (earthSetting.Value @ [ "time.step=10m"; "model.accuracy=draft" ])
          Expect.isTrue (epochs[0].InView && not (Array.last epochs).InView) "Earth sets"
          [ for before, after in Array.pairwise epochs do
                if before.ClearanceDeg < 1.0 then
                    (steady after).Magnitude - (steady before).Magnitude ]
          |> within "the step in the field between epochs 10 minutes apart" 0.05
      }
      test "marches on a grid of azimuths give the field of a march along the link's own" {
          let errors =
              griddedAndOwn [ "transmitter.height_m=10"; "time.step=17h" ] (fun _ -> true)
              |> Array.map (fun (gridded, own) -> (gridded - own).Magnitude)
          within "marches between grid azimuths on the real ridge, complex rms" 0.02 [ rms errors ]
          within "marches between grid azimuths on the real ridge, at worst" 0.06 errors
      }
      test "a series follows the run behind the skyline" {
          let changes = smooth :: earthSetting.Value @ [ "model.accuracy=draft" ]
          let name = scratch "gain.csv"
          succeed (
              [ "series"; plane; "--at"; "2020-01-19"; "--duration"; "6d"; "--rate"; "0.01"; "--out"; name ]
              @ sets changes
          )
          |> ignore
          let samples = csv name
          let epochs = epochsOf plane (changes @ [ "time.step=10000s" ])
          Expect.exists epochs (fun epoch -> not epoch.InView) "an epoch in shadow"
          [ for i, epoch in Array.indexed epochs ->
                (Complex(samples[100 * i]?re, samples[100 * i]?im) - steady epoch).Magnitude ]
          |> within "a series against a run as Earth sets" 0.03
      }
      test "power behind the skyline is an answer, and under the floor there is no signal" {
          let behind =
              onPole [ wall.Value ]
              @ [ "receiver.azimuth_deg=0"; "receiver.elevation_deg=1.8"; "link.required_power_dbw=-240" ]
          let shadowed = (epochsOf plane behind)[0]
          Expect.isTrue
              (not shadowed.InView && shadowed.Usable && shadowed.OutageProbability < 0.01)
              "usable, and not in view"
          let deep =
              simulate
                  plane
                  [ "terrain.synthetic=sphere"; "receiver.elevation_deg=-10"; "link.required_power_dbw=-390" ]
          Expect.equal (deep.Epochs[0].TotalPower, deep.Epochs[0].OutageProbability) (0.0, 1.0) "power and outage"
          Expect.exists deep.Warnings (fun warning -> warning.Code = "no-signal") "it says so"
      } ]

let private doubts =
    [ test "a deep shadow behind rough ground is warned of if it could decide the link" {
          let hill = polarDem "hill.tif" 20.0 30 (fun _ y -> 45.0 * exp (-(((y - 300.0) / 120.0) ** 2.0)))
          let toward (elevations: float list) =
              onPole [ hill ]
              @ [ "terrain.extent_m=1200"; "receiver.azimuth_deg=0"; listOf "receiver.elevation_deg" elevations ]
          let deep = epochsOf plane (toward [ 7.0 .. -0.25 .. 0.0 ]) |> Array.find (steady >> amplitudeDb >> (>) -37.0)
          let behind = toward [ deep.ElevationDeg ]
          let level = decibels deep.TotalPower
          let needing (power: float) =
              simulate plane (behind @ [ $"link.required_power_dbw={power}" ])
          Expect.contains (warningCodes (needing (level - 3.0))) "deep-shadow" "a margin of 3 dB"
          Expect.exists
              (needing (level + 30.0)).Warnings
              (fun each -> each.Code = "deep-shadow" && each.IsNote)
              "far short"
      }
      test "a skyline too steep for the band is warned of" {
          let cliff = polarDem "cliff.tif" 10.0 20 (fun _ y -> if y >= 20.0 then 45.0 else 0.0)
          let changes = [ smooth; "terrain.extent_m=400"; "receiver.azimuth_deg=0"; "receiver.elevation_deg=62" ]
          Expect.contains (warningCodes (simulate plane (onPole [ cliff ] @ changes))) "wave-limit" "warnings"
      }
      test "the roughness of a very coarse DEM does not wall off a clear sky" {
          let case = shared "faults/clear-sky-no-signal/case.toml"
          let fine = shared "data/moon/ldem_6_cut.tif"
          let once = [ "model.realizations=0" ]
          let nested = simulate case once
          [ for one, other in Seq.zip nested.Epochs (epochsOf case ($"terrain.dem='{fine}'" :: once)) ->
                (steady one - steady other).Magnitude ]
          |> within "a 1 m DEM inside a 7.6 km one against the fine one alone, in a clear sky" 0.1
          Expect.all
              nested.Warnings
              (fun each -> each.Code <> "no-signal" && each.Code <> "wave-limit")
              "the march holds"
      } ]

[<Tests>]
let tests = testList "wave run" (closedForms @ consistency @ doubts)
