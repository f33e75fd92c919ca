module Multipath.Tests.WaveTests

open System
open System.Collections.Immutable
open System.IO
open System.Numerics
open Expecto
open FsCheck.FSharp
open Multipath.Physics

let private upright pattern jones = Antennas.upright pattern jones Vec3.UnitZ

let private fromZenith (theta: float) = vec (sin theta) 0.0 (cos theta)

let private interfaces =
    testList
        "interface"
        [ law "no parallel reflection at Brewster's angle" 1e-12 100 (uniform 1.1 80.0) (fun epsilon ->
              (Fresnel.reflect (dielectric epsilon 0.0) (cos (atan (sqrt epsilon)))).Parallel.Magnitude)
          law "both reflection coefficients are -1 at grazing" 1e-12 100 anyDielectric (fun medium ->
              let r = Fresnel.reflect medium 0.0
              (r.Parallel + 1.0).Magnitude + (r.Perpendicular + 1.0).Magnitude)
          law
              "reflected and transmitted energy sum to one"
              1e-12
              200
              (Gen.zip3 (uniform 1.1 30.0) (uniform 1.0 5.0) (uniform 0.0 1.55))
              (fun (epsilon, mu, theta) ->
                  // Snell's law and the wave impedances give the transmitted share.
                  let inside = cos (asin (sin theta / sqrt (epsilon * mu)))
                  let impedance = sqrt (mu / epsilon)
                  let through (a: float) (b: float) = 4.0 * a * b / (a + b) ** 2.0
                  let r =
                      Fresnel.reflect
                          { Permittivity = Complex(epsilon, 0.0); Permeability = Complex(mu, 0.0) }
                          (cos theta)
                  abs (r.Perpendicular.Magnitude ** 2.0 + through (impedance * cos theta) inside - 1.0)
                  + abs (r.Parallel.Magnitude ** 2.0 + through (cos theta) (impedance * inside) - 1.0))
          test "a rough plane's coherent reflection is the mean over its heights" {
              let ks = 0.8
              let c = 0.6
              let mean = simpson 400 -8.0 8.0 (fun z -> cos (2.0 * ks * c * z) * exp (-z * z / 2.0) / sqrt Math.Tau)
              near
                  1e-10
                  (mean * (Fresnel.reflect soil c).Parallel.Magnitude)
                  (Fresnel.reflectRough soil ks c).Parallel.Magnitude
          }
          law
              "attenuation follows the paper's eq. 163"
              1e-9
              50
              (Gen.zip (uniform 2.0 80.0) (logUniform 1e-2 100.0))
              (fun (real, tangent) ->
                  let expected = Math.Tau / wavelength * sqrt (real / 2.0 * (sqrt (1.0 + tangent * tangent) - 1.0))
                  relative expected (float ((dielectric real (real * tangent)).Attenuation 2.2e9<Hz>)))
          test "conductivity is a loss of 17.975 σ/f in GHz" {
              let sea = (dielectric 80.0 0.0).WithConductivity(5.0, 1e9<Hz>)
              near 1e-2 (-17.975 * 5.0) sea.Permittivity.Imaginary
              near 1e-12 5.0 (sea.Conductivity 1e9<Hz>)
          }
          test "regolith of density 1.5" {
              let medium = Material.Dielectric(Regolith.permittivity 1.5 5.0)
              near 5e-4 2.658 medium.Permittivity.Real
              near 5e-6 0.00250 medium.LossTangent
          } ]

