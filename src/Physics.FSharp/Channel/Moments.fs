namespace Multipath.Physics

open System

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

    /// The mean delay in seconds.
    member m.MeanDelay: float = m.DelaySum / m.Power

    /// The rms delay about the mean, in seconds.
    member m.DelaySpread: float = sqrt (Math.Max(0.0, m.DelaySquares / m.Power - square m.MeanDelay))

    /// The mean Doppler shift in hertz.
    member m.MeanDoppler: float = m.DopplerSum / m.Power

    /// The rms Doppler shift about the mean, in hertz.
    member m.DopplerSpread: float = sqrt (Math.Max(0.0, m.DopplerSquares / m.Power - square m.MeanDoppler))

/// Facets' contributions as `FacetKernels` writes them, borrowed for the length of a call.
[<Struct; NoComparison>]
type Rays =
    {
        /// For coherent rays: the amplitude's real and imaginary parts, the excess path in metres, and the Doppler
        /// shift in hertz. For non-coherent rays the first two are the power, and the part of it from outside the
        /// model's validity.
        Columns: float[][]
        /// The rows in use.
        Count: int
    }

    /// The moments of non-coherent rays.
    member rays.Moments() : Moments =
        let power, excess, doppler = rays.Columns[0], rays.Columns[2], rays.Columns[3]
        let mutable sum = Moments.Zero
        for i in 0 .. rays.Count - 1 do
            sum <- sum + Moments.OfRay(power[i], excess[i], doppler[i])
        sum

    /// The sum of a column.
    member rays.Sum(column: int) : float =
        let values = rays.Columns[column]
        let mutable sum = 0.0
        for i in 0 .. rays.Count - 1 do
            sum <- sum + values[i]
        sum
