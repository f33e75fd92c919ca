/// Taps in GNU Radio, by the example's block.
module Multipath.Tests.EmulatorTests

open System
open System.IO
open System.Numerics
open Expecto
open Multipath.Tests.Captures

/// A relay low over slightly rough ground, whose reflection turns against the direct ray once in about 20 s.
let private lowRelay =
    [ "link.bandwidth_hz=1e7"
      "terrain.extent_m=1000"
      "surface.rms_height_m=0.05"
      "model.diffraction=none"
      "transmitter.latitude_deg=0"
      "transmitter.longitude_deg=0"
      "transmitter.height_m=3"
      "receiver.kind=orbit"
      "receiver.semi_major_axis_m=1837400"
      "receiver.inclination_deg=90"
      "receiver.mean_anomaly_deg=-15"
      "time.stop=2020-01-10T00:00:10Z"
      "time.step=1s" ]

/// Debian's GNU Radio is for the system's Python, which need not be the first on the PATH.
let private python () =
    let start = program "sh" [ "-c"; "sed -n '1s/^#! *//p' \"$(command -v gr_modtool)\"" ]
    start.Trim().Split ' ' |> List.ofArray

/// A copy of taps.csv with some columns at zero.
let private without (columns: string list) (taps: string) =
    let lines = File.ReadAllLines taps |> Array.map _.Split(',')
    let cleared = Array.map2 (fun name cell -> if List.contains name columns then "0" else cell) lines[0]
    let rows = Array.append [| lines[0] |] (Array.map cleared lines[1..])
    write "taps.csv" (rows |> Array.map (String.concat ",") |> String.concat "\n")

/// The channel's gain at a tone, for each trial of taps, rate, tone, samples and the one in how many to keep.
let private gains (trials: (string * float * float * int * int) list) =
    let results = trials |> List.map (fun _ -> scratch "gains.cf32")
    let words =
        [ for (taps, rate, tone, samples, oneIn), result in List.zip trials results do
              yield! [ taps; string rate; string tone; string samples; string oneIn; result ] ]
    program "env" (python () @ Path.Combine(root, "tests/gnuradio/drive.py") :: words) |> ignore
    results |> List.map readSamples |> Array.ofList

let private correlation (lag: int) (x: Complex[]) =
    let products = Array.map2 (fun early late -> late * Complex.Conjugate early) x[.. x.Length - 1 - lag] x[lag..]
    Array.reduce (+) products / float products.Length / meanPower x

[<Tests>]
let tests =
    test "GNU Radio recovers the power and the fading of a run's taps" {
        program "gnuradio-config-info" [ "--version" ] |> ignore
        let folder = runInto plane lowRelay
        let epochs = table folder "epochs.csv"
        let first = epochs[0]
        let taps = Path.Combine(folder, "taps.csv")
        let steady = without [ "noncoherent_power" ] taps
        let random = without [ "coherent_re"; "coherent_im" ] taps
        let header = (File.ReadAllLines taps)[0]
        let echoes =
            write
                "taps.csv"
                $"{header}\n0,,direct,0,0,1,0,0,0,,\n0,,reflected,-5,-5E-07,0.1,0,0,0,,\n0,,reflected,9,9.25E-07,0,0.5,0,0,,\n"
        let slow = write "taps.csv" $"{header}\n0,,reflected,0,0,0,0,,1,0,0.1\n"
        let found =
            gains
                [ steady, 1000.0, 0.0, 11000, 1
                  random, 5.0, 0.0, 200000, 5
                  echoes, 2e7, 2.5e6, 1000, 1
                  slow, 2e7, 0.0, 10000000, 2500000 ]

        // The run recomputes the geometry each second, while the block has only the first epoch's taps.
        let swing = epochs |> Array.map (fun row -> 1.0 + coherent row)
        Expect.isGreaterThan (swing |> Seq.map (fun gain -> (gain - swing[0]).Magnitude) |> greatest) 1.0 "it fades"
        within
            "GNU Radio's steady gain against a run, over 10 s"
            0.08
            (swing |> Array.mapi (fun second gain -> (found[0].[1000 * second + 40] - gain).Magnitude))

        let scattered = found[1].[10..]
        within
            "GNU Radio's non-coherent power against a run, dB"
            0.3
            [ decibels (meanPower scattered) - level "noncoherent_dbw" first ]
        let lagged = correlation 1 scattered
        within
            "GNU Radio's mean Doppler shift and spread against a run, relative"
            0.05
            [ relative first?noncoherent_mean_doppler_hz (lagged.Phase / Math.Tau)
              relative first?noncoherent_doppler_spread_hz (sqrt (-2.0 * log lagged.Magnitude) / Math.Tau) ]

        let delayed (delay: float) =
            Complex.FromPolarCoordinates(1.0, -Math.Tau * 2.5e6 * delay)
        let response = 1.0 + 0.1 * delayed -5e-7 + Complex(0.0, 0.5) * delayed 9.25e-7
        within
            "GNU Radio's response against three rays, at twice the bandwidth"
            0.01
            [ (found[2].[500] - response).Magnitude ]

        // At 20 MHz this spread is 7e-9 of the rate. In 0.375 s it moves the gain by 0.24 rms.
        Expect.isGreaterThan (found[3].[3] - found[3].[0]).Magnitude 0.02 "a slow fader moves"
    }
