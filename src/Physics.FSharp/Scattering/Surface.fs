namespace Multipath.Physics

/// The shape of a surface's height correlation.
type Correlation =
    /// exp(−x²/l²).
    | Gaussian = 0
    /// exp(−x/l). Such a surface has no finite slope.
    | Exponential = 1

/// An isotropic random surface, with lengths multiplied by the wavenumber k.
[<Struct>]
type Surface =
    {
        /// k times the rms height.
        Ks: float
        /// k times the correlation length.
        Kl: float
        /// The correlation function.
        Correlation: Correlation
        /// What lies beneath.
        Material: Material
    }

    /// A surface with its lengths in metres, as a frequency sees it.
    static member AtFrequency
        (frequency: float<Hz>, rmsHeight: float<m>, length: float<m>, correlation: Correlation, material: Material)
        : Surface =
        let k = Units.wavenumber frequency
        { Ks = k * rmsHeight; Kl = k * length; Correlation = correlation; Material = material }

    /// m = 2s/l, the total rms slope for Gaussian correlation, and a nominal one for exponential.
    member surface.Slope: float = 2.0 * surface.Ks / surface.Kl

    /// This surface with the height of an independent small scale added, as the coherent reflection sees the two.
    member surface.WithHeightOf(small: Surface) : Surface =
        let large = surface
        { large with Ks = System.Double.Hypot(large.Ks, small.Ks) }

    /// The arctangent of `Slope`.
    member surface.SlopeAngle: float<deg> = Units.degrees (atan surface.Slope)

    /// The correlation length, in the unit of the height, at which a surface has a given `SlopeAngle`.
    static member CorrelationLength(rmsHeight: float, slopeAngle: float<deg>) : float =
        2.0 * rmsHeight / tan (Units.radians slopeAngle)

/// Incident and scattered directions over a mean plane z = 0. The incident ray travels toward +x.
[<Struct>]
type Bistatic =
    {
        /// sin θi.
        SinI: float
        /// cos θi.
        CosI: float
        /// sin θs.
        SinS: float
        /// cos θs.
        CosS: float
        /// sin φs.
        SinPhi: float
        /// cos φs.
        CosPhi: float
    }

    /// From angles off the normal, each from 0° to 90°, and an azimuth that is 0° forward and 180° back.
    static member OfDegrees(thetaI: float<deg>, thetaS: float<deg>, phiS: float<deg>) : Bistatic =
        let polar (name: string) (angle: float<deg>) =
            if not (angle >= 0.0<deg> && angle <= 90.0<deg>) then
                invalidArg name $"{name} is {angle}; it must be from 0 to 90 degrees"
            Units.radians angle
        let i = polar (nameof thetaI) thetaI
        let s = polar (nameof thetaS) thetaS
        // SinCosPi is exact at right angles, so that what must vanish in the plane of incidence does.
        let struct (sine, cosine) = System.Double.SinCosPi(float phiS / 180.0)
        { SinI = sin i; CosI = cos i; SinS = sin s; CosS = cos s; SinPhi = sine; CosPhi = cosine }

    /// The incident direction.
    member g.Ki: Vec3 = vec g.SinI 0.0 -g.CosI

    /// The scattered direction.
    member g.Ks: Vec3 = vec (g.SinS * g.CosPhi) (g.SinS * g.SinPhi) g.CosS

    /// The incident h.
    member _.Hi: Vec3 = vec 0.0 1.0 0.0

    /// The incident v.
    member g.Vi: Vec3 = vec -g.CosI 0.0 -g.SinI

    /// The scattered h.
    member g.Hs: Vec3 = vec -g.SinPhi g.CosPhi 0.0

    /// The scattered v.
    member g.Vs: Vec3 = vec (g.CosS * g.CosPhi) (g.CosS * g.SinPhi) -g.SinS

    /// Whether the scattered ray goes back along the incident one, with the same plane of incidence.
    member g.IsBackscatter: bool =
        // Only rounding is forgiven: the sine of π in doubles is 1e-16.
        let vanishes (x: float) = abs x < 1e-12
        vanishes g.SinPhi && vanishes (g.SinS * g.CosPhi + g.SinI) && vanishes (g.CosS - g.CosI)

    /// The vertical part of ks − ki.
    member g.Qz: float = g.CosI + g.CosS

    /// The length of the horizontal part of ks − ki.
    member g.Qt: float = sqrt (square (g.SinS * g.CosPhi - g.SinI) + square (g.SinS * g.SinPhi))

    /// The length of ks − ki.
    member g.Q: float = sqrt (square g.Qz + square g.Qt)
