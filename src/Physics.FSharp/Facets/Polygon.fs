/// The integral of a linear phase over a flat polygon.
module Multipath.Physics.Polygon

open System.Numerics

/// The integral of exp(j q·r) over a simple polygon whose vertices run anticlockwise about the unit normal, with r
/// measured from the origin of the vertices. Only the part of q in the polygon's plane counts. It has no singular
/// direction, unlike eq. 116 of Sanchez Net (2021).
[<CompiledName "Integral">]
let integral (vertices: Vec3[]) (normal: Vec3) (q: Vec3) : Complex =
    let qt = q - normal * dot q normal
    let centre = Array.reduce (+) vertices * (1.0 / float vertices.Length)
    let corner (i: int) = vertices[i % vertices.Length] - centre
    let reach = vertices |> Array.map (fun v -> abs (dot qt (v - centre))) |> Array.max
    let edge (i: int) =
        let a = corner i
        let b = corner (i + 1)
        if reach < 1e-3 then
            // The edges cancel as qt → 0, so take the series over the triangle that each makes with the centre.
            let u = dot qt a
            let v = dot qt b
            let mean = Complex(1.0 - (u * u + u * v + v * v) / 12.0, (u + v) * (1.0 / 3.0 - (u * u + v * v) / 60.0))
            0.5 * dot (cross a b) normal * mean
        else
            let d = b - a
            let size = dot (cross qt d) normal * Special.sinc (0.5 * dot qt d) / dot qt qt
            Complex(0.0, -size) * cis (0.5 * dot qt (a + b))
    cis (dot qt centre) * (Array.init vertices.Length edge |> Array.reduce (+))

/// Corners' phases are kept this far apart, which removes the divisions by zero from `triangleWeights`. It moves a phase
/// by at most four times as much, and only where a side lies along a line of equal phase.
[<Literal>]
let internal LeastStep = 1e-3

/// The mean over a triangle of a linear amplitude times exp(jφ) is the sum of the corners' amplitudes times these
/// weights. The phase φ is linear between the corners, plus a bulge that is taken to first order about its mean.
/// `bulges` holds that at the middles of AB, BC and CA.
///
/// The mean of the linear phase alone is twice the second divided difference of exp over the corners' phases, and
/// each derivative of that by a corner's phase brings in that corner's barycentric coordinate.
[<CompiledName "TriangleWeights">]
let triangleWeights (phases: Vec3) (bulges: Vec3) : struct (Complex * Complex * Complex) =
    let near (x: float) (y: float) = abs (x - y) < LeastStep
    let second = phases.Y - phases.X
    let second = if near second 0.0 then second + 2.0 * LeastStep else second
    let apart (x: float) (step: float) =
        if near x 0.0 || near x second then phases.Z - phases.X + step else x
    let third = apart (apart (phases.Z - phases.X) (4.0 * LeastStep)) (-4.0 * LeastStep)
    let level = (bulges.X + bulges.Y + bulges.Z) / 3.0
    let ab = -1.0 / second
    let bc = 1.0 / (second - third)
    let ca = 1.0 / third
    let term (phase: float) (size: float) = 2.0 * size * cis (phases.X + level) * cis phase
    let a = term 0.0 (ab * ca)
    let b = term second (bc * ab)
    let c = term third (ca * bc)
    let bent (u: float) (v: float) toNext opposite toLast =
        let curve = toNext * u * (2.0 * u + v) + toLast * v * (2.0 * v + u) - opposite * u * v
        Complex(4.0 * (toNext * u + toLast * v), 4.0 * curve - level)
    let shared =
        a * bent ab -ca bulges.X bulges.Y bulges.Z
        + b * bent bc -ab bulges.Y bulges.Z bulges.X
        + c * bent ca -bc bulges.Z bulges.X bulges.Y
    let weight (own: Complex) (next: Complex) (last: Complex) (u: float) (v: float) =
        own + Complex.ImaginaryOne * (u * (own + next) + v * (own + last)) + shared / 3.0
    struct (weight a b c ab -ca, weight b c a bc -ab, weight c a b ca -bc)
