module Multipath.Tests.AntennaTests

open Expecto

let private quick = [ "terrain.extent_m=200"; "model.accuracy=draft" ]

/// The gain toward a direction, from the free-space power.
let private gain (antenna: string) (changes: string list) (azimuth: float) (elevation: float) =
    let row =
        one
            plane
            ($"transmitter.antenna={antenna}"
             :: $"receiver.azimuth_deg={azimuth}"
             :: $"receiver.elevation_deg={elevation}"
             :: quick
             @ changes)
    row?free_space_dbw - decibels ((wavelength / (4.0 * System.Math.PI * 3.844e8)) ** 2.0)

let private file (path: string) (more: string) = $"{{file='{path}'{more}}}"

[<Tests>]
let tests =
    testList
        "antennas"
        [ for name, text in [ "p.csv", csvPattern; "p.msi", msiPattern; "p.cut", graspPattern; "p.out", necPattern ] do
              test $"{name} has its gain on and off its axis, wherever it points" {
                  let aimed = file (write name text) ", azimuth_deg=100, elevation_deg=10"
                  near 1e-3 (gainAt 0.0) (gain aimed [] 100.0 10.0)
                  near 1e-3 (gainAt 60.0) (gain aimed [] 100.0 70.0)
                  near 1e-3 (gainAt 0.0) (gain (file (write name text) ", pointing='track'") [] 250.0 33.0)
              }
          test "a file's cross-polarisation, and an axial ratio, reach the other hand" {
              near
                  1e-3
                  (gainAt 30.0 - 20.5)
                  (gain (file (write "p.csv" csvPattern) "") [ "receiver.polarization=lhcp" ] 0.0 60.0)
              near
                  1e-3
                  (decibels 0.1)
                  (gain $"{{type='isotropic', axial_ratio_db={decibels 4.0}}}" [ "receiver.polarization=lhcp" ] 0.0 60.0)
          }
          test "an MSI file's own polarisation is the default" {
              near
                  1e-3
                  (gainAt 0.0)
                  (gain
                      (file (write "p.msi" ("POLARIZATION Vertical\n" + msiPattern)) "")
                      [ "receiver.polarization=v" ]
                      0.0
                      0.0)
          }
          test "a grid of azimuths runs clockwise" {
              let grid =
                  "Azimuth (deg);Elevation (deg);Gain (dBi)\n"
                  + String.concat
                      ""
                      [ for a in 0..90..270 do
                            for e in [ -90; 0; 90 ] -> $"{a};{e};{a / 90},5\n" ]
              near 1e-6 1.5 (gain (file (write "p.csv" grid) ", azimuth_deg=10") [] 100.0 0.0)
          }
          test "the real helix and array element are right-handed, with their files' gains" {
              near 0.05 8.64 (gain (file (shared "data/antenna/helix-small.nout") "") [] 0.0 90.0)
              near
                  0.01
                  (decibels (3.34217 ** 2.0 + 1.24939 ** 2.0))
                  (gain (file (shared "data/antenna/center_element_rhcp_excited.cut") "") [] 0.0 90.0)
          }
          test "a tracking dish cuts the reflection by its gain at twice the elevation" {
              let smooth = [ "surface.rms_height_m=0"; "receiver.elevation_deg=5"; "transmitter.height_m=10" ]
              let dish =
                  (coherent (one plane ("transmitter.antenna={type='dish', gain_dbi=18, beamwidth_deg=20}" :: smooth)))
                      .Magnitude
              near 0.02 (sqrt 0.5) (dish / (coherent (one plane smooth)).Magnitude)
          }
          test "a gain that no beam so wide can have is warned of" {
              // The whole sphere is 41,253 square degrees, so a 60° beam has about 10.6 dBi at most.
              let warned (gain: int) =
                  (warnings (runInto plane ($"transmitter.antenna={{gain_dbi={gain}, beamwidth_deg=60}}" :: quick)))
                      .Contains
                      "gain_dbi"
              Expect.equal (warned 10, warned 12) (false, true) "warnings"
          }
          test "orthogonal antennas leave the values relative to free space empty" {
              let row = one plane ("receiver.polarization=lhcp" :: quick)
              Expect.equal (row["free_space_dbw"], row["fade_margin_99_db"]) ("", "") "cells"
              Expect.isTrue (System.Double.IsFinite row?noncoherent_dbw) "the ground still turns the hand"
          } ]
