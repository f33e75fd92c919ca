namespace Multipath.Physics.Marching

open System
open Multipath.Physics

/// A stretch of the profile that is marched on one grid.
[<NoComparison; NoEquality>]
type internal Stage = { Band: Band; Start: float; End: float }

/// What a level of accuracy sets.
[<NoComparison; NoEquality>]
type internal Effort =
    {
        /// A stage ends where a field from the source has spread over this many samples.
        Samples: float
        /// The phase, in radians, by which joining segments may move the steepest reflection.
        Phase: float
        /// The samples over which the field is parted into what may reach the ground and what cannot.
        Blend: int
        /// For a far receiver, ground that lies deeper in shadow than this ν is followed only roughly. The field there
        /// is under 0.225/ν.
        Shadow: float
        /// The sine by which a trimmed band reaches past every ray that it must hold, for the waves that corners diffract.
        Margin: float
    }

/// The directions in which rays run over the ground past some range, as sines of elevation.
[<Struct; NoComparison; NoEquality>]
type internal RaySpan =
    {
        /// The source's horizon, over the whole profile.
        Horizon: float
        /// The lowest and the highest in which the source would see that ground and the receivers over it.
        Lowest: float
        Highest: float
        /// The steepest in which a taut string comes down to that ground.
        Falling: float
        /// The highest in which that ground mirrors the source, and in which it mirrors a string.
        Mirrored: float
        Rebounding: float
    }

