namespace Multipath.Physics

/// A time for which one of several receivers is in view, or in use. Times are in seconds.
[<Struct>]
type internal Contact = { Receiver: int; Start: float; Stop: float }

/// Chooses among receivers by geometry alone, as a mission can book them months ahead.
module internal Bookings =
    /// The times in view of one receiver between two times, from whether it starts in view and its rises and sets.
    [<CompiledName "Passes">]
    let passes (receiver: int) (startsInView: bool) (crossings: float[]) (stop: float) : Contact[] =
        Array.concat [ [| 0.0 |]; crossings; [| stop |] ]
        |> Array.pairwise
        |> Array.indexed
        |> Array.filter (fun (i, _) -> (i % 2 = 0) = startsInView)
        |> Array.map (fun (_, (rise, set)) -> { Receiver = receiver; Start = rise; Stop = set })

    /// The contacts that cover every time in view with the fewest handovers. Each receiver is followed by the one that stays in
    /// view longest. The handover is in the middle of the time for which both are in view, or as near that as gives each its
    /// `least` time. A receiver gets less only where no other is in view.
    [<CompiledName "Schedule">]
    let schedule (least: float) (passes: Contact[]) : Contact[] =
        let waiting = passes |> Array.sortBy (fun pass -> pass.Start, pass.Receiver)
        let booked = ResizeArray<Contact>()
        let mutable next = 0
        while next < waiting.Length do
            let covered = if booked.Count = 0 then -infinity else booked[booked.Count - 1].Stop
            let horizon = max covered waiting[next].Start
            let mutable best = waiting[next]
            while next < waiting.Length && waiting[next].Start <= horizon do
                if waiting[next].Stop > best.Stop then
                    best <- waiting[next]
                next <- next + 1
            if best.Start > covered then
                booked.Add best
            elif best.Stop > covered then
                let current = booked[booked.Count - 1]
                let earliest = max best.Start current.Start
                let wanted = 0.5 * (earliest + covered) |> min (best.Stop - least) |> max (current.Start + least)
                // Rises and sets are known to a tenth of a second, so a handover keeps a second clear of them.
                let clear = min 1.0 (0.5 * (covered - earliest))
                let handover = clamp (earliest + clear) (covered - clear) wanted
                booked[booked.Count - 1] <- { current with Stop = handover }
                booked.Add { best with Start = handover }
        booked.ToArray()
