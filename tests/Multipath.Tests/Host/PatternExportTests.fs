/// Patterns as CST, HFSS, Feko and STK write them, and patterns that cannot be a gain.
module Multipath.Tests.PatternExportTests

open System
open System.IO
open System.Numerics
open System.Text.Json
open Expecto
open Multipath.Physics
open Multipath.Simulation.Common
open Multipath.Simulation.Formats.Patterns
open Multipath.Tests.PatternText

let private xyz (x: float) (y: float) (z: float) : Vec3 = { X = x; Y = y; Z = z }

let private thetas = [ 0.0..10.0..180.0 ]
let private phis = [ 0.0..30.0..360.0 ]

/// A short dipole along x, with a phase that leans toward y. Its directivity is 1.5.
let private dipole: Radiator =
    fun theta phi ->
        let t, p = radians theta, radians phi
        { AlongTheta = Complex(cos t * cos p, 0.0); AlongPhi = Complex(-sin p, 0.0) }
        |> times (phasor (50.0 * sin t * sin p) * sqrt 1.5)

let private gainOf (theta: float) (phi: float) =
    dbi [ (dipole theta phi).AlongTheta; (dipole theta phi).AlongPhi ]

let private volts (size: float) (theta: float) (phi: float) =
    let e = dipole theta phi |> times (Complex(size, 0.0))
    [ e.AlongTheta.Real; e.AlongTheta.Imaginary; e.AlongPhi.Real; e.AlongPhi.Imaginary ]

let private text (lines: string list) = String.Join('\n', lines) + "\n"

/// Each solution is a frequency, and the watts radiated, accepted and offered. An isotropic watt gives 7.743 V.
let private cst (version: string list) (solutions: (float * float list) list) =
    text
        [ yield! "// CST Farfield Source File" :: "// Version:" :: version
          yield! [ "// Position"; "0 0 0.02"; "// zAxis"; "0 0 1"; "// xAxis"; "1 0 0" ]
          for frequency, watts in solutions do
              yield! List.map string (watts @ [ frequency ])
          for _, watts in solutions do
              yield! [ "// >> Total #phi samples, total #theta samples"; "13 19"; "// >> Phi, Theta" ]
              for phi, theta in List.allPairs phis thetas ->
                  row "  " ([ phi; theta ] @ volts (7.74329 * sqrt (abs watts[0])) theta phi) ]

let private hfss (separator: string) (frequencies: float list) =
    text
        [ row separator [ 0.0; 180.0; 19.0 ]
          row separator [ -180.0; 180.0; 13.0 ]
          if frequencies.Length > 1 then
              $"Frequencies {frequencies.Length}"
          for frequency in frequencies do
              if frequencies.Length > 1 then
                  $"Frequency {frequency}"
              // Only the link's own frequency has the dipole along x.
              for theta, phi in List.allPairs thetas phis do
                  row separator (volts 1e-4 theta (phi - (if frequency = 2.2e9 then 180.0 else 90.0))) ]

let private feko (frequency: float) (kind: string) (keys: string list) (offset: float) =
    text
        [ $"#Frequency: {frequency}"
          "#No. of Theta Samples: 19"
          "#No. of Phi Samples: 13"
          yield! keys
          $"""# "Theta" "Phi" "Re(Etheta)" "Im(Etheta)" "Re(Ephi)" "Im(Ephi)" "{kind}(Theta)" "{kind}(Phi)" "{kind}(Total)" """
          for phi, theta in List.allPairs phis thetas do
              row " " ([ theta; phi ] @ volts 0.3 theta phi @ [ 0.0; 0.0; gainOf theta phi + offset ]) ]

let private fekoHead = "##File Type: Far field\n##File Format: 8\n** a comment\n\n"

let private stk (keywords: string list) (rows: float list list) =
    text (
        [ "stk.v.11.0"; "" ]
        @ keywords
        @ [ $"NumberOfPoints {rows.Length}"; "PatternData" ]
        @ List.map (row "\t") rows
    )

let private sphere (cells: float -> float -> float list) =
    [ for theta, phi in List.allPairs thetas phis -> cells theta phi ]

/// A pattern at 2.2 GHz, and the codes of its warnings and notes.
let private read (name: string) (content: string) =
    let log = WarningLog()
    let file = PatternFile.Read(write name content, Nullable 2.2e9, log)
    file, [ for warning in log.All -> warning.Code ]

let private toward (file: PatternFile) (theta: float) (phi: float) =
    decibels (PatternSphere.gainToward file.Pattern (theta * 1.0<deg>) (phi * 1.0<deg>))

