/// Cross-polarised backscatter, against the boundary conditions, plain quadrature and a full-wave table.
module Multipath.Tests.DepolarisationTests

open System
open System.IO
open System.Numerics
open Expecto
open FsCheck.FSharp
open MathNet.Numerics
open MathNet.Numerics.LinearAlgebra
open Multipath.Physics

let private anyCorrelation = Gen.elements [ Correlation.Gaussian; Correlation.Exponential ]

let private crossed (model: IScatteringModel) (ground: Surface) (theta: float) =
    model.Scatter(ground, angles theta theta 180.0).HV.Value

/// A vertical wavenumber on the branch that decays away from the surface.
let private vertical (permittivity: Complex) (level: float) =
    let root = Complex.Sqrt(permittivity - level * level)
    if root.Imaginary > 0.0 then -root else root

/// Maxwell's boundary conditions on z = h(x, y), solved order by order in h with no closed form (Rice's method).
module private Boundary =
    /// A plane wave exp(−j k·r). `Jump` is its part in the step of E and then H across the surface.
    type Wave = { Kz: Complex; Jump: Complex[] }

    let private j = Complex.ImaginaryOne

    let private cross (a: Complex[]) (b: Complex[]) =
        Array.init 3 (fun i -> a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])

    /// The h and v waves of a wave vector. Those below the surface have `side` −1.
    let private pair (level: Vec3) (kz: Complex) (side: float) =
        let k = [| Complex(level.X, 0.0); Complex(level.Y, 0.0); kz |]
        let h = [| Complex(-level.Y / level.Length, 0.0); Complex(level.X / level.Length, 0.0); Complex.Zero |]
        [ for e in [ h; cross h k ] -> { Kz = kz; Jump = Array.append e (cross k e) |> Array.map (fun x -> side * x) } ]

    /// The step in the tangential fields, F + ∇h Fz at z = h, that a wave makes with each of some ripples once.
    let private step (ripples: Vec3 list) (wave: Wave) =
        let sum = List.fold (+) Vec3.Zero ripples
        let lift (order: int) =
            List.fold (*) Complex.One (List.replicate (max order 0) (-j * wave.Kz))
        CreateVector.DenseOfEnumerable
            [ for field in [ 0; 3 ] do
                  for axis, slope in [ 0, sum.X; 1, sum.Y ] do
                      lift ripples.Length * wave.Jump[field + axis]
                      - j * slope * lift (ripples.Length - 1) * wave.Jump[field + 2] ]

    /// The amplitudes (h and v going up, then down) and the waves that cancel the steps that lower orders leave.
    let private cancel (permittivity: Complex) (level: Vec3) (sources: (Vec3 list * Wave list) list) =
        let outgoing =
            pair level (vertical Complex.One level.Length) 1.0 @ pair level -(vertical permittivity level.Length) -1.0
        let left = sources |> List.collect (fun (ripples, waves) -> List.map (step ripples) waves) |> List.reduce (+)
        let amplitudes = CreateMatrix.DenseOfColumnVectors(List.map (step []) outgoing).Solve(-left)
        amplitudes, outgoing |> List.mapi (fun i wave -> { wave with Jump = Array.map ((*) amplitudes[i]) wave.Jump })

    /// The backscattered amplitude for each unit of the two ripples that lead through `middle` and through its
    /// opposite. Polarisation 0 is h, and 1 is v.
    let secondOrder (permittivity: Complex) (theta: float) (receive: int) (transmit: int) : Vec3 -> Complex =
        let level = vec (sin (radians theta)) 0.0 0.0
        let back = Vec3.Zero - level
        let incident = (pair level (Complex(-cos(radians theta), 0.0)) 1.0)[transmit]
        let flat = incident :: snd (cancel permittivity level [ [], [ incident ] ])
        let once (ripple: Vec3) =
            snd (cancel permittivity (level + ripple) [ [ ripple ], flat ])
        fun middle ->
            let a = middle - level
            let b = back - middle
            (fst (cancel permittivity back [ [ a; b ], flat; [ b ], once a; [ a ], once b ]))[receive]

