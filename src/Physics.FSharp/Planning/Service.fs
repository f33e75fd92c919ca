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
        let where (test: int -> bool) = Array.init flags.Length id |> Array.filter (fun i -> has i && test i)
        let firsts = where (fun i -> not (has (i - 1)))
        let lasts = where (fun i -> not (has (i + 1)))
        Array.map2 (fun first last -> { First = first; Last = last }) firsts lasts

    /// The longest time from one usable epoch, or the start, to the next, or the end.
    [<CompiledName "LongestOutage">]
    let longestOutage (seconds: float[]) (usable: bool[]) : float =
        spells usable false
        |> Array.map (fun gap -> seconds[min (gap.Last + 1) (seconds.Length - 1)] - seconds[max (gap.First - 1) 0])
        |> Array.fold max 0.0