let private broadband = cst [ "3.0"; "Farfield"; "2" ] [ 1e9, [ 0.1; 0.5; 0.5 ]; 2.2e9, [ 0.25; 0.5; 0.5 ] ]

let private formats =
    [ test "each solver's file gives the dipole's field, at the link's frequency and its own efficiency" {
          let lossless = [ "pattern-no-efficiency" ]
          [ for efficiency, codes, content in
                [ 0.5, [], broadband
                  0.8, [ "pattern-mismatch" ], cst [ "2.1"; "Farfield" ] [ 2.2e9, [ 0.2; 0.25; 0.5 ] ]
                  1.0, lossless, cst [ "3.0"; "Farfield"; "1" ] [ 2.2e9, [ -1.0; -1.0; -1.0 ] ]
                  0.5, [ "pattern-axes" ], broadband.Replace("0 0 1\n", "0 1 0\n")
                  1.0, lossless, hfss " " [ 1e9; 2.2e9; 3e9 ]
                  1.0, lossless, hfss "," [ 2.2e9 ]
                  1.0, lossless, (hfss ";" [ 2.2e9 ]).Replace('.', ',')
                  1.0, [], fekoHead + feko 1e9 "Gain" [] -9.0 + feko 2.2e9 "Gain" [] 0.0
                  0.1, [], fekoHead + feko 2.2e9 "Realised Gain" [] -10.0
                  0.6, [ "pattern-directive" ], fekoHead + feko 2.2e9 "Directivity" [ "#Efficiency: 0.6" ] 0.0
                  1.0, lossless, fekoHead + feko 2.2e9 "Directivity" [] 0.0
                  1.0, [ "pattern-several-sets" ], fekoHead + feko 2.2e9 "Gain" [] 0.0 + feko 2.2e9 "Gain" [] -9.0 ] do
                let file, warned = read "pattern.txt" content
                Expect.equal warned codes file.Format
                let antenna = Antennas.upright file.Pattern Jones.RightCircular Vec3.UnitZ
                let reference = (fst (read "p.cut" (graspPolar 1 thetas phis[..11] dipole))).Pattern
                for d in [ (xyz 0.3 0.5 0.8).Unit(); (xyz -0.6 -0.2 -0.4).Unit() ] do
                    let found = Antennas.transmit antenna d
                    let wanted = Antennas.transmit { antenna with Pattern = reference } d * sqrt efficiency
                    (found.Re - wanted.Re).Length + (found.Im - wanted.Im).Length
                file.MeanGain - efficiency ]
          |> within "solvers' pattern files against the same dipole as GRASP cuts" 0.005
      }
      test "STK's layouts and units give one pattern" {
          for keywords, cells in
              [ [ "ThetaPhiPattern"; "AngleUnits Degrees" ], (fun t p -> [ t; p; gainOf t p ])
                [ "phithetapattern" ], (fun t p -> [ p; t; gainOf t p ])
                [ "ThetaPhiPattern"; "AngleUnits Radians" ], (fun t p -> [ radians t; radians p; gainOf t p ])
                [ "AzElPattern" ], (fun t p -> [ -p; 90.0 - t; gainOf t p ])
                [ "ElAzPattern" ], (fun t p -> [ 90.0 - t; -p; gainOf t p ]) ] do
              let file, warned = read "p.ant" (stk keywords (sphere cells))
              Expect.isEmpty warned keywords[0]
              Expect.equal file.IsUpright (keywords[0].Contains "El") "upright"
              near 1e-4 (gainOf 70.0 30.0) (toward file 70.0 30.0)
          let ring, warned = read "p.ant" (stk [ "SymmetricPattern" ] [ for t in thetas -> [ t; gainAt t ] ])
          Expect.isEmpty warned "a symmetric pattern"
          near 1e-6 (gainAt 40.0) (toward ring 40.0 123.0)
          let hands = sphere (fun t p -> [ t; p; gainAt t - 20.0; gainAt t; 0.0 ])
          Expect.equal (fst (read "p.ant" (stk [ "ThetaPhiPattern"; "IEEE1979" ] hands))).Polarization "lhcp" "the hand"
      }
      test "STK's rectangular angles are projections, and nothing lies behind them" {
          let angles = [ -60.0 .. 2.0..60.0 ]
          let rows = [ for az, el in List.allPairs angles angles -> [ az; el; el / 10.0 + az / 60.0 ] ]
          let file, _ = read "p.ant" (stk [ "AzElPattern" ] rows)
          let projected = atan (tan (radians 30.0) / cos (radians 50.0)) / radians 1.0
          near 0.01 (projected / 10.0 + 50.0 / 60.0) (toward file 60.0 -50.0)
          Expect.equal (toward file 90.0 70.0) -infinity "past its edge"
      }
      test "real files have their gains" {
          for name, expected in
              [ "faults/pattern-formats/dipole.ffe", 2.15
                "faults/pattern-formats/dipole.pattern", 2.15
                "data/antenna/farfield.ffs", 15.46
                "data/antenna/dipole_fdep_1freq.ffd", 2.22 ] do
              near 0.005 expected (inspected "peak_gain_dbi" (shared name) [])
          near 0.05 15.4 (inspected "directivity_dbi" (shared "faults/pattern-not-gain/horn.cut") [])
          let _, _, errors = cli [ "inspect"; shared "data/antenna/80010465_0791_x_co.msi" ]
          Expect.equal errors "" "a maker's own file is a gain"
      }
      test "a file that is cut short, or is of something else, is refused" {
          for content in
              [ broadband
                hfss " " [ 1e9; 2.2e9 ]
                fekoHead + feko 2.2e9 "Gain" [] 0.0
                stk [ "ThetaPhiPattern" ] (sphere (fun t p -> [ t; p; 0.0 ])) ] do
              refuse
                  [ "cut short" ]
                  [ "inspect"; write "p.txt" (content.Split '\n' |> Seq.take 200 |> List.ofSeq |> text) ]
          refuse [ "radar cross section" ] [ "inspect"; write "p.ffe" (fekoHead + feko 2.2e9 "RCS" [] 0.0) ]
      } ]

