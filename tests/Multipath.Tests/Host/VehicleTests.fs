/// Attitude, the mast, steering limits, the body's mask and polarisation ellipses, each against a closed form.
module Multipath.Tests.VehicleTests

open System
open System.Numerics
open Expecto
open Multipath.Physics
open Multipath.Tests.Draw

/// These runs write no report, which would take most of their time.
let private runInto (scenario: string) (changes: string list) =
    let folder = scratch "results"
    succeed ([ "run"; scenario; "--no-report"; "--out"; folder ] @ sets changes) |> ignore
    folder

let private run (scenario: string) (changes: string list) = table (runInto scenario changes) "epochs.csv"

let private one (scenario: string) (changes: string list) = Array.head (run scenario changes)

let private smooth =
    [ "surface.rms_height_m=0"; "terrain.extent_m=1000"; "model.realizations=0"; "model.sampling=rows" ]

let private quick = smooth @ [ "terrain.extent_m=200"; "model.accuracy=draft"; "model.diffraction=none" ]

let private toward (azimuth: float) (elevation: float) =
    [ $"receiver.azimuth_deg={azimuth}"; $"receiver.elevation_deg={elevation}" ]

let private direction (azimuth: float) (elevation: float) =
    vec
        (sin (radians azimuth) * cos (radians elevation))
        (cos (radians azimuth) * cos (radians elevation))
        (sin (radians elevation))

/// A column of power, over that between matched isotropic antennas at Earth's distance.
let private overIsotropic (column: string) (row: Record) =
    (?) row column - decibels ((wavelength / (4.0 * Math.PI * 3.844e8)) ** 2.0)

let private gain (changes: string list) =
    one plane (quick @ changes) |> overIsotropic "free_space_dbw"

/// The mast of a vehicle, from the third column of the aeronautical matrix of heading, pitch and roll.
let private mast (heading: float) (pitch: float) (roll: float) =
    let h, p, r = radians heading, radians pitch, radians roll
    vec (cos h * sin r - sin h * sin p * cos r) (-sin h * sin r - cos h * sin p * cos r) (cos p * cos r)

let private turned (side: string) (heading: float) (pitch: float) (roll: float) =
    [ $"{side}.heading_deg={heading}"; $"{side}.pitch_deg={pitch}"; $"{side}.roll_deg={roll}" ]

/// The h or v part of the field of a half-wave wire along an axis.
let private wire (axis: Vec3) (part: string) (d: Vec3) =
    let c = axis.Dot d
    let h = Vec3.UnitZ.Cross(d).Unit()
    sqrt 1.6409 * cos (Math.PI / 2.0 * c) / (1.0 - c * c) * axis.Dot(if part = "h" then h else h.Cross d)

/// The direct and the image ray of such a wire, at a height over the plane.
let private twoRays (axis: Vec3) (height: float) (part: string) (azimuth: float) (elevation: float) =
    let phase = Complex.FromPolarCoordinates(1.0, -4.0 * Math.PI / wavelength * height * sin (radians elevation))
    wire axis part (direction azimuth elevation)
    + wire axis part (direction azimuth -elevation) * mirror part (radians elevation) * phase

let private summaryOf (folder: string) =
    IO.File.ReadAllText(IO.Path.Combine(folder, "summary.json"))

let private dipole = [ "transmitter.antenna=dipole"; "transmitter.polarization=v" ]

let private amplitude (row: Record) = 10.0 ** (overIsotropic "total_dbw" row / 20.0)

let private track (columns: string) (rows: string list) =
    let lines = rows |> List.mapi (fun i row -> $"2020-01-10T00:0{i}:00Z,{row}\n") |> String.concat ""
    let path = write "track.csv" $"time_utc,latitude_deg,longitude_deg{columns}\n{lines}"
    [ $"transmitter.track='{path}'"
      "time.start='2020-01-10T00:00:00Z'"
      $"time.stop='2020-01-10T00:0{rows.Length - 1}:00Z'"
      "time.step=30s" ]

let private patchGain (degreesOff: float) =
    decibels (4.0 * (0.5 + 0.5 * cos (radians degreesOff)) ** 3.0)

let private patch (more: string) =
    $"transmitter.antenna={{type='patch', gain_dbi={decibels 4.0}, {more}}}"

