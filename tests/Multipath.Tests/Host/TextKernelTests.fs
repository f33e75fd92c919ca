/// Text kernels: their syntax, meta-kernels, and the frames that they define.
module Multipath.Tests.TextKernelTests

open System
open System.IO
open Expecto
open FsCheck.FSharp
open Multipath.Physics
open Multipath.Simulation.Common
open Multipath.Simulation.Formats.Ephemerides
open Multipath.Tests.Orbits

let private load (lines: string list) =
    Ephemeris([ write "k.tf" (textKernel lines) ], WarningLog())

let private syntax =
    testList
        "syntax"
        [ test "strings, numbers and dates are read as NAIF describes them" {
              let pool =
                  (load
                      [ "A = ( 1.0D0, 2d-3"
                        "\t+3. )"
                        "A+=4"
                        "a = 9"
                        "BARE = 1, 2 3"
                        "B = @2000-JAN-02/12:00"
                        "D = 'x = (y)'"
                        "\\begintext"
                        "D = 'a remark that speaks of \\begindata'"
                        "  \\begindata  "
                        "E = ( 'it''s, so' '' ')' '\\begintext', '''' )"
                        "F/G-1+2=(-.5E1)"
                        "NEW += 7" ])
                      .Pool
              for name, expected in
                  [ "A", [| 1.0; 2e-3; 3.0; 4.0 |]
                    "a", [| 9.0 |]
                    "BARE", [| 1.0; 2.0; 3.0 |]
                    "B", [| 86400.0 |]
                    "F/G-1+2", [| -5.0 |]
                    "NEW", [| 7.0 |] ] do
                  Expect.equal (pool.Numbers(name, 1)) expected name
              Expect.sequenceEqual (pool.Items "D") [ "x = (y)" ] "a quoted sign"
              Expect.sequenceEqual (pool.Items "E") [ "it's, so"; ""; ")"; "\\begintext"; "'" ] "quotes"
          }
          test "a fault is refused with its line" {
              for line, words in
                  [ "A = ( 1 2", "the data end"
                    "A = ( 1 'x' )", "mixes"
                    "A = ( 'open )", "the data end"
                    "A = 1 B = 2", "out of place"
                    "some remark", "does not start" ] do
                  refuse [ "line 3"; words ] [ "inspect"; write "k.tf" (textKernel [ line ]) ]
          }
          test "the sample with a quoted sign is read" {
              Expect.stringContains (succeed [ "inspect"; shared "faults/refused/string.tpc" ]) "variables: 4" "inspect"
          } ]

let private metaKernels =
    let meta (path: string) (lines: string list) =
        File.WriteAllText(path, textKernel lines)
        path
    testList
        "meta-kernels"
        [ test "symbols and continued strings name the files, which load in order" {
              let relayFile = spk 13 false
              let folder = Path.GetDirectoryName relayFile
              let first = write "first.tpc" (textKernel [ "N = 1" ])
              let second = beside first "second.tpc"
              File.WriteAllText(second, textKernel [ "N = 2" ])
              let path =
                  meta
                      (beside first "all.tm")
                      [ $"PATH_VALUES = ( '.', '{folder[..9]}+'"
                        $"                '{folder[10..]}' )"
                        "PATH_SYMBOLS = ( 'K', 'KSPK' )"
                        "KERNELS_TO_LOAD = ( '$K/first.tpc' '$KSPK/rel+' 'ay.bsp' '$K/ck/absent.bc' )"
                        "KERNELS_TO_LOAD += '.\\second.tpc'" ]
              let warnings = WarningLog()
              let ephemeris = Ephemeris([ path ], warnings)
              Expect.sequenceEqual ephemeris.Files [ path; first; relayFile; second ] "the files"
              near 0.0 2.0 (ephemeris.Pool.Number "N")
              near 1e-3 (1e3 * (relay 500.0)[0]) (ephemeris.Relative(-77, 301, spkStart + 500.0)).Position.X
              Expect.sequenceEqual (warnings.All |> Seq.map _.Code) [ "kernels-skipped" ] "the attitude kernel"
              Expect.stringContains (succeed [ "inspect"; path ]) "body -77 from 301" "inspect"
          }
          test "a name may be relative to the working folder" {
              let relayFile = spk 13 false
              let relative = Path.GetRelativePath(Environment.CurrentDirectory, relayFile)
              // So deep a folder that the name, which climbs to the root, leads nowhere from it.
              let deep = Directory.CreateDirectory(scratch (String.replicate 20 "d/")).FullName
              let path = meta (Path.Combine(deep, "all.tm")) [ $"KERNELS_TO_LOAD = '{relative}'" ]
              Expect.sequenceEqual (Ephemeris([ path ], WarningLog())).Files [ path; relayFile ] "the files"
          }
          test "a list that cannot be followed is refused with the remedy" {
              for lines, words in
                  [ [ "KERNELS_TO_LOAD = 'data/absent.bsp'" ], [ "data/absent.bsp"; "PATH_VALUES" ]
                    [ "KERNELS_TO_LOAD = '$X/a.bsp'" ], [ "$X/a.bsp"; "PATH_SYMBOLS" ]
                    [ "KERNELS_TO_LOAD = 'a.bsp'"; "PATH_SYMBOLS = 'X'" ], [ "one folder for each symbol" ]
                    [ "KERNELS_TO_LOAD = 'a+'" ], [ "continued" ]
                    [ "KERNELS_TO_LOAD = ''" ], [ "no such file" ]
                    [ "KERNELS_TO_LOAD = 'all.tm'" ], [ "within another" ] ] do
                  refuse words [ "inspect"; meta (scratch "all.tm") lines ]
          } ]

