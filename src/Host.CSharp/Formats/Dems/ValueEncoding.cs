namespace Multipath.Simulation.Formats.Dems;

/// <summary>What a file says of its values: value = stored × Scale + Offset, in units of that many metres if known.</summary>
internal sealed record ValueEncoding(double Scale, double Offset, double? Unit, double[] NoData)
{
    /// <summary>The code of a warning that the unit of the heights is a guess.</summary>
    public const string UnitAssumed = "unit-assumed";

    public const double Foot = 0.3048;
    public const double SurveyFoot = 1200.0 / 3937;
    public const double BritishFoot = 0.3048007491;

    /// <summary>Writers round the −3.4e38 of missing data in many ways, so every value of this size or more is a hole.</summary>
    public const double Huge = 1e30;

    /// <summary>Stored values under this are holes.</summary>
    public double LeastValid { get; init; } = double.NegativeInfinity;

    /// <summary>Stored values over this are holes.</summary>
    public double GreatestValid { get; init; } = double.PositiveInfinity;

    public bool DeclaresHoles => NoData.Length > 0 || double.IsFinite(LeastValid) || double.IsFinite(GreatestValid);

    /// <summary>Metres in a named unit of length, or null if the name is not one. Case, spaces and punctuation do not count.</summary>
    public static double? UnitOf(string? name) =>
        string.Concat((name ?? "").Where(char.IsLetter))
            .ToLowerInvariant()
            .Replace("metre", "meter")
            .Replace("feet", "foot") switch
        {
            "m" or "meter" or "meters" => 1,
            "km" or "kilometer" or "kilometers" => 1000,
            "dm" or "decimeter" or "decimeters" => 0.1,
            "cm" or "centimeter" or "centimeters" => 0.01,
            "mm" or "millimeter" or "millimeters" => 0.001,
            "ft" or "foot" or "internationalfoot" or "footinternational" or "intlfoot" or "footintl" or "ift" => Foot,
            "usft"
            or "ftus"
            or "usfoot"
            or "footus"
            or "ussurveyfoot"
            or "ussurveyft"
            or "surveyfoot"
            or "footsurveyus"
            or "footussurvey"
            or "sft" => SurveyFoot,
            "britishfoot" => BritishFoot,
            "yd" or "yard" or "yards" => 3 * Foot,
            "fathom" or "fathoms" => 6 * Foot,
            _ => null,
        };

    /// <summary>A warning if a file names a unit for its heights that is not a known length.</summary>
    public static IEnumerable<Warning> DoubtUnit(string path, string? name)
    {
        var saysNothing =
            name?.Trim().ToUpperInvariant() is null or "" or "N/A" or "NONE" or "NULL" or "UNK" or "UNKNOWN" or "UNSPECIFIED";
        if (!saysNothing && UnitOf(name) is null)
            yield return Warning.Of(
                UnitAssumed,
                $"{Path.GetFileName(path)} gives its values in {TextFile.Quote(name!)}, which is not a known length, so they are read as metres. "
                    + "Check that they are heights, and set terrain.height_unit to their unit."
            );
    }

    /// <summary>A stored value in the file's unit; NaN for a hole.</summary>
    public double Decode(double stored, SampleType type)
    {
        // A label gives a special value in decimals, which a float holds only to its own precision.
        var isSingle = type is { Kind: SampleKind.Float, Bytes: 4 };
        foreach (var hole in NoData)
        {
            if (stored == (isSingle ? (float)hole : hole))
                return double.NaN;
        }
        var isValid =
            Math.Abs(stored) < Huge
            && !(stored < (isSingle ? (float)LeastValid : LeastValid))
            && !(stored > (isSingle ? (float)GreatestValid : GreatestValid));
        return isValid ? stored * Scale + Offset : double.NaN;
    }
}
