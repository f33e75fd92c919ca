module Multipath.Tests.ScatteringTests

open System
open System.IO
open System.Numerics
open Expecto
open FsCheck.FSharp
open MathNet.Numerics
open Multipath.Physics

let private anyCorrelation = Gen.elements [ Correlation.Gaussian; Correlation.Exponential ]

/// The far field of the currents n × E and n × H, with the total fields built from the incident and reflected waves.
let private strattonChu (medium: Material) (g: Bistatic) (p: Vec3) (e: Vec3) =
    let ki = g.Ki
    let ks = g.Ks
    let n = (ks - ki).Unit()
    let t = ki.Cross(n).Unit()
    let r = Fresnel.reflect medium (-n.Dot ki)
    let radiated (k: Vec3) (field: Vec3) =
        p.Dot(ks.Cross(n.Cross field - ks.Cross(n.Cross(k.Cross field))))
    radiated ki e
    + r.Perpendicular * e.Dot t * radiated ks t
    + r.Parallel * e.Dot(t.Cross ki) * radiated ks (t.Cross ks)

let private parts =
    testList
        "parts"
        [ law "the specular normal mirrors ki into ks" 1e-9 200 (Gen.zip anyDirection anyDirection) (fun (ki, ks) ->
              let n = TangentPlane.specularNormal ki ks
              abs (n.Dot ki + n.Dot ks) + abs (ki.Dot(ks.Cross n)) + (Refinement.mirror ki n - ks).Length)
          law
              "the U-factors equal the Stratton-Chu currents' field"
              1e-12
              300
              (Gen.zip (anglesUpTo 89.0) anyMaterial)
              (fun ((i, s, phi), medium) ->
                  let g = angles i s phi
                  let u = TangentPlane.factors medium g
                  let field = strattonChu medium g
                  [ u.HH - field g.Hs g.Hi; u.HV - field g.Hs g.Vi; u.VH - field g.Vs g.Hi; u.VV - field g.Vs g.Vi ]
                  |> List.map _.Magnitude
                  |> greatest)
          law
              "the series equals direct summation, up to g = 1e5"
              1e-8
              150
              (Gen.zip (Gen.zip3 (logUniform 1e-4 1e5) (logUniform 1.0 1000.0) (uniform 0.0 5.0)) anyCorrelation)
              (fun ((g, l, widths), correlation) ->
                  let qt = widths * 2.0 * sqrt (1.0 + g) / l
                  let term (n: float) =
                      let w =
                          if correlation = Correlation.Gaussian then
                              l * l / (2.0 * n) * exp (-qt * qt * l * l / (4.0 * n))
                          else
                              (l / n) ** 2.0 * (1.0 + (qt * l / n) ** 2.0) ** -1.5
                      w * exp (n * log g - g - SpecialFunctions.GammaLn(n + 1.0))
                  relative
                      (seq { 1.0 .. g + 15.0 * sqrt g + 200.0 } |> Seq.sumBy term)
                      (Spectrum.series (surface 1.0 l correlation soil) g qt))
          law "the series tends to the slope density of geometrical optics" 1e-4 50 (uniform 0.0 2.0) (fun x ->
              let g = 1e5
              let l = 900.0
              relative
                  (l * l / (2.0 * g) * exp (-x * x))
                  (Spectrum.series (surface 1.0 l Correlation.Gaussian soil) g (2.0 * x * sqrt g / l)))
          law "the exact slope factor is the squared mean surface element" 1e-8 40 (logUniform 0.01 3.0) (fun m ->
              relative
                  (simpson 2000 0.0 8.0 (fun x -> sqrt (1.0 + (m * x) ** 2.0) * 2.0 * x * exp (-x * x)) ** 2.0)
                  (QuasiGo.slopeFactor SlopeFactor.Exact m))
          test "the two bounds on the slope factor are the paper's eqs. 191 and 206" {
              near 1e-12 1.25 (QuasiGo.slopeFactor SlopeFactor.Bound 0.5)
              near 1e-12 (sqrt (1.0 + 4.0 / 16.0 + 32.0 / 256.0)) (QuasiGo.slopeFactor SlopeFactor.Correlated 0.5)
          }
          law
              "shadowing keeps the projected area of the lit slopes"
              1e-8
              60
              (Gen.zip (uniform 0.1 1.0) (uniform 40.0 89.5))
              (fun (m, theta) ->
                  let cot = 1.0 / tan (radians theta)
                  let c = cos (radians theta)
                  let over f =
                      simpson 4000 (-7.0 * m) cot (fun z -> f z * exp (-z * z / (m * m)) / (m * sqrt Math.PI))
                  let s1 = 1.0 / over (fun z -> 1.0 - z / cot)
                  let smith = Smith.factor Shadowing.Smith m c c
                  relative s1 (Smith.s1 m c)
                  + relative (s1 * over (fun _ -> 1.0)) (Smith.s2 m c)
                  + relative (1.0 / (2.0 / s1 - 1.0)) smith)
          law
              "the angle averages are Barrick and Peake's eq. 31"
              1e-12
              100
              (Gen.zip (uniform 0.0 85.0) anyMaterial)
              (fun (theta, medium) ->
                  let sigma =
                      SmallPerturbation.model.Scatter(
                          surface 0.1 1.0 Correlation.Gaussian medium,
                          angles theta theta 180.0
                      )
                  let vv = sigma.Matrix.VV
                  let hh = -sigma.Matrix.HH
                  mismatch
                      [ (3.0 * sigma.VV + 2.0 * (vv * Complex.Conjugate hh).Real + 3.0 * sigma.HH) / 8.0
                        (vv - hh).Magnitude ** 2.0 / 8.0 ]
                      [ sigma.AlignedAverage.Value; sigma.CrossedAverage.Value ])
          law
              "spm is dual in permittivity and permeability"
              1e-12
              100
              (Gen.zip3 (anglesUpTo 89.0) anyDielectric anyDielectric)
              (fun ((i, s, phi), a, b) ->
                  let sigma e u =
                      linear (
                          SmallPerturbation.model.Scatter(
                              surface 0.1 1.0 Correlation.Gaussian { Permittivity = e; Permeability = u },
                              angles i s phi
                          )
                      )
                  let dual = sigma b.Permittivity a.Permittivity
                  mismatch (sigma a.Permittivity b.Permittivity) [ dual[1]; dual[0]; dual[3]; dual[2] ])
          law "spm tends to the perfect conductor's" 1e-4 100 (anglesUpTo 80.0) (fun (i, s, phi) ->
              let sigma medium =
                  SmallPerturbation.model.Scatter(surface 0.1 1.0 Correlation.Gaussian medium, angles i s phi)
              let powers (x: Sigma0) =
                  x.Between(Jones.RightCircular, Jones.Slant 30.0<deg>).Value :: linear x
              mismatch (powers (sigma Material.PerfectConductor)) (powers (sigma (dielectric 1.0 1e13))))
          law
              "the transition function equals its defining sums"
              1e-9
              100
              (Gen.zip3 (anglesUpTo 80.0) (uniform 0.1 2.5) anyDielectric)
              (fun ((i, s, phi), ks, medium) ->
                  let g = angles i s phi
                  let ground = surface ks 6.0 Correlation.Exponential medium
                  let rho = (Fresnel.reflect medium 1.0).Parallel
                  let q = Fresnel.verticalWavenumber medium g.CosI
                  let x = (ks * g.CosI) ** 2.0
                  let sum f =
                      Seq.sumBy
                          (fun (n: int) ->
                              x ** float n / SpecialFunctions.Factorial n * Spectrum.power ground g.Qt (float n) * f n)
                          (seq { 1..150 })
                  let gamma (d: Complex) =
                      max
                          0.0
                          (1.0
                           - (d + 8.0 * rho / g.CosI).Magnitude ** 2.0 * sum (fun _ -> 1.0)
                             / sum (fun n -> (d + 2.0 ** float (n + 2) * rho * exp -x / g.CosI).Magnitude ** 2.0))
                  let d = 8.0 * rho * rho * g.SinI ** 2.0 * (g.CosI + q) / (g.CosI * q)
                  let struct (h, v) = Transition.weights ground g
                  abs (h - gamma -d) + abs (v - gamma d)) ]

