/// A tabulated pattern as a whole: its mean over the sphere, and the scale that makes a field a gain.
module internal Multipath.Physics.PatternSphere

open System
open System.Collections.Immutable

/// The impedance of free space, in ohms.
[<Literal>]
let private Impedance = 376.730313

/// The mean over the whole sphere of a gain, where directions outside the grid's rings have none. Each sample stands
/// for the directions that are nearer to it than to its neighbours. For a passive antenna it is the efficiency.
let private mean (grid: PatternGrid<'T>) (gain: 'T -> float) : float =
    let rings = grid.Theta.Length
    let columns = grid.Phi.Length
    let halfway (ring: int) (other: int) =
        (grid.Theta[ring] + grid.Theta[Math.Clamp(other, 0, rings - 1)]) / 2.0
    let ringShare (ring: int) =
        (cos (halfway ring (ring - 1)) - cos (halfway ring (ring + 1))) / 2.0
    let gapAfter (column: int) =
        if column = columns - 1 then
            grid.Phi[0] + Math.Tau - grid.Phi[column]
        else
            grid.Phi[column + 1] - grid.Phi[column]
    let columnShares =
        Array.init columns (fun column ->
            (gapAfter column + gapAfter ((column + columns - 1) % columns)) / 2.0 / Math.Tau)
    // A loop, since a sequence would take memory for each of millions of samples.
    let mutable sum = 0.0
    for ring in 0 .. rings - 1 do
        let share = ringShare ring
        for column in 0 .. columns - 1 do
            sum <- sum + share * columnShares[column] * gain (grid.At(ring, column))
    sum

/// The gain that a squared field of 1 V² stands for, where the field is r E in peak volts and the antenna takes in
/// some watts: G = 4π |r E|² / (2 η P).
[<CompiledName "GainOfVolts">]
let gainOfVolts (watts: float) : float = 4.0 * Pi / (2.0 * Impedance * watts)

/// The mean over the sphere of a table's gain, in both polarisations together.
[<CompiledName "MeanGain">]
let meanGain (pattern: Pattern) : float =
    match pattern with
    | Pattern.Gains(grid, _) -> mean grid (fun g -> square g.Co + square g.Cross)
    | Pattern.Phased(grid, _, _) -> mean grid (fun g -> norm g.CoPolar + norm g.CrossPolar)
    | Pattern.Fields grid -> mean grid _.Power
    | _ -> invalidArg (nameof pattern) "It is not a table."

/// A field with its gain multiplied by a ratio.
[<CompiledName "Scaled">]
let scaled (ratio: float) (field: ComplexVec3) : ComplexVec3 = field * sqrt ratio

/// Gains about an antenna's top, from a grid of the front half whose rings are not true elevations, but those of each
/// direction's projection on the upright plane through the boresight: tan(projected) = tan(true) / cos(azimuth).
/// Azimuths beyond the grid's get no gain.
[<CompiledName "OfProjected">]
let ofProjected (grid: PatternGrid<GainSample>) : PatternGrid<GainSample> =
    let none = { Co = 0.0; Cross = 0.0 }
    // Radians: far under any grid's step, and far over rounding.
    let hair = 1e-6
    let sample (theta: float) (column: int) =
        let projected = atan2 (sin theta * max hair (cos grid.Phi[column])) (cos theta)
        let ring = PatternCell.ringOf grid projected
        let share = (projected - grid.Theta[ring]) / (grid.Theta[ring + 1] - grid.Theta[ring])
        let near, far = grid.At(ring, column), grid.At(ring + 1, column)
        if share < -hair || share > 1.0 + hair then
            none
        else
            { Co = Double.Lerp(near.Co, far.Co, share); Cross = Double.Lerp(near.Cross, far.Cross, share) }
    let signed = grid.Phi |> Seq.map (fun phi -> Math.IEEERemainder(phi, Math.Tau))
    let empty = [ Seq.min signed - hair; Seq.max signed + hair; Pi / 2.0 + 2.0 * hair; Pi; -Pi / 2.0 - 2.0 * hair ]
    let columns =
        [| yield! grid.Phi |> Seq.mapi (fun column phi -> phi, Some column)
           for phi in empty -> (phi + Math.Tau) % Math.Tau, None |]
        |> Array.sortBy fst
    { Theta = grid.Theta
      Phi = ImmutableArray.CreateRange(Array.map fst columns)
      Values =
        ImmutableArray.CreateRange(
            [| for theta in grid.Theta do
                   for _, column in columns -> column |> Option.map (sample theta) |> Option.defaultValue none |]
        ) }

/// The gain in both polarisations together, at an angle from the axis of a table's grid and an angle round it.
[<CompiledName "GainToward">]
let gainToward (pattern: Pattern) (theta: float<deg>) (phi: float<deg>) : float =
    let t, p = Units.radians theta, Units.radians phi
    let d = vec (sin t * cos p) (sin t * sin p) (cos t)
    let between (grid: PatternGrid<'T>) (gain: 'T -> float) =
        match PatternCell.locate grid d with
        | ValueNone -> 0.0
        | ValueSome cell ->
            square (PatternCell.sum cell (fun ring column weight -> sqrt (gain (grid.At(ring, column))) * weight))
    match pattern with
    | Pattern.Gains(grid, _) -> between grid (fun g -> square g.Co + square g.Cross)
    | Pattern.Phased(grid, _, _) -> between grid (fun g -> norm g.CoPolar + norm g.CrossPolar)
    | Pattern.Fields grid -> between grid _.Power
    | _ -> invalidArg (nameof pattern) "It is not a table."
