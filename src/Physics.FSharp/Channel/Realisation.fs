namespace Multipath.Physics

open System
open System.Numerics

/// The channel at one instant, ray by ray. The rays need last only until the next instant is asked for.
[<NoComparison>]
type ChannelRays =
    {
        /// The direct ray with no terrain, which must not be zero.
        FreeSpace: Complex
        /// The direct ray.
        Direct: Complex
        /// The coherent reflections.
        Coherent: Rays
        /// The non-coherent reflections.
        NonCoherent: Rays
    }

/// A channel that can be computed at any time, given in seconds from the first sample.
type IMovingChannel =
    /// The rays at a time.
    abstract At: seconds: float -> ChannelRays
    /// How long from a time the geometry stays so alike that no pass or shadow could come and go unseen.
    abstract SteadyFor: seconds: float -> float
    /// The next time at which a terminal's velocity jumps; infinite if there is none.
    abstract NextTurn: seconds: float -> float

/// What realisation is wanted.
type Sampling =
    {
        /// Samples a second.
        Rate: float
        /// How many.
        Samples: int64
        /// The seed of the non-coherent part.
        Seed: Seed
        /// For taps 1/bandwidth apart, in hertz; zero for a single gain.
        Bandwidth: float
        /// The carrier's wavelength.
        Wavelength: float<m>
    }

/// Samples over which every tap's gain changes linearly, from its value at the first to its value one past the last.
type Stretch =
    {
        /// The first sample's number.
        First: int64
        /// How many.
        Count: int
        /// The taps' delays in seconds.
        Delays: float[]
        /// Their gains at the first sample.
        Start: Complex[]
        /// Their gains at the sample after the last.
        End: Complex[]
        /// Whether the channel changed faster here than it was recomputed.
        IsApproximate: bool
    }

    /// The sum of the taps' gains at each sample.
    member stretch.Gains() : Complex[] =
        let first = Array.reduce (+) stretch.Start
        let change = Array.reduce (+) stretch.End - first
        Array.init stretch.Count (fun i -> first + change * (float i / float stretch.Count))