let private validity =
    let broken (model: IScatteringModel) ground g =
        model.Validity(ground, g) |> Array.filter (fun rule -> not rule.Holds)
    testList
        "validity"
        [ test "a rule carries its limit and the actual value" {
              let rules =
                  broken SmallPerturbation.model (surface 0.5 10.0 Correlation.Gaussian soil) (angles 30.0 30.0 0.0)
              Expect.equal rules [| { Quantity = "ks"; Actual = 0.5; Limit = 0.3; IsUpperLimit = true } |] "rules"
          }
          test "geometrical optics fails under the grazing angle of the paper's eq. 178" {
              let ground = surface 50.0 400.0 Correlation.Gaussian soil
              let limit = sqrt 10.0 / 2.0 / 50.0 / radians 1.0
              let at grazing =
                  broken GeometricalOptics.model ground (angles (90.0 - grazing) (90.0 - grazing) 0.0)
              Expect.equal ((at (1.01 * limit)).Length, (at (0.99 * limit)).Length) (0, 1) "broken rules"
          }
          test "Rayleigh's and Fraunhofer's heights are λ/8 and λ/32 over the cosine" {
              let ground (height: float) = surface (Math.Tau * height) 10.0 Correlation.Gaussian soil
              Expect.equal
                  [ for h in [ 0.249; 0.251 ] -> (Validity.rayleigh (ground h) 0.5).Holds ]
                  [ true; false ]
                  "Rayleigh"
              Expect.equal
                  [ for h in [ 0.062; 0.063 ] -> (Validity.fraunhofer (ground h) 0.5).Holds ]
                  [ true; false ]
                  "Fraunhofer"
          }
          test "aiem names its limit for lossy media" {
              let rules =
                  broken
                      AdvancedIem.model
                      (surface 2.0 10.0 Correlation.Exponential (dielectric 5.0 15.0))
                      (angles 40.0 40.0 180.0)
              Expect.equal (rules |> Array.map _.Quantity) [| "sqrt3 |Im Q|" |] "rules"
          }
          test "a model refuses what it has no formula for" {
              for name in [ "quasi-go"; "go"; "go-exponential" ] do
                  Expect.stringContains
                      ((Models.named name).Refusal(surface 1.0 8.0 Correlation.Exponential soil))
                      "exponential"
                      name
              Expect.throwsT<ArgumentException>
                  (fun () ->
                      Iem.model.Scatter(
                          surface 1.0 8.0 Correlation.Gaussian Material.PerfectConductor,
                          angles 1.0 1.0 0.0
                      )
                      |> ignore)
                  "conductor"
              Expect.throwsT<ArgumentException> (fun () -> angles 91.0 0.0 0.0 |> ignore) "angle"
          } ]

