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
        table |> Seq.fold (fun offset leap -> if leap.From <= utc then leap.Offset else offset) table[0].Offset

    /// Ephemeris time from UTC.
    [<CompiledName "OfUtc">]
    let ofUtc (table: ImmutableArray<LeapSecond>) (utc: DateTime) : float =
        ofTerrestrial (calendarSeconds utc + taiMinusUtc table utc + TtMinusTai)

    /// UTC from ephemeris time, held within the years 2 to 9998. A leap second itself has no DateTime.
    [<CompiledName "ToUtc">]
    let toUtc (table: ImmutableArray<LeapSecond>) (et: float) : DateTime =
        let et = clamp -6.3e10 2.52e11 et
        let correct (guess: DateTime) = guess.AddSeconds(et - ofUtc table guess)
        j2000.AddSeconds et |> correct |> correct

    /// Julian centuries from J2000.
    [<CompiledName "Centuries">]
    let centuries (et: float) : float = et / (36525.0 * 86400.0)
