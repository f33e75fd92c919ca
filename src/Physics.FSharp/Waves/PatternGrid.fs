namespace Multipath.Physics

open System
open System.Collections.Immutable

/// An antenna pattern sampled on a sphere. Values lie ring by ring: φ runs fastest.
type PatternGrid<'T> =
    {
        /// Angles from the grid's pole in radians, rising; at least two.
        Theta: ImmutableArray<float>
        /// Angles about the pole in radians, rising within [0, 2π). One angle means a symmetric pattern.
        Phi: ImmutableArray<float>
        /// One value for each pair.
        Values: ImmutableArray<'T>
    }

    /// The sum of `f value weight` over the four samples around a unit vector whose third axis is the grid's pole.
    /// Outside the grid's range of θ it is `zero`.
    member internal grid.Blend(d: Vec3, zero: 'S, add: 'S -> 'T -> float -> 'S) : 'S =
        let below (axis: ImmutableArray<float>) (x: float) =
            let found = ImmutableArray.BinarySearch(axis, x)
            if found >= 0 then found else ~~~found - 1
        let theta = acos (clamp -1.0 1.0 d.Z)
        let phi = (atan2 d.Y d.X + Math.Tau) % Math.Tau
        let rings, count = grid.Theta.Length, grid.Phi.Length
        if theta < grid.Theta[0] - 1e-9 || theta > grid.Theta[rings - 1] + 1e-9 then
            zero
        else
            let ring = Math.Clamp(below grid.Theta theta, 0, rings - 2)
            let u = (theta - grid.Theta[ring]) / (grid.Theta[ring + 1] - grid.Theta[ring])
            let first = (below grid.Phi phi + count) % count
            let next = (first + 1) % count
            let past (angle: float) = (angle - grid.Phi[first] + Math.Tau) % Math.Tau
            let w = if count = 1 then 0.0 else past phi / past grid.Phi[next]
            let along sum row weight =
                let sum = add sum grid.Values[row * count + first] (weight * (1.0 - w))
                add sum grid.Values[row * count + next] (weight * w)
            along (along zero ring (1.0 - u)) (ring + 1) u

/// A sample of a pattern without phase, as square roots of gains over isotropic.
[<Struct>]
type GainSample =
    {
        /// In the antenna's own polarisation.
        Co: float
        /// In the orthogonal one.
        Cross: float
    }
