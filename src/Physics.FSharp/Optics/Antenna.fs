namespace Multipath.Physics

open System.Numerics

/// How an antenna's gain varies with direction. An antenna's own frame has z on the boresight and x along its v.
[<RequireQualifiedAccess; ReferenceEquality>]
type Pattern =
    /// Unit gain everywhere.
    | Isotropic
    /// The half-wave dipole's pattern about the vertical.
    | Dipole
    /// A uniformly lit circular aperture of the given peak gain, with ka its circumference in wavelengths.
    | Dish of peakGain: float * ka: float
    /// G = G0 ((1 + cos θ)/2)^(G0 − 1), a broad single lobe whose directivity is G0.
    | Patch of directivity: float
    /// Gains about the boresight, or, if `upright`, about the antenna's top with φ = 0 on the boresight.
    | Gains of gains: PatternGrid<GainSample> * upright: bool
    /// Far-field vectors in the antenna's frame, whose squared magnitude is the gain. They fix the polarisation.
    /// A single cut is turned about the boresight.
    | Fields of fields: PatternGrid<ComplexVec3>
    /// Gains with phases, laid out as `Gains` are. Unless `crossPhased`, the cross-polar part is put in quadrature
    /// with the phase that its sample has.
    | Phased of samples: PatternGrid<PhasedSample> * upright: bool * crossPhased: bool
    /// Another pattern, on a vehicle that may lean, limit its pointing, or stand in its way.
    | Mounted of mounting: Mounting

/// What a vehicle does to the antenna that it carries. Vectors are in the scene's frame.
and [<Sealed>] Mounting
    internal (pattern: Pattern, mast: Vec3, nearest: Vec3 -> Vec3, pointingError: float, passes: (Vec3 -> float) option)
    =
    /// The antenna's own pattern.
    member internal _.Pattern: Pattern = pattern

    /// The vehicle's up, which is to the antenna what the vertical is to an upright one.
    member internal _.Mast: Vec3 = mast

    /// The direction nearest to a wanted one that the antenna can be turned to.
    member internal _.Nearest(wanted: Vec3) : Vec3 = nearest wanted

    /// The radians by which it then misses.
    member internal _.PointingError: float = pointingError

    /// Whether the vehicle's body is in the way in any direction.
    member internal _.IsMasked: bool = passes.IsSome

    /// The share of the amplitude along a direction that gets past the body.
    member internal _.Passes(d: Vec3) : float =
        match passes with
        | Some share -> share d
        | None -> 1.0

/// An antenna in place.
type Antenna =
    {
        /// Its pattern.
        Pattern: Pattern
        /// Its polarisation.
        Polarization: Jones
        /// The local vertical at the antenna, however the antenna leans.
        Up: Vec3
        /// Where it points.
        Boresight: Vec3
        /// Its h on the boresight.
        Horizontal: Vec3
        /// Whether polarisation off the boresight follows Ludwig's third definition, which is smooth through the
        /// boresight. If not, it is the same in the h, v basis of every direction. A table takes that basis about its
        /// own pole, which leans with the antenna, and a table about the antenna's top always uses it.
        Steered: bool
        /// The angle in radians over which its gain changes markedly: what a mesh must resolve.
        AngularScale: float
    }

    /// The antenna's own up: the axis of a dipole, and of its h and v.
    member internal antenna.Axis: Vec3 =
        match antenna.Pattern with
        | Pattern.Mounted mounting -> mounting.Mast
        | _ -> antenna.Up

    /// Its pattern, without the vehicle.
    member internal antenna.OwnPattern: Pattern =
        match antenna.Pattern with
        | Pattern.Mounted mounting -> mounting.Pattern
        | own -> own

    /// Whether a vehicle's body is in its way in any direction.
    member internal antenna.IsMasked: bool =
        match antenna.Pattern with
        | Pattern.Mounted mounting -> mounting.IsMasked
        | _ -> false

