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
    | Fields of fields: PatternGrid<ComplexVec3>

/// An antenna in place.
type Antenna =
    {
        /// Its pattern.
        Pattern: Pattern
        /// Its polarisation.
        Polarization: Jones
        /// The vertical at the antenna.
        Up: Vec3
        /// Where it points.
        Boresight: Vec3
        /// Its h on the boresight.
        Horizontal: Vec3
        /// Whether polarisation off the boresight follows Ludwig's third definition, which is smooth through the
        /// zenith. If not, it is the same in the h, v basis of every direction.
        Steered: bool
        /// The angle in radians over which its gain changes markedly: what a mesh must resolve.
        AngularScale: float
    }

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
        Pattern.Dish(Units.ratio gain, 1.61633995 / sin (Units.radians beamwidth / 2.0))

    let private angularScale (pattern: Pattern) =
        let lobe (peak: float) = sqrt (4.0 / max 1.0 peak)
        match pattern with
        | Pattern.Isotropic -> infinity
        | Pattern.Dipole -> 1.0
        | Pattern.Dish(_, ka) -> 2.0 / ka
        | Pattern.Patch peak -> lobe peak
        | Pattern.Gains(grid, _) -> lobe (grid.Values |> Seq.map (fun g -> square g.Co + square g.Cross) |> Seq.max)
        | Pattern.Fields grid -> lobe (grid.Values |> Seq.map _.Power |> Seq.max)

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

    /// The antenna turned to a unit vector. `heading` settles its roll when it points straight up or down.
    [<CompiledName "Point">]
    let point (boresight: Vec3) (heading: Vec3) (antenna: Antenna) : Antenna =
        let side = cross antenna.Up boresight
        { antenna with
            Boresight = boresight
            Horizontal = (if side.Length > 1e-9 then side.Unit() else antenna.Up.Normal heading)
            Steered = true }

    let private polarised (antenna: Antenna) (jones: Jones) (d: Vec3) =
        let turn = 1.0 + dot antenna.Boresight d
        let h =
            if not antenna.Steered then antenna.Up.Normal d
            elif turn < 1e-12 then antenna.Horizontal
            else antenna.Horizontal - (antenna.Boresight + d) * (dot antenna.Horizontal d / turn)
        jones.Field(h, cross h d)

    let private frame (antenna: Antenna) =
        { Row1 = cross antenna.Horizontal antenna.Boresight
          Row2 = antenna.Horizontal
          Row3 = antenna.Boresight }

    let private fromGains (antenna: Antenna) (grid: PatternGrid<GainSample>) (upright: bool) (d: Vec3) =
        let own = (frame antenna).Apply d
        let add (sum: GainSample) (g: GainSample) w = { Co = sum.Co + w * g.Co; Cross = sum.Cross + w * g.Cross }
        let gain = grid.Blend((if upright then vec own.Z own.Y -own.X else own), { Co = 0.0; Cross = 0.0 }, add)
        polarised antenna (antenna.Polarization.Mix(gain.Co, gain.Cross)) d

    /// Magnitude is interpolated apart from direction and phase: turning phase between samples must not lose gain.
    let private fromFields (antenna: Antenna) (grid: PatternGrid<ComplexVec3>) (d: Vec3) =
        let axes = frame antenna
        let own = axes.Apply d
        let zero = { Re = Vec3.Zero; Im = Vec3.Zero }
        let sum = grid.Blend(own, zero, (fun sum e w -> sum + e * w))
        let size = grid.Blend(own, 0.0, (fun sum e w -> sum + w * sqrt e.Power))
        let across = sum + ComplexVec3.Along(own, -sum.Dot own)
        if across.Power = 0.0 then
            zero
        else
            { Re = axes.Undo across.Re; Im = axes.Undo across.Im } * (size / sqrt across.Power)

    /// The field sent along a unit vector: the polarisation vector times √gain.
    [<CompiledName "Transmit">]
    let transmit (antenna: Antenna) (d: Vec3) : ComplexVec3 =
        let inline scaled (amplitude: float) = polarised antenna antenna.Polarization d * amplitude
        let cosine = dot antenna.Boresight d
        match antenna.Pattern with
        | Pattern.Isotropic -> scaled 1.0
        | Pattern.Dipole ->
            let sine = (cross antenna.Up d).Length
            scaled (if sine < 1e-7 then 0.0 else sqrt 1.6409 * cos (Pi / 2.0 * dot antenna.Up d) / sine)
        | Pattern.Dish(peak, ka) when cosine >= 0.0 ->
            scaled (sqrt peak * Special.airy (ka * (cross antenna.Boresight d).Length))
        // Aperture theory says nothing of the back: the level at 90° fades to nothing at 180°.
        | Pattern.Dish(peak, ka) -> scaled (sqrt peak * Special.airy ka * (1.0 + cosine))
        | Pattern.Patch peak -> scaled (sqrt (peak * (max 0.0 (0.5 + 0.5 * cosine)) ** (peak - 1.0)))
        | Pattern.Gains(grid, upright) -> fromGains antenna grid upright d
        | Pattern.Fields grid -> fromFields antenna grid d

    /// The vector whose conjugate, dotted with a field travelling along `d`, is the received amplitude. It follows
    /// from `transmit` by reciprocity; the sign makes h, v and circular keep their Jones vectors in the basis of `d`.
    [<CompiledName "Receive">]
    let receive (antenna: Antenna) (d: Vec3) : ComplexVec3 =
        let sign = if norm antenna.Polarization.V > 0.9 then 1.0 else -1.0
        (transmit antenna -d).Conjugate() * sign

    /// The amplitude that a receiving vector takes from a field.
    [<CompiledName "Couple">]
    let couple (receiving: ComplexVec3) (field: ComplexVec3) : Complex =
        field.Dot receiving.Re - Complex.ImaginaryOne * field.Dot receiving.Im
