namespace Multipath.Physics

/// The non-coherent backscatter of a sphere, as cross sections over πa².
[<Struct>]
type SphereEcho =
    {
        /// Between aligned linear antennas.
        Aligned: float
        /// Between crossed linear antennas.
        Crossed: float
        /// Circular, in the sense that a mirror returns.
        OppositeSense: float
        /// Circular, in the transmitted sense.
        SameSense: float
    }

/// Backscatter of a rough sphere that is wholly lit, opaque, and much larger than the wavelength and the correlation
/// length (Barrick and Peake, 1967, part V).
module RoughSphere =
    /// The coherent cross section over πa², from the front cap (eqs. 58 and 59).
    [<CompiledName "Coherent">]
    let coherent (medium: Material) (ks: float) : float = norm (Fresnel.reflectRough medium ks 1.0).Parallel

    /// Eq. 60, for any σ⁰ that is given by the geometry and then by the receiving and the sending polarisation.
    let internal ofSigma0 (sigma: Bistatic -> Jones * Jones -> float) : SphereEcho =
        let at (theta: float) =
            sigma (Bistatic.OfDegrees(Units.degrees theta, Units.degrees theta, 180.0<deg>))
        // Panels halve toward the sub-radar point, so a lobe of any width is resolved.
        let edges =
            [ for i in 0..7 -> Pi / 2.0 * (1.0 - float i / 8.0) ] @ [ for i in 1..24 -> Pi / 16.0 * 0.5 ** i ] @ [ 0.0 ]
        let total (pick: (Jones * Jones -> float) -> float) =
            List.pairwise edges
            |> List.sumBy (fun (high, low) ->
                Special.integrate low high (fun theta -> 2.0 * pick (at theta) * sin theta))
        { Aligned = total (fun power -> Sigma0.MeanOverSlants(power, 0.0<deg>))
          Crossed = total (fun power -> Sigma0.MeanOverSlants(power, 90.0<deg>))
          OppositeSense = total (fun power -> power (Jones.LeftCircular, Jones.RightCircular))
          SameSense = total (fun power -> power (Jones.RightCircular, Jones.RightCircular)) }

    /// The non-coherent cross section (eq. 60) by any model that gives a matrix: `spm` for a slightly rough sphere,
    /// `go` or `go-exponential` for a very rough one, `composite` for both.
    [<CompiledName "NonCoherent">]
    let nonCoherent (model: IScatteringModel) (surface: Surface) : SphereEcho =
        let normal = Bistatic.OfDegrees(0.0<deg>, 0.0<deg>, 180.0<deg>)
        if model.Scatter(surface, normal).Polarimetry <> Polarimetry.Full then
            invalidArg
                (nameof model)
                $"{model.Name} gives no phase between polarisations; use spm, ssa, go or composite"
        ofSigma0 (fun geometry ->
            let sigma = model.Scatter(surface, geometry)
            sigma.Power)

    /// The aligned non-coherent echo over the echo of a smooth sphere of the same medium.
    [<CompiledName "RoughnessGain">]
    let roughnessGain (medium: Material) (echo: SphereEcho) : float = echo.Aligned / coherent medium 0.0

    /// The sphere's own rules, for a radius times k of `ka`. "Much larger" is taken as ten times.
    [<CompiledName "Validity">]
    let validity (surface: Surface) (ka: float) : Rule[] =
        [| Validity.above "ka" (20.0 * Pi) ka; Validity.above "a/l" 10.0 (ka / surface.Kl) |]
