namespace Multipath.Physics

open System.Numerics

/// A polarisation in the basis of a direction d: h = z × d / |z × d| and v = h × d, with z the vertical.
[<Struct>]
type Jones =
    {
        /// The component along h.
        H: Complex
        /// The component along v.
        V: Complex
    }

    /// Horizontal.
    static member Horizontal: Jones = { H = Complex.One; V = Complex.Zero }

    /// Vertical.
    static member Vertical: Jones = { H = Complex.Zero; V = Complex.One }

    /// Right-hand circular, (h + jv)/√2.
    static member RightCircular: Jones = { H = real (sqrt 0.5); V = Complex(0.0, sqrt 0.5) }

    /// Left-hand circular, (h − jv)/√2.
    static member LeftCircular: Jones = { H = real (sqrt 0.5); V = Complex(0.0, -sqrt 0.5) }

    /// Linear, at an angle from v toward h (Barrick and Peake, 1967, eq. 29).
    static member Slant(angle: float<deg>) : Jones =
        { H = real (sin (Units.radians angle)); V = real (cos (Units.radians angle)) }

    /// The polarisation that this one does not receive.
    member p.Orthogonal() : Jones = { H = -conj p.V; V = conj p.H }

    /// `co` times this polarisation plus `cross` times its orthogonal, in quadrature. Either hand of circular becomes an
    /// ellipse with its long axis along h, and linear an ellipse about the same line.
    member p.Mix(co: float, cross: float) : Jones =
        let other = p.Orthogonal()
        // The two hands are mirror images, and so are their ellipses.
        let leak = Complex(0.0, (if p.Hand < 0 then cross else -cross))
        { H = p.H * co + other.H * leak; V = p.V * co + other.V * leak }

    /// A real antenna's version of this polarisation, whose orthogonal part is `rejection` weaker. Power is kept.
    member p.WithRejection(rejection: float<dB>) : Jones =
        let leak = Units.ratio -rejection
        p.Mix(sqrt (1.0 / (1.0 + leak)), sqrt (leak / (1.0 + leak)))

    /// This circular or linear polarisation made elliptical, with the given ratio of the axes.
    member p.WithAxialRatio(axialRatio: float<dB>) : Jones =
        let r = sqrt (Units.ratio axialRatio)
        // The product is ½ for circular and 0 for linear.
        let circular = abs (p.H * conj p.V).Imaginary > 0.25
        p.WithRejection(if circular then Units.decibels (square ((r + 1.0) / (r - 1.0))) else axialRatio)

    /// This polarisation turned about the direction of travel, from v toward h.
    member internal p.Turned(angle: float<deg>) : Jones =
        let struct (sine, cosine) = System.Math.SinCos(Units.radians angle)
        { H = p.H * cosine + p.V * sine; V = p.V * cosine - p.H * sine }

    /// The field vector, given the basis.
    member p.Field(h: Vec3, v: Vec3) : ComplexVec3 = ComplexVec3.Along(h, p.H) + ComplexVec3.Along(v, p.V)

    /// The squared magnitude.
    member internal p.Power: float = norm p.H + norm p.V

    /// Both components times a complex number.
    member internal p.Times(factor: Complex) : Jones = { H = p.H * factor; V = p.V * factor }

    /// 1 if it is nearer right-hand circular than linear, −1 if nearer left-hand, and otherwise 0.
    member internal p.Hand: int =
        // Stokes's fourth parameter is the sine of the latitude on Poincaré's sphere, and half way is 45°.
        let circularPower = 2.0 * (p.V * conj p.H).Imaginary
        if abs circularPower > sqrt 0.5 * p.Power then sign circularPower else 0

    /// The orthogonal polarisation, with the phase that pattern files measure the cross-polar part from: h for v, v for
    /// h, and ∓45° for ±45°. Equal parts of the two hands, in phase, add up to v.
    member internal p.CrossPolar() : Jones =
        let other = p.Orthogonal()
        if p.Hand <> 0 then other.Times(Complex(0.0, float p.Hand))
        // The larger component is made positive. The small excess lets v settle the tie at 45°.
        elif other.H.Real + (1.0 + 1e-9) * other.V.Real < 0.0 then other.Times(real -1.0)
        else other
