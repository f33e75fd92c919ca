namespace Multipath.Physics

open System.Numerics

/// The narrowband channel at one instant. Amplitudes share one arbitrary reference. A ratio or time that does not
/// exist, for want of power or of motion, is not finite.
type Channel =
    {
        /// The direct ray with no terrain.
        FreeSpace: Complex
        /// The direct ray after diffraction.
        Direct: Complex
        /// The sum of the coherent reflections.
        Coherent: Complex
        /// The coherent reflections, grouped by power.
        Reflections: Reflection[]
        /// The rate of change of the coherent sum over 2πj, which is Σa f for rays of steady size.
        CoherentRate: Complex
        /// The non-coherent reflections.
        NonCoherent: Moments
    }

    /// The channel of a direct ray and the facets' rays.
    static member OfRays(link: Link, diffraction: Complex, coherent: Rays, nonCoherent: Rays) : Channel =
        { FreeSpace = link.FreeSpace
          Direct = link.FreeSpace * diffraction
          Coherent = coherent.TotalAmplitude
          Reflections = Reflections.byPower coherent (Reflections.Resolution * 2.0<m> * Pi / link.Wavenumber)
          CoherentRate = coherent.TotalRate
          NonCoherent = nonCoherent.Moments() }

    /// The free-space ray's power.
    member c.FreeSpacePower: float = norm c.FreeSpace

    /// The direct ray's power.
    member c.DirectPower: float = norm c.Direct

    /// The power of the coherent sum.
    member c.CoherentPower: float = norm c.Coherent

    /// The coherent sum's phase in radians from the free-space ray, or from the reference if there is no such ray.
    member c.CoherentPhase: float =
        if c.CoherentPower = 0.0 then nan
        elif c.FreeSpacePower = 0.0 then c.Coherent.Phase
        else (c.Coherent / c.FreeSpace).Phase

    /// Ω, the mean power (Sanchez Net, 2021, eq. 34).
    member c.TotalPower: float = norm (c.Direct + c.Coherent) + c.NonCoherent.Power

    /// β, direct over reflected power (eq. 134).
    member c.Beta: float = c.DirectPower / (c.CoherentPower + c.NonCoherent.Power)

    /// γ, the coherent share of the reflected power (eq. 135).
    member c.Gamma: float = c.CoherentPower / (c.CoherentPower + c.NonCoherent.Power)

    /// K, steady over non-coherent power (eq. 136).
    member c.RiceFactor: float =
        if c.NonCoherent.Power = 0.0 then infinity else norm (c.Direct + c.Coherent) / c.NonCoherent.Power

    /// The moments of all the reflections.
    member c.Reflected() : Moments =
        c.Reflections |> Array.fold (fun sum r -> sum + r.Moments) c.NonCoherent

    /// The moments of the whole channel: the reflections and the direct ray.
    member internal c.Whole() : Moments = c.Reflected() + Moments.OfRay(c.DirectPower, 0.0, 0.0)

    /// The power that is exceeded with a given probability.
    member c.PowerExceeded(probability: float) : float =
        square (Rice.quantile c.RiceFactor c.TotalPower (1.0 - probability))

    /// The probability that the power is below a threshold.
    member c.Outage(threshold: float) : float =
        Rice.distribution c.RiceFactor c.TotalPower (sqrt threshold)

    /// How often a second the non-coherent part takes the power down through a threshold, with the steady part's
    /// magnitude held as it is.
    member c.CrossingRate(threshold: float) : float =
        let steady = c.Direct + c.Coherent
        let turning = if norm steady = 0.0 then 0.0 else overlap c.CoherentRate steady / norm steady
        let offset = turning - c.NonCoherent.MeanDoppler
        Rice.crossingRate c.RiceFactor c.TotalPower c.NonCoherent.DopplerSpread offset (sqrt threshold)

    /// The mean time in seconds spent below a threshold in each fade.
    member c.FadeDuration(threshold: float) : float = c.Outage threshold / c.CrossingRate threshold

    /// The seconds in which the strongest coherent reflection turns once against the direct ray. A reflection under
    /// 1 % of the free-space amplitude makes no null, and is not known well enough to time.
    member c.NullToNull() : float =
        let strongest =
            c.Reflections
            |> Array.fold
                (fun (best: Reflection) r -> if norm r.Amplitude > norm best.Amplitude then r else best)
                Unchecked.defaultof<Reflection>
        if norm strongest.Amplitude <= 1e-4 * c.FreeSpacePower then nan else 1.0 / abs strongest.Doppler

/// Rules of link design.
module LinkBudget =
    /// The bandwidth or time over which reflections stay half correlated, 1/(5σ), from their delay or Doppler spread.
    [<CompiledName "Coherence">]
    let coherence (spread: float) : float = 0.2 / spread

    /// The received power in dBW that gives a C/N0 in dB-Hz at a system noise temperature in kelvin.
    [<CompiledName "RequiredPower">]
    let requiredPower (carrierToNoise: float<dB>) (temperature: float) : float<dB> =
        carrierToNoise + Units.decibels (Units.Boltzmann * temperature)

    /// The margin below free space that holds for a given share of the time over many epochs together. Each epoch has
    /// its Rice factor and its mean power over the free-space power, both as ratios.
    [<CompiledName "MarginOver">]
    let marginOver (riceFactors: float[]) (powers: float[]) (availability: float) : float<dB> =
        let excess (margin: float) =
            let level = sqrt (Units.ratio (-margin * 1.0<dB>))
            let mutable outage = 0.0
            for i in 0 .. powers.Length - 1 do
                outage <- outage + Rice.distribution riceFactors[i] powers[i] level
            outage / float powers.Length - (1.0 - availability)
        // Bisection to a thousandth of a decibel, between margins that no link needs.
        let mutable low = -100.0
        let mutable high = 200.0
        while high - low > 1e-3 do
            let middle = 0.5 * (low + high)
            if excess middle > 0.0 then low <- middle else high <- middle
        if high >= 200.0 then infinity * 1.0<dB> else high * 1.0<dB>
