/// The vector twin of `Polygon.triangleWeights`: the integral over a triangle of a linear amplitude times exp(jφ).
///
/// With φ linear, and φa, φb and φc at the corners, the integral of exp(jφ) is 2 area Σ exp(jφa) / ((φa − φb)(φc − φa)),
/// summed round the corners. A derivative of that by φa brings j times A's barycentric coordinate under the integral.
/// So first derivatives give the linear amplitude, and mixed second ones give the bulge of φ along each side.
[<System.Runtime.CompilerServices.SkipLocalsInit>]
module internal Multipath.Physics.LaneTriangle

open System.Numerics
open System.Runtime.CompilerServices
open Multipath.Physics.Lanes

/// What is known at one corner of a triangle.
[<Struct; NoComparison; NoEquality>]
type Corner =
    {
        /// Where it is.
        Point: Lane3
        /// Its weight times its window.
        Weight: Lane
        /// The amplitude from a square metre, without the phase of its path.
        Amplitude: LaneComplex
        /// ks − ki.
        Q: Lane3
        /// The excess path in metres.
        Path: Lane
        /// The Doppler shift in hertz.
        Rate: Lane
    }

/// The unit normal and twice the area. A triangle of no area gets a normal of zero, not NaN.
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
let orientation (a: inref<Lane3>) (b: inref<Lane3>) (c: inref<Lane3>) : struct (Lane3 * Lane) =
    let doubled = cross3 (b -. a) (c -. a)
    let twiceArea = root (dot3 doubled doubled + all 1e-300)
    struct (doubled *. (all 1.0 / twiceArea), twiceArea)

/// The phase's departure from linear at the middle of a side. A parabola's sag is an eighth of the change in its slope
/// times its span.
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
let bulge (from: inref<Corner>) (onto: inref<Corner>) (k: Lane) : Lane =
    dot3 (from.Q -. onto.Q) (onto.Point -. from.Point) * (k * all 0.125)

/// The weights of the three corners' amplitudes in the integral.
[<MethodImpl(MethodImplOptions.NoInlining)>]
let weights
    (a: inref<Corner>)
    (b: inref<Corner>)
    (c: inref<Corner>)
    (k: Lane)
    (twiceArea: Lane)
    : struct (LaneComplex * LaneComplex * LaneComplex) =
    let bulges = { U = bulge &a &b k; V = bulge &b &c k; W = bulge &c &a k }
    // 1. The phases of B and C from A's, moved apart where two nearly meet, since their differences will divide.
    let step = all Polygon.LeastStep
    let inline near (x: Lane) (y: Lane) = less (Vector.Abs(x - y)) step
    let start = -(k * a.Path)
    let given = -(k * b.Path) - start
    let second = choose (near given Lane.Zero) (given + step + step) given
    let last = -(k * c.Path) - start
    let inline apart (x: Lane) (shift: float) =
        choose (near x Lane.Zero ||| near x second) (last + step * all shift) x
    let third = apart (apart last 4.0) -4.0
    // 2. Each corner's phasor. The mean of the bulge goes into the phase exactly, and only the rest is taken as small.
    let level = (bulges.U + bulges.V + bulges.W) * all (1.0 / 3.0)
    let common = turn (start + level)
    let turnedSecond = turn second
    let turnedThird = turn third
    // 3. 1/(φa − φb), 1/(φb − φc) and 1/(φc − φa), from one division.
    let each = all 1.0 / (second * third * (second - third))
    let ab = each * third * (third - second)
    let bc = each * second * third
    let ca = each * second * (second - third)
    // 4. The three terms of the integral of the linear phase alone.
    let x = scaled common (ab * ca * twiceArea)
    let y = scaled (times common turnedSecond) (bc * ab * twiceArea)
    let z = scaled (times common turnedThird) (ca * bc * twiceArea)
    // 5. The bulge to first order, from each term's second derivatives. The corners share it equally.
    let inline bent (u: Lane) (v: Lane) (toNext: Lane) (opposite: Lane) (toLast: Lane) =
        let curve = fused (toNext * u) (u + u + v) (toLast * v * (v + v + u)) - opposite * u * v
        { Real = all 4.0 * fused toNext u (toLast * v); Imaginary = all 4.0 * curve - level }
    let fromA = times x (bent ab -ca bulges.U bulges.V bulges.W)
    let fromB = times y (bent bc -ab bulges.V bulges.W bulges.U)
    let fromC = times z (bent ca -bc bulges.W bulges.U bulges.V)
    let shared = scaled (plus fromA (plus fromB fromC)) (all (1.0 / 3.0))
    // 6. A corner's weight: −j times the derivative of the three terms by its phase, and its share of the bulge.
    let inline weight (own: LaneComplex) (next: LaneComplex) (previous: LaneComplex) (u: Lane) (v: Lane) =
        let slope = plus (scaled (plus own next) u) (scaled (plus own previous) v)
        { Real = own.Real + shared.Real - slope.Imaginary
          Imaginary = own.Imaginary + shared.Imaginary + slope.Real }
    struct (weight x y z ab -ca, weight y z x bc -ab, weight z x y ca -bc)