/// Plans a march: which band of directions it keeps over each stretch of the profile. This plan is the project's own.
///
/// In a range x a field spreads over N = x s / λ samples, where s is `Band.spread`. For a narrow band s goes as the
/// square of the width W. So if W is halved each time that x grows fourfold, every stage has the same N, and the band
/// stays the same number of Fresnel angles √(λ/x) wide. That is why the work hardly depends on the frequency.
/// Sooner than that, a band is trimmed of the directions in which no ray over the ground runs.
module internal Stages =
    /// The widest band is kept for this many times the antennas' heights, and this many wavelengths more. By then the
    /// ray to the ground is under 14°, and a Fresnel angle is 0.1.
    [<Literal>]
    let private NearHeights = 4.0

    [<Literal>]
    let private NearWavelengths = 100.0

    /// A stage is run on to the end of the profile if that makes it no more than this much longer.
    [<Literal>]
    let private Overrun = 1.25

    /// A ray is made of the waves within a few Fresnel angles of it.
    [<Literal>]
    let private FresnelAngles = 2.0

    /// A band is trimmed only if that leaves under this share of its work, since a change of band costs some steps.
    [<Literal>]
    let private WorthTrimming = 0.7

    /// The first band is wholly trusted to this sine over the skyline, about 20°. Rays take over in its fade.
    [<Literal>]
    let private OverSkyline = 0.35

    /// A trimmed band keeps this sine under the skyline, about 11°, which is as deep as the next band reaches.
    [<Literal>]
    let private UnderSkyline = 0.2

    /// A profile shorter than this many wavelengths has few stages. They may be longer in proportion, up to
    /// `LongestStages` times, which is of use if the ground still reflects at the sine `SteepMirror`, about 12°.
    [<Literal>]
    let private ShortProfile = 4e5

    [<Literal>]
    let private LongestStages = 4.0

    [<Literal>]
    let private SteepMirror = 0.2

    /// Receivers on the ground look every way, and not just along the skyline, so their stages have this many times
    /// the samples. A band that they do not fit is put off until the work is `MostDelay` times that again.
    [<Literal>]
    let private SurfaceSamples = 4.0

    [<Literal>]
    let private MostDelay = 3.0

    /// A halved band has its middle no more than these shares of the old width under the horizon and over it. So it
    /// always trusts the horizon and what bends down from there; it loses the deepest ground and the highest receivers.
    [<Literal>]
    let private UnderHorizon = 0.08

    [<Literal>]
    let private OverHorizon = 0.02

    /// The steepest reflection that the ground's shape must serve lies between these shares of a band's width. The
    /// greater is the edge of its trust; the lesser keeps the crests of ground that reflects nothing.
    [<Literal>]
    let private LeastGrazing = 0.05

    [<Literal>]
    let private MostGrazing = 0.25

    /// Each level has three or four times the samples of the one before. `Normal` is the least that meets the tables.
    let effort (accuracy: WaveAccuracy) : Effort =
        match accuracy with
        | WaveAccuracy.Draft -> { Samples = 6e3; Phase = 0.3; Blend = 16; Shadow = 3.0; Margin = 0.05 }
        | WaveAccuracy.Normal -> { Samples = 16e3; Phase = 0.1; Blend = 20; Shadow = 8.0; Margin = 0.08 }
        | WaveAccuracy.Fine -> { Samples = 64e3; Phase = 0.03; Blend = 32; Shadow = 20.0; Margin = 0.2 }
        | WaveAccuracy.Finest -> { Samples = 256e3; Phase = 0.01; Blend = 48; Shadow = 1e6; Margin = 2.0 }
        | _ -> invalidArg (nameof accuracy) $"{accuracy} is not a level of accuracy"

    /// The strings from a source over a profile.
    let strings (profile: WaveProfile) (source: WaveSource) : TautString =
        let ground = profile.HeightAt 0.0
        if Double.IsNaN source.Z || source.Z <= ground then
            invalidArg (nameof source) $"the source is at z = {source.Z} m; it must be over the ground at {ground} m"
        TautString(profile.Segments, source.Z)

    /// The rays over the ground between two ranges, for receivers up to a height over it.
    let private raysOver
        (profile: WaveProfile)
        (source: WaveSource)
        (strings: TautString)
        (height: float)
        (start: float, finish: float)
        : RaySpan =
        let segments = profile.Segments
        let mutable lowest = infinity
        let mutable highest = -infinity
        let mutable falling = 1.0
        let mutable mirrored = -1.0
        let mutable rebounding = -1.0
        for index in profile.IndexAt start .. profile.IndexAt finish do
            let segment = segments[index]
            let near = Math.Max(start, segment.X)
            let nearSlope = (segment.HeightAt near - source.Z) / near
            let farSlope = (segment.EndZ - source.Z) / segment.EndX
            lowest <- Math.Min(lowest, Math.Min(nearSlope, farSlope))
            highest <- Math.Max(highest, Math.Max(nearSlope + height / near, farSlope + height / segment.EndX))
            let cosine = segment.Run / segment.Length
            let sine = segment.Rise / segment.Length
            // sin(2α − θ) = sin θ + 2 sin(α − θ) cos α.
            let mirror (arriving: float) =
                let grazing = sine * sqrt (1.0 - arriving * arriving) - cosine * arriving
                if grazing > 0.0 && segment.Ground.Mirrors grazing then arriving + 2.0 * grazing * cosine else -1.0
            let toNear = strings.Arrival(index, near, segment.HeightAt near)
            let arrival = Math.Min(toNear, strings.Arrival(index + 1))
            falling <- Math.Min(falling, arrival)
            mirrored <- Math.Max(mirrored, mirror (Band.sineOfSlope (Math.Min(nearSlope, farSlope))))
            rebounding <- Math.Max(rebounding, mirror arrival)
        let horizon = strings.Blocking 0.0
        { Horizon = horizon
          Lowest = Band.sineOfSlope lowest
          Highest = Math.Max(horizon, Band.sineOfSlope highest)
          Falling = falling
          Mirrored = mirrored
          Rebounding = rebounding }

    /// The range at which a band has used some samples.
    let private lasts (source: WaveSource) (samples: float) (band: Band) =
        samples * source.Wavelength / Band.spread band

    /// The range at which the widest band may first be trimmed.
    let private nearRange (profile: WaveProfile) (source: WaveSource) (height: float) =
        NearHeights * (source.Z - profile.HeightAt 0.0 + height) + NearWavelengths * source.Wavelength

    /// How far a band that is trimmed at a range must reach past its rays.
    let private marginAt (source: WaveSource) (effort: Effort) (range: float) =
        effort.Margin + FresnelAngles * sqrt (source.Wavelength / range)

    let private trimmedIfWorthIt (lowest: float) (highest: float) (band: Band) =
        let trimmed = Band.trimmed lowest highest band
        if Band.spread trimmed < WorthTrimming * Band.spread band then trimmed else band

    /// The stages out to a range, from a first band and the range at which to look at it again. There `next` gives the
    /// band to go on with, which may be the same one, and the next such range; or none, to stop.
    let private plan (reach: float) (first: Band, review: float) (next: Band -> float -> (Band * float) option) =
        // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
        let rec from (band: Band) (start: float) (finish: float) =
            if Overrun * finish > reach then
                [ { Band = band; Start = start; End = reach } ]
            else
                match next band finish with
                | Some(same, further) when obj.ReferenceEquals(same, band) -> from band start further
                | Some(narrower, further) ->
                    { Band = band; Start = start; End = finish } :: from narrower finish further
                | None -> [ { Band = band; Start = start; End = finish } ]
        from first 0.0 review |> List.toArray

    /// The stages for a far receiver, whose bands close on the skyline. They stop where the rest of the ground is
    /// under every direction that would be kept.
    let towardSky (profile: WaveProfile) (source: WaveSource) (strings: TautString) (effort: Effort) : Stage[] =
        let skyline = strings.Blocking 0.0
        let mirrors = profile.Segments |> Array.exists (fun segment -> segment.Ground.Mirrors SteepMirror)
        let longer =
            if mirrors then
                Math.Clamp(ShortProfile * source.Wavelength / profile.End, 1.0, LongestStages)
            else
                1.0
        let lasts = lasts source (longer * effort.Samples)
        let widest = Band.widest (skyline + OverSkyline)
        let next (band: Band) (range: float) =
            if range < lasts widest then
                let rays = raysOver profile source strings 0.0 (range, lasts widest)
                let lowest = Math.Min(rays.Falling - marginAt source effort range, skyline - UnderSkyline)
                Some(trimmedIfWorthIt lowest 1.0 band, lasts widest)
            else
                // The second band is half of the widest, whether or not that was trimmed.
                let width = if range = lasts widest then widest.Width else band.Width
                let narrower = Band.narrowed skyline (0.5 * width) band
                if strings.Blocking range > narrower.Entry.Zero then
                    Some(narrower, Math.Max(2.0 * range, lasts narrower))
                else
                    None
        plan profile.End (widest, Math.Min(nearRange profile source 0.0, lasts widest)) next

    /// The stages for receivers up to a height over the ground. Each time that the range doubles, the band is trimmed to
    /// the rays that are left. Once it has used its samples, it is halved about the directions in which the source sees
    /// the receivers.
    let overGround
        (profile: WaveProfile)
        (source: WaveSource)
        (strings: TautString)
        (effort: Effort)
        (height: float)
        : Stage[] =
        let lasts = lasts source (SurfaceSamples * effort.Samples)
        let next (band: Band) (range: float) =
            let rays = raysOver profile source strings height (range, profile.End)
            let highest = Math.Max(rays.Highest, rays.Mirrored)
            let margin = marginAt source effort range
            // The ground before this range mirrors rays to these receivers too, more steeply by about this much.
            let earlier = (source.Z - profile.HeightAt 0.0 + height) / range
            let rising = Math.Max(rays.Highest + earlier, Math.Max(rays.Mirrored, rays.Rebounding))
            let trimmed = trimmedIfWorthIt (rays.Falling - margin) (rising + margin) band
            let offset = (0.5 * (rays.Lowest + rays.Highest) - rays.Horizon) / band.Width
            let centre = rays.Horizon + Math.Clamp(offset, -UnderHorizon, OverHorizon) * band.Width
            let halved = Band.narrowed centre (0.5 * band.Width) band
            let fits = halved.Trust rays.Lowest = 1.0 && halved.Trust highest = 1.0
            let delay = if fits then 1.0 else MostDelay
            let isSpent = obj.ReferenceEquals(trimmed, band) && range >= delay * lasts band
            Some((if isSpent then halved else trimmed), 2.0 * range)
        let widest = Band.widest 1.0
        plan profile.End (widest, Math.Min(nearRange profile source height, lasts widest)) next

    /// The ground of a stage, with segments joined while no corner moves by more than its reflections allow, or than
    /// `slack` gives for the end of a segment of the profile.
    let ground
        (profile: WaveProfile)
        (wavelength: float)
        (effort: Effort)
        (slack: int -> float)
        (stage: Stage)
        : Segment[] =
        let all = profile.Segments
        let width = stage.Band.Width
        let part (i: int) =
            let cut = all[i].Between(Math.Max(stage.Start, all[i].X), Math.Min(stage.End, all[i].EndX))
            { cut with Ground = cut.Ground.SeenFrom(Math.Max(NearWavelengths, cut.EndX / wavelength)) }
        let made = ResizeArray<Segment>()
        let mutable i = profile.IndexAt stage.Start
        while i < all.Length && all[i].X < stage.End do
            let mutable chord = part i
            // Moving the ground by δ turns a reflection at a grazing angle ψ by 2 k δ sin ψ. Reflections are strong up to
            // half the sine at which roughness ends them.
            let steepest = Math.Clamp(0.5 * chord.Ground.Steepest, LeastGrazing * width, MostGrazing * width)
            let tolerance = effort.Phase * wavelength / (4.0 * Pi * steepest)
            let mutable least = -infinity
            let mutable most = infinity
            let mutable growing = true
            while growing do
                let allowed = Math.Max(tolerance, slack i)
                least <- Math.Max(least, (chord.Rise - allowed) / chord.Run)
                most <- Math.Min(most, (chord.Rise + allowed) / chord.Run)
                i <- i + 1
                growing <- i < all.Length && all[i].X < stage.End && obj.ReferenceEquals((part i).Ground, chord.Ground)
                if growing then
                    let next = part i
                    let longer = { chord with Run = next.EndX - chord.X; Rise = next.EndZ - chord.Z }
                    growing <- longer.Rise >= least * longer.Run && longer.Rise <= most * longer.Run
                    if growing then
                        chord <- longer
            if chord.Run > 0.0 then
                made.Add chord
        made.ToArray()
