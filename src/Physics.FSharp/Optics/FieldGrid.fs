/// Tables of far-field vectors: the field between their samples, and round the axis from a few cuts or from one.
module Multipath.Physics.FieldGrid

open System
open System.Collections.Immutable
open System.Numerics

let internal levels (grid: PatternGrid<ComplexVec3>) : AxisLevels =
    PatternAxis.levels (fun (e: ComplexVec3) -> e.Power) grid

let private components (grid: PatternGrid<ComplexVec3>) (ring: int) (column: int) =
    PatternAxis.components grid.Theta[ring] grid.Phi[column] (grid.At(ring, column))

/// Size is interpolated apart from direction and phase: turning phase between samples must not lose gain.
let private resized (size: float) (e: ComplexVec3) = if e.Power = 0.0 then e else e * (size / sqrt e.Power)

/// −1 if the two halves of a cut have opposite components along θ and φ, as a beam's have, and 1 if they have the same,
/// as a dipole's have. A few rings between the poles are enough to tell.
let private parity (grid: PatternGrid<ComplexVec3>) =
    let agreement (sixth: int) =
        let ring = sixth * grid.Theta.Length / 6
        let inline halfTurned (v: Vec3) = vec -v.X -v.Y v.Z
        let first = grid.At(ring, 0)
        let second = grid.At(ring, 1)
        dot first.Re (halfTurned second.Re) + dot first.Im (halfTurned second.Im)
    if agreement 1 + agreement 2 + agreement 3 + agreement 4 < 0.0 then -1.0 else 1.0

/// How a single cut goes round its axis: by the same rules as a table of gains with its polarisation.
let private carryOfCut (grid: PatternGrid<ComplexVec3>) (aimed: bool) =
    let axis = levels grid
    let hand = if axis.Shape.IsDoughnut then 0 else (components grid 0 0).Hand
    if hand = 0 then
        (if aimed then Carry.Ludwig else Carry.Turned 0)
    elif aimed || axis.FiresAhead || (components grid (grid.Theta.Length - 1) 0).Hand <> hand then
        Carry.Turned hand
    else
        Carry.Turned 0

/// The direction and phase of a single cut's field along a unit vector. Two halves are turned toward each other.
let private turnedCut (grid: PatternGrid<ComplexVec3>) (aimed: bool) (cell: PatternCell) (d: Vec3) =
    let sign = if grid.Phi.Length = 2 then parity grid else 1.0
    let turn = PatternAxis.turnOf d
    let inline turned (ring: int) (column: int) =
        // The halves share one sample on a pole.
        let onPole = grid.Theta[ring] = 0.0 || grid.Theta[ring] >= Pi
        if column = 0 || onPole then components grid ring 0 else (components grid ring 1).Times(real sign)
    let inCut =
        { H = PatternCell.sum cell (fun ring column weight -> (turned ring column).H * weight)
          V = PatternCell.sum cell (fun ring column weight -> (turned ring column).V * weight) }
    PatternAxis.field d turn ((carryOfCut grid aimed).Apply(turn * cis -grid.Phi[0], inCut))

/// The field along a unit vector in the grid's frame. `aimed` says that the pole is a boresight that looks at something,
/// and not a mast's axis, which matters to a single cut alone.
let internal field (grid: PatternGrid<ComplexVec3>) (aimed: bool) (d: Vec3) : ComplexVec3 =
    match PatternCell.locate grid d with
    | ValueNone -> PatternAxis.nothing
    | ValueSome cell ->
        let size = PatternCell.sum cell (fun ring column weight -> sqrt (grid.At(ring, column).Power) * weight)
        if grid.IsCut then
            resized size (turnedCut grid aimed cell d)
        else
            let mean: ComplexVec3 = PatternCell.sum cell (fun ring column weight -> grid.At(ring, column) * weight)
            resized size (mean + ComplexVec3.Along(d, -mean.Dot d))

