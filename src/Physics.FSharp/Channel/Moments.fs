namespace Multipath.Physics

open System
open System.Numerics
open Multipath.Physics.Lanes

/// Power-weighted sums of delay and Doppler shift, relative to the direct ray (Sanchez Net, 2021, eqs. 141–144).
/// With no power, the means and spreads are NaN.
[<Struct>]
type Moments =
    {
        /// ΣP.
        Power: float
        /// ΣPτ.
        DelaySum: float
        /// ΣPτ².
        DelaySquares: float
        /// ΣPf.
        DopplerSum: float
        /// ΣPf².
        DopplerSquares: float
    }

    /// No rays.
    static member Zero: Moments = Unchecked.defaultof<Moments>

    /// The moments of two sets of rays together.
    static member (+)(a: Moments, b: Moments) : Moments =
        { Power = a.Power + b.Power
          DelaySum = a.DelaySum + b.DelaySum
          DelaySquares = a.DelaySquares + b.DelaySquares
          DopplerSum = a.DopplerSum + b.DopplerSum
          DopplerSquares = a.DopplerSquares + b.DopplerSquares }

    /// One ray, with its excess path in metres and its Doppler shift in hertz.
    static member inline OfRay(power: float, excess: float, doppler: float) : Moments =
        let delay = excess * (1.0 / Units.SpeedOfLight)
        { Power = power
          DelaySum = power * delay
          DelaySquares = power * delay * delay
          DopplerSum = power * doppler
          DopplerSquares = power * doppler * doppler }

    /// √(mean square − mean²). A difference of a few dozen roundings is no spread, as with a single ray.
    static member private Spread(meanSquare: float, mean: float) : float =
        let variance = meanSquare - square mean
        if variance < 1e-14 * meanSquare then 0.0 else sqrt variance

    /// The mean delay in seconds.
    member m.MeanDelay: float = m.DelaySum / m.Power

    /// The rms delay about the mean, in seconds.
    member m.DelaySpread: float = Moments.Spread(m.DelaySquares / m.Power, m.MeanDelay)

    /// The mean Doppler shift in hertz.
    member m.MeanDoppler: float = m.DopplerSum / m.Power

    /// The rms Doppler shift about the mean, in hertz.
    member m.DopplerSpread: float = Moments.Spread(m.DopplerSquares / m.Power, m.MeanDoppler)