let private plausibility =
    [ test "a pattern that cannot be a gain is named, in any format" {
          let scaled (size: float) theta phi = dipole theta phi |> times (Complex(size, 0.0))
          for content in
              [ graspPolar 1 thetas phis[..11] (scaled 5.0)
                graspPolar 1 thetas phis[..11] (scaled 0.1)
                thetaPhiCsv thetas phis (scaled 1.1)
                thetaPhiCsv thetas phis (scaled (1.0 / sqrt 1.5))
                nec 2200.0 None thetas phis (scaled 2.0)
                msi "V" (scaled 4.0)
                cst [ "3.0"; "Farfield"; "1" ] [ 2.2e9, [ 1.0; 0.5; 0.5 ] ]
                fekoHead + feko 2.2e9 "Gain" [] 3.0
                stk [ "SymmetricPattern" ] [ [ 0.0; 1.0 ]; [ 180.0; 1.0 ] ] ] do
              let file, warned = read "p.txt" content
              Expect.equal warned [ "pattern-not-gain" ] file.Format
      }
      test "what a pattern leaves out, or holds in vain, is named" {
          let whip: Radiator =
              fun theta _ -> { AlongTheta = Complex(1.2 * sin (radians theta), 0.0); AlongPhi = Complex.Zero }
          for code, content in
              [ "pattern-column", "theta_deg,gain_dbi,axial_ratio_db\n0,0,1\n180,0,1\n"
                "pattern-column", stk [ "SymmetricPattern"; "Loss 3" ] [ [ 0.0; 0.0 ]; [ 180.0; 0.0 ] ]
                "pattern-one-cut", graspPolar 1 thetas [ 0.0 ] whip
                "pattern-one-cut", thetaPhiCsv thetas [ 0.0 ] whip
                "pattern-incomplete", thetaCsv thetas[..9] whip
                "pattern-polarization", msi "X" whip
                "pattern-axes", "MECHANICAL_TILT 4\n" + msi "V" whip ] do
              Expect.equal (snd (read "p.txt" content)) [ code ] code
      }
      test "inspect gives a pattern's figures as JSON, and draws it" {
          let page = scratch "pattern.html"
          let options = [ "--json"; "--frequency-hz"; "2.1e9"; "--plot"; page ]
          use facts = JsonDocument.Parse(succeed ([ "inspect"; write "p.ffs" broadband ] @ options))
          let number (name: string) = facts.RootElement.GetProperty(name).GetDouble()
          near 0.01 (decibels 0.75) (number "peak_gain_dbi")
          near 0.02 (decibels 1.5) (number "directivity_dbi")
          near 0.002 0.5 (number "mean_gain")
          Expect.equal (facts.RootElement.GetProperty("frequencies_hz").GetArrayLength()) 2 "frequencies"
          Expect.stringContains (File.ReadAllText page) "-1.25 dBi" "the page"
          refuse [ "--plot" ] [ "inspect"; spikeTiff (); "--plot"; page ]
      } ]

[<Tests>]
let tests = testList "pattern exports" (formats @ plausibility)
