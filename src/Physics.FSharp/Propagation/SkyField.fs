namespace Multipath.Physics

open System
open System.Collections.Generic
open Multipath.Physics.Marching
open Multipath.Physics.Marching.Samples

/// The spectrum of the column at the end of a stage, for `Gridding.read`: bins from `First` on, of a transform of `Size`.
[<NoComparison; NoEquality>]
type internal Exit = { Size: int; First: int; Bins: Sample[] }

/// How a march for a far receiver shares the sky among its stages. Each direction is taken from the last stage that
/// trusts it, provided that the ground after that stage is not in the way. What no stage trusts is left to rays.
[<Sealed>]
type internal SkyPlan(profile: WaveProfile, source: WaveSource, accuracy: WaveAccuracy) =
    let stages = Stages.towardSky profile source (Stages.effort accuracy)
    let skyline = Stages.blocking profile source 0.0

    /// For each stage, and then for what is left, the directions that clear its ground and all that follows.
    let clearing =
        Array.init (stages.Length + 1) (fun i ->
            let stage = stages[min i (stages.Length - 1)]
            let sine = Stages.blocking profile source (if i < stages.Length then stage.Start else stage.End)
            { Zero = sine; One = sine + 0.01 * stage.Band.Width })

    member _.Stages: Stage[] = stages
    member _.Skyline: float = skyline

    /// The weight of the field at the end of a stage, or for stage −1, of the rays.
    member _.Share(stage: int, sine: float) : float =
        let trust = if stage < 0 then 1.0 else stages[stage].Band.Trust sine
        let later = if stage + 1 < stages.Length then stages[stage + 1].Band.Trust sine else 0.0
        Math.Max(0.0, trust - later) * clearing[stage + 1].At sine

    /// The image ray in the ground under the source, times the share that is left to rays.
    member plan.Image(target: Target) : WaveEcho =
        let echo = (Mirror.image source stages[0].Segments[0] target).Echo
        { echo with Field = weigh (plan.Share(-1, target.Sine)) echo.Field }

    static member Target(elevation: float, range: float) : Target =
        if not (abs elevation <= 0.5 * Pi + 1e-9 && range > 0.0) then
            invalidArg
                (nameof elevation)
                $"the receiver is at {elevation} rad and {range} m; it must be within ±π/2, at some range"
        { Cosine = cos elevation
          Sine = sin elevation
          Range = Math.Min(range, Target.Farthest)
          Pattern = null }

