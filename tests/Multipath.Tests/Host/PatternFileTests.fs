/// What pattern files say besides their numbers, and what large patterns and tracks cost.
module Multipath.Tests.PatternFileTests

open System
open System.IO
open System.Numerics
open System.Text
open Expecto
open Multipath.Simulation.Common
open Multipath.Simulation.Formats
open Multipath.Simulation.Formats.Patterns
open Multipath.Tests.PatternText

let private dipole: Radiator =
    fun theta _ -> { AlongTheta = Complex(sqrt 1.5 * sin (radians theta), 0.0); AlongPhi = Complex.Zero }

let private thetas = [ 0.0..15.0..180.0 ]
let private phis = [ 0.0..90.0..270.0 ]

/// A file's pattern at a frequency in megahertz, and the codes of its warnings, notes apart.
let private read (megahertz: float) (path: string) =
    let log = WarningLog()
    let file = PatternFile.Read(path, Nullable(megahertz * 1e6), log)
    file,
    [ for warning in log.All do
          if not warning.IsNote then
              warning.Code ]

let private codes (name: string) (text: string) = snd (read 2200.0 (write name text))

let private meaning =
    [ test "directive gain is scaled by the efficiency at its own frequency" {
          // The last is printed as 0.00 per cent.
          let runs = [ 400.0, Some 50.0; 900.0, None; 2200.0, Some 12.5; 8400.0, Some 0.004 ]
          let path =
              write
                  "p.out"
                  (String.concat "" [ for megahertz, percent in runs -> nec megahertz percent thetas phis dipole ])
          for megahertz, _ in runs do
              let file, warned = read megahertz path
              near 1e-3 (decibels 1.5) file.PeakGain
              Expect.isEmpty warned "warnings"
      }
      test "nec2c's lossy dipole has its power gain" {
          near 0.005 -0.876 (fst (read 2200.0 (shared "faults/nec-directive/dir.out"))).PeakGain
      }
      test "what a pattern file leaves in doubt is warned of" {
          let lossy = nec 2200.0 (Some 50.0) thetas phis dipole
          let lopsided theta phi =
              dipole theta phi |> times (Complex(0.9 + 0.6 * cos (radians phi), 0.0))
          let plain = "theta_deg,gain_dbi\n0,0\n180,0\n"
          let level = msi "V" dipole
          for expected, name, text in
              [ [ "pattern-one-cut" ], "p.cut", graspPolar 1 [ -180.0 .. 15.0..180.0 ] [ 0.0 ] dipole
                [], "p.csv", "Radiation patterns of the lander\n" + plain
                [], "p.csv", "```csv\n" + plain + "```\n"
                [], "p.msi", "FREQUENCY 2.2GHz\n" + level
                [ "pattern-gap"; "pattern-one-cut" ], "p.cut", graspPolar 1 [ -180.0 .. 15.0..180.0 ] [ 0.0 ] lopsided
                [ "pattern-linear-cut" ], "p.cut", "cut\n0 90 3 0 3 1 2\n2 0 0 0\n1 0 0 0\n0 0 0 0\n"
                [ "pattern-no-efficiency" ], "p.out", lossy.Replace("EFFICIENCY", "")
                [ "pattern-ground" ], "p.out", "PERFECT GROUND\n" + lossy
                [ "pattern-repeats" ], "p.csv", plain + "0,3\n180,3\n"
                [ "pattern-column" ], "p.csv", "theta_deg,gain_dbi,phase_rad\n0,0,1\n180,0,2\n"
                [ "pattern-coarse" ], "p.msi", level.Replace("HORIZONTAL 360\n", "HORIZONTAL 361\n0.5 9\n")
                [ "pattern-frequency" ], "p.msi", "FREQUENCY 0.9 GHz\n" + level ] do
              Expect.equal (codes name text) expected text[..80]
      }
      test "a single conical cut is refused, since it has no gain toward the ground" {
          refuse [ "conical"; "90°" ] [ "inspect"; write "p.cut" (graspConical 1 [ 90.0 ] phis dipole) ]
          refuse [ "conical"; "90°" ] [ "inspect"; write "p.out" (nec 2200.0 None [ 90.0 ] phis dipole) ]
      }
      test "a phase that is missing or has no gain is refused" {
          refuse [ "line 3"; "phase_deg" ] [ "inspect"; write "p.csv" "theta,gain,phase_deg\n0,0,5\n180,0,\n" ]
          refuse [ "cross_dbi" ] [ "inspect"; write "p.csv" "theta,gain,cross_phase_deg\n0,0,5\n180,0,5\n" ]
      }
      test "an MSI file's polarisation is read as makers spell it" {
          for expected, doubtful, spellings in
              [ "45", false, [ "+45"; "45"; "+45°"; "Slant +45"; "SLANT 45 deg"; "P45"; "+45.0"; "Linear, +45" ]
                "-45", false, [ "-45"; "\u201345°"; "slant -45"; "-45 Slant"; "M45"; "Slant_-45"; "minus 45" ]
                "v", false, [ "V"; "Vertical"; "linear vertical"; "V-pol" ]
                "h", false, [ "H"; "HORIZONTAL" ]
                "rhcp", false, [ "RHCP"; "Right-hand circular"; "circular right" ]
                "lhcp", false, [ "LHC"; "left hand circular" ]
                "45", true, [ "X"; "+/-45"; "±45°"; "+45/-45"; "Xpol"; "Dual slant ±45" ]
                null, true, [ "Circular"; "Dual"; "V/H"; "Slant" ] ] do
              for spelling in spellings do
                  let log = WarningLog()
                  Expect.equal
                      (MsiPolarization.Read(spelling, "p.msi", log), log.All.Count > 0)
                      (expected, doubtful)
                      spelling
          let british = (msi "-45" dipole).Replace("POLARIZATION", "Polarisation:")
          Expect.stringContains (succeed [ "inspect"; write "p.msi" british ]) "polarization: -45" "inspect"
      } ]

