using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Text;

/// <summary>Figures in words. One that does not exist is given as the reason why.</summary>
internal static class Words
{
    public const string NoSignal = "no signal";

    /// <summary>Why a figure relative to free space does not exist: the receiver is hidden, or the antennas do not couple.</summary>
    public const string NoDirectRay = "no direct ray";

    private const int UsualDigits = 3;

    /// <summary>A share is not given more closely than one part in a million.</summary>
    private const int MostPercentDecimals = 4;

    /// <summary>A figure that is exact but for the arithmetic must not be rounded a whole step up or down.</summary>
    private const int ExactDecimals = 6;

    private static readonly string[] Prefixes = ["p", "n", "µ", "m", "", "k", "M", "G", "T", "P"];

    /// <summary>A number to some decimals, with no sign on a zero.</summary>
    public static string Fixed(double value, int decimals = 1) => (Math.Round(value, decimals) + 0.0).ToString($"F{decimals}");

    public static string Decibels(double value, string unit = "dB") =>
        double.IsFinite(value) ? $"{Fixed(value)} {unit}"
        : double.IsNaN(value) ? NoDirectRay
        : NoSignal;

    /// <summary>A link margin. One that falls short by a hair is rounded down, so that it does not read as closing.</summary>
    public static string Margin(double value) => Decibels(value < 0 ? Math.Min(value, -0.1) : value);

    /// <summary>A share in per cent, with as many more decimals as keep it from passing for none or for all.</summary>
    public static string Percent(double share, int decimals = 1)
    {
        var percent = 100 * share;
        var enough = Enumerable
            .Range(decimals, MostPercentDecimals - decimals + 1)
            .FirstOrDefault(places => Math.Round(percent, places) is > 0 and < 100, decimals);
        return $"{Fixed(percent, enough)} %";
    }

    /// <summary>The availability that was asked for, as it was given.</summary>
    public static string Target(double share) => $"{100 * share:G6} %";

    /// <summary>Rounded down, so that the printed rate can be promised.</summary>
    public static string Rate(double bitsPerSecond) => Rate(bitsPerSecond, UsualDigits);

    public static string Rate(double bitsPerSecond, int digits) =>
        bitsPerSecond > 0 ? Scaled(bitsPerSecond, "bit/s", Math.Floor, fractions: false, digits) : "0 bit/s";

    /// <summary>Rounded up, so that the printed power is enough.</summary>
    public static string Power(double watts, int digits = UsualDigits) =>
        Scaled(watts, "W", Math.Ceiling, fractions: true, digits);

    public static string Volume(double bits, int digits = UsualDigits) =>
        Scaled(bits, "bit", Math.Round, fractions: false, digits);

    /// <summary>Three figures, with a prefix on the unit.</summary>
    public static string Quantity(double value, string unit, int digits = UsualDigits) =>
        Scaled(value, unit, Math.Round, fractions: true, digits);

    /// <summary>As in "a, b or c".</summary>
    public static string List(string[] items, string last) =>
        items.Length < 2 ? string.Concat(items) : $"{string.Join(", ", items[..^1])} {last} {items[^1]}";

    public static string Of(Remedy remedy) =>
        remedy switch
        {
            Remedy.FinerDem => "a finer DEM",
            Remedy.TallerMast => "a taller mast",
            Remedy.SecondAntenna => "a second antenna",
            Remedy.SmallerEllipse => "a smaller landing ellipse",
            _ => "a steered or broader beam",
        };

    public static string Length(double metres) =>
        metres >= 1000 ? $"{metres / 1000:0.##} km"
        : metres >= 100 ? $"{metres:0} m"
        : $"{metres:G3} m";

    public static string Count(int count, string noun, string? plural = null) =>
        $"{count:N0} {(count == 1 ? noun : plural ?? noun + "s")}";

    /// <summary>A time to the second, for a table whose heading says UTC.</summary>
    public static string Clock(DateTime utc) => utc.ToString("yyyy-MM-dd HH:mm:ss");

    public static string When(Epoch epoch) =>
        epoch.Time is { } time
            ? Times.Text(time.AddTicks(-(time.Ticks % (TimeSpan.TicksPerSecond / 10))))
            : $"azimuth {epoch.AzimuthDeg:0.##}°, elevation {epoch.ElevationDeg:0.##}°";

    public static string Clearance(double degrees) =>
        !double.IsFinite(degrees) ? "with no skyline in the way"
        : degrees < 0 ? $"{-degrees:0.0#}° behind the skyline"
        : $"{degrees:0.0}° above the skyline";

    private static string Scaled(double value, string unit, Func<double, double> round, bool fractions, int digits)
    {
        if (value == 0)
            return $"0 {unit}";
        var step = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) - digits + 1);
        var rounded = step * round(Math.Round(value / step, ExactDecimals));

        var plain = Array.IndexOf(Prefixes, "");
        var thousands = (int)Math.Floor(Math.Round(Math.Log10(Math.Abs(rounded)), ExactDecimals) / 3);
        var prefix = Math.Clamp(plain + thousands, fractions ? 0 : plain, Prefixes.Length - 1);
        return $"{rounded / Math.Pow(1000, prefix - plain):G3} {Prefixes[prefix]}{unit}";
    }
}
