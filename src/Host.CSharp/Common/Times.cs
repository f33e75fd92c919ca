using System.Collections.Immutable;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Multipath.Simulation.Common;

/// <summary>What a UTC clock shows.</summary>
/// <param name="Time">The instant. A DateTime has no 23:59:60, so a time within a leap second is held as the one a second later.</param>
/// <param name="InLeapSecond">Whether that was done.</param>
internal readonly record struct ClockReading(DateTime Time, bool InLeapSecond);

/// <summary>Instants and durations as people write them. A time with no zone is UTC.</summary>
internal static partial class Times
{
    private static readonly string[] NamedMonths =
    [
        "yyyy MMM d",
        "d MMM yyyy",
        "MMM d yyyy",
        "yyyy MMMM d",
        "d MMMM yyyy",
        "MMMM d yyyy",
    ];

    public static string Text(DateTime utc) => utc.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);

    /// <summary>A duration to three figures, in the largest unit that fits.</summary>
    public static string Span(double seconds) =>
        seconds >= 86400 ? $"{seconds / 86400:0.##} d"
        : seconds >= 3600 ? $"{seconds / 3600:0.##} h"
        : seconds >= 60 ? $"{seconds / 60:0.#} min"
        : $"{seconds:G3} s";

    /// <summary>
    /// Whether dates like 01/02/2026 put the day first, if any of them shows it by a number over 12.
    /// </summary>
    public static bool? DayFirst(IEnumerable<string> texts)
    {
        foreach (var match in texts.Select(text => YearLast().Match(text.Trim())).Where(match => match.Success))
        {
            if (Int(match, "a") > 12 || Int(match, "b") > 12)
                return Int(match, "a") > 12;
        }
        return null;
    }

    /// <summary>The SI seconds from one UTC instant to another, with the leap seconds of the built-in table.</summary>
    public static double Elapsed(DateTime from, DateTime until) => TimeScales.Elapsed(TimeScales.LeapSeconds, from, until);

    /// <summary>The UTC instant some SI seconds after another. The end of a leap second stands for all of it.</summary>
    public static DateTime After(DateTime from, double seconds) => TimeScales.After(TimeScales.LeapSeconds, from, seconds);

    /// <summary>A UTC instant outside any leap second. <paramref name="where"/> starts the message if the text is none.</summary>
    public static DateTime Instant(string text, string where, bool? dayFirst = null)
    {
        var reading = Reading(text, where, dayFirst);
        return reading.InLeapSecond
            ? throw new InputException(
                $"{where} is {TextFile.Quote(text)}, within a leap second, where no epoch can be placed. Give the second before it or the one after."
            )
            : reading.Time;
    }

    /// <summary>A UTC time, which may lie in one of the leap seconds of a table; by default, the built-in one.</summary>
    public static ClockReading Reading(
        string text,
        string where,
        bool? dayFirst = null,
        ImmutableArray<LeapSecond>? leapSeconds = null
    )
    {
        var parts = DateAndClock().Match(Compact().Replace(text.Trim(), "$1T$2:$3:$4"));
        try
        {
            var date = Date(parts.Groups["date"].Value.Trim(' ', ','), text, where, dayFirst);
            var hour = Int(parts, "h");
            var minute = Int(parts, "m");
            var second = parts.Groups["s"].Success
                ? decimal.Parse(parts.Groups["s"].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
                : 0;
            if (parts.Groups["half"].Success && hour <= 12)
                hour = hour % 12 + (parts.Groups["half"].Value is "p" or "P" ? 12 : 0);
            if (minute > 59 || second >= 61 || hour > 24 || (hour == 24 && minute + second > 0))
                throw new FormatException();
            var zone = (parts.Groups["sign"].Value == "-" ? -1 : 1) * (60 * Int(parts, "zh") + Int(parts, "zm"));
            var wholeMinute = DateTime.SpecifyKind(date.AddMinutes(60 * hour + minute - zone), DateTimeKind.Utc);
            if (wholeMinute.Year is < 1900 or >= 2200)
                throw new InputException(
                    $"{where} is {TextFile.Quote(text)}, which is out of range. Give a time from 1900 to 2199."
                );
            var endsInLeap = TimeScales.FollowsLeapSecond(leapSeconds ?? TimeScales.LeapSeconds, wholeMinute.AddMinutes(1));
            if (second >= 60 && !endsInLeap)
                throw new InputException(
                    $"{where} is {TextFile.Quote(text)}, but no leap second is known at the end of that minute. Write the next minute, with 00 seconds."
                );
            var ticks = (long)Math.Round(second * TimeSpan.TicksPerSecond);
            // Rounding 59.99999999 must not step over a leap second.
            var inLeapSecond = endsInLeap && ticks >= TimeSpan.TicksPerMinute;
            return new ClockReading(wholeMinute.AddTicks(ticks), inLeapSecond);
        }
        catch (Exception e) when (e is FormatException or ArgumentOutOfRangeException or OverflowException)
        {
            throw new InputException(
                $"{where} is {TextFile.Quote(text)}, which is not a date and time. Write it like 2026-03-01T12:00:00Z or 2026-060T12:00:00."
            );
        }
    }

    /// <summary>Seconds, from "30s", "10m", "1.5h", "1d" or "1h30m". A bare number is seconds.</summary>
    public static double Duration(string text, string where)
    {
        if (!Values.TryNumber(text, out var seconds))
        {
            var match = Durations().Match(text.Trim().ToLowerInvariant());
            var terms = match.Groups["n"].Captures.Zip(match.Groups["u"].Captures);
            seconds = terms.Sum(term => Values.Number(term.First.Value, where) * SecondsIn(term.Second.Value));
        }
        return seconds is >= 1e-6 and <= 1e10
            ? seconds
            : throw new InputException(
                $"{where} is {TextFile.Quote(text)}, which is not a positive duration. Write it like \"1d\", \"6h\", \"10m\" or \"30s\"."
            );
    }

    private static double SecondsIn(string unit) =>
        unit switch
        {
            "ms" => 1e-3,
            ['d', ..] => 86400,
            ['h', ..] => 3600,
            ['m', ..] => 60,
            _ => 1,
        };

    private static DateTime Date(string date, string whole, string where, bool? dayFirst)
    {
        var iso = YearFirst().Match(date);
        if (iso.Success)
            return new DateTime(Int(iso, "y"), Int(iso, "m"), Int(iso, "d"));
        var ordinal = DayOfYear().Match(date);
        if (ordinal.Success)
        {
            var day = new DateTime(Int(ordinal, "y"), 1, 1).AddDays(Int(ordinal, "d") - 1);
            return day.Year == Int(ordinal, "y") ? day : throw new FormatException();
        }
        var local = YearLast().Match(date);
        if (local.Success)
        {
            var a = Int(local, "a");
            var b = Int(local, "b");
            var first =
                a == b
                || date.Contains('.')
                || (
                    dayFirst
                    ?? DayFirst([date])
                    ?? throw new InputException(
                        $"{where} is {TextFile.Quote(whole)}, which is ambiguous: the day or the month may come first. Write it as year-month-day."
                    )
                );
            return new DateTime(Int(local, "y"), first ? b : a, first ? a : b);
        }
        var words = string.Join(' ', date.Split([' ', '-', ',', '/', '.'], StringSplitOptions.RemoveEmptyEntries));
        return DateTime.ParseExact(words, NamedMonths, CultureInfo.InvariantCulture);
    }

    private static int Int(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        @"^(?<date>.{0,40}?)(([T_/:-]|\s+)(?<h>\d\d?):(?<m>\d\d)(:(?<s>\d\d([.,]\d+)?))?\s*((?<half>[AP])M)?)?\s*(Z|UTC|GMT)?((?<=:.*)(?<sign>[+-])(?<zh>\d\d):?(?<zm>\d\d)?)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex DateAndClock();

    [GeneratedRegex(@"^(\d{7,8})T(\d\d)(\d\d)(\d\d)")]
    private static partial Regex Compact();

    [GeneratedRegex(@"^(?<y>\d{4})([-/.](?<m>\d\d?)[-/.](?<d>\d\d?)|(?<m>\d\d)(?<d>\d\d))$")]
    private static partial Regex YearFirst();

    [GeneratedRegex(@"^(?<y>\d{4})[-/: ]?(?<d>\d{3})\s*/?$")]
    private static partial Regex DayOfYear();

    [GeneratedRegex(@"^(?<a>\d\d?)[-/.](?<b>\d\d?)[-/.](?<y>\d{4})\b")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"^((?<n>[\d.,]+(e[+-]?\d+)?)\s*(?<u>days?|d|hours?|hrs?|h|minutes?|mins?|ms|m|seconds?|secs?|s)\s*){1,5}$")]
    private static partial Regex Durations();
}