let private attitude =
    [ test "a leaning dipole over a plane gives its direct and image rays, in both polarisations" {
          let axis = mast 40.0 15.0 -25.0
          [ for method in [ "wave"; "none" ] do
                for part, azimuth, elevation in [ "v", 27.0, 6.0; "h", 27.0, 6.0; "v", 200.0, 20.0; "h", 250.0, 12.0 ] do
                    let changes = [ $"model.diffraction={method}"; $"receiver.polarization={part}" ]
                    let row =
                        one
                            plane
                            (smooth @ dipole @ turned "transmitter" 40.0 15.0 -25.0 @ toward azimuth elevation @ changes)
                    amplitude row - (twoRays axis (5.0 * axis.Z) part azimuth elevation).Magnitude ]
          |> within "a leaning dipole against its two rays, in amplitude" 0.03
      }
      test "a rolled linear antenna loses the squared cosine of the roll" {
          let linear = [ "transmitter.polarization=v"; "receiver.polarization=v"; "transmitter.roll_deg=30" ]
          near 1e-3 (decibels 0.75) (gain (linear @ toward 0.0 0.0))
      }
      test "a fixed antenna and a pattern file turn with the vehicle" {
          let pose = turned "transmitter" 70.0 20.0 0.0
          near 1e-3 (patchGain 0.0) (gain (patch "elevation_deg=10" :: pose @ toward 70.0 30.0))
          near 1e-3 (patchGain 50.0) (gain (patch "elevation_deg=90" :: pose @ toward 70.0 60.0))
          let file = $"""transmitter.antenna={{file='{write "p.csv" csvPattern}', elevation_deg=0}}"""
          near 1e-3 (gainAt 60.0) (gain (file :: pose @ toward 70.0 80.0))
      }
      test "the receiver of a surface link leans too, and stands where its offsets put it" {
          let ends =
              [ "receiver.kind=surface"
                "receiver.latitude_deg=0"
                "receiver.longitude_deg=0"
                "receiver.height_m=4"
                "receiver.forward_m=60"
                "receiver.right_m=3"
                "transmitter.latitude_deg=0"
                "transmitter.longitude_deg=0" ]
          let row = one plane (quick @ ends @ turned "receiver" 90.0 0.0 30.0)
          // Facing east, its right is south and its mast leans south.
          let south, up = 3.0 * cos (radians 30.0) + 2.0, 4.0 * cos (radians 30.0) - 1.5
          near 1e-3 (vec 60.0 south (up - 5.0)).Length row?range_m
          near 1e-3 (90.0 + atan2 south 60.0 / radians 1.0) row?azimuth_deg
      }
      test "an antenna that the attitude puts under the ground is refused" {
          let buried = quick @ [ "transmitter.pitch_deg=-30"; "transmitter.forward_m=10" ]
          refuse [ "0.67 m under the ground"; "height_m" ] ([ "run"; plane; "--out"; scratch "out" ] @ sets buried)
      }
      test "a vehicle on the ground leans with the slope" {
          let slope = radians 10.0
          let dem = polarDem "slope.tif" 10.0 20 (fun _ y -> y * tan slope)
          let lying = onPole [ dem ] @ [ "transmitter.attitude=ground"; "terrain.beyond=nothing" ]
          near 1e-3 (patchGain 30.0) (gain (patch "elevation_deg=0" :: lying @ toward 0.0 40.0))
          let across = "transmitter.heading_deg=90" :: patch "elevation_deg=90" :: lying
          near 1e-3 (patchGain 60.0) (gain (across @ toward 0.0 40.0))
          near 1e-4 5.0 ((simulator plane (quick @ lying)).Scene.Height * cos slope)
      } ]

let private tracks =
    [ test "a track's headings and heights are used, and turn the shorter way" {
          let rows = track ",heading_deg,height_m" [ "0,0,340,2"; "0,0.001,40,4" ]
          let found = run plane (quick @ rows @ [ patch "elevation_deg=0" ] @ toward 10.0 0.0)
          for row, off in Seq.zip found [ 30.0; 0.0; 30.0 ] do
              near 1e-3 (patchGain off) (overIsotropic "free_space_dbw" row)
          let rising = run plane (smooth @ rows @ dipole @ [ "receiver.polarization=v" ] @ toward 0.0 6.0)
          Seq.zip rising [ 2.0; 3.0; 4.0 ]
          |> Seq.map (fun (row, height) -> amplitude row - (twoRays Vec3.UnitZ height "v" 0.0 6.0).Magnitude)
          |> within "a rising mast against its two rays, in amplitude" 0.03
      }
      test "a rover whose mast rises gives the two rays to a leaning lander" {
          let rows = track ",height_m" [ "0.005,0,1"; "0.006,0,4" ]
          let lander =
              [ "receiver.kind=surface"; "receiver.latitude_deg=0"; "receiver.longitude_deg=0"; "receiver.height_m=6" ]
          // It leans straight away from the rover, so h is still level.
          let height = 6.0 * cos (radians 40.0)
          let epochs = epochsOf plane (smooth @ rows @ lander @ polarised "h" @ [ "receiver.pitch_deg=40" ])
          [ for epoch, own in Seq.zip epochs [ 1.0; 2.5; 4.0 ] do
                let level = sqrt (epoch.Range ** 2.0 - (height - own) ** 2.0)
                near 1e-2 (MoonRadius * radians epoch.LatitudeDeg + 6.0 * sin (radians 40.0)) level
                let image = Double.Hypot(level, height + own)
                let ray =
                    Complex.FromPolarCoordinates(epoch.Range / image, -Math.Tau * (image - epoch.Range) / wavelength)
                (steady epoch - 1.0 - mirror "h" (atan2 (height + own) level) * ray).Magnitude ]
          |> within "a surface link of true heights against its two rays" 0.03
      }
      test "a rover faces the way that it drives, and keeps that at a halt" {
          let rows = track "" [ "0,0"; "0,0"; "0,0.001"; "0,0.001"; "-0.001,0.001" ]
          let found =
              run plane (quick @ rows @ [ "transmitter.attitude=ground"; patch "elevation_deg=0" ] @ toward 90.0 0.0)
          for row, off in Seq.zip found [ 0.0; 0.0; 0.0; 0.0; 0.0; 0.0; 90.0; 90.0; 90.0 ] do
              near 1e-2 (patchGain off) (overIsotropic "free_space_dbw" row)
      }
      test "a column that is not used is named" {
          let folder = runInto plane (quick @ track ",speed,Battery (V)" [ "0,0,1,28"; "0,0.001,1,28" ])
          Expect.stringContains (summaryOf folder) "\"columns-ignored\"" "the code"
          Expect.stringContains (warnings folder) "speed, battery_v" "the names"
      } ]

