/// The vector twin of `Polygon.triangleMean`.
module internal Multipath.Physics.LaneTriangle

open System.Numerics
open System.Runtime.CompilerServices
open Multipath.Physics.Lanes

/// What is known at one corner of a triangle.
[<Struct; NoComparison; NoEquality>]
type Corner = { Amplitude: LaneComplex; Q: Lane3; Path: Lane; Rate: Lane }

[<MethodImpl(MethodImplOptions.NoInlining)>]
let mean (a: inref<Corner>) (b: inref<Corner>) (c: inref<Corner>) (k: Lane) (bulges: inref<Lane3>) : LaneComplex =
    let step = all Polygon.LeastStep
    let inline near (x: Lane) (y: Lane) = less (Vector.Abs(x - y)) step
    let start = -(k * a.Path)
    let given = -(k * b.Path) - start
    let second = choose (near given Lane.Zero) (given + step + step) given
    let last = -(k * c.Path) - start
    let inline apart (x: Lane) (shift: float) =
        choose (near x Lane.Zero ||| near x second) (last + step * all shift) x
    let third = apart (apart last 4.0) -4.0
    let meanRe = (a.Amplitude.Real + b.Amplitude.Real + c.Amplitude.Real) * all (1.0 / 3.0)
    let meanIm = (a.Amplitude.Imaginary + b.Amplitude.Imaginary + c.Amplitude.Imaginary) * all (1.0 / 3.0)
    let level = (bulges.U + bulges.V + bulges.W) * all (1.0 / 3.0)
    let inline corner
        (own: LaneComplex)
        (next: LaneComplex)
        (last: LaneComplex)
        (u: Lane)
        (v: Lane)
        toNext
        opposite
        toLast
        =
        let first: Lane = toNext * u
        let other: Lane = toLast * v
        let lean = all 4.0 * (first + other)
        let curve = all 4.0 * (fused first (u + u + v) (other * (v + v + u)) - opposite * u * v) - level
        let re = fused u (next.Imaginary - own.Imaginary) (fused v (last.Imaginary - own.Imaginary) own.Real)
        let im = fused u (own.Real - next.Real) (fused v (own.Real - last.Real) own.Imaginary)
        let scale = all -2.0 * u * v
        { Real = scale * (fused meanRe lean re - meanIm * curve)
          Imaginary = scale * fused meanRe curve (fused meanIm lean im) }
    let turnedSecond = turn second
    let turnedThird = turn third
    let common = turn (start + level)
    let each = all 1.0 / (second * third * (second - third))
    let ab = each * third * (third - second)
    let bc = each * second * third
    let ca = each * second * (second - third)
    let x = corner a.Amplitude b.Amplitude c.Amplitude ab -ca bulges.U bulges.V bulges.W
    let y = times turnedSecond (corner b.Amplitude c.Amplitude a.Amplitude bc -ab bulges.V bulges.W bulges.U)
    let z = times turnedThird (corner c.Amplitude a.Amplitude b.Amplitude ca -bc bulges.W bulges.U bulges.V)
    times common { Real = x.Real + y.Real + z.Real; Imaginary = x.Imaginary + y.Imaginary + z.Imaginary }
