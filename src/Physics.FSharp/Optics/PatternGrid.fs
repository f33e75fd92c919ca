namespace Multipath.Physics

open System
open System.Collections.Immutable
open System.Numerics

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

    /// Whether the grid lies in one plane through its pole: half a cut, or both halves.
    member grid.IsCut: bool =
        // Files give angles to a hundredth of a degree.
        grid.Phi.Length = 1 || (grid.Phi.Length = 2 && abs (grid.Phi[1] - grid.Phi[0] - Pi) < 0.02 * Degree)

    /// The sample on a ring at one of the angles about the pole.
    member internal grid.At(ring: int, column: int) : 'T = grid.Values[ring * grid.Phi.Length + column]

/// Where a direction lies among four samples of a grid.
[<Struct>]
type internal PatternCell =
    {
        /// The ring on the side of the pole.
        Ring: int
        /// The share of the way to the next ring.
        Outward: float
        /// The column before the direction.
        Column: int
        /// The column after it, which is the first one again across the seam.
        NextColumn: int
        /// The share of the way from the one to the other.
        Onward: float
    }

/// Finding and weighing the samples round a direction.
module internal PatternCell =
    /// Radians by which rounding may carry a direction past the grid's first or last ring.
    [<Literal>]
    let private Rounding = 1e-9

    let private below (axis: ImmutableArray<float>) (angle: float) =
        let found = ImmutableArray.BinarySearch(axis, angle)
        if found >= 0 then found else ~~~found - 1

    /// The ring at or before an angle from the pole, short of the last ring.
    let ringOf (grid: PatternGrid<'T>) (theta: float) : int =
        Math.Clamp(below grid.Theta theta, 0, grid.Theta.Length - 2)

    /// The cell of a unit vector whose third axis is the grid's pole. There is none outside the grid's range of θ.
    let locate (grid: PatternGrid<'T>) (d: Vec3) : PatternCell voption =
        let theta = acos (clamp -1.0 1.0 d.Z)
        if theta < grid.Theta[0] - Rounding || theta > grid.Theta[grid.Theta.Length - 1] + Rounding then
            ValueNone
        else
            let phi = (atan2 d.Y d.X + Math.Tau) % Math.Tau
            let columns = grid.Phi.Length
            let ring = ringOf grid theta
            let column = (below grid.Phi phi + columns) % columns
            let next = (column + 1) % columns
            let past (angle: float) = (angle - grid.Phi[column] + Math.Tau) % Math.Tau
            ValueSome
                { Ring = ring
                  Outward = (theta - grid.Theta[ring]) / (grid.Theta[ring + 1] - grid.Theta[ring])
                  Column = column
                  NextColumn = next
                  Onward = if columns = 1 then 0.0 else past phi / past grid.Phi[next] }

    /// The sum over the cell's corners of `weighed ring column weight`, whose weights are bilinear and add up to one.
    let inline sum (cell: PatternCell) ([<InlineIfLambda>] weighed: int -> int -> float -> ^Value) : ^Value =
        let inline along (ring: int) (weight: float) : ^Value =
            weighed ring cell.Column (weight * (1.0 - cell.Onward))
            + weighed ring cell.NextColumn (weight * cell.Onward)
        along cell.Ring (1.0 - cell.Outward) + along (cell.Ring + 1) cell.Outward

/// A sample of a pattern without phase, as square roots of gains over isotropic.
[<Struct>]
type GainSample =
    {
        /// In the antenna's own polarisation.
        Co: float
        /// In the orthogonal one.
        Cross: float
    }

/// A sample of a pattern with phase, as complex square roots of gains over isotropic. Time goes as exp(+jωt).
[<Struct>]
type PhasedSample =
    {
        /// In the antenna's own polarisation.
        CoPolar: Complex
        /// In the orthogonal one.
        CrossPolar: Complex
    }