let private steering =
    let steered (more: string) = patch $"pointing='track', {more}"
    [ test "a steered antenna stops at its limits, which turn with the vehicle" {
          near 1e-3 (patchGain 0.0) (gain (steered "min_elevation_deg=20" :: toward 50.0 25.0))
          near
              1e-3
              (patchGain 25.0)
              (gain (steered "min_elevation_deg=20" :: "transmitter.pitch_deg=10" :: toward 0.0 5.0))
          let fenced = steered "min_azimuth_deg=350, max_azimuth_deg=10" :: toward 50.0 30.0
          // The angle from a direction to a vertical plane.
          near 1e-3 (patchGain (asin (cos (radians 30.0) * sin (radians 40.0)) / radians 1.0)) (gain fenced)
          Expect.stringContains (summaryOf (runInto plane (quick @ fenced))) "pointing-limit" "the warning"
      }
      test "a pointing error of half the beam costs 3 dB, at either end" {
          for side in [ "transmitter"; "receiver" ] do
              near
                  0.01
                  (30.0 + decibels 0.5)
                  (gain [ $"{side}.antenna={{gain_dbi=30, beamwidth_deg=4, pointing_error_deg=2}}" ])
      }
      test "a body's mask takes the direct ray or the reflection, as it lies" {
          let mask (row: string) =
              let header = "min_azimuth_deg,max_azimuth_deg,min_elevation_deg,max_elevation_deg,loss_db"
              [ $"""transmitter.body_mask='{write "mask.csv" $"{header}\n{row}\n"}'"""
                "transmitter.heading_deg=100"
                "transmitter.polarization=h"
                "receiver.polarization=h" ]
          let above = mask "-30,30,0,90,20" @ toward 110.0 20.0
          near 1e-3 -20.0 (gain above)
          near 1e-3 0.0 (gain (above @ toward 140.0 20.0))
          Expect.stringContains (summaryOf (runInto plane (quick @ above))) "body-blocks" "the warning"
          [ amplitude (one plane (smooth @ mask "-180,180,-90,0," @ toward 110.0 20.0)) - 1.0
            amplitude (one plane (smooth @ mask "-180,180,0,90," @ toward 110.0 20.0))
            - (mirror "h" (radians 20.0)).Magnitude ]
          |> within "the ray that a mask leaves, in amplitude" 0.03
          // A spreadsheet's error is no comment, and its row is not dropped.
          refuse
              [ "line 2"; "#DIV/0!" ]
              ([ "run"; plane; "--out"; scratch "r" ] @ sets (mask "#DIV/0!,30,0,90,20\n-180,180,-90,-40,"))
      } ]

let private ellipses =
    let elliptical (side: string) (ratio: float) (more: string) =
        $"{side}.antenna={{type='isotropic', axial_ratio_db={ratio}{more}}}"
    let coupling (apart: float) =
        let r2 = 10.0 ** 0.3
        decibels (0.5 + (4.0 * r2 + (r2 - 1.0) ** 2.0 * cos (2.0 * radians apart)) / (2.0 * (1.0 + r2) ** 2.0))
    [ test "two ellipses couple by their relative tilt, and by the worst if none is given" {
          for tilt in [ 0.0; 30.0; 90.0 ] do
              let first = elliptical "transmitter" 3.0 $", ellipse_tilt_deg={tilt}"
              near 1e-3 (coupling tilt) (gain [ first; elliptical "receiver" 3.0 ", ellipse_tilt_deg=0" ])
              near 1e-3 (coupling 90.0) (gain [ first; elliptical "receiver" 3.0 "" ])
          near 1e-3 (coupling 90.0) (gain [ elliptical "transmitter" 3.0 ""; elliptical "receiver" 3.0 "" ])
      }
      test "the two hands are mirror images" {
          for tilt, share in [ "", 1.0; ", ellipse_tilt_deg=0", 1.0; ", ellipse_tilt_deg=90", 10.0 ** 0.6 ] do
              for hand in [ "rhcp"; "lhcp" ] do
                  let changes =
                      [ elliptical "transmitter" 6.0 tilt
                        $"transmitter.polarization={hand}"
                        "receiver.polarization=h" ]
                  near 1e-3 (decibels (share / (1.0 + 10.0 ** 0.6))) (gain changes)
      } ]

[<Tests>]
let tests = testList "vehicles" (attitude @ tracks @ steering @ ellipses)
