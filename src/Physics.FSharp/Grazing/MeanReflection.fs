namespace Multipath.Physics

open System.Numerics

/// ρ, the mean field that a rough plane reflects over that of a smooth one, against P = k s sin ψ at grazing angle ψ.
///
/// It depends on κ = k s²/l. For small κ the wave reaches every hollow, and ρ is exp(−2P²). For large κ only the crests
/// are lit, so the ground seems higher and the phase leads. The form is a fit: see docs/ground.md.
[<Struct>]
type internal MeanReflection =
    {
        /// The loss is 2P √(Crests + Heights P²) nepers. This part is what diffraction by the crests takes.
        Crests: float
        /// The part of the loss that the spread of the lit heights causes.
        Heights: float
        /// The lead is 2P Rise / (1 + Fall P²) radians. This is the apparent height at grazing, over s.
        Rise: float
        /// How fast the apparent height falls as steeper rays reach the hollows.
        Fall: float
    }

    /// κ. For exponential correlation it is that of the Gaussian surface with the same ρ at small P, where perturbation
    /// theory makes ln ρ proportional to √κ times the mean root wavenumber of the spectrum: √2 against 0.978.
    static member Kappa(surface: Surface) : float =
        let shape = if surface.Correlation = Correlation.Gaussian then 1.0 else 2.092
        if surface.Ks = 0.0 then 0.0 else shape * square surface.Ks / surface.Kl

    /// The fit at a given κ.
    static member Of(kappa: float) : MeanReflection =
        // Perturbation theory: ln ρ tends to −2P (1 − j) √(0.478 κ) as P and κ vanish.
        let slight = 0.478 * kappa
        { Crests = slight / (1.0 + 1.854 * kappa)
          Heights = square (0.1 + 0.9 / (1.0 + 0.4445 * kappa))
          Rise = sqrt (1.707 * log (1.0 + slight / 1.707))
          Fall = 0.0187 + 0.309 / (1e-12 + kappa ** 1.518) }

    /// −ln |ρ|, which grows with |P|.
    member fit.Loss(p: float) : float = 2.0 * abs p * sqrt (fit.Crests + fit.Heights * p * p)

    /// The phase of ρ in radians.
    member fit.Lead(p: float) : float = 2.0 * p * fit.Rise / (1.0 + fit.Fall * p * p)
