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

    /// `co` times this polarisation plus `cross` times its orthogonal, in quadrature. Circular becomes an ellipse with
    /// its long axis along h or v, and linear an ellipse about the same line.
    member p.Mix(co: float, cross: float) : Jones =
        let other, leak = p.Orthogonal(), Complex(0.0, -cross)
        { H = p.H * co + other.H * leak; V = p.V * co + other.V * leak }

    /// A real antenna's version of this polarisation, whose orthogonal part is `rejection` weaker. Power is kept.
    member p.WithRejection(rejection: float<dB>) : Jones =
        let leak = Units.ratio -rejection
        p.Mix(sqrt (1.0 / (1.0 + leak)), sqrt (leak / (1.0 + leak)))

    /// This circular or linear polarisation made elliptical, with the given ratio of the axes.
    member p.WithAxialRatio(axialRatio: float<dB>) : Jones =
        let r = sqrt (Units.ratio axialRatio)
        let circular = abs (p.H * conj p.V).Imaginary > 0.25
        p.WithRejection(if circular then Units.decibels (square ((r + 1.0) / (r - 1.0))) else axialRatio)

    /// The field vector, given the basis.
    member p.Field(h: Vec3, v: Vec3) : ComplexVec3 = ComplexVec3.Along(h, p.H) + ComplexVec3.Along(v, p.V)