/// A seeded realisation of the channel, relative to the free-space ray. The geometry is computed at knots, as close
/// together as the coherent part needs, and only two are held at a time.
module Realisation =
    /// A knot is accepted if the last one predicts it to this fraction of the free-space amplitude.
    [<Literal>]
    let private Tolerance = 0.03

    /// Each knot costs an epoch, so this bounds the time that a realisation takes.
    [<Literal>]
    let private MostKnots = 20000L

    /// This bounds the memory of a stretch's samples.
    [<Literal>]
    let private LongestStretch = 8192.0

    /// A chord of a 48th of a turn sags by 0.2 %.
    [<Literal>]
    let private StretchesInATurn = 48.0

    /// The index of the direct ray, which is kept apart from the reflections at the same delay.
    [<Literal>]
    let private DirectTap = Int32.MinValue

    type private Knot = Map<int, FadingTap>

    let private hasTaps (sampling: Sampling) = sampling.Bandwidth > 0.0

    /// Many taps share the fading between them, so each needs fewer sinusoids to be Gaussian.
    let private lineCount (sampling: Sampling) = if hasTaps sampling then 128 else 512

    /// The path between non-coherent taps; infinite for a single gain.
    [<CompiledName "DiffuseSpacing">]
    let diffuseSpacing (sampling: Sampling) : float<m> =
        (if hasTaps sampling then Units.SpeedOfLight / sampling.Bandwidth else infinity) * 1.0<m>

    /// With one gain, delays still keep apart reflections that turn at different rates.
    let private steadySpacing (sampling: Sampling) =
        if hasTaps sampling then
            diffuseSpacing sampling
        else
            2.0 * Reflections.Resolution * sampling.Wavelength

    let private tapOf (sampling: Sampling) (knot: Knot) (index: int) =
        match knot.TryFind index with
        | Some tap -> tap
        | None ->
            let scatters = index = 0 || (index > 0 && hasTaps sampling)
            Fading.silent (sampling.Seed.Split(int64 index)) (if scatters then lineCount sampling else 0)

    /// The knot `interval` seconds after another.
    let private advance (sampling: Sampling) (before: Knot) (interval: float) (rays: ChannelRays) : Knot =
        let steady =
            Taps.coherent rays.Coherent (steadySpacing sampling) (Taps.Floor * rays.FreeSpace.Magnitude)
            |> Seq.map (fun tap -> tap.Index, tap)
            |> Map.ofSeq
            |> Map.add DirectTap { Unchecked.defaultof<Reflection> with Index = DirectTap; Amplitude = rays.Direct }
        let diffuse =
            Taps.diffuse rays.NonCoherent (diffuseSpacing sampling) (lineCount sampling)
            |> Seq.map (fun tap -> tap.Index, tap)
            |> Map.ofSeq
        let alive = before |> Map.filter (fun _ tap -> tap.LineAmplitude > 0.0 || tap.Steady <> Complex.Zero)
        let next (index: int) =
            let reflection = steady.TryFind index |> Option.defaultValue Unchecked.defaultof<Reflection>
            let turned = Fading.advance (tapOf sampling before index) interval rays.FreeSpace reflection
            match diffuse.TryFind index with
            | Some tap -> turned tap.Moments.Power tap.Lines
            | None -> turned 0.0 [||]
        Seq.concat [ steady.Keys; diffuse.Keys; alive.Keys ]
        |> Seq.distinct
        |> Seq.map (fun index -> index, next index)
        |> Map.ofSeq

    /// The stretches of the `count` samples from one knot to the next.
    let private between
        (sampling: Sampling)
        (before: Knot)
        (after: Knot)
        (first: int64)
        (count: int64)
        (approximate: bool)
        =
        let pairs = [| for KeyValue(index, tap) in after -> tapOf sampling before index, tap |]
        let delays =
            [| for index in after.Keys ->
                   if index = DirectTap || not (hasTaps sampling) then 0.0 else float index / sampling.Bandwidth |]
        let fastest = pairs |> Array.map (fun (early, late) -> max early.Fastest late.Fastest) |> Array.max
        let length = int64 (clamp 1.0 LongestStretch (sampling.Rate / (StretchesInATurn * fastest)))
        let gains (sample: int64) =
            pairs
            |> Array.map (fun (early, late) ->
                Fading.gain early late (float count / sampling.Rate) (float sample / sampling.Rate))
        Seq.append (seq { 0L .. length .. count - 1L }) [ count ]
        |> Seq.map (fun sample -> sample, gains sample)
        |> Seq.pairwise
        |> Seq.map (fun ((start, opening), (stop, closing)) ->
            { First = first + start
              Count = int (stop - start)
              Delays = delays
              Start = opening
              End = closing
              IsApproximate = approximate })

    /// The samples to try for the first step: a twentieth of a turn of the fastest tap that matters, or ten seconds.
    let private firstStep (sampling: Sampling) (knot: Knot) =
        let fastest =
            knot.Values
            |> Seq.filter (fun tap -> tap.Steady.Magnitude > Tolerance / 3.0)
            |> Seq.fold (fun most tap -> max most (abs tap.SteadyDoppler)) 0.0
        min (0.05 / fastest) 10.0 * sampling.Rate

    /// The realisation, stretch by stretch. A step is halved until the knot at its end is no surprise, and doubled when
    /// that is met three times over.
    [<CompiledName "Stretches">]
    let stretches (channel: IMovingChannel) (sampling: Sampling) : seq<Stretch> =
        let seconds (samples: int64) = float samples / sampling.Rate
        let least = max 1L (sampling.Samples / MostKnots)
        // The last sample before the next turn; a millionth of a sample is rounding.
        let lastOfLeg (sample: int64) =
            int64 (min (float sampling.Samples) (ceil (channel.NextTurn(seconds sample) * sampling.Rate - 1e-6) - 1.0))
        seq {
            let mutable before = advance sampling Map.empty 0.0 (channel.At 0.0)
            let mutable wanted =
                int64 (clamp (float least) (float (max least sampling.Samples)) (firstStep sampling before))
            let mutable at = 0L
            while at < sampling.Samples do
                let earlier = before
                let steady = channel.SteadyFor(seconds at) * sampling.Rate
                wanted <- int64 (max (float least) (min (float wanted) steady))
                let step = wanted |> min (max least (lastOfLeg at - at)) |> min (sampling.Samples - at)
                let after = advance sampling earlier (seconds step) (channel.At(seconds (at + step)))
                let miss =
                    after
                    |> Seq.sumBy (fun tap ->
                        square (Fading.surprise (tapOf sampling earlier tap.Key) tap.Value (seconds step)))
                if miss > square Tolerance && step > least then
                    wanted <- step / 2L
                else
                    yield!
                        between
                            sampling
                            earlier
                            after
                            at
                            step
                            ((miss > square Tolerance || float step > steady) && step > 1L)
                    before <- after
                    at <- at + step
                    if miss < square Tolerance / 9.0 then
                        wanted <- max wanted (2L * step)
        }

    /// The seconds in which a link turns by a degree, or its transmitter crosses a pixel. Two knots farther apart could
    /// agree and still have a whole pass or shadow between them.
    [<CompiledName "SteadyFor">]
    let steadyFor (link: Link) (pixel: float) : float =
        let across = (cross (link.Receiver.Velocity - link.Transmitter.Velocity) link.Direction).Length
        min (Degree * link.Range / across) (pixel / link.Transmitter.Velocity.Length)
