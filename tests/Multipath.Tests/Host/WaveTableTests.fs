/// Whole runs at the default settings, against solutions of Maxwell's equations and against measurements.
module Multipath.Tests.WaveTableTests

open System
open System.Numerics
open Expecto

/// Each row of a table, with its field and ours.
let private compared (name: string) (polarization: string) =
    let table = csv (shared $"reference/wave/{name}.csv")
    let epochs = epochsOf (shared $"reference/wave/{name}.toml") ("terrain.beyond=nothing" :: polarised polarization)
    let pairs =
        Array.map2
            (fun row epoch -> row, Complex((?) row $"{polarization}_re", (?) row $"{polarization}_im"), steady epoch)
            table
            epochs
    pairs, rms [ for _, theirs, ours in pairs -> (ours - theirs).Magnitude ]

let private far name polarization =
    test $"{name} in {polarization}" {
        let pairs, error = compared name polarization
        within $"wave: {name}, complex rms" 0.06 [ error ]
        [ for row, theirs, ours in pairs do
              if row?clearance_deg < 0.0 && amplitudeDb theirs > -35.0 then
                  amplitudeDb ours - amplitudeDb theirs ]
        |> within $"wave: {name}, dB behind the skyline" 1.5
    }

let private link name polarization =
    test $"{name} in {polarization}" {
        let pairs, error = compared name polarization
        within $"wave: {name}, complex rms" 0.06 [ error ]
        let levels =
            [ for _, theirs, ours in pairs do
                  if amplitudeDb theirs > -50.0 then
                      amplitudeDb ours - amplitudeDb theirs ]
        within $"wave: {name}, rms dB" 1.5 [ rms levels ]
    }

/// A three-dimensional wave solution from a mast to a rover. Every fourth row is taken, to save time.
let private sector (name: string) =
    test name {
        let table = csv (shared $"reference/sector/{name}.csv")
        let lines = IO.File.ReadAllLines(shared $"reference/sector/{name}.track.csv")
        let rows = [| 0..4 .. table.Length - 1 |]
        let track =
            write
                "sector.csv"
                (String.Join("\n", Array.append [| lines[0] |] (rows |> Array.map (fun row -> lines[row + 1]))))
        let changes = [ $"transmitter.track='{track}'"; "model.sampling=rows" ]
        let errors =
            [ for row, epoch in Array.zip rows (epochsOf (shared $"reference/sector/{name}.toml") changes) do
                  if table[row]?gain_db > -40.0 then
                      amplitudeDb (steady epoch) - table[row]?gain_db ]
        within $"wave: {name}, rms dB" 1.2 [ rms errors ]
    }

let private tables =
    [ for polarization in [ "h"; "v" ] do
          for name in [ "bowl-s"; "downhill-s"; "range-uhf"; "rise-uhf"; "summit-s"; "summit-x" ] do
              far $"far-{name}" polarization
          for name in [ "haworth-s"; "ridge-uhf"; "sphere-uhf" ] do
              link $"link-{name}" polarization
      sector "sector-ridge-uhf"
      sector "sector-haworth-uhf"
      for name in [ "real-ridge-s"; "real-ridge-uhf"; "real-malapert-s" ] do
          test name { within $"wave: {name}, complex rms" 0.13 [ snd (compared name "rhcp") ] } ]

let private roads =
    test "path loss over Danish roads" {
        let errors (megahertz: int) =
            [ for road in [ "Hadsund"; "Hjorring"; "Jerslev"; "Mjels"; "Ravnstru" ] do
                  let column = $"gain_{megahertz}_db"
                  let table = csv (shared $"reference/measured/denmark/{road}.measured.csv")
                  let isMeasured (row: Record) = row.ContainsKey column && row[column] <> ""
                  if Array.exists isMeasured table then
                      let epochs =
                          epochsOf
                              (shared $"reference/measured/denmark/{road}.toml")
                              [ $"link.frequency_hz={megahertz}e6" ]
                      for row, epoch in Array.zip table epochs do
                          if isMeasured row then
                              decibels epoch.TotalPower - (?) row column ]
        let bands = [ for megahertz in [ 144; 435; 970; 1900 ] -> megahertz, errors megahertz ] |> Map
        within "Danish roads at 144 MHz, rms dB" 4.7 [ rms bands[144] ]
        within "Danish roads at 435 MHz, rms dB" 5.7 [ rms bands[435] ]
        measured "Danish roads at 970 MHz, rms dB" (rms bands[970])
        measured "Danish roads at 1900 MHz, rms dB" (rms bands[1900])
        within "Danish roads over all bands, rms dB" 7.7 [ rms (Seq.concat bands.Values) ]
    }

/// What is left of some values when the least-squares quadratic in x is taken away, by Gram and Schmidt's process.
let private withoutQuadratic (x: float[]) (values: float[]) =
    let dot (a: float[]) (b: float[]) = Array.map2 (*) a b |> Array.sum
    let without (rest: float[]) (basis: float[]) =
        let share = dot rest basis / dot basis basis
        Array.map2 (fun value part -> value - share * part) rest basis
    [ for power in 0..2 -> x |> Array.map (fun value -> pown value power) ]
    |> List.fold (fun bases next -> bases @ [ List.fold without next bases ]) []
    |> List.fold without values

let private gps =
    [ for band in [ "L1"; "L2"; "L5" ] do
          test $"GPS fading at {band}" {
              let table = csv (shared $"reference/measured/gnss/{band}.measured.csv")
              let elevations = table |> Array.map (fun row -> row?elevation_deg)
              let theirs = table |> Array.map (fun row -> row?measured_median_db) |> withoutQuadratic elevations
              let ours =
                  epochsOf
                      (shared $"reference/measured/gnss/{band}.toml")
                      [ listOf "receiver.elevation_deg" elevations ]
                  |> Array.map (fun epoch -> decibels epoch.TotalPower)
                  |> withoutQuadratic elevations
              let correlation = (Array.map2 (*) ours theirs |> Array.average) / (rms ours * rms theirs)
              measured $"GPS {band}: correlation" correlation
              measured $"GPS {band}: predicted fading, rms dB" (rms ours)
              measured $"GPS {band}: measured fading, rms dB" (rms theirs)
              // Three standard deviations of the correlation between unrelated series.
              Expect.isGreaterThan correlation (3.0 / Math.Sqrt(float table.Length)) "the fringes are found"
          } ]

[<Tests>]
let tests = testList "outside" [ testList "wave" tables; testList "measured" (roads :: gps) ]
