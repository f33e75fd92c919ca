namespace Multipath.Physics

/// A data rate that is held for as long as the link allows it.
[<Struct>]
type FixedRate =
    {
        /// The rate, in bits a second.
        Rate: float
        /// The bits that it moves.
        Volume: float
    }

/// The data rates that a link can hold.
module internal Rates =
    /// The rate that a modem runs at where the power allows some rate: the greatest of its own that is no more, if it has a
    /// list, and never over its greatest.
    [<CompiledName "OfModem">]
    let ofModem (rates: float[]) (greatest: float) (allowed: float) : float =
        let limit = min allowed greatest
        if rates.Length = 0 || System.Double.IsNaN allowed then
            limit
        else
            rates |> Array.fold (fun best rate -> if rate <= limit then max best rate else best) 0.0

    /// The one rate that moves most data, given the greatest rate in each of some spans of seconds that follow each other. Only
    /// windows of at least `leastWindow` seconds carry data.
    [<CompiledName "Best">]
    let best (rates: float[]) (seconds: float[]) (leastWindow: float) : FixedRate =
        // Spans join as the rate falls. Each window keeps its length at both its ends, and the number of its other end.
        let otherEnd = Array.create rates.Length -1
        let lengths = Array.zeroCreate<float> rates.Length
        let isOpen (i: int) = i >= 0 && i < rates.Length && otherEnd[i] >= 0
        let carrying (length: float) = if length >= leastWindow then length else 0.0
        let mutable held = 0.0
        let mutable found: FixedRate = { Rate = 0.0; Volume = 0.0 }
        for i in Array.init rates.Length id |> Array.sortByDescending (fun i -> rates[i]) do
            let first = if isOpen (i - 1) then otherEnd[i - 1] else i
            let last = if isOpen (i + 1) then otherEnd[i + 1] else i
            let before = if first < i then lengths[first] else 0.0
            let after = if last > i then lengths[last] else 0.0
            let joined = before + seconds[i] + after
            held <- held + carrying joined - carrying before - carrying after
            otherEnd[i] <- i
            otherEnd[first] <- last
            otherEnd[last] <- first
            lengths[first] <- joined
            lengths[last] <- joined
            if rates[i] * held > found.Volume then
                found <- { Rate = rates[i]; Volume = rates[i] * held }
        found