/// The field of a source over a profile at a far receiver, at every elevation, from one march.
///
/// Near the skyline it is the wave solution. The farther the ground, the nearer the skyline must the receiver be for
/// its reflections to count, and from about 25° over the skyline the field is the direct ray and its image in the ground
/// under the source. `SkyStrip` leaves out and puts in the same.
[<Sealed>]
type SkyField(profile: WaveProfile, source: WaveSource, accuracy: WaveAccuracy) =
    let plan = SkyPlan(profile, source, accuracy)
    let stages = plan.Stages
    let exits = ResizeArray<Exit[]>()

    /// Keeps the runs of bins in which a stage has a share: one over the next stage's band, and perhaps one under it.
    let keep (stage: Stage) (column: Column) =
        let band = stage.Band
        let size = Grid.sizeFor (2 * column.Top)
        let bins = borrow size
        let spare = borrow size
        Gridding.prepare size column.Samples column.Under column.Top bins spare
        let binOf (sine: float) = int ((sine - band.Base) / band.Width * float size)
        let part (low: float) (high: float) =
            let first = binOf low - Gridding.Reach
            { Size = size; First = first; Bins = bins[first .. binOf high + Gridding.Reach] }
        let lowest = Math.Max(band.TrustedLower.Zero, Stages.blocking profile source stage.End)
        if exits.Count = stages.Length - 1 then
            exits.Add [| part lowest band.TrustedUpper.Zero |]
        else
            let next = stages[exits.Count + 1].Band
            exits.Add [| part next.TrustedUpper.One band.TrustedUpper.Zero; part lowest next.TrustedLower.One |]
        giveBack bins
        giveBack spare

    let floor = March.run source (Stages.effort accuracy) { Height = 0.0; Sheets = None; Exit = keep } stages

    /// For each stage, how far under the line to the skyline its ground or any before it lies, in metres.
    let depths =
        let slope = Band.tangent (Math.Clamp(plan.Skyline, -0.99, 0.99))
        let deepest (depth: float) (stage: Stage) =
            let lit = (slope - Band.descent stage.Band) * stage.End
            let under (segment: Segment) = source.Z + slope * segment.X - segment.Z
            Math.Max(
                depth,
                Math.Min(lit, stage.Segments |> Array.fold (fun most segment -> Math.Max(most, under segment)) 0.0)
            )
        stages |> Array.scan deepest 0.0 |> Array.tail

    /// The far field of the column at the end of a stage, with its phase referred to the source.
    let fromStage (index: int) (sine: float) =
        let stage = stages[index]
        let band = stage.Band
        let place = (sine - band.Base) / band.Width * float exits.[index].[0].Size
        let bin = int place
        let exit = exits[index][if bin - 2 >= exits.[index].[0].First then 0 else exits[index].Length - 1]
        let wave = Gridding.read (Gridding.kernelTable ()) exit.Bins (bin - exit.First) (float32 (place - float bin))
        let cosine = sqrt (1.0 - sine * sine)
        let rise = stage.Segments[stage.Segments.Length - 1].EndZ - source.Z
        let turns = 0.25 * place + (stage.End * (cosine - 1.0) + rise * sine) / source.Wavelength
        scale (cis (2.0 * Pi * (turns - Math.Round turns)) * (cosine / band.Width)) (toJones wave)

    /// The stages' part of the field at infinity.
    let marched (sine: float) =
        let mutable total = nothing
        for index in 0 .. stages.Length - 1 do
            let share = plan.Share(index, sine)
            if share > 0.0 then
                total <- sum total (weigh share (fromStage index sine))
        total

    /// The same at a range, as a sum of plane waves over the directions from which the ground can send any there.
    let marchedAt (elevation: float) (target: Target) =
        let mutable offset = 0.0
        for index in 0 .. stages.Length - 1 do
            let band = stages[index].Band
            let aside = abs (target.Sine - plan.Skyline)
            if aside < 0.3 * band.Width + (depths[index] + aside * stages[index].End) / target.Range || index = 0 then
                offset <- depths[index] + Math.Min(aside, 0.5 * band.Width) * stages[index].End
        let zone = sqrt (source.Wavelength * target.Range)
        // Under a hundredth of a radian, the wavefront's curve across the ground does not show.
        if Pi * square (offset / zone) < 0.01 then
            marched target.Sine
        else
            let inner = offset + 2.0 * zone
            let outer = 1.1 * inner + 4.0 * zone
            let step = source.Wavelength / (offset + outer + 2.0 * zone)
            let count = int (outer / target.Range / step)
            let mutable total = nothing
            for i in -count .. count do
                let angle = float i * step
                let window = ease ((outer - abs angle * target.Range) / (outer - inner))
                let phase = 4.0 * Pi * target.Range / source.Wavelength * square (sin (0.5 * angle)) - 0.25 * Pi
                total <- sum total (scale (cis phase * window) (marched (sin (elevation + angle))))
            weigh (step * target.Range / zone) total

    /// The elevation of the skyline, in radians.
    member _.Skyline: float = asin plan.Skyline

    /// The amplitude under which there is no signal: 80 dB under the strongest that the source sends.
    member _.Floor: float = floor

    /// The memory that the field holds, in bytes.
    member _.Bytes: int =
        let waves = exits |> Seq.sumBy (Array.sumBy (fun exit -> 16 * exit.Bins.Length))
        waves + (stages |> Array.sumBy (fun stage -> 40 * stage.Segments.Length))

    /// How much of the field at an elevation is marched, from 1 near the skyline to 0 where it is two rays.
    member _.Marched(elevation: float) : float = 1.0 - plan.Share(-1, sin elevation)

    /// The field at an elevation in radians and a range from the source in metres, which may be infinite. The receiver
    /// must be past the end of the profile, or high over it. A finite range takes longer, up to a millisecond.
    member _.At(elevation: float, range: float) : WaveField =
        let target = SkyPlan.Target(elevation, range)
        let rays = plan.Share(-1, target.Sine)
        let mutable field = marchedAt elevation target
        if rays > 0.0 then
            field <- sum field (sum (weigh rays (source.Pattern elevation)) (plan.Image target).Field)
        // Far enough behind the skyline the band ends, where a knife edge would leave about −40 dB. Only a skyline
        // that is itself outside the band, or a receiver among the hills, puts a stronger field in doubt.
        let last = stages[stages.Length - 1]
        let tooSteep = last.Band.Trust plan.Skyline < 1.0 && target.Sine < plan.Skyline + 0.1
        let tooNear = range * target.Cosine < last.End && last.Band.Trust target.Sine > 0.0
        March.report floor (tooSteep || tooNear) field

    /// The field at an elevation in radians, infinitely far away.
    member field.At(elevation: float) : WaveField = field.At(elevation, infinity)

/// What the facets would give a far receiver on a profile extended sideways, without their knife edge, and with just
/// the reflections that a `SkyField` of the same profile, source and accuracy has. Making one needs no march.
///
/// `taper` has the facets' weight at each point of the profile, or is null for ones. `longestDetour` is the length of
/// their window in metres, which may be infinite.
[<Sealed>]
type SkyStrip
    (
        profile: WaveProfile,
        source: WaveSource,
        accuracy: WaveAccuracy,
        taper: float[],
        obliquity: Obliquity,
        longestDetour: float
    ) =
    let plan = SkyPlan(profile, source, accuracy)
    let strip = Strip(profile, source, plan.Stages, taper, obliquity, longestDetour)

    /// The echoes at an elevation in radians and a range in metres, which may be infinite.
    member _.Echoes(elevation: float, range: float) : IReadOnlyList<WaveEcho> =
        let target = SkyPlan.Target(elevation, range)
        let share (stage: int) = plan.Stages[stage].Band.Trust target.Sine
        let echoes = if share 0 > 0.0 then strip.Echoes(target, share, Unchecked.defaultof<Band>) else ResizeArray()
        if plan.Share(-1, target.Sine) > 0.0 then
            echoes.Add(plan.Image target)
        echoes
