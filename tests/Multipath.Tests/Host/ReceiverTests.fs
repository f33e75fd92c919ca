/// The kinds of receiver and terminal.
module Multipath.Tests.ReceiverTests

open System
open System.IO
open System.Numerics
open Expecto
open Multipath.Physics
open Multipath.Simulation.Model
open Multipath.Simulation.Common
open Multipath.Simulation.Terrain

let private orbits =
    testList
        "orbit"
        [ test "a polar relay passes over the pole after a quarter of its period" {
              let radius = 1837400.0
              let quarter = Math.PI / 2.0 * sqrt (radius ** 3.0 / 4.9028e12)
              let orbit =
                  [ "receiver.kind=orbit"
                    $"receiver.semi_major_axis_m={radius}"
                    "receiver.inclination_deg=90"
                    "receiver.epoch=2020-01-10" ]
              let time = DateTime(2020, 1, 10, 0, 0, 0, DateTimeKind.Utc).AddSeconds(quarter).ToString "o"
              let row =
                  one plane (orbit @ [ "transmitter.latitude_deg=90"; $"time.start='{time}'"; $"time.stop='{time}'" ])
              near 0.01 90.0 row?elevation_deg
              near 0.1 99995.0 row?range_m
          } ]

let private stations =
    let at station (time: string) =
        one plane ([ "receiver.kind=station"; $"time.start={time}"; $"time.stop={time}" ] @ station)
    testList
        "station"
        [ test "the Moon is overhead where the total eclipse of 2017-08-21 was greatest" {
              // At 18:25:32 UTC the Sun, and so the Moon, stood 63.9° high at 36.97° N, 87.67° W.
              near
                  0.1
                  63.9
                  (at [ "receiver.latitude_deg=36.9667"; "receiver.longitude_deg=-87.6717" ] "2017-08-21T18:25:32Z")?station_elevation_deg
          }
          test "a station is nearer than Earth's centre by its radius times the sine of the elevation" {
              let row, centre =
                  at [ "receiver.station='dss 24'" ] "2020-01-10T07:00:00Z", at [ earth ] "2020-01-10T07:00:00Z"
              near 6e4 (6372e3 * sin (radians row?station_elevation_deg)) (centre?range_m - row?range_m)
              Expect.equal
                  (at [ "receiver.station=DSS-24" ] "2020-01-10T19:00:00Z").["in_view"]
                  "0"
                  "twelve hours on, the Moon has set"
          } ]

