/// The Moon's own ground: the relief of its craters, and its rocks.
module Multipath.Tests.LunarGroundTests

open System
open System.Numerics
open Expecto
open FsCheck.FSharp
open Multipath.Physics

let private wavenumber (frequency: float) = Math.Tau * frequency / 299792458.0

let private rocksAt (frequency: float) (abundance: float) =
    RockLaw.create (wavenumber frequency * 1.0<1 / m>) abundance

/// The variance of the craters' relief past a wavenumber, by a numerical Hankel transform of one bowl.
let private varianceBeyond =
    let step = 0.05
    // The variance in each step of K D, of a crater of unit width and depth.
    let spectrum =
        lazy
            (Array.init 600 (fun i ->
                let x = (float i + 0.5) * step
                let bowl (r: float) =
                    Craters.height 1.0 1.0 (r * r) * MathNet.Numerics.SpecialFunctions.BesselJ(0.0, x * r) * r
                (Math.Tau * simpson 40 0.0 1.6 bowl) ** 2.0 * x * step / Math.Tau))
    fun (lowest: float) ->
        let depthSquared = Craters.ages |> Array.sumBy (fun (ratio, share) -> share * ratio * ratio)
        [ for i in 0..1999 do
              let wide = 100.0 * exp (-0.005 * float i)
              let narrow = wide * exp -0.005
              let middle = sqrt (wide * narrow)
              let first = min 600 (int (round (lowest * middle / step)))
              Craters.between narrow wide * depthSquared * middle ** 4.0 * Array.sum spectrum.Value[first..] ]
        |> List.sum

let private craters =
    [ test "the floor is the craters' spectrum past two pixels" {
          [ for spacing in [ 1.0; 10.0; 40.0; 240.0; 1e6 ] ->
                relative
                    (sqrt (varianceBeyond (Math.PI / spacing)))
                    (float (HiddenRelief.lunarFloor (spacing * 1.0<m>))) ]
          |> within "the lunar floor against a Hankel transform of the craters, relative" 0.01
      }
      test "the floor is what a real 1 m DEM hides when it is thinned" {
          [ for spacing, hidden in [ 5.0<m>, 0.055; 10.0<m>, 0.13; 20.0<m>, 0.27 ] ->
                relative hidden (float (HiddenRelief.lunarFloor spacing)) ]
          |> within "the lunar floor against a real 1 m DEM thinned to 5, 10 and 20 m, relative" 0.25
      }
      test "all the relief has the slopes of a real 1 m DEM, and the height of the floor" {
          let at (spacing: float<m>) = LunarGround.relief 436e6<Hz> soil spacing
          let perAxis = atan ((at (infinity * 1.0<m>)).Slope / sqrt 2.0) / radians 1.0
          // A wave of 69 cm sees a little more slope than the DEM's 5° to 7°.
          Expect.isTrue (perAxis > 5.0 && perAxis < 8.0) $"{perAxis}°"
          near 0.002 (sqrt (varianceBeyond (Math.PI / 10.0))) ((at 10.0<m>).Ks / wavenumber 436e6)
      } ]

let private anyJones =
    Gen.map2
        (fun (angle: float) (phase: float) ->
            { H = Complex(cos angle, 0.0); V = Complex.FromPolarCoordinates(sin angle, phase) })
        (uniform 0.0 1.571)
        (uniform 0.0 6.283)

let private anyRocks = Gen.zip (logUniform 3e8 4e10) (logUniform 1e-3 0.3)

/// Rocks alone, on a smooth conductor.
let private strewn (frequency: float, abundance: float) =
    let smooth = surface 0.0 10.0 Correlation.Gaussian Material.PerfectConductor
    RoughGround(smooth, TwoScale(0.0, 1.0), Shadowing.Conserving, 0.0, 1.0, rocksAt frequency abundance)

/// The share of a ray's power that ground scatters over the sky, by midpoints.
let private scattered (points: int) (ground: RoughGround) (transmit: Jones) (grazing: float) =
    let step = 90.0 / float points
    [ for i in 0 .. points - 1 do
          for j in 0 .. 4 * points - 1 do
              let theta = (float i + 0.5) * step
              let echo = ground.Echo(angles (90.0 - grazing) theta ((float j + 0.5) * step))
              (echo.Power(Jones.Horizontal, transmit) + echo.Power(Jones.Vertical, transmit)) * sin (radians theta) ]
    |> List.sum
    |> fun sum -> sum * radians step ** 2.0 / (4.0 * Math.PI * sin (radians grazing))

