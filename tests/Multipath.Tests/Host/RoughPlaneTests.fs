/// Whole runs over a rough plane with conserving shadowing.
module Multipath.Tests.RoughPlaneTests

open System
open System.Numerics
open Expecto
open Multipath.Physics

let private k = Math.Tau / wavelength

let private conserving =
    [ "model.shadowing=conserving"
      "model.diffraction=none"
      "transmitter.polarization=h"
      "receiver.polarization=h"
      "transmitter.height_m=10"
      "terrain.extent_m=12000"
      "terrain.spacing_m=200" ]

/// The scenario's changes for a roughness, and the same ground in the library.
let private roughness (height: float) (length: float) =
    [ $"surface.rms_height_m={height}"; $"surface.correlation_length_m={length}" ],
    RoughGround(surface (k * height) (k * length) Correlation.Gaussian soil, QuasiGo.model, Shadowing.Conserving)

[<Tests>]
let tests =
    testList
        "a rough plane"
        [ test "the facets sum to the image ray times the coherent factor" {
              [ for height, length in [ 0.25, 1.0; 0.1, 5.0 ] do
                    let changes, ground = roughness height length
                    for row in run plane (conserving @ changes @ [ "receiver.elevation_deg=[1.5, 2, 3.5, 5, 8, 14]" ]) do
                        let elevation = radians row?elevation_deg
                        let image =
                            mirror "h" elevation * Complex.FromPolarCoordinates(1.0, -2.0 * k * 10.0 * sin elevation)
                        (coherent row - image * ground.CoherentFactor(sin elevation)).Magnitude ]
              |> within "a rough plane gives the image ray times the complex coherent factor" 0.02
          }
          test "the patches sum to the integral of the conserving σ⁰" {
              [ for height, length in [ 0.25, 1.0; 0.1, 5.0 ] do
                    let changes, ground = roughness height length
                    for row in run plane (conserving @ changes @ [ "receiver.elevation_deg=[2, 6]" ]) do
                        // Azimuths crowd toward the forward direction, where the lobe is narrow.
                        let around (range: float) (u: float) =
                            let geometry =
                                angles (atan (range / 10.0) / radians 1.0) (90.0 - row?elevation_deg) (180.0 * u ** 4.0)
                            ground.Scatter(geometry).HH * range * range / (range * range + 100.0) * 2.0 * u ** 3.0
                        let expected = simpson 80 (log 0.05) (log 6000.0) (exp >> around >> simpson 40 0.0 1.0)
                        level "noncoherent_dbw" row - decibels expected ]
              |> within "a rough plane's conserving diffuse power against quadrature, dB" 0.3
          } ]
