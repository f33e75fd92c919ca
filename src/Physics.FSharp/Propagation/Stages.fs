namespace Multipath.Physics.Marching

open System
open Multipath.Physics

/// A stretch of the profile that is marched on one grid.
[<NoComparison; NoEquality>]
type internal Stage =
    {
        Band: Band
        Start: float
        End: float
        /// The ground from start to end, with segments that are nearly in line joined.
        Segments: Segment[]
    }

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
    }

/// Plans a march. The band of directions is halved each time that the range grows about fourfold, which keeps it the
/// same number of Fresnel zones wide, and gives each stage the same work at any frequency.
module internal Stages =
    let effort (accuracy: WaveAccuracy) : Effort =
        match accuracy with
        | WaveAccuracy.Draft -> { Samples = 8e3; Phase = 0.3; Blend = 16 }
        | WaveAccuracy.Normal -> { Samples = 24e3; Phase = 0.1; Blend = 20 }
        | WaveAccuracy.Fine -> { Samples = 96e3; Phase = 0.03; Blend = 32 }
        | WaveAccuracy.Finest -> { Samples = 384e3; Phase = 0.01; Blend = 48 }
        | _ -> invalidArg (nameof accuracy) $"{accuracy} is not a level of accuracy"

    /// The ground between two ranges. Segments are joined while no corner moves by more than its ground allows.
    let private joined (profile: WaveProfile) (tolerance: WaveGround -> float) (start: float) (finish: float) =
        let all = profile.Segments
        let part (i: int) =
            all[i].Between(Math.Max(start, all[i].X), Math.Min(finish, all[i].EndX))
        let made = ResizeArray<Segment>()
        let mutable i = profile.IndexAt start
        while i < all.Length && all[i].X < finish do
            let mutable chord = part i
            let allowed = tolerance chord.Ground
            let mutable least = -infinity
            let mutable most = infinity
            let mutable growing = true
            while growing do
                i <- i + 1
                least <- Math.Max(least, (chord.Rise - allowed) / chord.Run)
                most <- Math.Min(most, (chord.Rise + allowed) / chord.Run)
                growing <- i < all.Length && all[i].X < finish && obj.ReferenceEquals(all[i].Ground, chord.Ground)
                if growing then
                    let next = part i
                    let longer = { chord with Run = next.EndX - chord.X; Rise = next.EndZ - chord.Z }
                    growing <- longer.Rise >= least * longer.Run && longer.Rise <= most * longer.Run
                    if growing then
                        chord <- longer
            if chord.Run > 0.0 then
                made.Add chord
        made.ToArray()

    /// The stages out to a range. `next` gives the band to go on with from a range, or none to stop there.
    let private plan
        (profile: WaveProfile)
        (source: WaveSource)
        (effort: Effort)
        (reach: float)
        (first: Band)
        (next: Band -> float -> Band option)
        =
        if not (source.Z > profile.HeightAt 0.0) then
            invalidArg
                (nameof source)
                $"the source is at z = {source.Z} m; it must be over the ground at {profile.HeightAt 0.0} m"
        let stages = ResizeArray<Stage>()
        let mutable current = Some first
        let mutable start = 0.0
        while current.IsSome do
            let band = current.Value
            let natural = Math.Max(2.0 * start, effort.Samples * source.Wavelength / Band.spread band)
            // A short last stage would narrow the band and save little.
            let finish = if 1.25 * natural > reach then reach else natural
            let tolerance (ground: WaveGround) =
                let steepest = Math.Min(0.25 * band.Width, 0.5 * ground.Steepest)
                effort.Phase * source.Wavelength / (4.0 * Pi * Math.Max(steepest, 0.05 * band.Width))
            stages.Add { Band = band; Start = start; End = finish; Segments = joined profile tolerance start finish }
            current <- if finish < reach then next band finish else None
            start <- finish
        stages.ToArray()

    /// The sine of the elevation under which the ground past a range stands in the way of a far receiver: the slope,
    /// at that range, of a string drawn taut from the source over the profile. At range 0 it is the skyline's.
    let blocking (profile: WaveProfile) (source: WaveSource) (range: float) : float =
        let all = profile.Segments
        let split = profile.IndexAt range
        let mutable x = 0.0
        let mutable z = source.Z
        let mutable slope = -infinity
        let mutable moved = range < profile.End
        // The string's two points of contact are found in turn, each as the tangent from the other.
        while moved do
            let mutable ahead = split
            slope <- -infinity
            for i in split .. all.Length - 1 do
                let toward = (all[i].EndZ - z) / (all[i].EndX - x)
                if toward > slope then
                    slope <- toward
                    ahead <- i
            moved <- false
            let mutable highest = z - slope * x + 1e-9 * (1.0 + abs all[ahead].EndZ)
            for i in profile.IndexAt 0.0 + 1 .. split do
                if all[i].Z - slope * all[i].X > highest then
                    highest <- all[i].Z - slope * all[i].X
                    x <- all[i].X
                    z <- all[i].Z
                    moved <- true
        if Double.IsFinite slope then Band.sineOfSlope slope else -1.0

    /// The stages for a far receiver, whose bands close on the skyline. They stop where the rest of the ground is
    /// under every direction that would be kept.
    let towardSky (profile: WaveProfile) (source: WaveSource) (effort: Effort) : Stage[] =
        let skyline = blocking profile source 0.0
        let next (band: Band) (range: float) =
            let narrower = Band.narrowed skyline band
            if blocking profile source range > narrower.Entry.Zero then Some narrower else None
        // Rays serve from about 20° over the skyline.
        plan profile source effort profile.End (Band.widest (skyline + 0.35)) next

    /// The stages for receivers up to a height over the ground, out to a range. A band closes on the directions in which
    /// the source sees what is left of them, and is not narrowed until they fit, or until the work has grown fourfold.
    let overGround
        (profile: WaveProfile)
        (source: WaveSource)
        (effort: Effort)
        (height: float)
        (reach: float)
        : Stage[] =
        let all = profile.Segments
        let next (band: Band) (range: float) =
            let mutable horizon = -infinity
            let mutable least = infinity
            let mutable most = -infinity
            for i in profile.IndexAt 0.0 .. profile.IndexAt reach do
                let x = Math.Min(all[i].EndX, reach)
                let slope = (all[i].HeightAt x - source.Z) / x
                horizon <- Math.Max(horizon, slope)
                if x >= range then
                    least <- Math.Min(least, slope)
                    most <- Math.Max(most, Math.Max(horizon, slope + height / x))
            let lowest = Band.sineOfSlope least
            let highest = Band.sineOfSlope most
            let half = 0.5 * (highest - lowest)
            // What does not fit is the ground that lies farthest under the horizon.
            let narrower = Band.narrowed (Math.Max(highest - half, Band.sineOfSlope horizon - 0.08 * band.Width)) band
            let fits = narrower.Trust lowest = 1.0 && narrower.Trust highest = 1.0
            let affordable = 2.0 * range * Band.spread band <= 4.5 * effort.Samples * source.Wavelength
            Some(if affordable && not fits then band else narrower)
        plan profile source effort reach (Band.widest 1.0) next
