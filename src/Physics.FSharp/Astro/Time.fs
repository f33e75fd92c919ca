namespace Multipath.Physics

open System
open System.Collections.Immutable

/// A step in TAI − UTC.
[<Struct>]
type LeapSecond =
    {
        /// The UTC instant from which it holds.
        From: DateTime
        /// TAI − UTC in seconds.
        Offset: float
    }

/// Time scales. An ephemeris time is in seconds of TDB from 2000-01-01T12:00:00 TDB, as SPICE counts it.
module TimeScales =
    let private j2000 = DateTime(2000, 1, 1, 12, 0, 0, DateTimeKind.Utc)

    /// TT − TAI in seconds.
    [<Literal>]
    let TtMinusTai = 32.184

    /// TAI − GPS time in seconds.
    [<Literal>]
    let TaiMinusGps = 19.0

    /// Every leap second from 1972 to the last, at the end of 2016.
    [<CompiledName "LeapSeconds">]
    let leapSeconds: ImmutableArray<LeapSecond> =
        let januaries = [ 1972..1980 ] @ [ 1988; 1990; 1991; 1996; 1999; 2006; 2009; 2017 ]
        let julys = [ 1972; 1981; 1982; 1983; 1985; 1992; 1993; 1994; 1997; 2012; 2015 ]
        let firstOf month years =
            [ for year in years -> DateTime(year, month, 1, 0, 0, 0, DateTimeKind.Utc) ]
        firstOf 1 januaries @ firstOf 7 julys
        |> List.sort
        |> List.mapi (fun i from -> { From = from; Offset = 10.0 + float i })
        |> ImmutableArray.CreateRange

    /// The seconds that a calendar time lies after noon on 2000-01-01 of its own scale, with no leap seconds.
    [<CompiledName "CalendarSeconds">]
    let calendarSeconds (time: DateTime) : float = (time - j2000).TotalSeconds

    /// Ephemeris time from seconds of TT, to 30 µs.
    [<CompiledName "OfTerrestrial">]
    let ofTerrestrial (tt: float) : float =
        let anomaly = 6.239996 + 1.99096871e-7 * tt
        tt + 1.657e-3 * sin (anomaly + 1.671e-2 * sin anomaly)

    /// TAI − UTC. Before the table's first entry it is that entry's.
    [<CompiledName "TaiMinusUtc">]
    let taiMinusUtc (table: ImmutableArray<LeapSecond>) (utc: DateTime) : float =
        let mutable entry = table.Length - 1
        while entry > 0 && table[entry].From > utc do
            entry <- entry - 1
        table[entry].Offset

    /// Whether the UTC second that ends at an instant is a leap second, 23:59:60.
    [<CompiledName "FollowsLeapSecond">]
    let followsLeapSecond (table: ImmutableArray<LeapSecond>) (utc: DateTime) : bool =
        taiMinusUtc table utc > taiMinusUtc table (utc.AddTicks -1L)

    /// The SI seconds from one UTC instant to another, with the leap seconds between them.
    [<CompiledName "Elapsed">]
    let elapsed (table: ImmutableArray<LeapSecond>) (from: DateTime) (until: DateTime) : float =
        (until - from).TotalSeconds + (taiMinusUtc table until - taiMinusUtc table from)

    /// The UTC instant some SI seconds after another. A leap second has no DateTime, so its end stands for all of it.
    [<CompiledName "After">]
    let after (table: ImmutableArray<LeapSecond>) (from: DateTime) (seconds: float) : DateTime =
        let readingWith (offset: float) =
            let clockSeconds = seconds - (offset - taiMinusUtc table from)
            from.AddTicks(int64 (Math.Round(clockSeconds * float TimeSpan.TicksPerSecond)))
        let mutable entry = table.Length - 1
        while entry > 0 && table[entry].From > readingWith table[entry].Offset do
            entry <- entry - 1
        let reading = readingWith table[entry].Offset
        if entry + 1 < table.Length then min reading table[entry + 1].From else reading

    /// Ephemeris time from UTC.
    [<CompiledName "OfUtc">]
    let ofUtc (table: ImmutableArray<LeapSecond>) (utc: DateTime) : float =
        ofTerrestrial (calendarSeconds utc + taiMinusUtc table utc + TtMinusTai)

    /// UTC from ephemeris time, held within the years 2 to 9998. A leap second has no DateTime, and reads as the
    /// second after it.
    [<CompiledName "ToUtc">]
    let toUtc (table: ImmutableArray<LeapSecond>) (et: float) : DateTime =
        let et = clamp -6.3e10 2.52e11 et
        let correct (guess: DateTime) = guess.AddSeconds(et - ofUtc table guess)
        j2000.AddSeconds et |> correct |> correct

    /// An estimate of UT1, in seconds from noon on 2000-01-01. It is UTC, but for this: Earth does not pause for a leap
    /// second, so UT1 − UTC is taken to step from −0.5 s to 0.5 s there, and to be zero 90 days to either side.
    [<CompiledName "Universal">]
    let universal (table: ImmutableArray<LeapSecond>) (et: float) : float =
        // Leap seconds are at least half a year apart.
        let reach = 90.0 * 86400.0
        let utc = toUtc table et
        // −1 within a leap second, and else 0.
        let mutable correction = Math.Round(et - ofUtc table utc)
        for entry in 1 .. table.Length - 1 do
            let since = (utc - table[entry].From).TotalSeconds
            if abs since < reach then
                let step = table[entry].Offset - table[entry - 1].Offset
                correction <- correction + step * Math.CopySign(0.5 * (1.0 - abs since / reach), since)
        calendarSeconds utc + correction

    /// Julian centuries from J2000.
    [<CompiledName "Centuries">]
    let centuries (et: float) : float = et / (36525.0 * 86400.0)
