/// The wave method's bands and each ramp of its blend, on their own.
module Multipath.Tests.BlendTests

open System
open System.Numerics
open Expecto
open FsCheck.FSharp
open Multipath.Physics
open Multipath.Physics.Marching

/// A mast of 100 wavelengths on a wide mesh, with its ray at 6° and far over the skyline: nothing is faded.
let private easy: WaveSetting =
    { Wavelength = 0.1
      Height = 10.0
      Grazing = 0.1
      EdgeParameter = -5.0
      Foot = Vec3.Zero
      Up = Vec3.UnitZ
      Normal = Vec3.UnitZ
      MeshWidth = 1e3 }

let private number (x: float) = Complex(x, 0.0)

let private parts: ProfileField =
    { Marched = number 0.7
      Edge = KnifeEdge.field -5.0
      NearStrip = number -0.2
      FarStrip = number 0.05
      Rate = Complex.Zero
      Tightest = -5.0 }

let private combined (setting: WaveSetting) (profile: ProfileField) =
    WaveBlend.combine setting 1.0 Complex.One 1.0 profile

let private blend =
    testList
        "blend"
        [ test "facets that are trusted leave F = facets + march − strip" {
              let found = combined easy parts
              near 1e-12 0.0 (found.Direct + found.Residual - number (0.7 + 0.2 - 0.05)).Magnitude
              near 1e-12 1.0 found.NearShare
          }
          test "a near mirror point, a low antenna and a narrow mesh each leave the march alone" {
              for setting in
                  [ { easy with Height = 0.6; Grazing = 0.9 }
                    { easy with Height = 0.1; Grazing = 0.001 }
                    { easy with MeshWidth = 4.0 } ] do
                  let found = combined setting parts
                  near 1e-12 0.0 found.NearShare
                  near 1e-12 0.0 (found.Direct + found.Residual - number (0.7 - 0.05)).Magnitude
          }
          test "facets are dropped only where the field is weak and the first zone is cut" {
              let share (marched: float) (nu: float) =
                  (combined easy { parts with Marched = number marched; Tightest = nu }).NearShare
              Expect.equal [ share 0.05 -0.5; share 0.05 -1.5; share 0.5 -0.5 ] [ 0.0; 1.0; 1.0 ] "the near rays' share"
          }
          test "behind the skyline the direct ray is the whole marched field" {
              let found =
                  combined { easy with EdgeParameter = 0.1 } { parts with Marched = number 0.05; Tightest = 0.1 }
              near 1e-12 0.0 (found.Direct - number 0.05).Magnitude
          }
          test "a short delay is a few wavelengths, and a low antenna's image ray" {
              Expect.equal [ easy.Nearness 0.3; easy.Nearness 1.7 ] [ 1.0; 0.0 ] "under a tall mast"
              near 1e-12 1.0 ({ easy with MeshWidth = 4.0 }.Nearness 20.0)
          }
          test "no march is needed once roughness has killed the reflection and the edge is far" {
              let need (nu: float) (degrees: float) =
                  WaveBlend.need { easy with EdgeParameter = nu } (radians degrees) (sin (radians 3.0))
              Expect.equal [ need -25.0 8.0; need -25.0 5.0; need -8.0 8.0 ] [ 0.0; 1.0; 1.0 ] "the need"
          }
          test "a neighbour is read at the same clearance near the skyline, and the same elevation over it" {
              near 1e-12 0.11 (WaveBlend.elevationOn { easy with EdgeParameter = 0.5 } 0.1 0.1 0.11)
              near 1e-12 0.3 (WaveBlend.elevationOn easy 0.3 0.1 0.11)
          }
          test "knife edges of other heights interpolate to the path's own" {
              let edge (nu: float) =
                  struct (0.5, nu, { parts with Marched = KnifeEdge.field nu })
              let found = WaveBlend.interpolate easy [| edge -4.8; edge -5.2 |]
              near 1e-12 0.0 (found.Marched - KnifeEdge.field -5.0).Magnitude
              near 1e-12 0.0 (found.NearStrip - parts.NearStrip).Magnitude
          }
          test "no signal is not believed of a clear path, unless an antenna has a null there" {
              Expect.isTrue (WaveBlend.contradicts 1.0 parts) "a clear path"
              Expect.isFalse (WaveBlend.contradicts 1.0 { parts with Tightest = -0.01 }) "a grazing one"
              Expect.isFalse (WaveBlend.contradicts 1e-5 parts) "a null"
          } ]

let private bands =
    law
        "a trimmed band trusts what was asked, inside the old filter and its own grid"
        1e-9
        100
        (Gen.zip (uniform -0.9 0.6) (uniform 0.0 1.2))
        (fun (lowest, span) ->
            let wide = Band.widest 1.0
            let band = Band.trimmed lowest (lowest + span) wide
            greatest
                [ for share in 0.0..0.125..1.0 do
                      if wide.Trust(lowest + share * span) = 1.0 then 1.0 - band.Trust(lowest + share * span) else 0.0
                  wide.Lower.Zero - band.Lower.Zero
                  band.Upper.Zero - wide.Upper.Zero
                  band.Base - band.Lower.Zero
                  band.Upper.Zero - band.Base - band.Width ])

/// How far a pattern that is tabulated at 4,001 bins lies from itself at each.
let private tabulationErrors (span: float) (pattern: float -> Jones) =
    let bins = Array.zeroCreate<Runtime.Intrinsics.Vector128<float32>> 4001
    let found (bin: int) =
        let part (i: int) = float (bins[bin][i])
        { H = Complex(part 0, part 1); V = Complex(part 2, part 3) }
    PatternBins.fill pattern span -0.9 4.5e-4 0 4000 bins |> ignore
    [ for bin in 0..4000 -> Marching.distance (found bin) (pattern (asin (-0.9 + 4.5e-4 * float bin))) ]

let private patterns =
    testList
        "patterns"
        [ test "a tabulated pattern follows a dipole and a beam a degree wide" {
              tabulationErrors PatternBins.NarrowSpan (fun elevation ->
                  { H = number (cos (0.5 * Math.PI * sin elevation) / cos elevation)
                    V = number (exp (-1.386 * (elevation / radians 1.0 - 0.3) ** 2.0)) })
              |> within "a pattern at the bins of a spectrum" 5e-4
          }
          test "each built-in antenna is followed as closely over its own span, wherever it points" {
              let plane = PathPlane.Toward(Vec3.Zero, Vec3.UnitZ, vec 1.0 0.0 0.0)
              let dishes = [ for width in [ 1.0<deg>; 5.0<deg>; 30.0<deg> ] -> Antennas.dishOfBeam 0.0<dB> width ]
              for pattern in [ Pattern.Isotropic; Pattern.Dipole; Pattern.Patch 4.0 ] @ dishes do
                  let upright = Antennas.upright pattern { H = number 0.6; V = Complex(0.0, 0.8) } Vec3.UnitZ
                  let pointed =
                      [ for tilt in [ -0.3; 0.011; 0.7 ] -> Antennas.point (plane.Direction tilt) plane.Ahead upright ]
                  for antenna in upright :: pointed do
                      let sender = { Antenna = antenna; Receives = false }
                      let errors =
                          tabulationErrors (PatternBins.spanFor antenna) (fun elevation ->
                              sender.Sends(plane, elevation))
                      Expect.isLessThan (List.max errors) 5e-4 $"{pattern}"
          } ]

[<Tests>]
let tests = testList "wave blend" [ blend; bands; patterns ]
