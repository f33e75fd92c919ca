/// A transmitter off the ground, against closed forms, the rough sphere, and a mast on a mesh.
module Multipath.Tests.AloftTests

open System
open System.IO
open Expecto
open Multipath.Simulation.Runs

let private start = DateTime(2027, 3, 1)

let private stamp (seconds: float) =
    start.AddSeconds(seconds).ToString "yyyy-MM-ddTHH:mm:ss.fff"

/// An OEM in the Moon's own frame, with a state each second from a position in metres.
let private flight (seconds: int) (position: float -> float * float * float) =
    let row (t: float) =
        let (x, y, z), (a, b, c), (d, e, f) = position t, position (t + 0.001), position (t - 0.001)
        $"{stamp t} {x / 1e3} {y / 1e3} {z / 1e3} {(a - d) / 2.0} {(b - e) / 2.0} {(c - f) / 2.0}\n"
    let header =
        "CCSDS_OEM_VERS = 2.0\nCREATION_DATE = 2027-01-01T00:00:00\nORIGINATOR = TEST\nMETA_START\nOBJECT_NAME = LANDER\n"
        + "OBJECT_ID = 1\nCENTER_NAME = MOON\nREF_FRAME = MOON_ME\nTIME_SYSTEM = UTC\n"
        + $"START_TIME = {stamp 0.0}\nSTOP_TIME = {stamp (float seconds)}\nMETA_STOP\n"
    let path = write "flight.oem" (header + String.Join("", [ for t in 0..seconds -> row (float t) ]))
    [ $"transmitter.oem='{path}'"; $"time.stop='{stamp (float seconds)}Z'" ]

/// Straight over the south pole, at a height for each second.
let private overPole (seconds: int) (height: float -> float) =
    flight seconds (fun t -> 1e-3, 0.0, -(MoonRadius + height t))

let private hover (height: float) =
    overPole 1 (fun _ -> height) @ [ $"time.stop='{stamp 0.0}Z'" ]

let private scenario =
    write
        "aloft.toml"
        $"""[link]
frequency_hz = 2.2e9
[terrain]
synthetic = "sphere"
[receiver]
kind = "sky"
azimuth_deg = 27
elevation_deg = 20
[time]
start = "{stamp 0.0}Z"
step = "1s"
[model]
realizations = 0
sampling = "rows"
"""

let private first (changes: string list) = (epochsOf scenario changes)[0]

let private scatteredDb (epoch: Epoch) = decibels (epoch.NonCoherentPower / epoch.FreeSpacePower)

let private rough (height: float) (length: float) =
    [ "surface.permittivity='3.7-0.01j'"
      $"surface.rms_height_m={height}"
      $"surface.correlation_length_m={length}" ]

let private smooth = rough 0.0 1.0

/// The ray that a smooth Moon mirrors to a far receiver, from a pencil of rays: its power, and its excess path.
/// A ray that meets the sphere an angle from the antenna's foot leaves that foot's vertical at twice the angle plus its own from the nadir.
let private pencil (height: float) (elevation: float) =
    let fromNadir (angle: float) =
        atan2 (MoonRadius * sin angle) (MoonRadius + height - MoonRadius * cos angle)
    let leaving (angle: float) = fromNadir angle + 2.0 * angle
    let zenith = radians (90.0 - elevation)
    let halve (low: float, high: float) _ =
        if leaving ((low + high) / 2.0) < zenith then (low + high) / 2.0, high else low, (low + high) / 2.0
    let angle, _ = Seq.fold halve (0.0, acos (MoonRadius / (MoonRadius + height))) (seq { 1..60 })
    let cone (opening: float -> float) =
        cos (opening (0.9999 * angle)) - cos (opening (1.0001 * angle))
    let grazing = Math.PI / 2.0 - fromNadir angle - angle
    let leg = MoonRadius * sin angle / sin (fromNadir angle)
    (mirror "h" grazing).Magnitude ** 2.0 * cone fromNadir / cone leaving, 2.0 * leg * sin grazing ** 2.0

let private far = "receiver.range_m=1e12" :: polarised "h"

let private geometries = [ 100.0, 3.0; 100.0, 60.0; 1e4, 0.0; 1e5, -10.0; 1e5, 45.0; 1e7, -60.0; 1e7, 30.0 ]

let private level = lazy polarDem "level.tif" 10_000.0 100 (fun _ _ -> 0.0)

