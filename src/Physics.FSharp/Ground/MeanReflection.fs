namespace Multipath.Physics

/// ρ, the mean field that a rough plane reflects over that of a smooth one, against P = k s sin ψ at grazing angle ψ.
///
/// It depends on κ = k s²/l. For small κ the wave reaches every hollow, and ρ is exp(−2P²). For large κ only the crests
/// are lit, so the ground seems higher and the phase leads. With f = 1/(1 + Fall P²),
/// ln ρ = −2P √((Crests f)² + (Heights P)²) + 2jP Rise f.
[<Struct>]
type internal MeanReflection =
    {
        /// The loss that diffraction by the crests causes.
        Crests: float
        /// The spread of the lit heights, over s.
        Heights: float
        /// The apparent height at grazing, over s.
        Rise: float
        /// How fast the crests cease to matter as steeper rays reach the hollows.
        Fall: float
    }

    /// κ. For exponential correlation it is that of the Gaussian surface with the same ρ at small P. There perturbation
    /// theory makes ln ρ proportional to √κ times the spectrum's mean of √(K l), which is √2 against 0.978.
    static member Kappa(surface: Surface) : float =
        let shape = if surface.Correlation = Correlation.Gaussian then 1.0 else 2.092
        if surface.Ks = 0.0 then 0.0 else shape * square surface.Ks / surface.Kl

    /// The coefficients at a given κ. The numbers are a least-squares fit to wave solutions; see docs/ground.md.
    static member Of(kappa: float) : MeanReflection =
        // Perturbation theory: ln ρ tends to −2P (1 − j) √(0.478 κ) as P and κ vanish.
        let slight = 0.478 * kappa
        let hump = 0.291 * kappa / square (1.0 + 0.354 * kappa)
        { Crests = sqrt (slight / (1.0 + 1.817 * kappa)) * (1.0 + hump)
          Heights = 1.0 - 0.529 * kappa / (1.0 + 0.697 * kappa)
          // The highest of n crests stands about √(2 ln n) above the mean.
          Rise = sqrt (1.941 * log (1.0 + slight / 1.941))
          // The small number keeps this finite at κ = 0, where Crests and Rise vanish.
          Fall = 0.055 + 1.415 / (1e-12 + kappa * (1.0 + 3.886 * kappa)) }

    /// −ln |ρ|.
    member fit.Loss(p: float) : float =
        2.0 * abs p * sqrt (square (fit.Crests / (1.0 + fit.Fall * p * p)) + square (fit.Heights * p))

    /// The phase of ρ in radians.
    member fit.Lead(p: float) : float = 2.0 * p * fit.Rise / (1.0 + fit.Fall * p * p)