/// Whether the field on the axis is linear and no null. Such an antenna cannot be the same all round.
[<CompiledName "IsLinearOnAxis">]
let isLinearOnAxis (grid: PatternGrid<ComplexVec3>) : bool =
    not (levels grid).Shape.IsDoughnut && (components grid 0 0).Hand = 0

/// The angle from a column to the next, across the seam for the last.
let private gapAfter (grid: PatternGrid<ComplexVec3>) (column: int) =
    (grid.Phi[(column + 1) % grid.Phi.Length] - grid.Phi[column] + Math.Tau) % Math.Tau

/// The carry that best foretells each cut from the one before, if it is clearly better than keeping the vector fixed.
let private bestCarry (grid: PatternGrid<ComplexVec3>) =
    let misfit (foretell: int -> int -> int -> Jones) =
        Seq.init grid.Values.Length (fun index ->
            let ring = index / grid.Phi.Length
            let column = index % grid.Phi.Length
            let next = (column + 1) % grid.Phi.Length
            let foretold = foretell ring column next
            let found = components grid ring next
            norm (foretold.H - found.H) + norm (foretold.V - found.V))
        |> Seq.sum
    let carried (carry: Carry) =
        misfit (fun ring column _ -> carry.Apply(cis (gapAfter grid column), components grid ring column))
    let kept =
        misfit (fun ring column next -> PatternAxis.components grid.Theta[ring] grid.Phi[next] (grid.At(ring, column)))
    let best = [ Carry.Turned 0; Carry.Turned 1; Carry.Turned -1; Carry.Ludwig ] |> List.minBy carried
    // Clearly better is half the error in amplitude.
    if carried best < 0.25 * kept then Some best else None

/// Between cuts this close, the mean of two vectors has a cross-polar error under −45 dB.
let private closeCuts = 5.0 * Degree

/// The most samples that filling in may make: 12 MB, or cuts with a step of 0.05°.
[<Literal>]
let private MostFilled = 260_000

/// The grid with more cuts between those that are far apart, such as an E-plane and an H-plane. The plain mean of their
/// vectors would spoil the polarisation half way, so each is first carried there in the way that the cuts themselves show.
[<CompiledName "FillIn">]
let fillIn (grid: PatternGrid<ComplexVec3>) : PatternGrid<ComplexVec3> =
    // A gap that is over a whole number of steps by rounding alone gets no further cut.
    let pieces (column: int) =
        max 1 (int (ceil (gapAfter grid column / closeCuts - 1e-6)))
    let columns = if grid.IsCut then grid.Phi.Length else Seq.sum (Seq.init grid.Phi.Length pieces)
    let worthFilling = columns > grid.Phi.Length && float columns * float grid.Theta.Length <= float MostFilled
    match (if worthFilling then bestCarry grid else None) with
    | None -> grid
    | Some carry ->
        let phiOf (column: int, share: float) =
            (grid.Phi[column] + share * gapAfter grid column) % Math.Tau
        let cuts =
            [| for column in 0 .. grid.Phi.Length - 1 do
                   for piece in 0 .. pieces column - 1 -> column, float piece / float (pieces column) |]
            |> Array.sortBy phiOf
        let between (ring: int) (column: int, share: float) =
            let gap = gapAfter grid column
            let before = carry.Apply(cis (share * gap), components grid ring column)
            let after = carry.Apply(cis ((share - 1.0) * gap), components grid ring ((column + 1) % grid.Phi.Length))
            let turn = cis (phiOf (column, share))
            let theta = grid.Theta[ring]
            let d = vec (sin theta * turn.Real) (sin theta * turn.Imaginary) (cos theta)
            let mean = PatternAxis.field d turn before * (1.0 - share) + PatternAxis.field d turn after * share
            resized ((1.0 - share) * sqrt before.Power + share * sqrt after.Power) mean
        { Theta = grid.Theta
          Phi = ImmutableArray.CreateRange(Array.map phiOf cuts)
          Values =
            ImmutableArray.CreateRange(
                Seq.init grid.Theta.Length id |> Seq.collect (fun ring -> Seq.map (between ring) cuts)
            ) }
