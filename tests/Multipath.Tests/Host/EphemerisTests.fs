/// SPICE kernels and OEMs.
module Multipath.Tests.EphemerisTests

open System
open System.IO
open Expecto
open Multipath.Physics
open Multipath.Simulation.Model
open Multipath.Simulation.Formats.Ephemerides
open Multipath.Simulation.Common
open Multipath.Tests.AstroTests

let private kernel name = shared $"data/spice/{name}"

let private precise () =
    List.map
        kernel
        [ "de440s_moon_2000_2030_excerpt.bsp"; "moon_pa_de421_1900-2050.bpc"; "moon_080317.tf"; "naif0012.tls" ]

let private listing (paths: string list) =
    $"""ephemeris.kernels=[{String.Join(",", paths |> List.map (fun path -> $"'{path}'"))}]"""

let private earthIn (frame: Func<float, Rotation>) (ephemeris: Ephemeris) et =
    ephemeris.Relative(399, 301, et).Rotated(frame, et)

let private stateError (state: State) (expected: float[]) (scale: float) =
    (state.Position - vec expected[0] expected[1] expected[2] * scale).Length
    + 1e3 * (state.Velocity - vec expected[3] expected[4] expected[5] * scale).Length

let private kernels =
    testList
        "kernels"
        [ for kind in [ 2; 3; 8; 9; 13 ] do
              test $"an SPK of type {kind} gives back its cubic in either byte order" {
                  [ for bigEndian in [ false; true ] do
                        let ephemeris = Ephemeris([ spk kind bigEndian ], WarningLog())
                        for t in [ 0.0; 10.0; 1499.0; 4000.0; 6321.5; 8000.0 ] ->
                            stateError (ephemeris.Relative(-77, 301, spkStart + t)) (relay t) 1e3 ]
                  |> within "SPK segments against their cubic, m" 1e-3
              }
          test "a time outside a kernel is refused with the coverage" {
              refuse
                  [ "relay.bsp"; "2020-01-12"; "2020-01-09T23:58:50.816Z to 2020-01-10T02:12:10.816Z" ]
                  ([ "check"; plane ]
                   @ sets [ "receiver.kind=orbit"; "receiver.spk_body=-77"; listing [ spk 13 false ] ])
          }
          test "a text kernel's matrix runs by columns, and its leap seconds replace the built-in ones" {
              let ephemeris = Ephemeris([ write "x.tf" frameKernel ], WarningLog())
              near 1e-12 0.0 (ephemeris.Frames.Named("X").Invoke(0.0).Apply(vec 0.0 1.0 0.0) - vec 1.0 0.0 0.0).Length
              near
                  1e-6
                  1.0
                  (ephemeris.Et(utc "2020-01-01T00:00:00Z")
                   - TimeScales.ofUtc TimeScales.leapSeconds (utc "2020-01-01T00:00:00Z"))
          }
          test "the worked example of the lunar frame kernel" {
              // The example is for DE421, which differs from DE440 by a few metres.
              let ephemeris = Ephemeris(precise (), WarningLog())
              let et = ephemeris.Et(utc "2008-03-17T20:10:00Z")
              [ for name, expected in
                    [ "MOON_ME", [| 379892.825; 33510.118; -12661.5278; 0.0400357582; 0.0117963334; 0.115130508 |]
                      "MOON_PA", [| 379908.634; 33385.003; -12516.8859; 0.0399957879; 0.0117833314; 0.115145731 |] ] ->
                    stateError (earthIn (ephemeris.Frames.Named(name)) ephemeris et) expected 1e3 ]
              |> within "table: the frame kernel's example, m" 5.0
          }
          test "kernels meet earth-from-moon.csv" {
              let ephemeris = Ephemeris(precise (), WarningLog())
              let pairs =
                  [ for time, position, _ in earthTable () ->
                        position, (earthIn (ephemeris.Frames.Of Body.Moon) ephemeris (ephemeris.Et time)).Position ]
              within
                  "table: Earth from the Moon by kernels, direction in degrees"
                  1e-5
                  [ for a, b in pairs -> angleBetween a b ]
              within "table: Earth from the Moon by kernels, position in m" 2.0 [ for a, b in pairs -> (a - b).Length ]
          }
          test "the other real kernels agree with those, within their ephemerides' differences" {
              let at names (time: string) =
                  let e = Ephemeris(List.map kernel names, WarningLog()) in
                  (earthIn (e.Frames.Of Body.Moon) e (e.Et(utc time))).Position
              let de440, orientation =
                  "de440s_moon_2000_2030_excerpt.bsp", [ "moon_pa_de421_1900-2050.bpc"; "moon_080317.tf" ]
              near
                  50.0
                  0.0
                  (at (de440 :: orientation) "2005-03-01" - at ("de405s_bigendian.bsp" :: orientation) "2005-03-01")
                      .Length
              near
                  1e-4
                  0.0
                  (angleBetween
                      (at (de440 :: orientation) "2025-03-01")
                      (at
                          [ "de430_2020_2030_excerpt.bsp"; "moon_pa_de440_excerpt.bpc"; "moon_de440_250416.tf" ]
                          "2025-03-01"))
              for text in [ "pck00010.tpc"; "pck00011.tpc" ] do
                  near
                      0.01
                      0.0
                      (angleBetween (at (de440 :: orientation) "2025-03-01") (at [ de440; text ] "2025-03-01"))
          }
          test "the built-in Mars turns as the text PCK's does" {
              let frame = Ephemeris([ kernel "pck00011.tpc" ], WarningLog()).Frames.Of Body.Mars
              near 1e-3 0.0 (angleBetween (frame.Invoke 8e8).Row1 (Orientation.mars 8e8).Row1)
          }
          test "principal axes without the frame kernel are refused" {
              refuse
                  [ "mean-Earth"; "moon_080317.tf" ]
                  ([ "check"; plane ] @ sets [ earth; listing (List.take 2 (precise ())) ])
          }
          test "Earth's place in the sky meets the Horizons table" {
              let expected =
                  [| for line in File.ReadAllLines(shared "data/horizons/earth-from-moon-topos.txt") do
                         if line.StartsWith " 2019-Dec" then
                             line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[5..] |> Array.map float |]
              let site =
                  [ earth
                    "transmitter.latitude_deg=26.3"
                    "transmitter.longitude_deg=313.2"
                    "time.start=2019-12-13"
                    "time.stop=2019-12-14" ]
              // Horizons turns the Moon by the IAU model, and its angles are apparent ones, which here differ by 0.0003°.
              [ for e, row in
                    Array.zip
                        expected
                        (run
                            plane
                            (listing [ kernel "de440s_moon_2000_2030_excerpt.bsp"; kernel "pck00010.tpc" ] :: site)) do
                    yield! [ row?azimuth_deg - e[0]; row?elevation_deg - e[1] ] ]
              |> within "table: Horizons azimuth and elevation, degrees" 0.001
          } ]