let private rocks =
    [ test "the typical abundance is the area under Surveyor I's count" {
          let area (width: float) =
              Math.PI / 4.0 * width ** 2.0 * 0.0023 * 2.11 * width ** -3.11
          near 0.0005 (simpson 200 (log 0.01) (log 2.0) (fun x -> area (exp x) * exp x)) RockLaw.TypicalAbundance
      }
      test "large rocks intercept twice their area, small ones as the fourth power of the frequency, and none nothing" {
          near 1e-4 (1.0 - exp -0.2) (rocksAt 3e11 0.1).Cover
          near 0.01 16.0 ((rocksAt 2e6 0.1).Cover / (rocksAt 1e6 0.1).Cover)
          let bare = strewn (2.2e9, 0.0)
          Expect.equal (bare.CoherentFactor 0.3, bare.Scatters) (Complex.One, false) "no rocks"
      }
      law
          "rocks: their echo over the power that they take from one passage"
          1.0
          20
          (Gen.zip3 anyRocks anyJones (logUniform 0.01 90.0))
          (fun (rocks, transmit, grazing) ->
              let ground = strewn rocks
              scattered 16 ground transmit grazing / (1.0 - ground.CoherentFactor(sin (radians grazing)).Magnitude))
      law
          "rocks: a cratered, rocky conductor's power over the incident"
          1.03
          4
          (Gen.zip3 (logUniform 4e8 3e10) (logUniform 1e-3 0.3) (uniform 20.0 90.0))
          (fun (frequency, abundance, grazing) ->
              let hertz = frequency * 1.0<Hz>
              let ground = LunarGround.finerThan hertz Material.PerfectConductor abundance Shadowing.Conserving 20.0<m>
              let coherent = ground.CoherentFactor(sin (radians grazing)).Magnitude ** 2.0
              coherent + scattered 36 ground Jones.RightCircular grazing)
      law "rocks: a grazing ray is still mirrored whole" 1e-5 20 anyRocks (fun rocks ->
          ((strewn rocks).CoherentFactor 1e-6 - Complex.One).Magnitude)
      law
          "rocks: reciprocity, relative"
          1e-9
          100
          (Gen.zip3 anyRocks (Gen.zip anyDirection anyDirection) (Gen.zip anyJones anyJones))
          (fun ((frequency, abundance), (first, second), (one, other)) ->
              let ground = LunarGround.finerThan (frequency * 1.0<Hz>) soil abundance Shadowing.Smith 10.0<m>
              let up (v: Vec3) = { v with Z = abs v.Z }
              let antenna (jones: Jones) = Antennas.upright Pattern.Isotropic jones Vec3.UnitZ
              let between (sender: Jones, from: Vec3) (listener: Jones, onto: Vec3) =
                  let sent = Antennas.transmit (antenna sender) -from
                  Facet.sigma0On ground Vec3.UnitZ -from onto (Antennas.receive (antenna listener) onto) sent
              relative (between (one, up first) (other, up second)) (between (other, up second) (one, up first)))
      law
          "rocks: polarisation against a sum over needles"
          0.002
          20
          (Gen.zip3 (anglesUpTo 89.0) anyJones anyJones)
          (fun ((i, s, phi), receive, transmit) ->
              let g = angles i s phi
              let along (jones: Jones) (h: Vec3) (v: Vec3) (axis: Vec3) = jones.H * h.Dot axis + jones.V * v.Dot axis
              let coupled (axis: Vec3) =
                  Complex.Conjugate(along receive g.Hs g.Vs axis) * along transmit g.Hi g.Vi axis
              let count = 2000
              let needles =
                  [ for n in 0 .. count - 1 do
                        let z, turn = (2.0 * float n + 1.0) / float count - 1.0, 2.399963 * float n
                        let level = sqrt (1.0 - z * z)
                        (coupled { X = level * cos turn; Y = level * sin turn; Z = z }).Magnitude ** 2.0 ]
              let round = (total coupled [| g.Ki; g.Hi; g.Vi |]).Magnitude ** 2.0
              abs ((15.0 * List.average needles + 3.0 * round) / 7.0 - RockLaw.between g receive transmit)) ]

[<Tests>]
let tests = testList "lunar ground" (craters @ rocks)
