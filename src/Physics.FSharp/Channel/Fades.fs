namespace Multipath.Physics

open System.Numerics
open MathNet.Numerics.RootFinding

/// How the received power is distributed at one instant: as one Rice channel, or as several that are combined.
[<Struct; NoComparison; NoEquality>]
type internal Fades =
    {
        /// The Rice factor of a lone channel.
        RiceFactor: float
        /// The mean power, in any unit; with several branches, the sum of theirs.
        Power: float
        /// The branches, in a unit of their own; null for a lone channel.
        Combiner: Combiner
    }

    /// One channel, from its Rice factor and its mean power.
    static member Lone(riceFactor: float, power: float) : Fades =
        { RiceFactor = riceFactor; Power = power; Combiner = null }

    /// One channel or several, from their steady amplitudes and the covariance of their diffuse parts.
    static member Of(steady: Complex[], covariance: Complex[,], isMaximalRatio: bool) : Fades =
        if steady.Length = 1 then
            let diffuse = (Array2D.get covariance 0 0).Real
            let power = Array.sumBy norm steady
            Fades.Lone((if diffuse = 0.0 then infinity else power / diffuse), power + diffuse)
        else
            let combiner = Combiner(steady, covariance, isMaximalRatio)
            { RiceFactor = nan; Power = combiner.Total; Combiner = combiner }

    /// The same with every power multiplied by a factor.
    member fades.Scaled(factor: float) : Fades =
        { RiceFactor = fades.RiceFactor; Power = fades.Power * factor; Combiner = fades.Combiner }

    /// The chance of less than a power.
    member fades.Below(power: float) : float =
        if isNull fades.Combiner || fades.Power = 0.0 then
            let k = fades.RiceFactor
            // Nine standard deviations under the steady part, the chance is under 1e-18, and not worth integrating.
            let isRemote = k < 1e18 && sqrt k - sqrt (power / fades.Power * (k + 1.0)) > 9.0 / sqrt 2.0
            if isRemote then 0.0 else Rice.distribution k fades.Power (sqrt power)
        else
            fades.Combiner.Below(power / fades.Power * fades.Combiner.Total)

    /// The power that is exceeded with a chance.
    member fades.Exceeded(chance: float) : float =
        if fades.Power = 0.0 then
            0.0
        elif isNull fades.Combiner then
            square (Rice.quantile fades.RiceFactor fades.Power (1.0 - chance))
        else
            let combiner = fades.Combiner
            // The root of the chance is nearly linear in the power's, so few steps are needed.
            let excess (amplitude: float) =
                sqrt (sqrt (combiner.Below(square amplitude * combiner.Total))) - sqrt (sqrt (1.0 - chance))
            square (Brent.FindRoot(excess, 0.0, 3.0, 1e-5, 200)) * fades.Power

/// Fades that follow each other in time.
module internal FadesOverTime =
    /// The search for a power ends at this share of the greatest mean power: −200 dB, which is no signal.
    [<Literal>]
    let private Faintest = 1e-20

    /// The power that is exceeded for a share of all the time, to 0.001 dB. It is zero if there is no signal for longer.
    [<CompiledName "Exceeded">]
    let exceeded (fades: Fades[]) (weights: float[]) (availability: float) : float =
        let strongest = fades |> Array.fold (fun most each -> max most each.Power) 0.0
        let allowed = (1.0 - availability) * Array.sum weights
        // An instant that is next to never under a power that was missed adds nothing at any lower one.
        let matters = Array.create fades.Length true
        let isMet (power: float) =
            let idle = ResizeArray<int>()
            let mutable lost = 0.0
            let mutable i = 0
            while i < fades.Length && lost <= 2.0 * allowed do
                if matters[i] then
                    let chance = fades[i].Below power
                    lost <- lost + weights[i] * chance
                    if chance < 1e-6 * (1.0 - availability) then
                        idle.Add i
                i <- i + 1
            if lost > allowed then
                for each in idle do
                    matters[each] <- false
            lost <= allowed
        if strongest > 0.0 && isMet (Faintest * strongest) then
            let mutable met = Faintest * strongest
            // No Rice channel is over ten times its mean power for half the time.
            let mutable missed = 10.0 * strongest
            while Units.decibels (missed / met) >= 1e-3<dB> do
                let middle = sqrt met * sqrt missed
                if isMet middle then met <- middle else missed <- middle
            met
        else
            0.0

    /// Neighbours whose steady powers differ by less than this ratio, 0.4 dB, are a small enough step as they are.
    [<Literal>]
    let private SmallStep = 1.1

    /// Samples that follow their fades, as finer steps: between two that differ, the steady amplitude and the diffuse power
    /// are interpolated. `gaps` has the seconds from each to the next, or NaN where the one does not lead to the other.
    [<CompiledName "Interpolated">]
    let interpolated (fades: Fades[]) (weights: float[]) (gaps: float[]) : struct (Fades[] * float[]) =
        let diffuse (each: Fades) = each.Power / (1.0 + each.RiceFactor)
        let steady (each: Fades) = each.Power - diffuse each
        let steps = ResizeArray fades
        let spans = ResizeArray weights
        for i in 0 .. fades.Length - 2 do
            let early = fades[i]
            let late = fades[i + 1]
            let isStep = max (steady early) (steady late) > SmallStep * min (steady early) (steady late)
            if gaps[i] > 0.0 && isNull early.Combiner && isStep then
                spans[i] <- spans[i] - 0.5 * gaps[i]
                spans[i + 1] <- spans[i + 1] - 0.5 * gaps[i]
                for share in [| 0.1; 0.3; 0.5; 0.7; 0.9 |] do
                    let power = square (System.Double.Lerp(sqrt (steady early), sqrt (steady late), share))
                    let scattered = System.Double.Lerp(diffuse early, diffuse late, share)
                    steps.Add(Fades.Lone(power / scattered, power + scattered))
                    spans.Add(0.2 * gaps[i])
        struct (steps.ToArray(), spans.ToArray())
