/// Forms of orbit file that SPICE and CCSDS allow, and what is said of a kernel or a keyword that is not used.
module Multipath.Tests.OrbitFormTests

open System
open System.IO
open Expecto
open Multipath.Physics
open Multipath.Simulation.Common
open Multipath.Simulation.Formats.Ephemerides
open Multipath.Simulation.Formats.Scenarios
open Multipath.Simulation.Runs
open Multipath.Tests.Orbits

let private xyz (x: float) (y: float) (z: float) : Vec3 = { X = x; Y = y; Z = z }

let private stateAt (oem: Oem) (et: float) =
    let struct (_, state) = oem.At et
    state

let private builtIn () = Ephemeris([], WarningLog())

let private minutes (first: int) (last: int) = [ for minute in first..last -> 60.0 * float minute ]

let private codesOf (warnings: Warning seq) = [ for warning in warnings -> warning.Code ]

[<Tests>]
let tests =
    testList
        "orbit forms"
        [ test "nutation is the IAU's of 1980" {
              // Meeus (1998), example 22.a: 1987 April 10.
              let longitude, tilt = Equinox.nutation ((2446895.5 - 2451545.0) * 86400.0)
              within
                  "nutation against Meeus, arcseconds"
                  0.01
                  [ longitude / radians 1.0 * 3600.0 + 3.788; tilt / radians 1.0 * 3600.0 - 9.443 ]
          }
          test "frames of date and of an epoch give Vallado's vector" {
              // Vallado's worked reduction for 2004 April 6, without corrections to the nutation.
              let time = "2004-04-06T07:52:32.570"
              let et = TimeScales.calendarSeconds (DateTime.Parse time)
              [ for frame, position in
                    [ "MOD", xyz 5094029.0167 6127870.9363 6380247.8885
                      "TOD", xyz 5094514.7804 6127366.4612 6380344.5328
                      "TEME", xyz 5094180.1621 6127644.6595 6380344.5327 ] do
                    let still: State = { Position = position; Velocity = Vec3.Zero }
                    let keywords = [ "REF_FRAME", frame; "CENTER_NAME", "EARTH" ]
                    let dated = { Keywords = keywords; Rows = [ time, still; "2004-04-06T07:53:00", still ] }
                    let frozen = block (("REF_FRAME_EPOCH", time) :: keywords) (fun _ -> still) [ 0.0; 60.0 ]
                    for segment, at in [ dated, et; frozen, spkStart ] do
                        let found = stateAt (Oem(write "o.oem" (keywordOem [ segment ]), builtIn ())) at
                        (found.Position - xyz 5102509.6 6123011.52 6378136.3).Length ]
              |> within "frames of date against Vallado, m" 0.5
          }
          test "a time given twice is a manoeuvre, and nothing is interpolated across it" {
              let after (t: float) =
                  let state = lowOrbit t
                  let kick = xyz 40.0 0.0 0.0
                  { state with Position = state.Position + kick * (t - 600.0); Velocity = state.Velocity + kick }
              let before = block [] lowOrbit (minutes 0 5 @ minutes 5 10)
              let joined = { before with Rows = before.Rows @ (block [] after (minutes 10 20)).Rows }
              [ for text in [ keywordOem [ joined ]; xmlOem [ joined ] ] do
                    let oem = Oem(write "o.oem" text, builtIn ())
                    apart (lowOrbit 570.0) (stateAt oem (spkStart + 570.0))
                    apart (after 630.0) (stateAt oem (spkStart + 630.0)) ]
              |> within "an OEM beside a manoeuvre, m" 0.01
          }
          test "a type 19 flag of -1 gives a shared bound to the earlier interval" {
              let part (shift: float) (times: float list) =
                  packets (fun t -> lowOrbit (t + shift)) 1 6 (Array.ofList times)
              let doubles =
                  piecewise false [| 0.0; 600.0; 1200.0 |] [| part 0.0 (minutes 0 10); part 9.0 (minutes 10 20) |]
              doubles[doubles.Length - 2] <- -1.0
              let kernel = Ephemeris([ binaryKernel false [ relaySegment 19 0.0 1200.0 doubles ] ], WarningLog())
              near 1e-3 0.0 (apart (lowOrbit 600.0) (kernel.Relative(-77, 301, spkStart + 600.0)))
          }
          test "a string that is not closed ends with its line, and a frame of date is read" {
              let lines =
                  [ "FRAME_ECL = 9"
                    "FRAME_9_NAME = 'ECL'"
                    "FRAME_9_CLASS = 5"
                    "FRAME_9_CLASS_ID = 9"
                    "FRAME_9_FAMILY = 'MEAN_ECLIPTIC_AND_EQUINOX_OF_DATE"
                    "FRAME_9_FREEZE_EPOCH = @2000-JAN-01/12:00:00" ]
              let kernel = Ephemeris([ write "f.tf" (textKernel lines) ], WarningLog())
              near 1e-9 (cos (radians (84381.448 / 3600.0))) (kernel.Frames.Named("ECL").Invoke spkStart).Row3.Z
          }
          test "the missions' forms give their ranges" {
              for folder, row, range in
                  [ "esa-frame-kernel", 1, 3507123.7; "spk19-flag", 2, 3491797.0; "oem-forms", 1, 3507123.7 ] do
                  let rows = run (shared $"faults/{folder}/case.toml") [ "model.realizations=0"; "model.sampling=rows" ]
                  near 0.5 range rows[row]?range_m
          }
          test "an OEM's unknown keyword and doubtful frame are named" {
              for keyword, expected in
                  [ ("USABLE_STOP_TIME", "2020-01-10"), [ "oem-keyword" ]
                    ("REF_FRAME", "TOD"), [ "frame-assumed" ]
                    ("REF_FRAME", "TOD_EARTH"), []
                    ("REF_FRAME", "MOON_PA"), [ "principal-axes-assumed" ] ] do
                  let ephemeris = builtIn ()
                  Oem(write "o.oem" (keywordOem [ block [ keyword ] lowOrbit (minutes 0 5) ]), ephemeris) |> ignore
                  Expect.equal (codesOf ephemeris.Warnings.All) expected (snd keyword)
          }
          test "a kernel that is listed and not used is named" {
              let relay () =
                  binaryKernel
                      false
                      [ relaySegment 13 0.0 600.0 (timedStates lowOrbit 4 (Array.ofList (minutes 0 10))) ]
              let hidden, last = relay (), relay ()
              let idle = write "idle.ti" (textKernel [ "INS_FOV = 3" ])
              let kernel = Ephemeris([ hidden; last; idle ], WarningLog())
              kernel.Relative(-77, 301, spkStart) |> ignore
              let said = [ for warning in kernel.Unused -> warning.Message.Split(' ')[0], warning.IsNote ]
              Expect.equal said [ hidden, false; idle, true ] "the kernels"

              let lunarFrames = write "moon.tf" (textKernel [ "FRAME_MOON_ME = 31001" ])
              let scenario = ScenarioFile.Load(plane, [ earth; kernelList [ last; lunarFrames ] ])
              let expected = [ "kernel-unused"; "built-in-moon"; "frame-kernel-unused" ]
              Expect.containsAll (codesOf (Simulator.Check scenario).Warnings) expected "a scenario that needs no relay"
          }
          test "a meta-kernel's name that SPICE would find elsewhere is named" {
              // The one name leads to a file from the meta-kernel's folder, and to another from the working folder.
              let far = write "frames.tf" (textKernel [ "A = 1" ])
              let name = Path.GetRelativePath(Environment.CurrentDirectory, far)
              let home = Directory.CreateDirectory(scratch (String.replicate (name.Split('/').Length) "d/")).FullName
              let near = Path.GetFullPath(name, home)
              Directory.CreateDirectory(Path.GetDirectoryName near) |> ignore
              File.WriteAllText(near, textKernel [ "A = 2" ])
              let meta = Path.Combine(home, "all.tm")
              File.WriteAllText(meta, textKernel [ $"KERNELS_TO_LOAD = '{name}'" ])
              Expect.equal
                  (codesOf (Ephemeris([ meta ], WarningLog())).Warnings.All)
                  [ "kernel-ambiguous" ]
                  "the warning"
          } ]
