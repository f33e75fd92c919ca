namespace Multipath.Physics

open System

/// How the rows of a table of states are joined.
type StateFit =
    /// A row is a position and a velocity, and each of its six columns is fitted alone.
    | Lagrange = 0
    /// A row is a position and a velocity, and one polynomial on each axis meets both.
    | Hermite = 1
    /// A row is a position, its rate, a velocity and its rate, and each pair has its own polynomial.
    | SeparateHermite = 2

/// Consecutive rows of a table.
[<Struct>]
type RowRange =
    {
        /// The index of the first.
        FirstRow: int
        /// How many there are.
        RowCount: int
    }

/// A second interpolation, whose difference from the first shows the first's error.
[<Struct>]
type FitCheck =
    {
        /// Its kind.
        CheckFit: StateFit
        /// How many rows it passes through.
        CheckRows: int
    }

/// A path given as states at increasing times: which rows to join, how, and when a step between two is a gap. Step i
/// runs from row i to row i + 1.
module Tabulated =
    /// A step this many times the usual one is a hole. Steps in real files grow at most fivefold at a manoeuvre.
    [<Literal>]
    let private HoleRatio = 8.0

    /// A step this many times its neighbours has lost at least two rows.
    [<Literal>]
    let private SuspectRatio = 2.5

    /// The steps on each side that set the local pace. Their median passes over two more holes.
    [<Literal>]
    let private Neighbours = 5

    /// How many rows more than an interpolation its check may use.
    [<Literal>]
    let ExtraRows = 2

    /// A long step is a gap if its doubt is this many times what passes without remark.
    [<Literal>]
    let DoubtOfGap = 10.0

    /// How many numbers a row holds.
    [<CompiledName "RowWidth">]
    let rowWidth (fit: StateFit) : int = if fit = StateFit.SeparateHermite then 12 else 6

    /// The state at a time, in the rows' unit of length, from the polynomials through all the rows given.
    [<CompiledName "Interpolate">]
    let interpolate (fit: StateFit) (times: float[]) (rows: float[]) (et: float) : State =
        let nodes = times |> Array.map (fun time -> time - et)
        let column (index: int) =
            Array.init nodes.Length (fun row -> rows[rowWidth fit * row + index])
        let lagrange (index: int) = Interpolation.lagrange nodes (column index) 0.0
        let hermite (index: int) =
            Interpolation.hermite nodes (column index) (column (index + 3)) 0.0
        let values (struct (position: float, _: float)) (struct (velocity: float, _: float)) =
            struct (position, velocity)
        match fit with
        | StateFit.Hermite -> State.OfAxes hermite
        | StateFit.SeparateHermite -> State.OfAxes(fun axis -> values (hermite axis) (hermite (axis + 6)))
        | _ -> State.OfAxes(fun axis -> values (lagrange axis) (lagrange (axis + 3)))

    /// The last row that is not after a time, or the first row if all are.
    [<CompiledName "RowAt">]
    let rowAt (times: float[]) (et: float) : int =
        let found = Array.BinarySearch(times, et)
        if found >= 0 then found else max 0 (~~~found - 1)

    /// The `size` rows about a time: centred on its step if `size` is even, and else on the nearest row. They may
    /// overhang the table.
    [<CompiledName "Centred">]
    let centred (times: float[]) (size: int) (et: float) : RowRange =
        let step = max 0 (min (rowAt times et) (times.Length - 2))
        let nextIsNearer = step + 1 < times.Length && times[step + 1] - et < et - times[step]
        let middle = if size % 2 = 0 || nextIsNearer then step + 1 else step
        { FirstRow = middle - size / 2; RowCount = size }

    /// A window less the rows that overhang its bounds, as SPK types 18 and 19 have it.
    [<CompiledName "CutTo">]
    let cutTo (bounds: RowRange) (window: RowRange) : RowRange =
        let first = max window.FirstRow bounds.FirstRow
        let beyond = min (window.FirstRow + window.RowCount) (bounds.FirstRow + bounds.RowCount)
        { FirstRow = first; RowCount = beyond - first }

    /// A window moved to lie within its bounds, and cut only if they are the narrower.
    [<CompiledName "MovedInto">]
    let movedInto (bounds: RowRange) (window: RowRange) : RowRange =
        let count = min window.RowCount bounds.RowCount
        let latest = bounds.FirstRow + bounds.RowCount - count
        { FirstRow = Math.Clamp(window.FirstRow, bounds.FirstRow, latest); RowCount = count }

    /// The lengths, in order of size, of those steps from `first` to `last` that the table has.
    let private sortedSteps (times: float[]) (first: int) (last: int) =
        let start = max first 0
        let count = max 0 (min last (times.Length - 2) - start + 1)
        let steps = Array.init count (fun i -> times[start + i + 1] - times[start + i])
        Array.Sort steps
        steps

    /// The median step of a table, or the longer of two medians; zero if it has one row.
    [<CompiledName "UsualStep">]
    let usualStep (times: float[]) : float =
        let steps = sortedSteps times 0 times.Length
        if steps.Length = 0 then 0.0 else steps[steps.Length / 2]

    /// The median step on whichever side of a step is the slower, so that a lasting change of pace is no hole.
    let private localStep (times: float[]) (step: int) =
        let median (steps: float[]) =
            if steps.Length = 0 then 0.0 else steps[(steps.Length - 1) / 2]
        let before = median (sortedSteps times (step - Neighbours) (step - 1))
        let after = median (sortedSteps times (step + 1) (step + Neighbours))
        max before after

    /// Whether a step is so much longer than its neighbours, and than the table's `usual` step, that it is a gap
    /// however smooth the path may be.
    [<CompiledName "IsHole">]
    let isHole (times: float[]) (usual: float) (step: int) : bool =
        let length = times[step + 1] - times[step]
        length > HoleRatio * usual && length > HoleRatio * localStep times step

    /// Whether a step is long enough to be a gap if the rows about it do not settle the path within it.
    [<CompiledName "IsSuspect">]
    let isSuspect (times: float[]) (usual: float) (step: int) : bool =
        let length = times[step + 1] - times[step]
        times.Length > 2 && (length > HoleRatio * usual || length > SuspectRatio * localStep times step)

    /// How to check an interpolation through `used` of the `available` rows. Lagrange's is checked by Hermite's of a
    /// higher degree, since only the velocities show whole orbits passing between two rows. Hermite's is checked
    /// through one more row, which shows a jump that two more would split evenly; or one fewer if there is none.
    [<CompiledName "CheckOf">]
    let checkOf (fit: StateFit) (used: int) (available: int) : FitCheck =
        if fit = StateFit.Lagrange then { CheckFit = StateFit.Hermite; CheckRows = used / 2 + ExtraRows }
        elif used < available then { CheckFit = fit; CheckRows = used + 1 }
        else { CheckFit = fit; CheckRows = max 2 (used - 1) }

    /// How far two estimates of a position in metres differ, over what may pass without remark: 100 m, which turns a
    /// low orbiter's direction by up to 0.06°, or a millionth of the distance from the centre if that is more.
    [<CompiledName "Doubt">]
    let doubt (one: Vec3) (other: Vec3) : float = (one - other).Length / max 100.0 (1e-6 * one.Length)
