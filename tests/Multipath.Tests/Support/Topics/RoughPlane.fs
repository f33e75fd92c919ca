/// A plane wave over one long, explicit Gaussian profile, by the parabolic equation. It shares nothing with the library.
/// Heights are in units of s and distances in units of l, so the problem has only κ = k s²/l and P = k s sin ψ.
module Multipath.Tests.RoughPlane

open System
open System.Numerics
open MathNet.Numerics.IntegralTransforms

/// What comes back up.
type Return =
    {
        /// The mean reflection over that of a smooth plane.
        Coherent: Complex
        /// The share of the incident power scattered between two values of P.
        Diffuse: float -> float -> float
    }

/// The grid runs from −Top to Top, where the wave enters, and an absorber lies above that.
[<Literal>]
let private Top = 5.0

[<Literal>]
let private AbsorberNodes = 50

/// Heights of unit variance and correlation exp(−x²): white noise under exp(−2x²).
let private profile (steps: int) (step: float) =
    let random = Random 7
    let spacing = 0.25
    let noise =
        MathNet.Numerics.Distributions.Normal(0.0, 1.0, random).Samples()
        |> Seq.take (int (float steps * step / spacing) + 20)
        |> Seq.toArray
    let heights =
        Array.init steps (fun i ->
            let x = float i * step + 2.0
            let first = int (x / spacing) - 7
            Seq.sum (seq { for j in first .. first + 15 -> noise[j] * exp (-2.0 * (x - float j * spacing) ** 2.0) }))
    let mean = Array.average heights
    let rms = sqrt (heights |> Array.averageBy (fun h -> (h - mean) ** 2.0))
    heights |> Array.map (fun h -> Math.Clamp((h - mean) / rms, 0.2 - Top, Top - 0.2))

/// The upgoing field at the top after each step of 2jκ ∂u/∂x = ∂²u/∂z², with u = 0 on the ground.
let private march (kappa: float) (p: float) (dz: float) (dx: float) (heights: float[]) =
    // A little past Crank and Nicolson's half, to damp what is too steep for the grid.
    let theta = 0.53
    let entry = int (round (2.0 * Top / dz))
    let count = entry + AbsorberNodes
    // Steps that grow and turn complex absorb every slope of wave.
    let gap (j: int) =
        let depth = float (max 0 (j - entry - 3))
        Complex.FromPolarCoordinates(dz * 1.2 ** depth, -Math.PI / 4.0 * min 1.0 (depth / 12.0))
    let rate = Complex(0.0, theta * dx / kappa)
    let below = Array.init count (fun j -> rate / (gap (j - 1) * (gap (j - 1) + gap j)))
    let above = Array.init count (fun j -> rate / (gap j * (gap (j - 1) + gap j)))
    // Eliminating from the top down leaves factors that do not depend on where the ground is.
    let pivot = Array.zeroCreate<Complex>(count + 1)
    let carry = Array.zeroCreate<Complex>(count + 1)
    for j in count - 1 .. -1 .. 0 do
        pivot[j] <- 1.0 / (1.0 - below[j] - above[j] - above[j] * carry[j + 1])
        carry[j] <- below[j] * pivot[j]
    let field = Array.zeroCreate<Complex> count
    let work = Array.zeroCreate<Complex>(count + 1)
    heights
    |> Array.mapi (fun step height ->
        let ground = (height + Top) / dz
        let first = int (ground + 1.02)
        // The incident wave fades in. The field is the total under `entry`, and the scattered part from there up.
        let incident (z: float) =
            Complex.FromPolarCoordinates(
                min 1.0 (50.0 * float step / float heights.Length),
                p * z + p * p / (2.0 * kappa) * (float step + theta) * dx
            )
        for j in count - 1 .. -1 .. first do
            let source =
                if j = entry then below[j] * incident (Top - dz)
                elif j = entry - 1 then -above[j] * incident Top
                else Complex.Zero
            work[j] <- (field[j] + source - above[j] * work[j + 1]) * pivot[j]
        // The field runs straight through zero at the ground, which fixes the node under the first.
        let ghost = 1.0 - 1.0 / (float first - ground)
        let mutable last = work[first] / (1.0 + carry[first] * ghost) * ghost
        for j in first .. count - 1 do
            last <- work[j] - carry[j] * last
            field[j] <- field[j] + (last - field[j]) * (1.0 / theta)
        Array.Clear(field, 0, first)
        field[entry])

/// The return over `steps` steps of `dx`, with heights `dz` apart. Both must shrink as κ grows.
let solve (kappa: float) (p: float) (dz: float) (dx: float) (steps: int) : Return =
    let settling = steps / 16
    let upgoing = (march kappa p dz dx (profile (settling + steps) dx))[settling..]
    let carrier (i: int) =
        Complex.FromPolarCoordinates(1.0, p * p / (2.0 * kappa) * float (settling + i + 1) * dx)
    let mean = (upgoing |> Array.mapi (fun i u -> u / carrier i) |> Array.reduce (+)) / float steps
    let spectrum = upgoing |> Array.mapi (fun i u -> (u - mean * carrier i) / float steps)
    Fourier.Forward(spectrum, FourierOptions.NoScaling)
    let share (low: float) (high: float) =
        seq { 0 .. steps / 2 }
        |> Seq.sumBy (fun bin ->
            let scattered = sqrt (2.0 * kappa * 2.0 * Math.PI * float bin / (float steps * dx))
            if scattered > low && scattered <= high then spectrum[bin].Magnitude ** 2.0 * scattered / p else 0.0)
    { Coherent = -mean * Complex.FromPolarCoordinates(1.0, p * Top); Diffuse = share }