let private spheres =
    testList
        "sphere"
        [ test "a very rough sphere has the check values' gain" {
              [ for slope, gaussian, exponential in [ 12.0, 1.0221, 1.0218; 30.0, 1.1470, 1.1405; 45.0, 1.3789, 1.3541 ] do
                    for model, expected in [ GeometricalOptics.model, gaussian; GoExponential.model, exponential ] do
                        let echo =
                            RoughSphere.nonCoherent
                                model
                                (surface 50.0 (100.0 / tan (radians slope)) Correlation.Gaussian (dielectric 2.9 0.0))
                        echo.Aligned / ((sqrt 2.9 - 1.0) / (sqrt 2.9 + 1.0)) ** 2.0 - expected ]
              |> within "table: roughness gain of a sphere" 5e-5
          }
          test "a slightly rough sphere with gentle slopes scatters what its coherent echo loses" {
              let echo = RoughSphere.nonCoherent SmallPerturbation.model (surface 0.01 300.0 Correlation.Gaussian soil)
              near 1e-3 0.0 (relative (RoughSphere.coherent soil 0.0 - RoughSphere.coherent soil 0.01) echo.Aligned)
          }
          test "a composite sphere's same-sense echo is twice the small scale's crossed one" {
              let small = RoughSphere.nonCoherent SmallPerturbation.model (surface 0.2 0.8 Correlation.Gaussian soil)
              let both =
                  RoughSphere.nonCoherent
                      (Composite.create GeometricalOptics.model 0.2 0.8)
                      (surface 50.0 500.0 Correlation.Gaussian soil)
              near 1e-9 0.0 (relative (2.0 * small.Crossed) both.SameSense)
          } ]

