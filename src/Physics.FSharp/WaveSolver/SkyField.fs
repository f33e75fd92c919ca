namespace Multipath.Physics

open System
open System.Threading
open Multipath.Physics.Marching
open Multipath.Physics.Marching.Samples
open Multipath.Physics.Marching.Scratch

/// A run of bins from the spectrum of the column at the end of a stage, for `Gridding.read`.
[<NoComparison; NoEquality>]
type internal Exit =
    {
        /// The first bin that is kept, and the size of the whole transform.
        First: int
        Size: int
        Bins: Sample[]
        /// The height of the column's foot over the source, in metres.
        Rise: float
        /// The column's first sample that holds any field.
        Lowest: int
    }

/// The field of a source over a profile at a far receiver, at every elevation, from one march. That goes only
/// as far as the elevations that are asked for need, which changes none of their values. Any thread may ask.
///
/// Near the skyline it is the wave solution. The farther the ground, the nearer the skyline must the receiver be for
/// its reflections to count. Between sines of 0.35 and 0.45 over the skyline's, about 20° and 27°, rays take over: the
/// direct one and its image in the ground under the source. `SkyStrip` leaves out and puts in the same.
///
/// The far field at an elevation θ is one plane wave of the column u(n) that ends a stage, at range x and height z:
///
///     F(θ) = (cos θ / W) exp(jk (x (cos θ − 1) + z sin θ)) Σ u(n) exp(2πj n (sin θ − Base) / W)
///
/// At a finite range R it is Fresnel's sum of those over nearby directions:
///
///     F(θ, R) = √(R/λ) ∫ F(θ + δ) exp(j (2kR sin²(δ/2) − π/4)) dδ
[<Sealed>]
type SkyField(profile: WaveProfile, source: WaveSource, accuracy: WaveAccuracy) =
    /// Nearer than this, one Fresnel zone spans too much of the band for a sum over directions.
    [<Literal>]
    static let NearestWavelengths = 50.0

    /// The foot of a column is left out while it is this far under the floor.
    [<Literal>]
    static let Empty = 1e-3

    /// A skyline is taken as no steeper than this sine, so that its slope is finite.
    [<Literal>]
    static let SteepestSkyline = 0.99

    /// A stage's ground counts for directions within this share of its band's width of the skyline: all that it trusts.
    [<Literal>]
    static let TrustedShare = 0.3

    /// Under this many radians, the curve of a receiver's wavefront across the ground does not show.
    [<Literal>]
    static let FlatPhase = 0.01

    /// Fresnel's sum runs this many Fresnel radii past the ground that matters. It then fades over `FadeRadii` more, and
    /// `FadeShare` of the ground's own span, which is too slow to radiate like an edge.
    [<Literal>]
    static let SpareRadii = 2.0

    [<Literal>]
    static let FadeRadii = 4.0

    [<Literal>]
    static let FadeShare = 0.1

    /// A skyline that is outside the band matters up to this sine over it, about 6°.
    [<Literal>]
    static let SkylineReach = 0.1

    let plan = SkyPlan(profile, source, accuracy)
    let stages = plan.Stages

    /// What is kept of each stage; null until the march has been through it.
    let exits: Exit[][] = Array.zeroCreate stages.Length

    /// Keeps the runs of bins in which a stage has a share: one over the next stage's band, and perhaps one under it.
    let keep (last: Segment) (column: Column) =
        let index = Array.findIndex isNull exits
        let band = stages[index].Band
        let lowest = column.FirstOver(float32 (Empty * March.Floor * sqrt (source.Wavelength / last.EndX)), 0)
        let size = Grid.sizeFor (2 * (column.Top - lowest))
        let bins = borrow size
        let spare = borrow size
        Gridding.prepare size column.Samples (column.Under + lowest) 0 (column.Top - lowest) bins spare
        let binOf (sine: float) = int ((sine - band.Base) / band.Width * float size)
        let part (low: float) (high: float) =
            let first = binOf low - Gridding.Reach
            { First = first
              Size = size
              Bins = bins[first .. binOf high + Gridding.Reach]
              Rise = last.EndZ - source.Z
              Lowest = lowest }
        let bottom = Math.Max(band.TrustedLower.Zero, plan.Blocked index)
        let parts =
            if index = stages.Length - 1 then
                [| part bottom band.TrustedUpper.Zero |]
            else
                let next = stages[index + 1].Band
                [| part next.TrustedUpper.One band.TrustedUpper.Zero; part bottom next.TrustedLower.One |]
        Volatile.Write(&exits[index], parts)
        giveBack bins
        giveBack spare

    let march = plan.March keep
    let floor = march.Floor

    /// The later stages serve only directions near the skyline, so each is marched when it is first read.
    let exitsOf (index: int) =
        if isNull (Volatile.Read &exits[index]) then
            lock march (fun () -> march.Through index)
        exits[index]

    /// For each stage, how far under the line to the skyline the source lights its ground or any before it, in metres.
    let depths =
        let skyline = Band.tangent (Math.Clamp(plan.Skyline, -SteepestSkyline, SteepestSkyline))
        let found = Array.create stages.Length (2.0 * (source.Z - profile.HeightAt 0.0))
        let mutable horizon = -infinity
        for segment in profile.Segments do
            if segment.EndX > 0.0 && segment.EndZ - source.Z >= horizon * segment.EndX then
                horizon <- (segment.EndZ - source.Z) / segment.EndX
                for index in 0 .. stages.Length - 1 do
                    let stage = stages[index]
                    if segment.X < stage.End then
                        let steepest =
                            Math.Max(
                                Math.Min(horizon, (segment.Z - source.Z) / Math.Max(segment.X, 1e-9)),
                                Band.descent stage.Band
                            )
                        let depth = (skyline - steepest) * Math.Min(segment.EndX, stage.End)
                        found[index] <- Math.Max(found[Math.Max(0, index - 1)], Math.Max(found[index], depth))
        found

    /// The far field of the column at the end of a stage, with its phase referred to the source.
    let fromStage (index: int) (sine: float) =
        let band = stages[index].Band
        let parts = exitsOf index
        let cycles = (sine - band.Base) / band.Width
        let place = cycles * float parts[0].Size
        let bin = int place
        let exit = if bin - 2 >= parts[0].First then parts[0] else parts[parts.Length - 1]
        let wave = Gridding.read exit.Bins (place - float exit.First)
        let cosine = sqrt (1.0 - sine * sine)
        let path = stages[index].End * (cosine - 1.0) + exit.Rise * sine
        let turns = 0.25 * place + cycles * float exit.Lowest + path / source.Wavelength
        scale (cisTurns turns * (cosine / band.Width)) (toJones wave)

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
        // The ground that matters lies from `under` the line to the receiver to `over` it.
        let aside = target.Sine - plan.Skyline
        let mutable under = 0.0
        let mutable over = 0.0
        for index in 0 .. stages.Length - 1 do
            let stage = stages[index]
            let seen = (depths[index] + abs aside * stage.End) / target.Range
            if index = 0 || abs aside < TrustedShare * stage.Band.Width + seen then
                under <- depths[index] + Math.Clamp(aside, 0.0, stage.Band.Width) * stage.End
                over <- Math.Clamp(-aside, 0.0, stage.Band.Width) * stage.End
        let zone = sqrt (source.Wavelength * target.Range)
        if Pi * square ((under + over) / zone) < FlatPhase then
            marched target.Sine
        else
            let fade = FadeRadii * zone + FadeShare * (under + over)
            let margin = SpareRadii * zone + fade
            let step = source.Wavelength / (under + over + margin + SpareRadii * zone)
            let mutable total = nothing
            for i in -int((over + margin) / target.Range / step) .. int ((under + margin) / target.Range / step) do
                let angle = float i * step
                let across = angle * target.Range
                let window = ease ((under + margin - across) / fade) * ease ((over + margin + across) / fade)
                let turns = 2.0 * target.Range / source.Wavelength * square (sin (0.5 * angle)) - 0.125
                total <- sum total (scale (cisTurns turns * window) (marched (sin (elevation + angle))))
            weigh (step * target.Range / zone) total

    /// The elevation of the skyline, in radians.
    member _.Skyline: float = asin plan.Skyline

    /// The amplitude under which there is no signal: 80 dB under the strongest that the source sends.
    member _.Floor: float = floor

    /// The memory that the field's spectra take once every direction has been read, in bytes.
    member _.Bytes: int = Seq.init stages.Length exitsOf |> Seq.sumBy (Array.sumBy (fun exit -> 16 * exit.Bins.Length))

    /// How much of the field at an elevation is marched, from 1 near the skyline to 0 where it is two rays.
    member _.Marched(elevation: float) : float = 1.0 - plan.Share(-1, sin elevation)

    /// The field at an elevation in radians and a range from the source in metres, which may be infinite. The receiver
    /// must be past the end of the profile, or high over it. A finite range takes longer: a millisecond for a near relay.
    member _.At(elevation: float, range: float) : WaveField =
        let target = SkyPlan.Target(elevation, range)
        let rays = plan.Share(-1, target.Sine)
        let mutable field = marchedAt elevation target
        if rays > 0.0 then
            field <- sum field (sum (weigh rays (source.Pattern elevation)) (plan.Image target).Field)
        // Far enough behind the skyline the band ends, where a knife edge would leave about −40 dB. Only a skyline
        // that is itself outside the band, or a receiver among the hills, puts a stronger field in doubt.
        let last = stages[stages.Length - 1]
        let tooSteep = last.Band.Trust plan.Skyline < 1.0 && target.Sine < plan.Skyline + SkylineReach
        let amongHills = range * target.Cosine < last.End && last.Band.Trust target.Sine > 0.0
        let tooNear = amongHills || range < NearestWavelengths * source.Wavelength
        March.report floor (tooSteep || tooNear) field

    /// The field at an elevation in radians, infinitely far away.
    member field.At(elevation: float) : WaveField = field.At(elevation, infinity)