/// Making antennas, and their fields.
module Antennas =
    /// A dish of a given diameter and aperture efficiency.
    [<CompiledName "Dish">]
    let dish (diameter: float<m>) (efficiency: float) (frequency: float<Hz>) : Pattern =
        let ka = Pi * diameter / Units.wavelength frequency
        Pattern.Dish(efficiency * ka * ka, ka)

    /// A dish of a given peak gain and full width at half power.
    [<CompiledName "DishOfBeam">]
    let dishOfBeam (gain: float<dB>) (beamwidth: float<deg>) : Pattern =
        // Where 2 J1(x)/x falls to half power.
        let halfPower = 1.61633995
        Pattern.Dish(Units.ratio gain, halfPower / sin (Units.radians beamwidth / 2.0))

    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec private angularScale (pattern: Pattern) =
        // A beam of gain G fills 4π/G steradians, which is a cone of half-angle √(4/G).
        let lobe (peak: float) = sqrt (4.0 / max 1.0 peak)
        match pattern with
        | Pattern.Isotropic -> infinity
        | Pattern.Dipole -> 1.0
        | Pattern.Dish(_, ka) -> 2.0 / ka
        | Pattern.Patch peak -> lobe peak
        | Pattern.Gains(grid, _) -> lobe (grid.Values |> Seq.map (fun g -> square g.Co + square g.Cross) |> Seq.max)
        | Pattern.Fields grid -> lobe (grid.Values |> Seq.map _.Power |> Seq.max)
        | Pattern.Phased(grid, _, _) ->
            lobe (grid.Values |> Seq.map (fun g -> norm g.CoPolar + norm g.CrossPolar) |> Seq.max)
        | Pattern.Mounted mounting -> angularScale mounting.Pattern

    /// An antenna that stands upright with no pointing of its own: isotropic, or a dipole.
    [<CompiledName "Upright">]
    let upright (pattern: Pattern) (polarization: Jones) (up: Vec3) : Antenna =
        { Pattern = pattern
          Polarization = polarization
          Up = up
          Boresight = up
          Horizontal = up.Normal up
          Steered = false
          AngularScale = angularScale pattern }

    /// The same antenna, upright where the vertical is another unit vector.
    [<CompiledName "Stand">]
    let stand (up: Vec3) (antenna: Antenna) : Antenna =
        { antenna with Up = up; Boresight = up; Horizontal = up.Normal up; Steered = false }

    /// The shape of a table about the boresight that leaves its polarisation round that axis unsaid.
    let private shapeAboutBoresight (pattern: Pattern) =
        match pattern with
        | Pattern.Gains(grid, false) -> Some (GainGrid.levels grid).Shape
        | Pattern.Phased(grid, false, _) -> Some (GainGrid.phasedLevels grid).Shape
        | Pattern.Fields grid when grid.IsCut -> Some (FieldGrid.levels grid).Shape
        | _ -> None

    /// Where an antenna points when it is told a direction. An error is taken toward the ground, which then reflects most.
    let private achieved (antenna: Antenna) (wanted: Vec3) =
        match antenna.Pattern with
        | Pattern.Mounted mounting ->
            let reached = mounting.Nearest wanted
            let downward = cross (antenna.Up.Normal reached) reached
            reached * cos mounting.PointingError + downward * sin mounting.PointingError
        | _ -> wanted

    /// The antenna turned to a unit vector, as nearly as its mounting lets it. `heading` settles its roll when it points
    /// straight up or down. An antenna that follows a target is given its boresight as its heading.
    [<CompiledName "Point">]
    let point (boresight: Vec3) (heading: Vec3) (antenna: Antenna) : Antenna =
        let axis = achieved antenna boresight
        let side = cross antenna.Axis axis
        let sineOfTilt = side.Length
        // Both bounds allow for rounding alone.
        let vertical = sineOfTilt <= 1e-9
        let follows = (boresight - heading).Length <= 1e-9
        let standsLikeAMast =
            match shapeAboutBoresight antenna.OwnPattern with
            | Some AxisShape.Doughnut -> true
            | Some AxisShape.Round -> not follows && sineOfTilt < sqrt 0.5
            | Some AxisShape.Beam -> not follows && vertical
            | None -> false
        { antenna with
            Boresight = axis
            Horizontal = (if vertical then antenna.Axis.Normal heading else side.Unit())
            Steered = not standsLikeAMast }

    let private polarised (antenna: Antenna) (jones: Jones) (d: Vec3) =
        let turn = 1.0 + dot antenna.Boresight d
        let h =
            if not antenna.Steered then antenna.Axis.Normal d
            // Straight behind, Ludwig's definition has no limit, and its formula divides by zero.
            elif turn < 1e-12 then antenna.Horizontal
            else antenna.Horizontal - (antenna.Boresight + d) * (dot antenna.Horizontal d / turn)
        jones.Field(h, cross h d)

    let private frame (antenna: Antenna) =
        { Row1 = cross antenna.Horizontal antenna.Boresight
          Row2 = antenna.Horizontal
          Row3 = antenna.Boresight }

    /// The frame of a table's grid. One about the antenna's top has that as its pole, and φ = 0 on the boresight.
    let private gridFrame (antenna: Antenna) (upright: bool) =
        let own = frame antenna
        if upright then { Row1 = own.Row3; Row2 = own.Row2; Row3 = -own.Row1 } else own

    /// A table's field in the scene's frame, from its field in the frame of its grid.
    let inline private through (axes: Rotation) (d: Vec3) ([<InlineIfLambda>] field: Vec3 -> ComplexVec3) =
        let own = field (axes.Apply d)
        { Re = axes.Undo own.Re; Im = axes.Undo own.Im }

    let private fromGains (antenna: Antenna) (grid: PatternGrid<GainSample>) (upright: bool) (d: Vec3) =
        let axes = gridFrame antenna upright
        if upright && not antenna.Steered then
            // It has not been pointed, so it has no top of its own, and h and v are the vertical's.
            let gain = GainGrid.sample grid (axes.Apply d)
            polarised antenna (antenna.Polarization.Mix(gain.Co, gain.Cross)) d
        else
            through axes d (fun own -> GainGrid.field grid antenna.Polarization (antenna.Steered && not upright) own)

    /// The half-wave dipole's directivity, 4/Cin(2π).
    [<Literal>]
    let private DipoleGain = 1.6409

    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec private radiate (antenna: Antenna) (pattern: Pattern) (d: Vec3) : ComplexVec3 =
        let inline scaled (amplitude: float) = polarised antenna antenna.Polarization d * amplitude
        let cosine = dot antenna.Boresight d
        match pattern with
        | Pattern.Mounted mounting -> radiate antenna mounting.Pattern d * mounting.Passes d
        | Pattern.Isotropic -> scaled 1.0
        | Pattern.Dipole ->
            let sine = (cross antenna.Axis d).Length
            // Along the wire the formula is 0/0, and its limit is zero.
            scaled (if sine < 1e-7 then 0.0 else sqrt DipoleGain * cos (Pi / 2.0 * dot antenna.Axis d) / sine)
        | Pattern.Dish(peak, ka) when cosine >= 0.0 ->
            scaled (sqrt peak * Special.airy (ka * (cross antenna.Boresight d).Length))
        // Aperture theory says nothing of the back: the level at 90° fades to nothing at 180°.
        | Pattern.Dish(peak, ka) -> scaled (sqrt peak * Special.airy ka * (1.0 + cosine))
        | Pattern.Patch peak -> scaled (sqrt (peak * (max 0.0 (0.5 + 0.5 * cosine)) ** (peak - 1.0)))
        | Pattern.Gains(grid, upright) -> fromGains antenna grid upright d
        | Pattern.Fields grid -> through (frame antenna) d (fun own -> FieldGrid.field grid antenna.Steered own)
        | Pattern.Phased(grid, upright, crossPhased) ->
            through (gridFrame antenna upright) d (fun own ->
                if upright then
                    GainGrid.phasedAboutTop grid crossPhased antenna.Polarization own
                else
                    GainGrid.phasedAboutBoresight grid crossPhased antenna.Polarization antenna.Steered own)

    /// The field sent along a unit vector: the polarisation vector times √gain.
    [<CompiledName "Transmit">]
    let transmit (antenna: Antenna) (d: Vec3) : ComplexVec3 = radiate antenna antenna.Pattern d

    /// The vector whose conjugate, dotted with a field travelling along `d`, is the received amplitude. It follows
    /// from `transmit` by reciprocity; the sign makes h, v and circular keep their Jones vectors in the basis of `d`.
    [<CompiledName "Receive">]
    let receive (antenna: Antenna) (d: Vec3) : ComplexVec3 =
        // Reversing a direction reverses its h and keeps its v, so only an antenna that is nearly all v keeps its sign.
        let sign = if norm antenna.Polarization.V > 0.9 then 1.0 else -1.0
        (transmit antenna -d).Conjugate() * sign

    /// The amplitude that a receiving vector takes from a field.
    [<CompiledName "Couple">]
    let couple (receiving: ComplexVec3) (field: ComplexVec3) : Complex =
        field.Dot receiving.Re - Complex.ImaginaryOne * field.Dot receiving.Im