/// The bytes that this thread takes for a job that it has done before, so that nothing is counted for starting up.
let private allocated (job: unit -> unit) =
    job ()
    let before = GC.GetAllocatedBytesForCurrentThread()
    job ()
    float (GC.GetAllocatedBytesForCurrentThread() - before)

/// What a reader takes whatever the file: its buffers and its sets of angles.
let private overhead = 6e6

let private repeated (name: string) (header: string) (count: int) (line: string) =
    write name (StringBuilder(header).Insert(header.Length, line, count).ToString())

let private memory =
    let rings = 361
    let cuts = 360
    let whole (heading: int -> string) (line: float -> int -> string) =
        let text = StringBuilder()
        for phi in 0 .. cuts - 1 do
            text.Append(heading phi) |> ignore
            for ring in 0 .. rings - 1 do
                text.Append(line (0.5 * float ring) phi).Append('\n') |> ignore
        text.ToString()
    let under (header: string) (phi: int) = if phi = 0 then header else ""
    let angles (separator: string) (rest: string) (theta: float) (phi: int) =
        string theta + separator + string phi + rest
    [ for name, bytesEach, text in
          [ "p.csv", 16.0, lazy (whole (under "theta_deg,phi_deg,gain_dbi\n") (angles "," ",1.5"))
            "phase.csv", 32.0, lazy (whole (under "theta;phi;gain;phase\n") (angles ";" ";1,5;20,25"))
            "p.cut", 48.0, lazy (whole (fun phi -> $"cut\n0 0.5 {rings} {phi} 2 1 2\n") (fun _ _ -> "1 0 0 0"))
            "p.out", 48.0, lazy (whole (under "-- RADIATION PATTERNS --\n") (angles " " " 0 0 1 0 0 LINEAR 1 0 0 0"))
            "p.msi",
            0.0,
            lazy (whole (under "GAIN 1\nVERTICAL\n0 0\nHORIZONTAL\n") (fun theta _ -> string theta + " 0")) ] do
          test $"reading {name} takes no memory but its grid" {
              let path = write name text.Value
              let taken = allocated (fun () -> read 2200.0 path |> ignore)
              Expect.isLessThan taken (bytesEach * float (rings * cuts) + overhead) "bytes"
          }
      test "a pattern whose grid is too large is refused before it is made" {
          let scattered = grid "theta_deg,phi_deg,gain_dbi" [ 0.05..0.05..179.0 ] [ 0.0 ] (fun t _ -> [ t; t; 0.0 ])
          for name, text in [ "p.csv", scattered; "p.cut", "cut\n0 1e-5 8000001 0 1 1 2\n1 0 0 0\n" ] do
              let path = write name text
              Expect.isLessThan (allocated (fun () -> refuse [ "8,000,000" ] [ "inspect"; path ])) overhead name
      }
      test "a track with too many rows is refused before any is kept" {
          let path = repeated "t.csv" "time,lat,lon\n" (Limits.Epochs + 1) "1,2,3\n"
          let before = GC.GetAllocatedBytesForCurrentThread()
          let refusal = Expect.throwsC (fun () -> TrackFile.Load(path, WarningLog()) |> ignore) _.Message
          Expect.isLessThan (float (GC.GetAllocatedBytesForCurrentThread() - before)) overhead "bytes"
          Expect.stringContains refusal "2,000,001" "the message"
      }
      test "reading a track takes no memory but its times and places" {
          let rows = 50_000
          let stamps =
              Seq.init rows (fun second -> DateTime(2026, 3, 1).AddSeconds(float second).ToString "s" + "Z,-86.5,2.25")
          let path = write "t.csv" (String.Join('\n', Seq.append [ "time,lat,lon" ] stamps))
          Expect.isLessThan
              (allocated (fun () -> TrackFile.Load(path, WarningLog()) |> ignore))
              (24.0 * float rows + 1e6)
              "bytes"
      } ]