let private onDem (dem: string) = [ $"terrain.dem='{dem}'" ]

let private reflections =
    [ test "a smooth sphere mirrors the power and the path of a pencil of rays" {
          let errors =
              [ for height, elevation in geometries do
                    let epoch = first (hover height @ smooth @ far @ [ $"receiver.elevation_deg={elevation}" ])
                    let power, excess = pencil height elevation
                    decibels (epoch.CoherentPower / epoch.FreeSpacePower / power),
                    relative excess (epoch.Reflections.MeanDelay * 299792458.0) ]
          within "aloft: the image ray against a pencil of rays, dB" 0.01 (List.map fst errors)
          within "aloft: its delay, relative" 1e-3 (List.map snd errors)
      }
      test "gently rough ground, and a level DEM, scatter that same power" {
          let against (ground: string list) (height: float, elevation: float) =
              scatteredDb (first (hover height @ ground @ far @ [ $"receiver.elevation_deg={elevation}" ]))
              - decibels (fst (pencil height elevation))
          within
              "aloft: a narrow glint against that pencil, dB"
              0.1
              (List.map (against ("link.frequency_hz=3.2e10" :: rough 0.1 100.0)) geometries)
          geometries
          |> List.filter (fun (height, _) -> height <= 1e5)
          |> List.map (against (smooth @ onDem level.Value))
          |> within "aloft: a level DEM against that pencil, dB" 0.2
      }
      test "from far off it meets the sphere command, in both senses" {
          let height, range = 1e10, 1e11
          let disc = decibels (MoonRadius ** 2.0 / 4.0 * (range / (height * (height + range))) ** 2.0)
          let sphere (options: string list) =
              (records (succeed ([ "sphere"; "--frequency-hz"; "2.2e9"; "--permittivity"; "3.7-0.01j" ] @ options)))[0]
          let lunar = sphere [ "--surface"; "lunar" ]
          let steep = sphere [ "--model"; "go"; "--rms-height-m"; "1"; "--correlation-length-m"; "5" ]
          let echo (ground: string list) (hand: string) =
              let overhead = [ "receiver.elevation_deg=90"; $"receiver.range_m={range}"; "model.shadowing=none" ]
              let epoch = first (hover height @ overhead @ ground @ [ $"receiver.polarization={hand}" ])
              decibels (epoch.NonCoherentPower / epoch.PathGain) - disc
          [ echo [] "lhcp" - lunar?opposite_sense_db
            echo [] "rhcp" - lunar?same_sense_db
            echo ("model.scattering=go" :: rough 1.0 5.0) "lhcp" - steep?opposite_sense_db ]
          |> within "aloft: the whole disc against the sphere command, dB" 0.1
      }
      test "at 100 m it meets a mast on a mesh" {
          let mast = [ "transmitter.latitude_deg=-90"; "transmitter.longitude_deg=0"; "transmitter.height_m=100" ]
          let mesh = [ "terrain.extent_m=38000"; "terrain.spacing_m=500"; "model.diffraction=knife-edge" ]
          [ for elevation in [ 5.0; 30.0 ] do
                let common = $"receiver.elevation_deg={elevation}" :: rough 0.25 2.0
                scatteredDb (first (hover 100.0 @ common)) - scatteredDb (first (mast @ mesh @ common)) ]
          |> within "aloft: at 100 m against a mast on a mesh, dB" 0.3
      }
      test "there is no step from 100 m to 10,000 km, nor where the mirror point leaves a DEM" {
          let climb = overPole 50 (fun t -> 100.0 * 10.0 ** (t / 10.0))
          let plateau = polarDem "plateau.tif" 1000.0 20 (fun _ _ -> -800.0)
          [ for ground in [ []; onDem plateau ] do
                for three in epochsOf scenario (climb @ ground) |> Array.map scatteredDb |> Array.windowed 3 do
                    three[1] - (three[0] + three[2]) / 2.0 ]
          |> within "aloft: a height against the mean of those a factor of 1.26 over and under it, dB" 0.1
      }
      test "over real terrain the default accuracy is near the fine" {
          let dems = $"""terrain.dem=['{shared "data/moon/southpole_240m.tif"}', '{shared "data/moon/ldem_4.lbl"}']"""
          let at (accuracy: string) =
              [| for height, elevation in [ 1400.0, 6.0; 1400.0, 30.0; 15e3, 2.0; 1e5, 6.0; 1e6, 30.0 ] ->
                     first (
                         dems :: hover height @ [ $"receiver.elevation_deg={elevation}"; $"model.accuracy={accuracy}" ]
                     ) |]
          let normal, fine = at "normal", at "fine"
          Array.map2 (fun a b -> scatteredDb a - scatteredDb b) normal fine
          |> within "aloft: normal against fine accuracy on LOLA's terrain, dB" 0.3
          Array.map2
              (fun (a: Epoch) (b: Epoch) -> relative b.Reflections.DelaySpread a.Reflections.DelaySpread)
              normal
              fine
          |> greatest
          |> measured "aloft: the same for the delay spread, relative"
      } ]

