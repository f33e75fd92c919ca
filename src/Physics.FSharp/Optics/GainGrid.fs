/// The field of a table of gains, with or without phases, in the frame of its grid. The table gives a co-polar and a
/// cross-polar part, and the antenna says what polarisation the first is. `aimed` says that the grid's pole is a
/// boresight that looks at something, and not a mast's axis.
module internal Multipath.Physics.GainGrid

open System.Numerics

let levels (grid: PatternGrid<GainSample>) : AxisLevels =
    PatternAxis.levels (fun (g: GainSample) -> square g.Co) grid

let phasedLevels (grid: PatternGrid<PhasedSample>) : AxisLevels =
    PatternAxis.levels (fun (g: PhasedSample) -> norm g.CoPolar) grid

/// The amplitudes along a unit vector.
let sample (grid: PatternGrid<GainSample>) (d: Vec3) : GainSample =
    match PatternCell.locate grid d with
    | ValueNone -> { Co = 0.0; Cross = 0.0 }
    | ValueSome cell ->
        { Co = PatternCell.sum cell (fun ring column weight -> grid.At(ring, column).Co * weight)
          Cross = PatternCell.sum cell (fun ring column weight -> grid.At(ring, column).Cross * weight) }

/// Size is interpolated apart from phase, so a turning phase loses no gain. Phase is that of the complex mean, which
/// takes the short way across ±180° and gives no weight to the meaningless phase of a null.
let private phasedSample (grid: PatternGrid<PhasedSample>) (d: Vec3) : PhasedSample =
    match PatternCell.locate grid d with
    | ValueNone -> { CoPolar = Complex.Zero; CrossPolar = Complex.Zero }
    | ValueSome cell ->
        let inline interpolate (part: PhasedSample -> Complex) =
            let mean: Complex = PatternCell.sum cell (fun ring column weight -> part (grid.At(ring, column)) * weight)
            let size =
                PatternCell.sum cell (fun ring column weight -> sqrt (norm (part (grid.At(ring, column)))) * weight)
            if norm mean = 0.0 then real size else mean * (size / sqrt (norm mean))
        { CoPolar = interpolate _.CoPolar; CrossPolar = interpolate _.CrossPolar }

/// How each part is carried round the pole.
[<Struct>]
type private Carries = { OfCo: Carry; OfCross: Carry }

let private both (carry: Carry) = { OfCo = carry; OfCross = carry }

/// The carries for a table that says nothing of phase round its pole.
let inline private assumed (isCut: bool) (hand: int) (aimed: bool) ([<InlineIfLambda>] firesAhead: unit -> bool) =
    if not aimed then
        both (Carry.Turned(if hand <> 0 && firesAhead () then hand else 0))
    elif isCut && hand <> 0 then
        // The ellipse of a circular antenna that is the same all round turns with φ.
        { OfCo = Carry.Ludwig; OfCross = Carry.Turned hand }
    else
        both Carry.Ludwig

let private combine (carries: Carries) (co: Jones) (cross: Jones) (d: Vec3) =
    let turn = PatternAxis.turnOf d
    let first = carries.OfCo.Apply(turn, co)
    let second = carries.OfCross.Apply(turn, cross)
    PatternAxis.field d turn { H = first.H + second.H; V = first.V + second.V }

/// The field along a unit vector, from gains alone.
let field (grid: PatternGrid<GainSample>) (own: Jones) (aimed: bool) (d: Vec3) : ComplexVec3 =
    let gain = sample grid d
    let carries = assumed grid.IsCut own.Hand aimed (fun () -> (levels grid).FiresAhead)
    combine carries (own.Mix(gain.Co, 0.0)) (own.Mix(0.0, gain.Cross)) d

let private phasedField (grid: PatternGrid<PhasedSample>) (crossPhased: bool) (own: Jones) (carries: Carries) d =
    let value = phasedSample grid d
    let other = if crossPhased then own.CrossPolar() else own.Mix(0.0, 1.0)
    combine carries (own.Times value.CoPolar) (other.Times value.CrossPolar) d

/// The field of a table about the antenna's top, whose phases are measured in the h, v basis of each direction.
let phasedAboutTop (grid: PatternGrid<PhasedSample>) (crossPhased: bool) (own: Jones) (d: Vec3) : ComplexVec3 =
    let carries = assumed grid.IsCut own.Hand false (fun () -> grid.IsCut && (phasedLevels grid).FiresAhead)
    phasedField grid crossPhased own carries d

/// The field of a table about the boresight. Circular phases are measured in Ludwig's basis, as GRASP's are. With both
/// phases at every φ the table is a whole field, whose meaning does not depend on the mount.
let phasedAboutBoresight
    (grid: PatternGrid<PhasedSample>)
    (crossPhased: bool)
    (own: Jones)
    (aimed: bool)
    (d: Vec3)
    : ComplexVec3 =
    let isWholeField = crossPhased && not grid.IsCut
    let carries =
        if isWholeField && (own.Hand <> 0 || not (phasedLevels grid).Shape.IsDoughnut) then
            both Carry.Ludwig
        else
            assumed grid.IsCut own.Hand aimed (fun () -> not grid.IsCut || (phasedLevels grid).FiresAhead)
    phasedField grid crossPhased own carries d
