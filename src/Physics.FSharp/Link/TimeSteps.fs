namespace Multipath.Physics

open System
open System.Numerics

/// What one instant says of how fast a channel changes. Amplitudes are over the ray between matched antennas.
[<NoComparison; NoEquality>]
type internal Motion =
    {
        /// The steady field on each drawn ground, or on the one ground.
        Fields: Complex[]
        /// The diffuse power.
        Diffuse: float
        /// The size and the Doppler shift of the strongest coherent reflections.
        Turning: struct (float * float)[]
        /// The seconds in which the geometry itself changes markedly.
        Steady: float
    }

    /// The motion of a channel with the steady fields of its draws. `strength` is the amplitude of the ray between matched
    /// antennas, and `pixel` the DEM's spacing.
    static member Of
        (link: Link, channel: Channel, fields: Complex[], diffuse: float, strength: float, pixel: float)
        : Motion =
        let scale = if strength > 0.0 then 1.0 / strength else 1.0
        // The free-space ray's own phase is no part of a fade.
        let reference = cis -channel.FreeSpace.Phase * scale
        { Fields = fields |> Array.map (fun field -> field * reference)
          Diffuse = diffuse * square scale
          Turning =
            channel.Reflections
            |> Array.sortByDescending (fun each -> norm each.Amplitude)
            |> Array.truncate 6
            |> Array.map (fun each -> struct (each.Amplitude.Magnitude * scale, abs each.Doppler))
          Steady = 2.0 * Realisation.steadyFor link pixel }

/// How closely a channel must be sampled for its fades to be counted rightly.
module internal TimeSteps =
    /// Between samples the field may move by this share of the depth that matters, so that no null falls between them...
    [<Literal>]
    let private OfFloor = 0.7

    /// ...and by this share of its own size, since far from a null nothing is at stake.
    [<Literal>]
    let private OfField = 0.35

    /// Shares between 0 and 1 that never repeat, and are spread as evenly as any: multiples of the golden ratio.
    let private stagger (number: int) =
        0.001 + 0.998 * (float (number + 1) * 0.5 * (sqrt 5.0 - 1.0) % 1.0)

    /// Into how many parts the seconds between two samples should be cut; at most one if they are close enough.
    /// `floor` is the amplitude of the fades that decide the margin.
    [<CompiledName "Parts">]
    let parts (floor: float) (seconds: float) (early: Motion) (late: Motion) : float =
        // Two samples may agree by chance, with whole turns of a reflection between them.
        let turned (motion: Motion) =
            motion.Turning
            |> Array.sumBy (fun (struct (size, doppler)) -> square (size * min 2.0 (Math.Tau * doppler * seconds)))
        let expected = 0.5 * (turned early + turned late)
        // Diffuse power fills a null, and so blunts it.
        let depth = OfFloor * max floor (sqrt (min early.Diffuse late.Diffuse))
        let excess (before: Complex) (after: Complex) =
            max expected (norm (after - before)) / square (depth + OfField * min before.Magnitude after.Magnitude)
        let moved = sqrt (Array.map2 excess early.Fields late.Fields |> Array.average)
        max moved (seconds / min early.Steady late.Steady)

    /// The radians of elevation over which the channel of an antenna at a height is alike: a twelfth of a lobe of its image ray.
    [<CompiledName "AlikeElevation">]
    let alikeElevation (wavelength: float) (height: float) : float =
        clamp (0.02 * Degree) (0.1 * Degree) (wavelength / (2.0 * height) / 12.0)

    /// Times that stand for the spells between some bounds which hold too few of a run's epochs. Each gets four, but fewer if
    /// that would be over `most` in all. Fewer are staggered from spell to spell, so that together they favour no part of one.
    [<CompiledName "ForMissedSpells">]
    let forMissedSpells (epochs: float[]) (crossings: float[]) (most: int) : float[] =
        let full = Service.extraSamples epochs crossings
        if full.Length <= most then
            full
        else
            let each = max 1 (4 * most / full.Length)
            let before (time: float) =
                let found = Array.BinarySearch(epochs, time)
                if found >= 0 then found else ~~~found
            let bounds = Array.concat [ [| epochs[0] |]; crossings; [| Array.last epochs |] ]
            [| for number, (start, stop) in Array.indexed (Array.pairwise bounds) do
                   if stop > start && before stop - before start < each then
                       for i in 0 .. each - 1 do
                           start + (stop - start) * (float i + stagger number) / float each |]

    /// Times within the intervals between some samples, as many in each as are `wanted`, evenly. If that is over `most` in
    /// all, a share of them is taken, and they are staggered so that they keep no step with an orbit or a day.
    [<CompiledName "Cuts">]
    let cuts (samples: float[]) (wanted: int[]) (most: int) : float[] =
        let share = min 1.0 (float most / float (Array.sum wanted))
        let reached = wanted |> Array.scan (+) 0 |> Array.map (fun count -> int (share * float count + 1e-9))
        [| for i in 0 .. wanted.Length - 1 do
               let count = reached[i + 1] - reached[i]
               let place (k: int) =
                   if share = 1.0 then float (k + 1) / float (count + 1) else (float k + stagger i) / float count
               for k in 0 .. count - 1 do
                   Double.Lerp(samples[i], samples[i + 1], place k) |]