let private codes (changes: string list) = warningCodes (simulate scenario changes)

/// A circle through the poles at 100 km, at a rate in radians a second, from an angle short of the south pole.
let private circling (seconds: int) (rate: float) (short: float) =
    flight seconds (fun t ->
        let angle = short - rate * t
        (MoonRadius + 1e5) * sin angle, 0.0, -(MoonRadius + 1e5) * cos angle)

let private limb =
    [ test "the limb of a sphere is at its tangent, and halves the field" {
          let dip = acos (MoonRadius / (MoonRadius + 1e5)) / radians 1.0
          let grazing = hover 1e5 @ [ $"receiver.elevation_deg={1e-6 - dip}" ]
          let epoch = first grazing
          near 1e-6 -dip epoch.HorizonDeg
          near 1e-3 0.5 epoch.DirectFactor.Magnitude
          Expect.contains (codes grazing) "rounded-limb" "the warning"
          Expect.isFalse (first (hover 1e5 @ [ $"receiver.elevation_deg={-dip - 0.01}" ])).InView "behind it"
      }
      test "a ring of mountains is the limb, and shades the ground behind it" {
          let wall (x: float) (y: float) =
              3000.0 * max 0.0 (1.0 - abs (max (abs x) (abs y) - 10_000.0) / 5000.0)
          let inside = hover 100.0 @ onDem (polarDem "ring.tif" 500.0 40 wall) @ [ "receiver.azimuth_deg=0" ]
          let angle = 10_000.0 / MoonRadius
          let crest = atan2 ((MoonRadius + 3000.0) * cos angle - MoonRadius - 100.0) ((MoonRadius + 3000.0) * sin angle)
          near 0.01 (crest / radians 1.0) (first inside).HorizonDeg
          // At 10° the mirror point is 570 m off, and the ground in the wall's shadow is all but the far slope behind.
          let shaded = first (inside @ smooth @ [ "receiver.elevation_deg=10" ])
          Expect.equal (shaded.InView, shaded.NonCoherentPower) (false, 0.0) "nothing is mirrored"
      }
      test "an eclipse of a relay is found between two rows" {
          let relay = (overPole 200 (fun _ -> 1e6)).Head.Replace("transmitter", "receiver")
          let rate = Math.Tau / 200.0
          let run = simulate scenario (circling 200 rate 0.0 @ [ "receiver.kind=orbit"; relay; "time.step=200s" ])
          let seen = acos (MoonRadius / (MoonRadius + 1e5)) + acos (MoonRadius / (MoonRadius + 1e6))
          Expect.equal run.Outcome.Passes.Length 2 "passes"
          near 1e-3 (seen / Math.PI) run.Outcome.InViewShare
      }
      test "a DEM too large to keep is thinned far off, and its mountains stay in place" {
          // A sparse image of 5,000 pixels a side at 20 m, level but for a wall 2 km thick whose face is 40 km north.
          let side, wall = 5000, Array.collect (fun _ -> [| 0x0Fuy; 0xA0uy |]) [| 1 .. 5000 * 100 |]
          let label =
              [ "= 82", "= 10000"; "= 41", $"= {side}"; "= 20 <", "= 2500 <"; "= 100 <", "= 20 <" ]
              |> List.fold (fun (text: string) (old, fresh) -> text.Replace(old, fresh)) pds3Label
              |> write "spike.lbl"
          do
              use image = File.Create(beside label "SPIKE.IMG")
              image.SetLength(2L * int64 side * int64 side)
              image.Position <- 2L * int64 side * 401L
              image.Write wall
          let epoch = first (hover 100.0 @ onDem label @ [ "receiver.azimuth_deg=0"; "model.accuracy=draft" ])
          let angle = 40_000.0 / MoonRadius
          let crest = atan2 ((MoonRadius + 2000.0) * cos angle - MoonRadius - 100.0) ((MoonRadius + 2000.0) * sin angle)
          near 0.01 (crest / radians 1.0) epoch.HorizonDeg
      }
      test "ground that the DEMs do not give is named" {
          let small = onDem (polarDem "small.tif" 2000.0 5 (fun _ _ -> 0.0))
          let found = codes (hover 150.0 @ small @ [ "receiver.elevation_deg=0" ])
          Expect.containsAll found [ "glint-off-dem"; "assumed-body"; "low-over-relief" ] "low, and looking off the DEM"
          let steep = codes (hover 1000.0 @ small @ [ "receiver.elevation_deg=60"; "receiver.polarization=lhcp" ])
          Expect.isEmpty (List.filter (fun code -> List.contains code found) steep) "high, and looking up"
      } ]