/// The integral over the plane of a function that is even in u and in v, by Simpson's rule in radius and the midpoint
/// rule in azimuth. The radius crowds toward each of `breaks`, and ends at the last.
let private overPlane (steps: int) (spokes: int) (breaks: float list) (f: float -> float -> float) =
    let ring (r: float) =
        Seq.init spokes (fun i -> (float i + 0.5) / float spokes * Math.PI / 2.0)
        |> Seq.averageBy (fun phi -> Math.Tau * r * f (r * cos phi) (r * sin phi))
    List.pairwise (0.0 :: breaks)
    |> List.sumBy (fun (low, high) ->
        simpson steps 0.0 Math.PI (fun t ->
            if t = 0.0 then
                0.0
            else
                ring (low + (high - low) * sin (t / 2.0) ** 2.0) * (high - low) * sin t / 2.0))

let private offsets (theta: float) (spectrum: float -> float) (u: float) (v: float) =
    let sine = sin (radians theta)
    spectrum (Double.Hypot(u - sine, v)) * spectrum (Double.Hypot(u + sine, v))

/// The multiple-scattering term as the literature lays it out, for a field coefficient of q, Q and R:
/// 1/(16π) ∫∫ 2 |F uv/c|² Σ Σ, with each Σ = exp(−g) Σ gⁿ/n! Wn summed term by term.
let private plainTerm (field: Complex -> Complex -> Complex -> Complex) (ground: Surface) (theta: float) breaks =
    let epsilon = ground.Material.Permittivity
    let c = cos (radians theta)
    let g = (ground.Ks * c) ** 2.0
    let mirror = Fresnel.reflect ground.Material c
    let weights =
        Array.init (6 + int (g + 7.0 * sqrt g)) (fun i -> exp -g * pown g (i + 1) / SpecialFunctions.Factorial(i + 1))
    let series (qt: float) =
        weights |> Array.mapi (fun i weight -> weight * Spectrum.power ground qt (float (i + 1))) |> Array.sum
    overPlane 64 48 breaks (fun u v ->
        let r = Double.Hypot(u, v)
        let f = field (vertical Complex.One r) (vertical epsilon r) (0.5 * (mirror.Parallel - mirror.Perpendicular))
        2.0 * (f.Magnitude * u * v / c) ** 2.0 * offsets theta series u v / (16.0 * Math.PI))

let private wholePlane (medium: Material) =
    let branch = sqrt medium.Permittivity.Real
    List.sort [ 1.0; branch; 10.0; 100.0; 2000.0 ]

