namespace Multipath.Physics

open System
open System.Collections.Generic
open System.ComponentModel
open Multipath.Physics.Marching
open Multipath.Physics.Marching.Samples

/// What the facets would give a far receiver on a profile extended sideways, without their knife edge, and with just
/// the reflections that a `SkyField` of the same profile, source and accuracy has. Making one needs no march.
///
/// `taper` has the facets' weight at each point of the profile, or is null for ones. `longestDetour` is the length of
/// their window in metres, which may be infinite.
[<Sealed>]
[<EditorBrowsable(EditorBrowsableState.Never)>]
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
        let echoes = if share 0 > 0.0 then strip.Echoes(target, share, ValueNone) else ResizeArray()
        if plan.Share(-1, target.Sine) > 0.0 then
            echoes.Add(plan.Image target)
        echoes

/// What the facets would give at a point over a profile extended sideways, without their knife edge, and with just the
/// reflections that a `SurfaceField` of the same profile, source, accuracy and height has. The rest is as for `SkyStrip`.
[<Sealed>]
[<EditorBrowsable(EditorBrowsableState.Never)>]
type SurfaceStrip
    (
        profile: WaveProfile,
        source: WaveSource,
        accuracy: WaveAccuracy,
        height: float,
        taper: float[],
        obliquity: Obliquity,
        longestDetour: float
    ) =
    let plan = SurfacePlan(profile, source, accuracy, height)
    let strip = Strip(profile, source, plan.Stages, taper, obliquity, longestDetour)

    /// The echoes at a point. `pattern` is as for `SurfaceField.At`.
    member _.Echoes(x: float, z: float, pattern: Func<float, Jones>) : IReadOnlyList<WaveEcho> =
        let target = plan.Target(x, z, pattern)
        let share = plan.Share(x, z)
        let stage = plan.StageAt x
        let echoes =
            strip.Echoes(
                target,
                (fun index -> if index <= stage then share.Marched else 0.0),
                ValueSome plan.Stages[stage].Band
            )
        if share.Image > 0.0 then
            let echo = (Mirror.image source share.Mirror target).Echo
            echoes.Add { echo with Field = weigh share.Image echo.Field }
        echoes