let private surface =
    [ "receiver.kind=surface"; "receiver.latitude_deg=-90"; "receiver.longitude_deg=0"; "receiver.height_m=2" ]

let private uses =
    [ test "heard on the ground, it gives the mast's two rays and its own antenna's gain" {
          let beam = "transmitter.antenna={gain_dbi=20, beamwidth_deg=15}"
          let epochs =
              epochsOf
                  scenario
                  (circling 2 0.01 0.2 @ surface @ smooth @ polarised "h" @ [ beam; "terrain.extent_m=1000" ])
          for t, epoch in Seq.indexed epochs do
              let angle, orbit = 0.2 - 0.01 * float t, MoonRadius + 1e5
              let elevation = atan2 (orbit * cos angle - MoonRadius - 2.0) (orbit * sin angle) / radians 1.0
              near 1e-4 elevation epoch.ElevationDeg
              near 0.02 0.0 (steady epoch - 1.0 - imageRay "h" 2.2e9 2.0 elevation).Magnitude
              near 1e-6 100.0 epoch.TransmitGain
      }
      test "its taps hold its scattered power, and its report has maps of the glint" {
          let folder = runInto scenario (circling 2 0.001 0.0 @ [ "link.bandwidth_hz=1e5" ])
          Expect.stringContains
              (File.ReadAllText(Path.Combine(folder, "report.html")))
              "Scattered power, near"
              "the map"
          let epoch = first (hover 1e4 @ [ "link.bandwidth_hz=1e5" ])
          near 1e-6 (scatteredDb epoch) (decibels (epoch.Taps |> Seq.sumBy _.NonCoherentPower))
      }
      test "a kernel gives the flight" {
          let kernels = [ "ELFO_20231026-20231103.bsp"; "de440s_moon_2000_2030_excerpt.bsp" ]
          let listed = String.Join(", ", kernels |> List.map (fun name -> $"""'{shared $"data/spice/{name}"}'"""))
          let common =
              [ $"ephemeris.kernels=[{listed}]"
                "time.start='2023-10-28T00:00:00Z'"
                "time.stop='2023-10-28T00:00:00Z'" ]
          let mast = [ "transmitter.latitude_deg=-90"; "transmitter.longitude_deg=0"; "transmitter.height_m=2" ]
          let quick = common @ [ "terrain.extent_m=200" ]
          let down = first (quick @ surface @ [ "transmitter.spk_body=-10000001" ])
          near 1e-3 (first (quick @ mast @ [ "receiver.kind=orbit"; "receiver.spk_body=-10000001" ])).Range down.Range
      }
      test "a flight under the ground, or outside its file, gets one message" {
          let command (changes: string list) = [ "run"; scenario; "--out"; scratch "out" ] @ sets changes
          let crash = overPole 10 (fun t -> 550.0 - 100.0 * t)
          for receiver in [ []; [ earth ]; surface ] do
              refuse [ "m under the sphere"; "Stop the run" ] (command (crash @ receiver))
              refuse
                  [ "flight.oem"; "2027-02-28T23:59:00" ]
                  (command (hover 1e4 @ receiver @ [ "time.start='2027-02-28T23:59:00Z'" ]))
          refuse [ "50.0 m under the sphere at 2027-03-01T00:00:06Z" ] (command crash)
          refuse [ "whole body" ] (command (hover 1e4 @ [ "terrain.synthetic=plane" ]))
      } ]

[<Tests>]
let tests = testList "aloft" (reflections @ limb @ uses)
