namespace Multipath.Physics

open System.Numerics

/// The Moon's rocks, as one frequency sees them.
///
/// They take a share of each ray from the ground under them, and scatter some of it over the whole sky. Their sizes
/// follow a measured law. Three numbers are fitted to the Moon's radar echo; docs/ground.md has the equations.
[<Struct>]
type internal Rocks =
    {
        /// The share of a steep ray that they intercept.
        Cover: float
        /// The wavelength in metres.
        Wavelength: float
    }

/// The law of the rocks' sizes, and what they do to a ray.
module internal RockLaw =
    /// Surveyor I counted 0.0023 D^−2.11 rocks wider than D metres in a square metre.
    [<Literal>]
    let Exponent = 2.11

    /// Anything narrower, in metres, counts as soil.
    [<Literal>]
    let Narrowest = 0.01

    /// Wider boulders are rare away from fresh craters, and are obstacles rather than roughness.
    [<Literal>]
    let Widest = 2.0

    /// The share of the ground that Surveyor I's count puts under rocks of those widths.
    [<Literal>]
    let TypicalAbundance = 0.025

    /// Solid rock of 3 g/cm³, by the law of `Regolith.permittivity`.
    [<Literal>]
    let private Permittivity = 7.0

    /// Fitted: the sine of the grazing angle at which half of the rocks are lost to a ray. Low rays pass over those in
    /// the hollows, and their field vanishes at the ground.
    [<Literal>]
    let Skimming = 0.05

    /// Fitted: the weight of round rocks, which keep a polarisation, beside needles at random, which turn it. With 3
    /// the echo in the same circular sense is 0.4 of that in the opposite one.
    [<Literal>]
    let Round = 3.0

    /// The extinction of a rock over its own area, against x = kD/2. It rises as Rayleigh's x⁴, and levels off at 2.
    let private efficiency (x: float) =
        let rayleigh = 8.0 / 3.0 * square ((Permittivity - 1.0) / (Permittivity + 2.0) * x * x)
        2.0 * rayleigh / (2.0 + rayleigh)

    /// Ground with no rocks.
    let none: Rocks = { Cover = 0.0; Wavelength = 1.0 }

    /// The rocks that lie on a share of the ground, at a wavenumber.
    let create (wavenumber: float<1 / m>) (abundance: float) : Rocks =
        // Steps of 4 % in width, over which the efficiency is smooth.
        let steps = 128
        let widths = Array.init steps (fun i -> Narrowest * (Widest / Narrowest) ** ((float i + 0.5) / float steps))
        let area (width: float) = width ** (2.0 - Exponent)
        let extinction = widths |> Array.sumBy (fun width -> area width * efficiency (0.5 * float wavenumber * width))
        // Rocks lie at random, so that some are behind others.
        { Cover = 1.0 - exp (-abundance * extinction / Array.sumBy area widths)
          Wavelength = 2.0 * Pi / float wavenumber }

    /// The law was held to radar at 3.8, 23 and 68 cm. These rules keep it near that range; there are none without rocks.
    let validity (rocks: Rocks) : Rule[] =
        [| if rocks.Cover > 0.0 then
               Validity.above "wavelength in m" 0.03 rocks.Wavelength
               Validity.below "wavelength in m" 1.0 rocks.Wavelength |]

    /// The share of the rocks that a ray reaches, from the cosine of its angle off the normal.
    let private reached (cosine: float) = abs cosine / (abs cosine + Skimming)

    /// The share of a ray's power that passes the rocks, on its way down or up.
    let passing (rocks: Rocks) (cosine: float) : float = 1.0 - rocks.Cover * reached cosine

    /// Their σ⁰ before `between`, by Lommel and Seeliger's law for scatterers that shadow each other. The 2 is the
    /// most that keeps energy: over the sky this then comes to no more than they intercept. The Moon's echo asks for
    /// all of that, since it comes from buried rocks too.
    let sigma0 (rocks: Rocks) (cosI: float) (cosS: float) : float =
        if cosI > 0.0 && cosS > 0.0 then
            2.0 * rocks.Cover * (reached cosI * reached cosS) * (cosI * cosS) / (cosI + cosS)
        else
            0.0

    /// The share of that between two antennas with the vectors r and t. Needles give |r|²|t|² + |r*·t|² + |r·t|², and
    /// round rocks |r*·t|². Over two crossed receivers it is 1 at backscatter, and never more.
    let between (geometry: Bistatic) (receive: Jones) (transmit: Jones) : float =
        let project (h: Complex) (v: Complex) =
            let onto (axis: Vec3) =
                transmit.H * dot axis geometry.Hi + transmit.V * dot axis geometry.Vi
            norm (h * onto geometry.Hs + v * onto geometry.Vs)
        let gains = (norm receive.H + norm receive.V) * (norm transmit.H + norm transmit.V)
        let matched = project (conj receive.H) (conj receive.V)
        (gains + (1.0 + Round) * matched + project receive.H receive.V) / (4.0 + Round)

/// σ⁰ of ground with rocks on it. Their echo is partly unpolarised, which the two matrices of a `Sigma0` cannot hold.
[<Struct>]
type internal GroundEcho =
    {
        /// The echo of the surface between the rocks.
        OfSurface: Sigma0
        /// `RockLaw.sigma0`.
        OfRocks: float
        /// The two directions.
        Rays: Bistatic
    }

    /// The rocks' part between two polarisations.
    member echo.RocksBetween(receive: Jones, transmit: Jones) : float =
        if echo.OfRocks = 0.0 then 0.0 else echo.OfRocks * RockLaw.between echo.Rays receive transmit

    /// The whole between two polarisations, for a model that gives a matrix.
    member echo.Power(receive: Jones, transmit: Jones) : float =
        echo.OfSurface.Power(receive, transmit) + echo.RocksBetween(receive, transmit)

    /// The whole between two polarisations, or null if the model says less than is needed.
    member echo.Between(receive: Jones, transmit: Jones, needed: Polarimetry) : System.Nullable<float> =
        echo.OfSurface.Given(needed, echo.Power(receive, transmit))

    /// Backscatter between linear antennas an angle apart, averaged over their slant.
    member echo.Averaged(offset: float<deg>) : System.Nullable<float> =
        let whole = echo
        echo.OfSurface.Given(Polarimetry.Full, Sigma0.MeanOverSlants(whole.Power, offset))