let private laws =
    testList
        "laws"
        [ test "spm2 is the second order of the boundary conditions, in HV and in VH" {
              [ for correlation, kl, medium, theta in
                    [ Correlation.Gaussian, 2.0, dielectric 3.7 0.01, 40.0
                      Correlation.Gaussian, 1.0, dielectric 15.0 6.0, 70.0
                      Correlation.Exponential, 1.5, dielectric 9.0 2.5, 25.0 ] do
                    let ground = surface 0.1 kl correlation medium
                    let sigma = SecondOrderPerturbation.model.Scatter(ground, angles theta theta 180.0)
                    let reach = if correlation = Correlation.Gaussian then [ 9.0 ] else [ 20.0; 400.0 ]
                    for receive, transmit, actual in [ 0, 1, sigma.HV.Value; 1, 0, sigma.VH.Value ] do
                        let amplitude = Boundary.secondOrder medium.Permittivity theta receive transmit
                        let integral =
                            overPlane 16 8 ([ 1.0; sqrt medium.Permittivity.Real ] @ reach) (fun u v ->
                                (amplitude (vec u v 0.0)).Magnitude ** 2.0
                                * offsets theta (fun qt -> Spectrum.power ground qt 1.0) u v)
                        // σ⁰ is 4π c² times the amplitudes' spectral density. The heights' is s² W/2π, and each pair
                        // of ripples is met twice.
                        let density = 0.5 * (ground.Ks ** 2.0 / Math.Tau) ** 2.0 * integral
                        relative (4.0 * Math.PI * cos (radians theta) ** 2.0 * density) actual ]
              |> within "spm2's HV and VH equal a numerical solution of the boundary conditions" 1e-3
          }
          law
              "the IEM's multiple-scattering term equals plain quadrature"
              CrossPolarisation.Tolerance
              12
              (Gen.zip
                  (Gen.zip3 (uniform 0.1 2.5) (uniform 1.0 8.0) (uniform 0.0 80.0))
                  (Gen.zip anyCorrelation anyDielectric))
              (fun ((ks, kl, theta), (correlation, medium)) ->
                  let ground = surface ks kl correlation medium
                  let epsilon = medium.Permittivity
                  let mended (q: Complex) (lower: Complex) (r: Complex) =
                      8.0 * r * (epsilon - 1.0) / (epsilon * q + lower)
                  relative
                      (plainTerm mended ground theta (wholePlane medium))
                      (crossed MultipleIem.original ground theta))
          law
              "the IEM's multiple-scattering term tends to spm2"
              1e-5
              40
              (Gen.zip (Gen.zip (logUniform 0.3 10.0) (uniform 0.0 85.0)) (Gen.zip anyCorrelation anyDielectric))
              (fun ((kl, theta), (correlation, medium)) ->
                  // The tail of a Gaussian spectrum gives way to the next order's late, so the height must be tiny.
                  let ground = surface 1e-6 kl correlation medium
                  relative
                      (crossed SecondOrderPerturbation.model ground theta)
                      (crossed MultipleIem.original ground theta))
          test "the published term meets spm2 for long, slight ripples seen from above, and diverges otherwise" {
              let medium = dielectric 9.0 0.5
              let epsilon = medium.Permittivity
              let published (q: Complex) (lower: Complex) (r: Complex) =
                  8.0 * r * r / q
                  + (6.0 * r * r - 2.0 + (1.0 + r) * (1.0 + r) / epsilon + epsilon * (1.0 - r) * (1.0 - r)) / lower
              let long = surface 1e-3 200.0 Correlation.Gaussian medium
              within
                  "the published IEM term equals the mended one where both waves are normal"
                  1e-3
                  [ relative (plainTerm published long 0.0 [ 0.05 ]) (crossed MultipleIem.original long 0.0) ]
              // Each hundredfold step toward grazing adds as much as the last: the sum grows as a logarithm.
              let short = surface 1e-3 2.0 Correlation.Exponential medium
              let upTo (decades: int) =
                  plainTerm published short 40.0 [ for i in 1..decades -> 1.0 - 0.1 ** float i ]
              near 0.01 1.0 ((upTo 8 - upTo 6) / (upTo 6 - upTo 4))
          }
          test "long ripples seen from above have a closed form" {
              // G is then (n − 1)/n, and the integral of u² v² W² is π/(2 l²).
              [ for n in [ 1.2; 2.0; 9.0 ] do
                    let ground = surface 0.1 1e5 Correlation.Gaussian (dielectric (n * n) 0.0)
                    let expected = 4.0 * (0.01 * (n - 1.0) ** 2.0 / (n * (n + 1.0)) / 1e5) ** 2.0
                    relative expected (crossed SecondOrderPerturbation.model ground 0.0) ]
              |> within "spm2 meets its closed form at normal incidence" 1e-6
          }
          test "a better conductor adds to HV as the logarithm of its permittivity" {
              // Near grazing, ∫ |G|² r dr is ln |ε| on the two sides together, whatever the quadrature resolves.
              let at (loss: float) =
                  crossed SecondOrderPerturbation.model (surface 0.1 1.0 Correlation.Gaussian (dielectric 1.0 loss)) 0.0
              let perLogarithm = 8.0 / Math.PI * 1e-4 * Math.PI / 4.0 * (0.5 * exp -0.25) ** 2.0
              within
                  "spm2 resolves the branch point of a good conductor"
                  1e-3
                  [ relative (perLogarithm * log 1e3) (at 1e15 - at 1e12) ]
          }
          law
              "multiple scattering converges and is reciprocal, over all that scatter accepts"
              0.0
              60
              (Gen.zip3
                  (Gen.zip3
                      (logUniform 1e-4 1e4)
                      (logUniform 1e-4 1e7)
                      (Gen.oneof [ uniform 0.0 90.0; Gen.elements [ 0.0; 90.0 ] ]))
                  (Gen.zip (logUniform 1e-6 1e12) (Gen.oneof [ Gen.constant 0.0; logUniform 1e-6 1e15 ]))
                  (Gen.zip anyCorrelation (Gen.elements [ "spm2"; "iem-ms" ])))
              (fun ((ks, kl, theta), (excess, loss), (correlation, name)) ->
                  let ground = surface ks kl correlation (dielectric (1.0 + excess) loss)
                  let sigma = (Models.named name).Scatter(ground, angles theta theta 180.0)
                  if sigma.HV.Value >= 0.0 then abs (sigma.HV.Value - sigma.VH.Value) else nan)
          test "HH and VV are those of single scattering, and only backscatter has HV" {
              let ground = surface 0.25 3.0 Correlation.Exponential soil
              for name, single in [ "spm2", "spm"; "iem-ms", "iem"; "i2em-ms", "i2em"; "aiem-ms", "aiem" ] do
                  for i, s, phi, back in
                      [ 40.0, 40.0, -180.0, true
                        0.0, 0.0, 0.0, true
                        0.0, 0.0, 90.0, false
                        40.0, 40.0, 0.0, false
                        40.0, 41.0, 180.0, false
                        40.0, 40.0, 179.0, false ] do
                      let sigma = (Models.named name).Scatter(ground, angles i s phi)
                      let once = (Models.named single).Scatter(ground, angles i s phi)
                      Expect.equal (sigma.HH, sigma.VV) (once.HH, once.VV) name
                      Expect.equal
                          (sigma.HV.GetValueOrDefault() > 0.0, sigma.VH.HasValue)
                          (back, back)
                          $"{name} {i} {s} {phi}"
                      Expect.isFalse (sigma.Between(Jones.RightCircular, Jones.RightCircular).HasValue) "no phases"
          }
          test "a smooth plane and a vacuum give none, and the sign of the loss does not matter" {
              for model in Models.depolarising do
                  let at ks medium =
                      crossed model (surface ks 2.0 Correlation.Gaussian medium) 30.0
                  Expect.equal (at 0.0 soil, at 0.1 (dielectric 1.0 0.0)) (0.0, 0.0) model.Name
                  near 1e-12 0.0 (relative (at 0.1 (dielectric 9.0 2.0)) (at 0.1 (dielectric 9.0 -2.0)))
          } ]