/// Facets' contributions as `FacetKernels` writes them, borrowed for the length of a call.
[<Struct; NoComparison>]
type Rays =
    {
        /// For coherent rays: the amplitude's real and imaginary parts, the excess path in metres, and the Doppler
        /// shift in hertz. For non-coherent rays the first two are the power, and the part of it from outside the
        /// model's validity. Coherent rays may have two more, for their drifts. The members below read them by name.
        Columns: float[][]
        /// The rows in use.
        Count: int
    }

    /// The first rows of what a kernel wrote. The arrays are shared, not copied.
    static member Of(columns: RayColumns, count: int) : Rays = { Columns = columns.Numbered; Count = count }

    /// No rays.
    static member Empty: Rays = Rays.Of(RayColumns(0, false), 0)

    /// Coherent rays, each from its amplitude, its excess path in metres and its Doppler shift in hertz.
    static member OfCoherent([<ParamArray>] rays: struct (Complex * float * float)[]) : Rays =
        let columns = RayColumns(rays.Length, false)
        rays
        |> Array.iteri (fun row (struct (amplitude, excess, doppler)) -> columns.Put(row, amplitude, excess, doppler))
        Rays.Of(columns, rays.Length)

    member internal rays.Named: RayColumns = RayColumns rays.Columns

    /// A coherent ray's amplitude.
    member rays.Amplitude(row: int) : Complex = Complex(rays.Named.Real[row], rays.Named.Imaginary[row])

    /// A non-coherent ray's power.
    member rays.Power(row: int) : float = rays.Named.Power[row]

    /// A ray's path less the direct ray's, in metres.
    member rays.Excess(row: int) : float = rays.Named.Excess[row]

    /// A ray's Doppler shift less the direct ray's, in hertz. To sum coherent rays, use `Rate`.
    member rays.Doppler(row: int) : float = rays.Named.Doppler[row]

    /// The part of a coherent ray's `Rate` that its Doppler shift does not explain.
    member rays.Drift(row: int) : Complex =
        let named = rays.Named
        if named.HasDrift then Complex(named.DriftReal[row], named.DriftImaginary[row]) else Complex.Zero

    /// The rate of change of a coherent ray's amplitude, over 2πj: the amplitude times the Doppler shift, plus the drift.
    member rays.Rate(row: int) : Complex = rays.Amplitude row * rays.Doppler row + rays.Drift row

    /// The sum of coherent rays' amplitudes.
    member rays.TotalAmplitude: Complex = Complex(rays.Total rays.Named.Real, rays.Total rays.Named.Imaginary)

    /// The sum of coherent rays' rates.
    member rays.TotalRate: Complex =
        let named = rays.Named
        let sum = Complex(rays.Total(named.Real, named.Doppler), rays.Total(named.Imaginary, named.Doppler))
        if named.HasDrift then
            sum + Complex(rays.Total named.DriftReal, rays.Total named.DriftImaginary)
        else
            sum

    /// The sum of non-coherent rays' powers.
    member rays.TotalPower: float = rays.Total rays.Named.Power

    /// The part of `TotalPower` that comes from outside the model's validity.
    member rays.PowerOutsideValidity: float = rays.Total rays.Named.PowerOutsideValidity

    /// Writes these rays from a row of other columns, which must have drifts if these have.
    member rays.CopyTo(target: RayColumns, offset: int) : unit =
        for column in 0 .. rays.Columns.Length - 1 do
            Array.Copy(rays.Columns[column], 0, target.Numbered[column], offset, rays.Count)

    /// These rays and then some others of the same kind, in new arrays.
    member rays.Join(others: Rays) : Rays =
        let count = rays.Count + others.Count
        let joined = RayColumns(count, rays.Named.HasDrift || others.Named.HasDrift)
        rays.CopyTo(joined, 0)
        others.CopyTo(joined, rays.Count)
        Rays.Of(joined, count)

    /// Coherent rays, each multiplied by a function of its excess path in metres, in new arrays. The function should be
    /// smooth over many wavelengths: a step in it would radiate like an edge.
    member rays.Scaled(factor: Func<float, Complex>) : Rays =
        let scaled = RayColumns(rays.Count, rays.Named.HasDrift)
        for row in 0 .. rays.Count - 1 do
            let by = factor.Invoke(rays.Excess row)
            scaled.Put(row, rays.Amplitude row * by, rays.Excess row, rays.Doppler row)
            if scaled.HasDrift then
                scaled.PutDrift(row, rays.Drift row * by)
        Rays.Of(scaled, rays.Count)

    /// The moments of non-coherent rays.
    member rays.Moments() : Moments =
        let power = rays.Named.Power
        let excess = rays.Named.Excess
        let doppler = rays.Named.Doppler
        let mutable sum = Moments.Zero
        for i in 0 .. rays.Count - 1 do
            sum <- sum + Moments.OfRay(power[i], excess[i], doppler[i])
        sum

    /// The sum of a column.
    member rays.Sum(column: int) : float = rays.Total rays.Columns[column]

    member private rays.Total(values: float[]) : float =
        let blocks = wholeBlocks rays.Count values
        let mutable sum = padded rays.Count values (blocks.Length * Lane.Count)
        for block in 0 .. blocks.Length - 1 do
            sum <- sum + blocks[block]
        Vector.Sum sum

    /// The sum of two columns' products.
    member private rays.Total(values: float[], weights: float[]) : float =
        let blocks = wholeBlocks rays.Count values
        let factors = wholeBlocks rays.Count weights
        let rest = blocks.Length * Lane.Count
        let mutable sum = padded rays.Count values rest * padded rays.Count weights rest
        for block in 0 .. blocks.Length - 1 do
            sum <- sum + blocks[block] * factors[block]
        Vector.Sum sum
