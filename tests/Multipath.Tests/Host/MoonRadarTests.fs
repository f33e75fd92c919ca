/// The lunar surface of scatter and sphere, against the Moon's radar echo.
module Multipath.Tests.MoonRadarTests

open System
open Expecto

let private words (line: string) = List.ofArray (line.Split ' ')

let private rows (line: string) = records (succeed (words line))

let private frequencyOf (wavelength: float) = 299792458.0 / wavelength

/// The measured rows at a wavelength, each with the product's row for some options.
let private compared (wavelength: float) (options: string) =
    let echo = csv (shared "reference/lunar-radar.csv") |> Array.filter (fun row -> row?wavelength_m = wavelength)
    let incidences = String.Join(',', echo |> Array.map (fun row -> row["incidence_deg"]))
    Array.zip echo (rows $"scatter {options} --frequency-hz {frequencyOf wavelength} --theta-i-deg {incidences}")

let private wavelengths = [ "3.8 cm", 0.038; "23 cm", 0.23; "68 cm", 0.68 ]

let private rms (errors: float seq) =
    errors |> Seq.averageBy (fun error -> error * error) |> sqrt

[<Tests>]
let tests =
    testList
        "the Moon's radar echo"
        [ for name, wavelength in wavelengths do
              test $"both senses at {name}" {
                  let pairs =
                      compared wavelength "--surface lunar" |> Array.filter (fun (moon, _) -> moon?incidence_deg < 83.0)
                  Expect.all pairs (fun (_, row) -> row["valid"] = "yes") "valid"
                  let opposite = [ for moon, row in pairs -> row?lr_db - moon?polarised_sigma0_db ]
                  let same = [ for moon, row in pairs -> row?rr_db - moon?depolarised_sigma0_db ]
                  within $"lunar radar at {name}, opposite sense, dB rms" 2.5 [ rms opposite ]
                  within $"lunar radar at {name}, same sense, dB rms" 4.0 [ rms (List.filter Double.IsFinite same) ]
              }
          test "the whole disc at 23 cm is 0.065, within the table's 1 dB" {
              let sphere = rows $"sphere --surface lunar --frequency-hz {frequencyOf 0.23}" |> Array.exactlyOne
              within "lunar radar at 23 cm, whole disc, dB" 1.0 [ sphere?opposite_sense_db - decibels 0.065 ]
              let sum (one: string) (other: string) =
                  10.0 ** ((?) sphere one / 10.0) + 10.0 ** ((?) sphere other / 10.0)
              near 1e-8 (sum "aligned_db" "crossed_db") (sum "opposite_sense_db" "same_sense_db")
          }
          test "no row that is marked valid is 20 dB too weak" {
              let soil = "--small-rms-height-m 0.02 --small-correlation-length-m 0.0785"
              let relief = "--rms-height-m 2 --slope-deg 10 --permittivity 2.7"
              let pairs =
                  [| for _, wavelength in wavelengths do
                         yield! compared wavelength $"--model two-scale {relief} {soil}"
                         for model in [ "go"; "go-exponential"; "kirchhoff"; "quasi-go"; "po"; "ssa" ] do
                             yield! compared wavelength $"--model {model} {relief}" |]
              let weak =
                  pairs
                  |> Array.filter (fun (moon, row) -> row["lr_db"] = "" || row?lr_db <= moon?polarised_sigma0_db - 20.0)
              Expect.isGreaterThan weak.Length 50 "many rows are that weak"
              for _, row in weak do
                  Expect.stringContains row["valid"] "Gaussian tail" $"{row}"
              Expect.all
                  (pairs |> Array.filter (fun (moon, _) -> moon?incidence_deg < 20.0))
                  (fun (_, row) -> not (row["valid"].Contains "tail"))
                  "the lobe is not the tail"
          }
          test "a weak echo that is not in a Gaussian tail stays valid" {
              for shape in [ "--kl 1"; "--kl 20 --correlation exponential" ] do
                  let row =
                      rows $"scatter --model spm --ks 0.01 {shape} --permittivity 3 --theta-i-deg 70" |> Array.head
                  Expect.equal (row["valid"], row?hh_db < -40.0) ("yes", true) shape
          }
          test "the rocks make the same-sense echo, and say where they are extrapolated" {
              let at (options: string) =
                  rows $"scatter --surface lunar --theta-i-deg 60 {options}" |> Array.head
              let typical = at "--frequency-hz 2.2e9"
              near 0.1 (typical?rr_db + decibels 2.0) (at "--frequency-hz 2.2e9 --rock-abundance 0.05")?rr_db
              Expect.isLessThan (at "--frequency-hz 2.2e9 --rock-abundance 0")?rr_db (typical?rr_db - 15.0) "no rocks"
              Expect.stringContains ((at "--frequency-hz 32e9")["valid"]) "wavelength in m > 0.03" "Ka band"
              Expect.stringContains ((at "--frequency-hz 144e6")["valid"]) "wavelength in m < 1" "VHF"
          }
          test "options that do not go with it are refused" {
              let lunar = "scatter --theta-i-deg 30 --surface lunar"
              refuse [ "one --frequency-hz" ] (words lunar)
              refuse [ "one --frequency-hz" ] (words $"{lunar} --frequency-hz 1e9,2e9")
              refuse [ "--ks"; "--surface lunar" ] (words $"{lunar} --frequency-hz 1e9 --ks 1")
              refuse [ "--rock-abundance"; "0.3" ] (words $"{lunar} --frequency-hz 1e9 --rock-abundance 2")
              refuse [ "martian"; "lunar" ] (words "sphere --surface martian --frequency-hz 1e9")
              refuse
                  [ "--surface lunar" ]
                  (words "sphere --model go --ks 9 --kl 90 --permittivity 3 --rock-abundance 0")
          } ]
