/// A reflection's Doppler shift is the rate of its phase, when an antenna moves over the ground.
module Multipath.Tests.RoverDopplerTests

open System
open System.IO
open System.Numerics
open Expecto
open Multipath.Physics
open Multipath.Simulation.Model
open Multipath.Simulation.Propagation.Facets

/// A rover's antenna and its velocity, and a receiver that stands on the ground or far off.
type private Drive = { Rover: Vec3; Velocity: Vec3; Receiver: Vec3; OnGround: bool }

let private ground = surface 0.0 46.0 Correlation.Gaussian soil

let private kernels = FacetKernels(ground, Kirchhoff.model, Shadowing.Smith, Obliquity.Facet)

/// The channel and the coherent taps, some seconds into a drive.
let private channelAt terrain (accuracy: Accuracy) (drive: Drive) (seconds: float) =
    let terminal (position: Vec3) (velocity: Vec3) =
        { Position = position
          Velocity = velocity
          Antenna = Antennas.upright Pattern.Isotropic Jones.Horizontal Vec3.UnitZ }
    let rover = drive.Rover + drive.Velocity * seconds
    let link = Link(2.2e9<Hz>, terminal rover drive.Velocity, terminal drive.Receiver Vec3.Zero, 3000.0<m>)
    let antennas = if drive.OnGround then [| rover; drive.Receiver |] else [| rover |]
    let echo = AdaptiveReflector(terrain, antennas, 2.0, ground, kernels, accuracy).Reflect(link, Detail())
    Channel.OfRays(link, Complex.One, echo.Coherent, echo.NonCoherent), Taps.coherent echo.Coherent 30.0<m> Taps.Floor

/// Drives at 1 m/s in four directions, toward a lander and toward a far receiver, over ground of a given height.
let private drives (height: float -> float -> float) (climb: float) =
    let above x y (mast: float) = vec x y (height x y + mast)
    [ for heading in [ 0.0; 50.0; 110.0; 180.0 ] do
          let east = sin (radians heading)
          let north = cos (radians heading)
          let rise = (height (3.0 + 1e-3 * east) (-57.0 + 1e-3 * north) - height 3.0 -57.0) / 1e-3
          let drive =
              { Rover = above 3.0 -57.0 2.0
                Velocity = vec east north (rise + climb)
                Receiver = above 7.0 68.0 6.0
                OnGround = true }
          drive
          { drive with Receiver = Horizon.direction 10.0<deg> 12.0<deg> * 3.8e8; OnGround = false } ]

let private slope (x: float) (y: float) = 0.05 * x + 0.08 * y

/// The Doppler shift of the image ray in that slope, with the slow turn of its reflection coefficient left out.
let private imageDoppler (drive: Drive) =
    let normal = (vec -0.05 -0.08 1.0).Unit()
    let mirrored (v: Vec3) = v - normal * (2.0 * v.Dot normal)
    let image = (drive.Receiver - mirrored drive.Rover).Unit().Dot(mirrored drive.Velocity)
    (image - (drive.Receiver - drive.Rover).Unit().Dot drive.Velocity) / wavelength

/// Every `stride`th drive. The limits are about a fifth, a twentieth and a fiftieth of the 0.011 Hz of a drive toward the lander.
let private overSlope (accuracy: Accuracy) (stride: int) (limit: float) =
    test $"a rover over a slope, at {accuracy.Name}" {
        let terrain = Lands.ofFormula [ 50.0, 20 ] slope
        let cases =
            [ for drive in drives slope 0.0 @ drives slope 0.01 |> List.chunkBySize stride |> List.map List.head ->
                  let channel, taps = channelAt terrain accuracy drive 0.0
                  imageDoppler drive, channel, taps |> Array.find (fun tap -> tap.Index = 0) ]
        within
            $"a rover's reflection has the image ray's Doppler shift at {accuracy.Name}, in Hz at 1 m/s"
            limit
            [ for expected, channel, tap in cases do
                  channel.Reflected().MeanDoppler - expected
                  1.0 / channel.NullToNull() - abs expected
                  tap.Doppler - expected ]
        // The image's size does change, by under 1 % a second, which is a spread of 0.0016 Hz.
        within
            $"a lone reflection's Doppler spread at {accuracy.Name}, in Hz at 1 m/s"
            (0.0016 + limit)
            [ for _, channel, _ in cases -> channel.Reflected().DopplerSpread ]
    }

let private rolling (x: float) (y: float) =
    0.25 * sin (x / 17.0) * cos (y / 23.0) + 0.06 * sin ((x + 2.0 * y) / 9.0) + 1e-4 * (x * x + y * y)

[<Tests>]
let tests =
    testList
        "rover doppler"
        [ overSlope Accuracy.Draft 1 2e-3
          overSlope Accuracy.Normal 1 5e-4
          overSlope Accuracy.Fine 7 2e-4
          test "antennas straight above corners of the mesh are no special case" {
              let terrain = Lands.ofFormula [ 50.0, 20 ] slope
              let onCorners (drive: Drive) =
                  { drive with
                      Rover = vec 0.0 -50.0 (slope 0.0 -50.0 + 2.0)
                      Receiver = if drive.OnGround then vec 0.0 50.0 (slope 0.0 50.0 + 6.0) else drive.Receiver }
              for drive in drives slope 0.01 |> List.map onCorners do
                  near
                      1e-3
                      (imageDoppler drive)
                      ((fst (channelAt terrain Accuracy.Normal drive 0.0)).Reflected().MeanDoppler)
          }
          test "over hills, the rates add up to the change in the field" {
              // A difference over a moment would magnify the sum's own error, so the rate is integrated over half a metre.
              let seconds = 0.5
              within
                  "a rover's Doppler shift over hills against the change in its field, in Hz at 1 m/s"
                  2e-3
                  [ for height, spacing in [ rolling, 5.0; hills, 10.0 ] do
                        let terrain = Lands.ofFormula [ spacing, 20 ] height
                        for drive in (drives height 0.0)[2..3] do
                            let channels =
                                [| for step in 0..20 ->
                                       fst (channelAt terrain Accuracy.Normal drive (seconds * float step / 20.0)) |]
                            let meanRate =
                                channels
                                |> Array.pairwise
                                |> total (fun (a, b) -> (a.CoherentRate + b.CoherentRate) / 40.0)
                            let change =
                                (channels[20].Coherent - channels[0].Coherent) / Complex(0.0, Math.Tau * seconds)
                            (meanRate - change).Magnitude / channels[10].Coherent.Magnitude ]
          }
          test "a rover that leaves a lander has nulls at the rate of the image ray's phase" {
              let folder = runInto (shared "faults/rover-doppler/case.toml") [ "model.diffraction=knife-edge" ]
              let row = (csv (Path.Combine(folder, "epochs.csv")))[1]
              // 125 m apart at 1 m/s, on masts of 2 and 6 m.
              let rate =
                  (125.0 / sqrt (125.0 ** 2.0 + 4.0 ** 2.0) - 125.0 / sqrt (125.0 ** 2.0 + 8.0 ** 2.0)) / wavelength
              within
                  "a rover's Doppler shift and time between nulls in epochs.csv, relative"
                  0.01
                  [ relative rate row?mean_doppler_hz; relative (1.0 / rate) row?null_to_null_s ]
          } ]