let private fixedFrame (parent: string) (lines: string list) =
    [ "FRAME_X = 77"
      "FRAME_77_NAME = 'X'"
      "FRAME_77_CLASS = 4"
      "FRAME_77_CLASS_ID = 77"
      $"TKFRAME_X_RELATIVE = '{parent}'" ]
    @ List.map ((+) "TKFRAME_X_") lines

let private frameOf (lines: string list) =
    (load (fixedFrame "J2000" lines)).Frames.Named("X").Invoke 0.0

let private frames =
    testList
        "frames"
        [ law
              "a quaternion frame is the frame of the matrix that NAIF gives for it"
              1e-12
              30
              (Gen.zip anyDirection (uniform -3.0 3.0))
              (fun (axis, half) ->
                  let w = cos half
                  let x = axis.X * sin half
                  let y = axis.Y * sin half
                  let z = axis.Z * sin half
                  let columns =
                      [ [ 1.0 - 2.0 * (y * y + z * z); 2.0 * (x * y + w * z); 2.0 * (x * z - w * y) ]
                        [ 2.0 * (x * y - w * z); 1.0 - 2.0 * (x * x + z * z); 2.0 * (y * z + w * x) ]
                        [ 2.0 * (x * z + w * y); 2.0 * (y * z - w * x); 1.0 - 2.0 * (x * x + y * y) ] ]
                  let byMatrix = frameOf [ "SPEC = 'MATRIX'"; $"MATRIX = {String.Join(' ', List.concat columns)}" ]
                  byMatrix.DistanceTo(frameOf [ "SPEC = 'QUATERNION'"; $"Q = ( {w}, {x}, {y}, {z} )" ]))
          test "a quarter turn about z is the same however it is written" {
              let expected = { Row1 = vec 0.0 1.0 0.0; Row2 = vec -1.0 0.0 0.0; Row3 = vec 0.0 0.0 1.0 }
              for lines in
                  [ [ "SPEC = 'QUATERNION'"; "Q = ( 0.707 0 0 0.707 )" ]
                    [ "SPEC = 'ANGLES'"; "ANGLES = ( -6 0 0 )"; "AXES = ( 3 1 3 )"; "UNITS = 'HOURANGLE'" ]
                    [ "SPEC = 'MATRIX'"; "MATRIX = ( 0 0.9999 0 -1 0 0 0 0 1 )" ] ] do
                  near 1e-12 0.0 (expected.DistanceTo(frameOf lines))
          }
          test "what is no rotation, and a frame defined by itself, are refused" {
              for parent, lines in
                  [ "J2000", [ "SPEC = 'QUATERNION'"; "Q = ( 0 0 0 0 )" ]
                    "J2000", [ "SPEC = 'MATRIX'"; "MATRIX = ( 1 0 0 1 1 0 0 0 1 )" ]
                    "J2000", [ "SPEC = 'MATRIX'"; "MATRIX = ( 1 0 0 0 1 0 0 0 -1 )" ]
                    "X", [ "SPEC = 'QUATERNION'"; "Q = ( 1 0 0 0 )" ] ] do
                  Expect.throwsT<InputException>
                      (fun () -> (load (fixedFrame parent lines)).Frames.Named "X" |> ignore)
                      $"{lines}"
          }
          test "an SPK and an OEM may be written in a quaternion frame" {
              let frame = write "x.tf" (textKernel (fixedFrame "J2000" [ "SPEC = 'QUATERNION'"; "Q = .5 .5 .5 .5" ]))
              // A third of a turn about the diagonal takes the axes x, y and z to y, z and x.
              let cycled (v: Vec3) = vec v.Y v.Z v.X
              let inFrame t =
                  { Position = cycled (lowOrbit t).Position; Velocity = cycled (lowOrbit t).Velocity }
              let times = [| 0.0..30.0..300.0 |]
              let segment =
                  { relaySegment 13 0.0 300.0 (timedStates inFrame 4 times) with Summary = [ -77; 301; 77; 13 ] }
              let ephemeris = Ephemeris([ frame; binaryKernel false [ segment ] ], WarningLog())
              let oem = Oem(write "x.oem" (keywordOem [ block [ "REF_FRAME", "X" ] inFrame times ]), ephemeris)
              let struct (_, fromOem) = oem.At(spkStart + 100.0)
              for state in [ fromOem; ephemeris.Relative(-77, 301, spkStart + 100.0) ] do
                  near 1e-3 0.0 (apart state (lowOrbit 100.0))
          }
          test "MARSIAU has the pole of Mars, and its x axis on Earth's equator" {
              let frame = Ephemeris([], WarningLog()).Frames.Named("MARSIAU").Invoke 0.0
              near 1e-4 0.0 (frame.Row3 - (Orientation.mars 0.0).Row3).Length
              near 1e-12 0.0 (frame.Row1 - Vec3.UnitZ.Cross(frame.Row3).Unit()).Length
          } ]

[<Tests>]
let tests = testList "text kernels" [ syntax; metaKernels; frames ]