let private streamed =
    [ test "a track's quickly read times are those of the general reader" {
          let stamps =
              [| "2026-03-01T12:00:00"
                 "2026-03-01T12:00:01Z"
                 "2026-03-01 12:00:01.25"
                 "2026-03-01T14:00:02.1234567+02:00"
                 "2026-03-01T07:00:03-0500"
                 "2026-03-01T12:00:04.123456789Z" |]
          let path = write "t.csv" ("time,lat,lon\n" + String.concat "" [ for stamp in stamps -> stamp + ",1,2\n" ])
          let times = Array.ofSeq (TrackFile.Load(path, WarningLog())).Times
          Expect.equal times (stamps |> Array.map (fun stamp -> Times.Instant(stamp, ""))) "times"
          Expect.all times (fun time -> time.Kind = DateTimeKind.Utc) "UTC"
      }
      test "line ends and characters are whole wherever a block of the file ends" {
          // An odd number of bytes a line puts each of them at the end of some block.
          let count = 20_000
          for ending in [ "\r\n"; "\r\r\n"; "\r" ] do
              let path = repeated "t.txt" "" count ((if ending.Length = 2 then "\u2212é" else "\u2212é\uFEFF") + ending)
              Expect.isTrue (TextFile.Read path = String.replicate count "-é\n") "the text"
              use lines = new LineReader(path)
              while lines.Next() do
                  Expect.equal (lines.Line.ToString()) "-é" "a line"
              Expect.equal lines.Number count "lines"
      }
      test "a NUL is padding at a file's end, and elsewhere shows that it is not text" {
          let plain = "theta_deg,gain_dbi\n0,0\n180,0\n"
          Expect.equal (TextFile.Read(write "p.csv" (plain + "\u001A\000\000"))) plain "the text"
          let path = scratch "p.csv"
          File.WriteAllText(path, plain + "\000" + plain)
          Expect.stringContains
              (Expect.throwsC (fun () -> TextFile.Read path |> ignore) _.Message)
              "not a text file"
              "the message"
      } ]

[<Tests>]
let tests = testList "pattern files" (meaning @ memory @ streamed)
