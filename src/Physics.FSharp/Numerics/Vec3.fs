namespace Multipath.Physics

open System.Numerics
open System.Runtime.CompilerServices

/// A real vector of three components.
[<Struct>]
type Vec3 =
    {
        /// The first component; east in a local frame.
        X: float
        /// The second component; north in a local frame.
        Y: float
        /// The third component; up in a local frame.
        Z: float
    }

    /// The zero vector.
    static member Zero: Vec3 = { X = 0.0; Y = 0.0; Z = 0.0 }

    /// The third axis.
    static member UnitZ: Vec3 = { X = 0.0; Y = 0.0; Z = 1.0 }

    /// The sum.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    static member inline (+)(a: Vec3, b: Vec3) : Vec3 = { X = a.X + b.X; Y = a.Y + b.Y; Z = a.Z + b.Z }

    /// The difference.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    static member inline (-)(a: Vec3, b: Vec3) : Vec3 = { X = a.X - b.X; Y = a.Y - b.Y; Z = a.Z - b.Z }

    /// The opposite.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    static member inline (~-)(a: Vec3) : Vec3 = { X = -a.X; Y = -a.Y; Z = -a.Z }

    /// A multiple.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    static member inline (*)(a: Vec3, s: float) : Vec3 = { X = a.X * s; Y = a.Y * s; Z = a.Z * s }

    /// The scalar product.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member inline a.Dot(b: Vec3) : float = a.X * b.X + a.Y * b.Y + a.Z * b.Z

    /// The vector product.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member inline a.Cross(b: Vec3) : Vec3 =
        { X = a.Y * b.Z - a.Z * b.Y; Y = a.Z * b.X - a.X * b.Z; Z = a.X * b.Y - a.Y * b.X }

    /// The length.
    member inline a.Length: float = sqrt (a.Dot a)

    /// The vector of length one in the same direction.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member inline a.Unit() : Vec3 = a * (1.0 / a.Length)

    /// A unit vector perpendicular to this one and to `other`. Where the two are parallel, any perpendicular.
    member a.Normal(other: Vec3) : Vec3 =
        let product = a.Cross other
        if product.Dot product > 1e-24 * a.Dot a * other.Dot other then product.Unit()
        elif abs a.X < 0.5 * a.Length then a.Cross({ X = 1.0; Y = 0.0; Z = 0.0 }).Unit()
        else a.Cross({ X = 0.0; Y = 1.0; Z = 0.0 }).Unit()

/// A complex vector of three components, such as a field. Its products never conjugate.
[<Struct>]
type ComplexVec3 =
    {
        /// The real part.
        Re: Vec3
        /// The imaginary part.
        Im: Vec3
    }

    /// A real vector times a complex number.
    static member inline Along(v: Vec3, c: Complex) : ComplexVec3 = { Re = v * c.Real; Im = v * c.Imaginary }

    /// The sum.
    static member inline (+)(a: ComplexVec3, b: ComplexVec3) : ComplexVec3 = { Re = a.Re + b.Re; Im = a.Im + b.Im }

    /// A real multiple.
    static member inline (*)(a: ComplexVec3, s: float) : ComplexVec3 = { Re = a.Re * s; Im = a.Im * s }

    /// The component along a real vector.
    member inline a.Dot(b: Vec3) : Complex = Complex(a.Re.Dot b, a.Im.Dot b)

    /// The complex conjugate.
    member inline a.Conjugate() : ComplexVec3 = { Re = a.Re; Im = -a.Im }

    /// The squared magnitude.
    member inline a.Power: float = a.Re.Dot a.Re + a.Im.Dot a.Im

/// Short names for the formulas of this library.
[<AutoOpen>]
module internal Algebra =
    let vec (x: float) (y: float) (z: float) : Vec3 = { X = x; Y = y; Z = z }
    let inline dot (a: Vec3) (b: Vec3) : float = a.Dot b
    let inline cross (a: Vec3) (b: Vec3) : Vec3 = a.Cross b
    let inline square (x: float) : float = x * x
    let inline norm (c: Complex) : float = c.Real * c.Real + c.Imaginary * c.Imaginary
    let inline real (x: float) : Complex = Complex(x, 0.0)
    let inline conj (c: Complex) : Complex = Complex(c.Real, -c.Imaginary)

    let inline cis (phase: float) : Complex =
        let struct (sine, cosine) = System.Math.SinCos phase
        Complex(cosine, sine)

    let inline clamp (low: float) (high: float) (x: float) : float =
        if x < low then low
        elif x > high then high
        else x

    /// Re(a conj b).
    let inline overlap (a: Complex) (b: Complex) : float = a.Real * b.Real + a.Imaginary * b.Imaginary

    [<Literal>]
    let Pi = 3.141592653589793

    [<Literal>]
    let Degree = 0.017453292519943295