let private antennas =
    let link (sent: Jones) (heard: Jones) d =
        (Antennas.couple
            (Antennas.receive (upright Pattern.Isotropic heard) d)
            (Antennas.transmit (upright Pattern.Isotropic sent) d))
            .Magnitude
        ** 2.0
    testList
        "antenna"
        [ law
              "a finite rejection leaks its stated power"
              1e-9
              100
              (Gen.zip (uniform 3.0 50.0) anyDirection)
              (fun (rejection, d) ->
                  let leaky = Jones.RightCircular.WithRejection(rejection * 1.0<dB>)
                  abs (decibels (link leaky Jones.RightCircular d / link leaky Jones.LeftCircular d) - rejection))
          test "an axial ratio is the ratio of the ellipse's axes" {
              for start in [ Jones.RightCircular; Jones.LeftCircular; Jones.Vertical ] do
                  let p = start.WithAxialRatio 3.0<dB>
                  let radii =
                      [ for i in 0..3599 ->
                            let t = Complex.FromPolarCoordinates(1.0, radians (float i / 10.0)) in
                            Double.Hypot((p.H * t).Real, (p.V * t).Real) ]
                  near 1e-4 3.0 (20.0 * log10 (greatest radii / least radii))
          }
          test "right-hand circular turns clockwise, seen from behind" {
              let d = vec 1.0 0.0 0.0
              let e = Antennas.transmit (upright Pattern.Isotropic Jones.RightCircular) d
              // A quarter period later the field is minus the imaginary part.
              near 1e-12 0.5 (e.Re.Cross(-e.Im).Dot d)
          }
          test "the dipole and the patch radiate what they are given" {
              for pattern in [ Pattern.Isotropic; Pattern.Dipole; Pattern.Patch 4.0; Pattern.Patch 20.0 ] do
                  let antenna = upright pattern Jones.Vertical
                  near
                      1e-4
                      1.0
                      (simpson 500 0.0 Math.PI (fun theta ->
                          0.5 * sin theta * (Antennas.transmit antenna (fromZenith theta)).Power))
          }
          law "the aperture pattern is 2 J1(x)/x" 1e-9 300 (logUniform 1e-3 500.0) (fun x ->
              abs (Special.airy x - 2.0 * MathNet.Numerics.SpecialFunctions.BesselJ(1.0, x) / x))
          test "a dish has its gain, and half of it at half its beamwidth" {
              let gain pattern theta =
                  decibels
                      (Antennas.transmit
                          (upright pattern Jones.Vertical |> Antennas.point Vec3.UnitZ (vec 0.0 1.0 0.0))
                          (fromZenith theta))
                          .Power
              near 1e-6 (30.0 - decibels 2.0) (gain (Antennas.dishOfBeam 30.0<dB> 5.0<deg>) (radians 2.5))
              near
                  1e-9
                  (decibels (0.7 * (Math.PI * 34.0 / wavelength) ** 2.0))
                  (gain (Antennas.dish 34.0<m> 0.7 2.2e9<Hz>) 0.0)
          }
          test "a table's gain is linear in amplitude between its samples, and across the seam" {
              let grid =
                  { Theta = ImmutableArray.Create(0.0, Math.PI)
                    Phi = ImmutableArray.Create(0.5 * Math.PI, 1.5 * Math.PI)
                    Values = ImmutableArray.CreateRange [ for co in [ 1.0; 3.0; 5.0; 7.0 ] -> { Co = co; Cross = 0.0 } ] }
              let antenna =
                  upright (Pattern.Gains(grid, false)) Jones.Vertical |> Antennas.point Vec3.UnitZ (vec 1.0 0.0 0.0)
              near 1e-9 16.0 (Antennas.transmit antenna (vec 1.0 0.0 0.0)).Power
              near 1e-9 9.0 (Antennas.transmit antenna (vec 0.0 1.0 0.0)).Power
          } ]

/// The Recommendation leaves out ground cover within 50 m of either end.
let private bullington (profile: Record[]) (row: Record) =
    let column (start: string) =
        profile
        |> Array.map (fun point ->
            point
            |> Map.pick (fun name cell ->
                if name.StartsWith(start, StringComparison.OrdinalIgnoreCase) then Some(float cell) else None))
    let d = column "d "
    let h = column "h("
    let cover = column "ground"
    let covered =
        h
        |> Array.mapi (fun i height -> if d[i] < 0.05 || d[i] > Array.last d - 0.05 then height else height + cover[i])
    let path =
        { DistancesKm = d
          Heights = h
          Obstacles = covered
          FirstAntenna = row?hts
          SecondAntenna = row?hrs
          RadiusKm = row?ae }
    let grounds =
        [| { Share = 1.0 - row?omega; RealPermittivity = 22.0; Conductivity = 0.003 }
           { Share = row?omega; RealPermittivity = 80.0; Conductivity = 5.0 } |]
    float (DeltaBullington.loss path grounds (row["pol (1-h/2-v)"] = "2") (float row["f (GHz)"] * 1e9<Hz>))

let private diffraction =
    testList
        "diffraction"
        [ test "grazing a knife edge costs 6.02 dB" { near 1e-4 6.0206 (-20.0 * log10 (KnifeEdge.field 0.0).Magnitude) }
          law "the Fresnel integrals equal quadrature" 1e-9 60 (uniform -9.0 9.0) (fun x ->
              let part f = simpson 6000 0.0 x (fun t -> f (Math.PI / 2.0 * t * t))
              (Special.fresnelIntegrals x - Complex(part cos, part sin)).Magnitude)
          law "an edge and its complement pass the whole field" 1e-12 100 (logUniform 1e-3 1e3) (fun nu ->
              (KnifeEdge.field nu + KnifeEdge.field -nu - 1.0).Magnitude)
          law "deep in shadow the field is the edge's own ray" 1e-3 50 (uniform 20.0 200.0) (fun nu ->
              let ray =
                  Complex.FromPolarCoordinates(1.0 / (Math.PI * sqrt 2.0 * nu), -Math.PI * (nu * nu / 2.0 + 0.25))
              (KnifeEdge.field nu / ray - 1.0).Magnitude)
          test "ν counts half wavelengths of detour" {
              let angle = 0.002
              let detour = 1000.0 + sqrt (1000.0 ** 2.0 + 5000.0 ** 2.0 - 2e3 * 5e3 * cos angle) - 5000.0
              near 1e-5 (-2.0 * sqrt (detour / 0.1)) (KnifeEdge.parameter 0.1<m> 1000.0<m> 5000.0<m> angle)
          }
          test "delta-Bullington meets the P.452 validation set" {
              let errors =
                  [ for results in Directory.GetFiles(shared "reference/outside/itu_p452/results") do
                        let profile =
                            csv (
                                shared (
                                    "reference/outside/itu_p452/profiles/"
                                    + Path.GetFileName(results).Replace("result", "profile")
                                )
                            )
                        for row in csv results -> bullington profile row - row?Ld50 ]
              Expect.hasLength errors 595 "rows"
              within "table: ITU-R P.452 delta-Bullington, dB" 0.001 errors
          } ]

[<Tests>]
let tests = testList "waves" [ interfaces; antennas; diffraction ]
