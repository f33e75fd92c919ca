namespace Multipath.Physics

open System
open Multipath.Physics.Marching
open Multipath.Physics.Marching.Samples
open Multipath.Physics.Marching.Scratch

/// The field of a source at any point over a profile, up to `height` metres over the ground, from one march.
///
/// Close under the mast, and where a reflection is too steep for the march, it is made up with the direct ray and its
/// image in the ground. `SurfaceStrip` leaves out and puts in the same. The work grows with the profile's length, so
/// end the profile at the last point wanted.
///
/// The march is that of a line source. Its plane waves are summed at the point, and divided by that source's field in
/// free space. Within 27° of the ground that ratio is a point source's too.
[<Sealed>]
type SurfaceField
    internal (profile: WaveProfile, source: WaveSource, accuracy: WaveAccuracy, height: float, nearest: float) =
    /// The power, over the arriving wave's, that a marched null counts as when it is a divisor.
    [<Literal>]
    static let DeepestNull = 0.05

    /// A point may be this many times the height that was asked for, and a wavelength more, since each step keeps spare samples.
    [<Literal>]
    static let HeightAllowed = 1.01

    let plan = SurfacePlan(profile, source, accuracy, height)
    let starts = ResizeArray<float>()
    let sheets = ResizeArray<Sheet list>()

    let floor =
        let keep (segment: Segment) (over: Sheet list) =
            starts.Add segment.X
            sheets.Add over
        plan.March(nearest, keep)

    /// The field of a sheet at a point ahead and up, in metres, as an antenna weights its waves.
    let received (pattern: Func<float, Jones>) (span: float) (sheet: Sheet) (run: float) (rise: float) =
        let count = sheet.Waves.Length
        let sumOf (waves: Sample[]) =
            PlaneWaves.fieldAt
                sheet.Band
                sheet.Size
                sheet.First
                count
                waves
                (run / source.Wavelength)
                (rise / source.Wavelength)
        if isNull pattern then
            sumOf sheet.Waves
        else
            let step = sheet.Band.Width / float sheet.Size
            let waves = borrow count
            PatternBins.fill pattern.Invoke span (sheet.Band.Base + float sheet.First * step) step 0 (count - 1) waves
            |> ignore
            for bin in 0 .. Block.Count / 4 .. count - 1 do
                setBlock waves bin (productBlock (blockAt sheet.Waves bin) (blockAt waves bin))
            let field = sumOf waves
            giveBack waves
            field

    /// The marched field at a target, from the sheets over a range, over a line source's field in free space.
    let marched (x: float) (span: float) (target: Target) =
        let found = starts.BinarySearch x
        let mutable total = Sample.Zero
        for sheet in sheets[if found >= 0 then found else ~~~found - 1] do
            let run = target.Range * target.Cosine - sheet.X
            let rise = target.Range * target.Sine + source.Z - sheet.Z
            if rise >= sheet.Bottom + sheet.Descent * run && rise <= sheet.Top + sheet.Climb * run then
                total <- total + received target.Pattern span sheet run rise
        let waves = target.Range / source.Wavelength
        scale (cis (2.0 * Pi * waves * (1.0 - target.Cosine) - 0.25 * Pi) * sqrt waves) (toJones total)

    /// In a shadow, what the march lacks of the bounce from the ground just before a target, where that is too steep for
    /// the band. The waves that come down at the sine `arriving` are taken as plane.
    let steepBounce (x: float) (mirror: Segment) (arriving: float) (target: Target) =
        let tilt = atan2 mirror.Rise mirror.Run
        let grazing = tilt - asin arriving
        let leaving = tilt + grazing
        let kept = plan.Stages[plan.StageAt x].Band.Trust(sin leaving)
        let above = (target.Range * target.Sine + source.Z - mirror.HeightAt(target.Range * target.Cosine)) * cos tilt
        if kept = 1.0 || grazing <= 0.0 || above < 0.0 then
            nothing
        else
            let delay = cis (-4.0 * Pi * above * sin grazing / source.Wavelength)
            let bounce = scale delay (toJones (mirror.Ground.Continued(sin grazing)))
            // The marched field already has the share that is kept. The divisor is held off zero in its nulls.
            let lacking (r: Numerics.Complex) =
                (1.0 - kept) * r * conj (1.0 + kept * r) / Math.Max(DeepestNull, norm (1.0 + kept * r))
            let field =
                both
                    (marched x PatternBins.NarrowSpan { target with Pattern = null })
                    { H = lacking bounce.H; V = lacking bounce.V }
            target.Receive(cos leaving, sin leaving, field)

    /// The field at any range over the profile.
    new(profile: WaveProfile, source: WaveSource, accuracy: WaveAccuracy, height: float) =
        SurfaceField(profile, source, accuracy, height, 0.0)

    /// The amplitude under which there is no signal: 80 dB under the strongest that the source sends.
    member _.Floor: float = floor

    /// `Near`, for a pattern that is smooth over a span of sines, as `PatternBins.spanFor` gives it.
    member internal _.Near
        (x: float, z: float, dx: float, dz: float, pattern: Func<float, Jones>, span: float)
        : WaveField =
        let share = plan.Share(x, z)
        let above = z - profile.HeightAt x
        let target = plan.Target(Math.Clamp(x + dx, 0.0, profile.End), z + dz, pattern)
        let mutable field = if share.Marched > 0.0 then weigh share.Marched (marched x span target) else nothing
        if share.Direct > 0.0 then
            let sent = source.Pattern(atan2 target.Sine target.Cosine)
            field <- sum field (weigh share.Direct (target.Receive(target.Cosine, target.Sine, sent)))
        if share.Image > 0.0 then
            field <- sum field (weigh share.Image (Mirror.image source share.Mirror target).Echo.Field)
        if share.Shadowed.IsSome then
            field <- sum field (steepBounce x share.Mirror share.Shadowed.Value target)
        if above < 0.0 then
            March.report floor false nothing
        else
            March.report floor (share.Doubtful || above > HeightAllowed * height + source.Wavelength) field

    /// The field at a point a little way, (dx, dz) metres, from (x, z), over the free-space field there. It changes
    /// smoothly with dx and dz for a wavelength or so, so differences give the gradient. `pattern` is as for `At`.
    member field.Near(x: float, z: float, dx: float, dz: float, pattern: Func<float, Jones>) : WaveField =
        field.Near(x, z, dx, dz, pattern, PatternBins.NarrowSpan)

    /// The field at a point as an antenna there receives it. `pattern` gives what the antenna makes of unit h and v that
    /// travel at an elevation in radians; it may be null. For a dish, the field's `height` must take in its aperture.
    member field.At(x: float, z: float, pattern: Func<float, Jones>) : WaveField = field.Near(x, z, 0.0, 0.0, pattern)

    /// The field at a point, in the profile's x and z. Under the ground there is no signal.
    member field.At(x: float, z: float) : WaveField = field.Near(x, z, 0.0, 0.0, null)
