namespace Multipath.Physics

open MathNet.Numerics

/// Gentle relief under small, steep roughness, both with Gaussian correlation: the model `two-scale`. The surface
/// passed to it is the large scale, and the small one is given here, times k.
///
/// The Kirchhoff integral for the sum of two correlations splits in two. The large scale's lobe, weakened by the small
/// scale, takes the tangent plane's polarisation, mended for rays that skim it, and tends to geometrical optics. The
/// small scale's series, broadened by the large one's slopes, takes the small-slope polarisation and tends to the
/// perturbation model. It leaves out multiple scattering.
[<Sealed>]
type TwoScale(smallKs: float, smallKl: float) =
    /// Terms this many nepers under the largest are left out.
    [<Literal>]
    static let Negligible = 30.0

    /// Past this |ε|, which is above water's, the medium begins to count as a metal. At ten times it, it is one.
    [<Literal>]
    static let LeastMetal = 100.0

    let fine (surface: Surface) = { surface with Ks = smallKs; Kl = smallKl }

    let refusal (surface: Surface) =
        let sound (scale: Surface) =
            scale.Ks >= 0.0 && scale.Kl > 0.0 && System.Double.IsFinite(scale.Ks + scale.Kl)
        if not (sound surface) then
            $"two-scale needs ks of 0 or more and kl above 0; they are {surface.Ks} and {surface.Kl}"
        elif not (sound (fine surface)) then
            $"two-scale needs a small ks of 0 or more and a small kl above 0; they are {smallKs} and {smallKl}"
        elif surface.Correlation <> Correlation.Gaussian then
            "two-scale needs a finite slope, which exponential correlation lacks; use gaussian correlation"
        else
            ""

    /// k times the small scale's rms height.
    member _.SmallKs: float = smallKs

    /// k times the small scale's correlation length.
    member _.SmallKl: float = smallKl

    /// This many widths from its axis, the large scale's lobe is lost under the small scale's.
    static member internal LobeWidths: float = 15.0

    /// The share of the small scale's power that takes a metal's form. First-order theory has a metal scatter vertical
    /// polarisation without bound at grazing, so a metal is given a form that treats both polarisations alike.
    static member internal MetalShare(medium: Material) : float =
        Special.smoothStep (log10 (medium.Permittivity.Magnitude / LeastMetal))

    /// The mean square sine of the large scale's tilt along one axis. Near grazing it sets the local angle.
    static member internal Tilt(surface: Surface) : float =
        let variance = 0.5 * square surface.Slope
        variance / (1.0 + variance)

    /// What the large scale adds to the order n of each of the small scale's spectra, over qz².
    member internal _.Broadening(surface: Surface) : float = square (surface.Ks * smallKl / surface.Kl)

    /// The logarithm of exp(−g) Σ gⁿ/n! W(n + b) over n ≥ 1, for the small scale's g and spectra, and the broadening b.
    member internal _.LogSmallSeries(g: float, broadening: float, qt: float) : float =
        if g <= 0.0 then
            -infinity
        else
            let logG = log g
            let spread = square (0.5 * qt * smallKl)
            // Poisson's weights are √g wide and smooth, so a stride of a third of that loses nothing.
            let stride = max 1.0 (floor (sqrt g / 3.0))
            let mutable n = max 1.0 (floor (g - 8.0 * sqrt g))
            let mutable top = -infinity
            let mutable term = 0.0
            let mutable sum = 0.0
            while term > top - Negligible do
                term <- n * logG - SpecialFunctions.FactorialLn(int n) - spread / (n + broadening)
                if term > top then
                    sum <- sum * exp (top - term) + 1.0 / (n + broadening)
                    top <- term
                else
                    sum <- sum + exp (term - top) / (n + broadening)
                n <- n + stride
            top - g + log (0.5 * square smallKl * stride * sum)

    member private this.Sigma0(surface: Surface, geometry: Bistatic) : Sigma0 =
        let qzSquared = square geometry.Qz
        let qt = geometry.Qt
        let largeG = qzSquared * square surface.Ks
        let smallG = qzSquared * square smallKs
        let lobe =
            if smallKs > 0.0 && qt > TwoScale.LobeWidths * Spectrum.lobeWidth surface largeG then
                0.0
            else
                exp (Spectrum.logSeries surface largeG qt - smallG)
                * Crests.imbalance surface.Ks geometry.CosI geometry.CosS
        let pedestal = exp (this.LogSmallSeries(smallG, qzSquared * this.Broadening surface, qt))
        // A ray that skims the large scale does not follow its slopes.
        let tilt (cosine: float) =
            TwoScale.Tilt surface * square (Crests.reach (surface.Ks * cosine))
        let local =
            { geometry with
                CosI = sqrt (square geometry.CosI + tilt geometry.CosI * square geometry.SinI)
                SinI = geometry.SinI * sqrt (1.0 - tilt geometry.CosI)
                CosS = sqrt (square geometry.CosS + tilt geometry.CosS * square geometry.SinS)
                SinS = geometry.SinS * sqrt (1.0 - tilt geometry.CosS) }
        let metal = TwoScale.MetalShare surface.Material
        // This fades at grazing as a soil's amplitudes do, and is near the tangent plane's q²/4 for steep rays.
        let metalAmplitude = local.CosI * local.CosS * (1.0 + 0.5 * square qt)
        let qSquared = square geometry.Q
        let mirrored = 0.5 * qSquared * lobe + metal * 8.0 * square metalAmplitude * pedestal / qSquared
        { Matrix = TangentPlane.factors surface.Material geometry * sqrt (mirrored / qzSquared)
          Second =
            SmallPerturbation.amplitudes surface.Material local * sqrt ((1.0 - metal) * 8.0 * pedestal / qzSquared)
          Polarimetry = Polarimetry.Full }

    /// The model's rules, which do not depend on the directions.
    member internal _.Rules(surface: Surface) : Rule[] =
        [| if surface.Ks > 0.0 then
               yield! Validity.tangentPlane surface
               // The large scale is taken as a plane across one correlation length of the small.
               Validity.above "l / small l" 3.0 (surface.Kl / smallKl)
           // First-order small slopes stray from geometrical optics as steep roughness grows past a wavelength.
           Validity.below "small ks" 4.0 smallKs
           Validity.below "small sqrt2 s/l" 0.4 ((fine surface).Slope / sqrt 2.0) |]

    interface IScatteringModel with
        member _.Name = "two-scale"
        member _.Refusal surface = refusal surface
        member this.Validity(surface, _) = this.Rules surface
        member this.Scatter(surface, geometry) =
            match refusal surface with
            | "" -> this.Sigma0(surface, geometry)
            | reason -> invalidArg (nameof surface) reason
