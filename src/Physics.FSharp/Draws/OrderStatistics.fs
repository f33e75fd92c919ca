/// Ranges from a few draws. The k-th least of n draws has, on average, the share k/(n + 1) of all outcomes under it, whatever
/// their distribution. So a range between such ranks holds the next outcome as often as it claims to.
module internal Multipath.Physics.OrderStatistics

open System

/// The value with a share of the outcomes under it, between ranks. Infinite values keep their rank.
[<CompiledName "At">]
let at (values: float[]) (share: float) : float =
    let count = float values.Length
    let rank = clamp 1.0 count (share * (count + 1.0))
    Interpolation.quantile (Array.sort values) (if count > 1.0 then (rank - 1.0) / (count - 1.0) else 0.0)

/// The greatest share of outcomes that the range of some draws can hold.
[<CompiledName "Reach">]
let reach (draws: int) : float = float (draws - 1) / float (draws + 1)

/// The fewest draws whose range can hold a share of the outcomes.
[<CompiledName "Needed">]
let needed (confidence: float) : int =
    int (Math.Ceiling((1.0 + confidence) / (1.0 - confidence) - 1e-9))