let private orbits =
    testList
        "orbit"
        [ test "an OEM is not interpolated across segments" {
              let oem = Oem(write "relay.oem" oemText, Ephemeris([], WarningLog()))
              for t, jump in [ 3999.0, 0.0; 4001.0, 50.0; 7500.0, 50.0 ] do
                  let struct (_, state) = oem.At(spkStart + t)
                  near
                      1e-3
                      0.0
                      (stateError
                          state
                          (relay t |> Array.mapi (fun i value -> if i = 0 then value + jump else value))
                          1e3)
          }
          test "an OEM and an SPK of one orbit give one run" {
              let common = [ "receiver.kind=orbit"; "time.stop=2020-01-10T00:30:00Z"; "time.step=15m" ]
              for a, b in
                  Array.zip
                      (run plane ($"""receiver.oem='{write "relay.oem" oemText}'""" :: common))
                      (run plane ("receiver.spk_body=-77" :: listing [ spk 9 true ] :: common)) do
                  near 1e-3 a?range_m b?range_m
          }
          test "Artemis I passes 130 km above the Moon on 2022-11-21" {
              let ephemeris = Ephemeris(precise (), WarningLog())
              let oem = Oem(shared "data/oem/Post_TLI_Orion_AsFlown_20221213_EPH_OEM.asc", ephemeris)
              let altitude et =
                  let struct (centre, state) = oem.At et in
                  (state + ephemeris.Relative(centre, 301, et)).Position.Length - 1737400.0
              near
                  3e3
                  130e3
                  ([ 0.0..10.0..3600.0 ]
                   |> List.map (fun t -> altitude (ephemeris.Et(utc "2022-11-21T12:30:00Z") + t))
                   |> least)
          }
          test "the simulated orbiter's kernel keeps its distance from the Moon steady across segments" {
              let ephemeris = Ephemeris(kernel "ELFO_20231026-20231103.bsp" :: precise (), WarningLog())
              let energy et =
                  let s = ephemeris.Relative(-10000001, 301, et) in
                  0.5 * s.Velocity.Dot s.Velocity - Kepler.MoonGm / s.Position.Length
              for hour in 1.0 .. 100.0 do
                  near 0.02 0.0 (relative (energy 751560000.0) (energy (751560000.0 + 3600.0 * hour)))
          }
          test "the built-in DSN positions are those of NAIF's kernel" {
              let ephemeris = Ephemeris([ kernel "earthstns_itrf93_201023.bsp" ], WarningLog())
              // The kernel is older than the two newest.
              for KeyValue(name, station) in Stations.Dsn |> Seq.filter (fun each -> each.Value.Opens = 0) do
                  near
                      0.1
                      0.0
                      (ephemeris.Frames
                          .Of(Body.Earth)
                          .Invoke(631108800.0)
                          .Apply(ephemeris.Relative(399000 + int name[4..], 399, 631108800.0).Position)
                       - station.Position)
                          .Length
          } ]

[<Tests>]
let tests = testList "ephemerides" [ kernels; orbits ]
