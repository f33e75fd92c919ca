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
    }

/// Plans a march. The band of directions is halved each time that the range grows about fourfold, which keeps it the
/// same number of Fresnel zones wide, and gives each stage the same work at any frequency.
module internal Stages =
    let effort (accuracy: WaveAccuracy) : Effort =
        match accuracy with
        | WaveAccuracy.Draft -> { Samples = 6e3; Phase = 0.3; Blend = 16; Shadow = 3.0 }
        | WaveAccuracy.Normal -> { Samples = 16e3; Phase = 0.1; Blend = 20; Shadow = 8.0 }
        | WaveAccuracy.Fine -> { Samples = 64e3; Phase = 0.03; Blend = 32; Shadow = 20.0 }
        | WaveAccuracy.Finest -> { Samples = 256e3; Phase = 0.01; Blend = 48; Shadow = 1e6 }
        | _ -> invalidArg (nameof accuracy) $"{accuracy} is not a level of accuracy"

    /// The strings from a source over a profile.
    let strings (profile: WaveProfile) (source: WaveSource) : TautString =
        let ground = profile.HeightAt 0.0
        if Double.IsNaN source.Z || source.Z <= ground then
            invalidArg (nameof source) $"the source is at z = {source.Z} m; it must be over the ground at {ground} m"
        TautString(profile.Segments, source.Z)

    /// The stages out to a range. `next` gives the band to go on with from a range, which may be the same one, or none
    /// to stop there.
    let private plan
        (wavelength: float)
        (samples: float)
        (reach: float)
        (first: Band)
        (next: Band -> float -> Band option)
        =
        // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
        let rec from (band: Band) (start: float) (finish: float) =
            // A short last stage would narrow the band and save little.
            if 1.25 * finish > reach then
                [ { Band = band; Start = start; End = reach } ]
            else
                match next band finish with
                | Some same when obj.ReferenceEquals(same, band) -> from band start (2.0 * finish)
                | Some narrower ->
                    let further = Math.Max(2.0 * finish, samples * wavelength / Band.spread narrower)
                    { Band = band; Start = start; End = finish } :: from narrower finish further
                | None -> [ { Band = band; Start = start; End = finish } ]
        from first 0.0 (samples * wavelength / Band.spread first) |> List.toArray

    /// The stages for a far receiver, whose bands close on the skyline. They stop where the rest of the ground is
    /// under every direction that would be kept.
    let towardSky (profile: WaveProfile) (source: WaveSource) (strings: TautString) (effort: Effort) : Stage[] =
        let skyline = strings.Blocking 0.0
        let next (band: Band) (range: float) =
            let narrower = Band.narrowed skyline band
            if strings.Blocking range > narrower.Entry.Zero then Some narrower else None
        // A short profile has few stages, and can afford longer ones. They are of use if it reflects at 12° or more.
        let mirrors = profile.Segments |> Array.exists (fun segment -> segment.Ground.Mirrors 0.2)
        let longer = if mirrors then Math.Clamp(4e5 * source.Wavelength / profile.End, 1.0, 4.0) else 1.0
        // Rays serve from about 20° over the skyline.
        plan source.Wavelength (longer * effort.Samples) profile.End (Band.widest (skyline + 0.35)) next

    /// The stages for receivers up to a height over the ground. A band closes on the directions in which the source
    /// sees what is left of them. It is not narrowed until they and their reflections fit, or the work has grown fourfold.
    let overGround (profile: WaveProfile) (source: WaveSource) (effort: Effort) (height: float) : Stage[] =
        // These receivers look every way, and not just along the skyline.
        let samples = 4.0 * effort.Samples
        let next (band: Band) (range: float) =
            let mutable horizon = -infinity
            let mutable least = infinity
            let mutable most = -infinity
            let mutable mirrored = -1.0
            for segment in profile.Segments do
                if segment.EndX > 0.0 then
                    let slope = (segment.EndZ - source.Z) / segment.EndX
                    horizon <- Math.Max(horizon, slope)
                    if segment.EndX >= range then
                        least <- Math.Min(least, slope)
                        most <- Math.Max(most, Math.Max(horizon, slope + height / segment.EndX))
                        let tilt = atan2 segment.Rise segment.Run
                        let grazing = tilt - atan slope
                        if grazing > 0.0 && segment.Ground.Mirrors(sin grazing) then
                            mirrored <- Math.Max(mirrored, sin (tilt + grazing))
            let lowest = Band.sineOfSlope least
            let highest = Band.sineOfSlope most
            // What does not fit is the ground that lies farthest under the horizon.
            let centre = Math.Max(0.5 * (lowest + highest), Band.sineOfSlope horizon - 0.08 * band.Width)
            let narrower = Band.narrowed centre band
            let fits = narrower.Trust lowest = 1.0 && narrower.Trust(Math.Max(highest, mirrored)) = 1.0
            let affordable = range * Band.spread band < 3.0 * samples * source.Wavelength
            Some(if affordable && not fits then band else narrower)
        plan source.Wavelength samples profile.End (Band.widest 1.0) next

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
            all[i].Between(Math.Max(stage.Start, all[i].X), Math.Min(stage.End, all[i].EndX))
        let made = ResizeArray<Segment>()
        let mutable i = profile.IndexAt stage.Start
        while i < all.Length && all[i].X < stage.End do
            let mutable chord = part i
            // Reflections are strong up to half the sine at which roughness ends them.
            let steepest = Math.Clamp(0.5 * chord.Ground.Steepest, 0.05 * width, 0.25 * width)
            let tolerance = effort.Phase * wavelength / (4.0 * Pi * steepest)
            let mutable least = -infinity
            let mutable most = infinity
            let mutable growing = true
            while growing do
                let allowed = Math.Max(tolerance, slack i)
                least <- Math.Max(least, (chord.Rise - allowed) / chord.Run)
                most <- Math.Min(most, (chord.Rise + allowed) / chord.Run)
                i <- i + 1
                growing <- i < all.Length && all[i].X < stage.End && obj.ReferenceEquals(all[i].Ground, chord.Ground)
                if growing then
                    let next = part i
                    let longer = { chord with Run = next.EndX - chord.X; Rise = next.EndZ - chord.Z }
                    growing <- longer.Rise >= least * longer.Run && longer.Rise <= most * longer.Run
                    if growing then
                        chord <- longer
            if chord.Run > 0.0 then
                made.Add chord
        made.ToArray()