let private tables =
    let smrt (model: IScatteringModel) (file: string) (prefix: string) =
        [ for row in csv (shared $"reference/outside/{file}") do
              let correlation = if row["acf"] = "gauss" then Correlation.Gaussian else Correlation.Exponential
              let sigma =
                  model.Scatter(
                      surface row?ks row?kl correlation (dielectric row?eps_re (abs row?eps_im)),
                      angles row?theta_i row?theta_s row?phi_s
                  )
              for column, power in [ "hh", sigma.HH; "vv", sigma.VV ] do
                  if (?) row (prefix + column) > -100.0 then
                      decibels power - (?) row (prefix + column) ]
    testList
        "table"
        [ test "sigma0.csv, through the scatter command" {
              let path = shared "reference/sigma0.csv"
              [ for expected, actual in Array.zip (csv path) (records (succeed [ "scatter"; "--cases"; path ])) do
                    for p in [ "hh"; "vv"; "hv"; "vh"; "rr"; "lr" ] do
                        if expected[$"expected_{p}_db"] <> "" then
                            (?) actual $"{p}_db" - (?) expected $"expected_{p}_db" ]
              |> within "table: sigma0.csv, dB" 0.01
          }
          test "SMRT's geometrical optics" {
              smrt GeometricalOptics.model "peer_smrt_go_bistatic.csv" "smrt_go_" |> within "table: SMRT go, dB" 0.01
          }
          test "SMRT's IEM" {
              smrt Iem.model "peer_smrt_iem92_backscatter.csv" "smrt_iem92_n100_" |> within "table: SMRT iem, dB" 0.01
          }
          test "the errors against NMM3D" {
              let rows =
                  File.ReadAllLines(shared "reference/outside/NMM3D_LUT_NRCS_40degree.dat")
                  |> Array.map (fun line -> line.Split([| ' '; '\t' |], StringSplitOptions.RemoveEmptyEntries))
                  |> Array.filter (fun cells -> cells.Length >= 7)
                  |> Array.map (fun cells -> Array.map float cells[..6])
              [ for name, hh, vv in [ "iem", 0.49, 1.42; "i2em", 0.95, 1.35; "aiem", 1.23, 1.06; "ssa", 1.76, 1.57 ] do
                    let sigma (r: float[]) =
                        (Models.named name)
                            .Scatter(
                                surface
                                    (Math.Tau * r[4])
                                    (Math.Tau * r[4] * r[1])
                                    Correlation.Exponential
                                    (dielectric r[2] r[3]),
                                angles r[0] r[0] 180.0
                            )
                    for label, pick, column, expected in [ "HH", (fun (s: Sigma0) -> s.HH), 6, hh; "VV", _.VV, 5, vv ] do
                        let rms =
                            rows |> Array.averageBy (fun r -> (decibels (pick (sigma r)) - r[column]) ** 2.0) |> sqrt
                        figures[$"measured: rms error against NMM3D, {name} {label}, dB"] <- (rms, nan)
                        rms - expected ]
              |> within "table: the published rms errors against NMM3D, dB" 0.02
          }
          test "the worked example of the IEM family" {
              [ for name, hh, vv in [ "i2em", -10.4711, -15.8916; "aiem", -10.6315, -15.3694 ] do
                    let sigma =
                        (Models.named name)
                            .Scatter(
                                surface 0.5 5.0 Correlation.Exponential (dielectric 9.0 0.5),
                                angles 30.0 50.0 45.0
                            )
                    yield! [ decibels sigma.HH - hh; decibels sigma.VV - vv ] ]
              |> within "table: worked bistatic example of i2em and aiem, dB" 1e-4
          } ]

[<Tests>]
let tests = testList "scattering" [ parts; validity; spheres; tables ]
