/// The vector twin of `Polygon.triangleWeights`.
module internal Multipath.Physics.LaneTriangle

open System.Numerics
open System.Runtime.CompilerServices
open Multipath.Physics.Lanes

/// What is known at one corner of a triangle.
[<Struct; NoComparison; NoEquality>]
type Corner = { Amplitude: LaneComplex; Q: Lane3; Path: Lane; Rate: Lane }

/// Each corner's part of the integral.
[<MethodImpl(MethodImplOptions.NoInlining)>]
let integrate
    (a: inref<Corner>)
    (b: inref<Corner>)
    (c: inref<Corner>)
    (k: Lane)
    (bulges: inref<Lane3>)
    (twiceArea: Lane)
    : struct (LaneComplex * LaneComplex * LaneComplex) =
    let step = all Polygon.LeastStep
    let inline near (x: Lane) (y: Lane) = less (Vector.Abs(x - y)) step
    let start = -(k * a.Path)
    let given = -(k * b.Path) - start
    let second = choose (near given Lane.Zero) (given + step + step) given
    let last = -(k * c.Path) - start
    let inline apart (x: Lane) (shift: float) =
        choose (near x Lane.Zero ||| near x second) (last + step * all shift) x
    let third = apart (apart last 4.0) -4.0
    let level = (bulges.U + bulges.V + bulges.W) * all (1.0 / 3.0)
    let common = turn (start + level)
    let turnedSecond = turn second
    let turnedThird = turn third
    let each = all 1.0 / (second * third * (second - third))
    let ab = each * third * (third - second)
    let bc = each * second * third
    let ca = each * second * (second - third)
    let x = scaled common (ab * ca * twiceArea)
    let y = scaled (times common turnedSecond) (bc * ab * twiceArea)
    let z = scaled (times common turnedThird) (ca * bc * twiceArea)
    let inline bent (u: Lane) (v: Lane) (toNext: Lane) (opposite: Lane) (toLast: Lane) =
        let curve = fused (toNext * u) (u + u + v) (toLast * v * (v + v + u)) - opposite * u * v
        { Real = all 4.0 * fused toNext u (toLast * v); Imaginary = all 4.0 * curve - level }
    let fromA = times x (bent ab -ca bulges.U bulges.V bulges.W)
    let fromB = times y (bent bc -ab bulges.V bulges.W bulges.U)
    let fromC = times z (bent ca -bc bulges.W bulges.U bulges.V)
    let shared = scaled (plus fromA (plus fromB fromC)) (all (1.0 / 3.0))
    let inline weight (own: LaneComplex) (next: LaneComplex) (previous: LaneComplex) (u: Lane) (v: Lane) =
        let slope = plus (scaled (plus own next) u) (scaled (plus own previous) v)
        { Real = own.Real + shared.Real - slope.Imaginary
          Imaginary = own.Imaginary + shared.Imaginary + slope.Real }
    let inA = times a.Amplitude (weight x y z ab -ca)
    let inB = times b.Amplitude (weight y z x bc -ab)
    let inC = times c.Amplitude (weight z x y ca -bc)
    struct (inA, inB, inC)