let private onGround =
    let ends (first: string) (second: string) (a: float * float * float) (b: float * float * float) =
        [ for name, (latitude, longitude, height) in [ first, a; second, b ] do
              yield!
                  [ $"{name}.latitude_deg={latitude}"
                    $"{name}.longitude_deg={longitude}"
                    $"{name}.height_m={height}" ] ]
        @ [ "receiver.kind=surface"; "time.stop=2020-01-10T00:00:00Z" ]
    testList
        "surface"
        [ test "two masts on a plane give the two-ray answer" {
              for low, high, distance in [ 3.0, 8.0, 300.0; 2.0, 5.0, 500.0; 5.0, 10.0, 200.0 ] do
                  let link =
                      ends "transmitter" "receiver" (0.0, 0.0, low) (distance / 1737400.0 / radians 1.0, 0.0, high)
                  let row =
                      one
                          plane
                          (link @ [ "surface.rms_height_m=0"; "transmitter.polarization=h"; "receiver.polarization=h" ])
                  let direct, image = Double.Hypot(distance, high - low), Double.Hypot(distance, high + low)
                  let ray =
                      mirror "h" (atan2 (high + low) distance)
                      * Complex.FromPolarCoordinates(direct / image, -Math.Tau * (image - direct) / wavelength)
                  within "two masts on a plane against the image ray" 0.02 [ (coherent row - ray).Magnitude ]
                  near 1e-9 0.0 row?diffraction_loss_db
          }
          for diffraction in [ "knife-edge"; "delta-bullington" ] do
              test $"swapping the ends gives the same gain and delay, with {diffraction}" {
                  let dem = $"""terrain.dem='{polarDem "hills.tif" 20.0 100 hills}'"""
                  for a, b in
                      [ (-89.99, 20.0, 25.0), (-89.985, 200.0, 30.0); (-89.99, 90.0, 2.0), (-89.98, 250.0, 4.0) ] do
                      let link first second =
                          one
                              plane
                              (dem
                               :: $"model.diffraction={diffraction}"
                               :: "terrain.extent_m=1500"
                               :: ends first second a b)
                      let there, back = link "transmitter" "receiver", link "receiver" "transmitter"
                      within
                          "a surface link with its ends swapped, dB"
                          0.01
                          [ there?total_dbw - back?total_dbw; there?los_dbw - back?los_dbw ]
                      if there["mean_delay_s"] <> "" then
                          near 1e-3 0.0 (relative there?mean_delay_s back?mean_delay_s)
              }
          test "a grazing link over a smooth sphere has the ground's reflection once" {
              for range in [ 2100.0; 2700.0; 4900.0 ] do
                  let link =
                      [ "terrain.synthetic=sphere"
                        "terrain.extent_m=1000"
                        "surface.rms_height_m=0"
                        "transmitter.polarization=h"
                        "receiver.polarization=h" ]
                      @ ends "transmitter" "receiver" (0.0, 0.0, 2.0) (0.0, range / 1737400.0 / radians 1.0, 2.0)
                  // The first term of the residue series, in the normalised distance and height of ITU-R P.526.
                  let x = range * Math.Cbrt(Math.PI / (wavelength * 1737400.0 ** 2.0))
                  let y = 4.0 * Math.Cbrt(Math.PI ** 2.0 / (wavelength ** 2.0 * 1737400.0))
                  let expected = -decibels x * 2.0 - 5.6488 * x ** 1.425 + 4.0 * decibels (y + 0.1 * y ** 3.0)
                  near 1.5 expected (level "total_dbw" (one plane ("model.diffraction=delta-bullington" :: link)))
                  if range > 4000.0 then
                      Expect.stringContains
                          (warnings (runInto plane ("model.diffraction=knife-edge" :: link)))
                          "delta-bullington"
                          "warnings"
          }
          test "delta-Bullington over a lone ridge is the knife edge with its correction" {
              let dem = polarDem "ridge.tif" 50.0 30 (fun _ y -> if y = 0.0 then 60.0 else 0.0)
              let latitude, _ = polarPlace 0.0 1000.0
              let row =
                  one
                      plane
                      ($"terrain.dem='{dem}'"
                       :: "model.diffraction=delta-bullington"
                       :: ends "transmitter" "receiver" (latitude, 0.0, 30.0) (latitude, 180.0, 30.0))
              let nu = (30.0 + 1e6 / (2.0 * 1737400.0)) * sqrt (2.0 * 2000.0 / (wavelength * 1e6))
              let edge = 6.9 + 20.0 * log10 (sqrt ((nu - 0.1) ** 2.0 + 1.0) + nu - 0.1)
              near 0.01 (edge + (1.0 - exp (-edge / 6.0)) * 10.04) row?diffraction_loss_db
          }
          test "a rover's Doppler spread over a rough plane is the analytic one" {
              // Under a receiver at the zenith a conductor's glints lie in rings; t = tan(θ/2) is the mirroring slope.
              let m, speed = 0.2, 2.0
              let ring f =
                  simpson 2000 0.0 1.4 (fun theta ->
                      let t = tan (theta / 2.0) in f theta * (1.0 + t * t) ** 2.0 * exp (-t * t / (m * m)) * tan theta)
              let expected =
                  speed / wavelength * sqrt (ring (fun theta -> sin theta ** 2.0 / 2.0) / ring (fun _ -> 1.0))
              let ground =
                  [ "surface.permittivity=pec"
                    "surface.rms_height_m=0.3"
                    "surface.correlation_length_m=3"
                    "model.scattering=go"
                    "receiver.polarization=lhcp" ]
              let row =
                  one
                      plane
                      (northward speed 10.0 :: "receiver.elevation_deg=90" :: "time.stop=2020-01-10T00:00:00Z" :: ground)
              within
                  "a rover's Doppler spread over a rough plane, relative"
                  0.02
                  [ relative expected row?doppler_spread_hz ]
          }
          test "a rover's direct ray is shifted by its speed toward the receiver" {
              let row = one plane [ northward 2.0 10.0; "time.stop=2020-01-10T00:00:00Z" ]
              near 1e-4 (2.0 * cos (radians 6.0) * cos (radians 27.0) / wavelength) row?los_doppler_hz
          } ]

[<Tests>]
let tests = testList "receivers" [ orbits; stations; onGround ]
