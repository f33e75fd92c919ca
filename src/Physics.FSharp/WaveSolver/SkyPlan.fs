namespace Multipath.Physics

open System
open Multipath.Physics.Marching
open Multipath.Physics.Marching.Samples

/// How a march for a far receiver shares the sky among its stages. Each direction is taken from the last stage that
/// trusts it, provided that the ground after that stage is not in the way. What no stage trusts is left to rays.
/// With Tᵢ the trust of stage i in a direction, and Cᵢ whether that clears the ground from stage i on, the stage has
///
///     wᵢ = (Tᵢ − Tᵢ₊₁) Cᵢ₊₁
///
/// and rays have (1 − T₀) C₀. Over the skyline every C is 1, and the shares sum to 1.
[<Sealed>]
type internal SkyPlan(profile: WaveProfile, source: WaveSource, accuracy: WaveAccuracy) =
    /// A direction comes clear over this share of a band's width: a quarter of the span over which trust fades.
    [<Literal>]
    static let ClearingShare = 0.01

    /// Buried ground may move by this share of its depth, which leaves it buried.
    [<Literal>]
    static let BuriedSlack = 0.25

    let effort = Stages.effort accuracy
    let strings = Stages.strings profile source
    let stages = Stages.towardSky profile source strings effort
    let skyline = strings.Blocking 0.0
    let underfoot = profile.Segments[profile.IndexAt 0.0]

    /// For each stage, and then for what is left, the directions that clear its ground and all that follows.
    let clearing =
        Array.init (stages.Length + 1) (fun i ->
            let stage = stages[min i (stages.Length - 1)]
            let sine = strings.Blocking(if i < stages.Length then stage.Start else stage.End)
            { Zero = sine; One = sine + ClearingShare * stage.Band.Width })

    member _.Stages: Stage[] = stages
    member _.Skyline: float = skyline

    /// The sine under which the ground after a stage is in the way.
    member _.Blocked(stage: int) : float = clearing[stage + 1].Zero

    /// Starts a march, which shows the last segment of each stage and the column at its end.
    member _.March(exit: Segment -> Column -> unit) : March.Progress =
        let slack (segment: int) =
            BuriedSlack * strings.Burial(segment, source.Wavelength, effort.Shadow)
        let keeping =
            { Height = 0.0
              Ceiling = { One = infinity; Zero = infinity }
              From = infinity
              Sheets = (fun _ _ -> ())
              Exit = exit }
        March.Progress(source, effort, keeping, Stages.ground profile source.Wavelength effort slack, stages)

    /// The weight of the field at the end of a stage, or for stage −1, of the rays.
    member _.Share(stage: int, sine: float) : float =
        let trust = if stage < 0 then 1.0 else stages[stage].Band.Trust sine
        let later = if stage + 1 < stages.Length then stages[stage + 1].Band.Trust sine else 0.0
        if trust > later then (trust - later) * clearing[stage + 1].At sine else 0.0

    /// The image ray in the ground under the source, times the share that is left to rays.
    member plan.Image(target: Target) : WaveEcho =
        let echo = (Mirror.image source underfoot target).Echo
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