let private table =
    test "the errors of HV against NMM3D" {
        let cases =
            [ for line in File.ReadAllLines(shared "reference/outside/NMM3D_LUT_NRCS_40degree.dat") do
                  let cells = line.Split([| ' '; '\t' |], StringSplitOptions.RemoveEmptyEntries)
                  // The table has no HV for its smoothest surfaces.
                  if cells.Length >= 8 && cells[7] <> "-Inf" then
                      let row = Array.map float cells
                      let ks = Math.Tau * row[4]
                      surface ks (ks * row[1]) Correlation.Exponential (dielectric row[2] row[3]), row[0], row[7] ]
        for model in [ SecondOrderPerturbation.model; MultipleIem.original ] do
            let errors = [ for ground, theta, hv in cases -> ground.Ks, decibels (crossed model ground theta) - hv ]
            for label, most in [ "all", infinity; "ks < 0.3", 0.3 ] do
                let chosen = errors |> List.filter (fun (ks, _) -> ks < most) |> List.map snd
                let which = $"against NMM3D, {model.Name} HV, {label} ({chosen.Length} cases), dB"
                measured $"measured: rms error {which}" (chosen |> List.averageBy (fun e -> e * e) |> sqrt)
                measured $"measured: bias {which}" (List.average chosen)
    }

[<Tests>]
let tests = testList "depolarisation" [ laws; table ]
