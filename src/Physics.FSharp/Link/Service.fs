namespace Multipath.Physics

/// Neighbouring items of a series, from the first to the last inclusive.
[<Struct>]
type Spell =
    {
        /// The number of the first.
        First: int
        /// The number of the last.
        Last: int
    }

/// When a link can be used.
module Service =
    /// The chance of less than a threshold of power. Where the power is only an upper bound, as behind a knife edge, no
    /// link may be planned on it.
    [<CompiledName "Outage">]
    let outage (channel: Channel) (threshold: float) (powerHolds: bool) : float =
        if powerHolds then channel.Outage threshold else 1.0

    /// Whether an epoch is usable: by its chance of outage or, where that is NaN for want of a required level, by line of sight.
    [<CompiledName "IsUsable">]
    let isUsable (outage: float) (inView: bool) (availability: float) : bool =
        if System.Double.IsNaN outage then inView else outage <= 1.0 - availability

    /// The chance that the link works at an epoch, on the same terms.
    [<CompiledName "Chance">]
    let chance (outage: float) (inView: bool) : float =
        if not (System.Double.IsNaN outage) then 1.0 - outage
        elif inView then 1.0
        else 0.0

    /// The spells in which a flag has a given value.
    [<CompiledName "Spells">]
    let spells (flags: bool[]) (value: bool) : Spell[] =
        let has (i: int) = i >= 0 && i < flags.Length && flags[i] = value
        let where (test: int -> bool) =
            Array.init flags.Length id |> Array.filter (fun i -> has i && test i)
        let firsts = where (fun i -> not (has (i - 1)))
        let lasts = where (fun i -> not (has (i + 1)))
        Array.map2 (fun first last -> { First = first; Last = last }) firsts lasts

    /// The time that each sample stands for: sample i has from bound i to bound i + 1. Two neighbours meet halfway, or at
    /// the rise or set between them if there is one. Both arrays rise.
    [<CompiledName "Bounds">]
    let bounds (samples: float[]) (crossings: float[]) : float[] =
        let between (early: float, late: float) =
            let found = System.Array.BinarySearch(crossings, early)
            let next = if found >= 0 then found + 1 else ~~~found
            if next < crossings.Length && crossings[next] <= late then crossings[next] else 0.5 * (early + late)
        Array.concat [ [| samples[0] |]; Array.pairwise samples |> Array.map between; [| Array.last samples |] ]

    /// A pass or a gap with fewer epochs than this is sampled afresh.
    [<Literal>]
    let private FewestSamples = 4

    /// The times at which more samples are needed, so that every pass and every gap between passes has enough to speak for it.
    [<CompiledName "ExtraSamples">]
    let extraSamples (epochs: float[]) (crossings: float[]) : float[] =
        let before (time: float) =
            let found = System.Array.BinarySearch(epochs, time)
            if found >= 0 then found else ~~~found
        if crossings.Length = 0 then
            [||]
        else
            [| for start, stop in Array.pairwise (Array.concat [ [| epochs[0] |]; crossings; [| Array.last epochs |] ]) do
                   if stop > start && before stop - before start < FewestSamples then
                       for i in 0 .. FewestSamples - 1 do
                           start + (stop - start) * (float i + 0.5) / float FewestSamples |]

    /// The mean of some values, each with its weight.
    [<CompiledName "Mean">]
    let mean (values: float[]) (weights: float[]) : float =
        Array.fold2 (fun sum value weight -> sum + value * weight) 0.0 values weights / Array.sum weights

    /// The number of the value that has half the weight under it.
    [<CompiledName "Median">]
    let median (values: float[]) (weights: float[]) : int =
        let order = Array.init values.Length id |> Array.sortBy (fun i -> values[i])
        let reached = order |> Array.scan (fun sum i -> sum + weights[i]) 0.0 |> Array.tail
        order[reached |> Array.findIndex (fun sum -> sum >= 0.5 * Array.last reached)]
