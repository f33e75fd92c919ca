using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Multipath.Simulation.Common;

/// <summary>
/// Knows the files of release 0.1.0, which kept no record of them, by their content. The texts here are that release's,
/// and do not follow today's writers. An edit that keeps a file's whole form cannot be seen.
/// </summary>
internal static partial class FirstRelease
{
    private const string Summary = "summary.json";
    private const string Meta = ".sigmf-meta";
    private const string Data = ".sigmf-data";

    /// <summary>A page's title and a TIFF's band names lie this near to an end of the file, and a script is shorter.</summary>
    private const int EndBytes = 1 << 16;

    private const string EpochHeader =
        "time_utc,azimuth_deg,elevation_deg,horizon_deg,clearance_deg,range_m,los_doppler_hz,free_space_dbw,diffraction_loss_db,"
        + "los_dbw,coherent_dbw,coherent_phase_deg,noncoherent_dbw,total_dbw,beta_db,gamma,rice_k_db,mean_delay_s,delay_spread_s,"
        + "mean_doppler_hz,doppler_spread_hz,fade_margin_99_db,visible_facets,status,horizon_range_m,los_phase_deg,"
        + "noncoherent_mean_delay_s,noncoherent_delay_spread_s,noncoherent_mean_doppler_hz,noncoherent_doppler_spread_hz,"
        + "outside_validity_share,fade_margin_50_db,fade_margin_90_db,fade_margin_999_db,coherence_time_s,coherence_bandwidth_hz,"
        + "null_to_null_s,fade_threshold_dbw,level_crossing_rate_hz,mean_fade_duration_s,outage_probability,in_view,usable,"
        + "station_elevation_deg,latitude_deg,longitude_deg";
    private const string TapHeader =
        "epoch,time_utc,kind,tap,delay_s,coherent_re,coherent_im,coherent_doppler_hz,noncoherent_power,mean_doppler_hz,doppler_spread_hz";
    private const string WindowHeader = "start_utc,stop_utc,duration_s,epochs,availability,worst_fade_margin_99_db";
    private const string HeadlineHeader = "availability,margin_db,worst_fade_margin_99_db,longest_outage_s";
    private const string SiteHeader = "rank,row,column,latitude_deg,longitude_deg," + HeadlineHeader;
    private const string SensitivityHeader = "input,total_db,fade_margin_99_db,coherent_amplitude";
    private const string UncertaintyHeader =
        "time_utc,azimuth_deg,elevation_deg,total_dbw_p05,total_dbw_p50,total_dbw_p95,fade_margin_99_db_p05,fade_margin_99_db_p50,"
        + "fade_margin_99_db_p95,coherent_dbw_p05,coherent_dbw_p50,coherent_dbw_p95,noncoherent_dbw_p05,noncoherent_dbw_p50,"
        + "noncoherent_dbw_p95,clearance_deg_p05,clearance_deg_p50,clearance_deg_p95,coherent_rms_change";
    private const string SeriesHeader = "time_s,re,im,power_db";
    private const string SubmitScriptSha256 = "aa4b8ae45e90e9a7c13c57e746052323e8d38df0e94050de9ecfb17271b3ded8";

    private static readonly string[] RunKeys =
    [
        "format_version",
        "version",
        "scenario",
        "inputs",
        "terrain",
        "results",
        "outside_validity_share",
        "convergence",
        "warnings",
    ];

    private static readonly string[] StudyKeys = ["format_version", "version", "cases", "scenario", "inputs", "warnings"];

    private static readonly string[] SeriesKeys =
    [
        "multipath:seed",
        "multipath:body",
        "multipath:latitude_deg",
        "multipath:longitude_deg",
        "multipath:free_space_dbw",
        "multipath:los_doppler_hz",
        "core:datatype",
        "core:version",
        "core:sample_rate",
        "core:description",
        "core:recorder",
        "core:extensions",
    ];

    /// <summary>Whether a file that no record lists is one of the release's.</summary>
    /// <param name="isRecorded">Whether a file is listed. One that is cannot vouch for one that is not.</param>
    public static bool Wrote(string folder, string name, Func<string, bool> isRecorded)
    {
        var path = Path.Combine(folder, name);
        try
        {
            if (name.EndsWith(Meta, StringComparison.Ordinal) || name.EndsWith(Data, StringComparison.Ordinal))
            {
                var meta = name[..^Meta.Length] + Meta;
                return !isRecorded(meta) && IsSeries(Path.Combine(folder, meta));
            }
            return IsPage(path)
                || IsScript(path, name)
                || Rows(path, SeriesHeader) > 0
                || (!isRecorded(Summary) && IsAmongResults(path, name, ReadJson(Path.Combine(folder, Summary))));
        }
        catch (Exception e)
            when (e is JsonException or KeyNotFoundException or InvalidOperationException or FormatException or IOException)
        {
            return false;
        }
    }

    /// <summary>Whether a file is a summary, or a table or map that the summary beside it accounts for.</summary>
    private static bool IsAmongResults(string path, string name, JsonElement summary)
    {
        if (summary.GetProperty("format_version").GetInt32() != 1 || summary.GetProperty("version").GetString() != "0.1.0")
            return false;
        var scenario = summary.GetProperty("scenario");
        if (summary.TryGetProperty("cases", out var cases))
        {
            return name switch
            {
                Summary => HasOnly(summary, StudyKeys),
                "study.csv" => Rows(path, EpochHeader, afterKeys: true) > 0,
                "cases.csv" => Rows(path, HeadlineHeader, afterKeys: true) > 0,
                "uncertainty.csv" => Rows(path, UncertaintyHeader, afterKeys: true) >= 0,
                "sensitivity.csv" => Rows(path, SensitivityHeader, afterKeys: true) >= 0,
                "sites.csv" => Rows(path, SiteHeader) == cases.GetInt64(),
                "availability.tif" or "margin_db.tif" or "longest_outage_s.tif" => IsMap(
                    path,
                    Path.GetFileNameWithoutExtension(name)
                ),
                _ => false,
            };
        }
        var results = summary.GetProperty("results");
        return name switch
        {
            Summary => HasOnly(summary, RunKeys),
            "epochs.csv" => Rows(path, EpochHeader) == results.GetProperty("epochs").GetInt64(),
            "windows.csv" => results.TryGetProperty("required_power_dbw", out _)
                && Rows(path, WindowHeader) == results.GetProperty("windows").GetInt64(),
            "taps.csv" => scenario.GetProperty("link").TryGetProperty("bandwidth_hz", out _) && Rows(path, TapHeader) > 0,
            "contributions.tif" => IsMap(path, "noncoherent_power"),
            _ => false,
        };
    }

    /// <summary>The rows of a table with this header and as many cells in each; null for any other file.</summary>
    /// <param name="afterKeys">Whether swept keys come first, whose values may hold commas.</param>
    private static long? Rows(string path, string header, bool afterKeys = false)
    {
        var start = Ends(path).Start;
        var first = start[..Math.Max(0, start.IndexOf('\n'))];
        if (first != header && !(afterKeys && first.EndsWith("," + header, StringComparison.Ordinal)))
            return null;
        var commas = first.AsSpan().Count(',');
        var rows = 0L;
        foreach (var line in File.ReadLines(path).Skip(1))
        {
            var found = line.AsSpan().Count(',');
            if (found < commas || (found > commas && !afterKeys))
                return null;
            rows++;
        }
        return rows;
    }

    private static bool IsPage(string path)
    {
        var (start, end) = Ends(path);
        return PageStart().IsMatch(start) && end.EndsWith("</script></body></html>\n", StringComparison.Ordinal);
    }

    private static bool IsMap(string path, string band)
    {
        var (start, end) = Ends(path);
        return start.StartsWith("II*\0", StringComparison.Ordinal)
            && end.Contains($"<GDALMetadata><Item name=\"DESCRIPTION\" sample=\"0\" role=\"description\">{band}</Item>");
    }

    private static bool IsScript(string path, string name) =>
        name switch
        {
            "array.sbatch" => ArrayScript().IsMatch(Ends(path).Start),
            "merge.sbatch" => MergeScript().IsMatch(Ends(path).Start),
            "submit.sh" => Files.Sha256(path) == SubmitScriptSha256,
            _ => false,
        };

    private static bool IsSeries(string path)
    {
        var meta = ReadJson(path);
        var global = meta.GetProperty("global");
        // Only a recording brought annotations with it; any others are the user's.
        var isGain = global.GetProperty("core:description").GetString()?.StartsWith("A simulated", StringComparison.Ordinal)
            ?? true;
        return global.GetProperty("core:recorder").GetString() == "Multipath 0.1.0"
            && HasOnly(global, SeriesKeys)
            && meta.GetProperty("captures").GetArrayLength() == 1
            && !(isGain && meta.GetProperty("annotations").GetArrayLength() > 0);
    }

    private static bool HasOnly(JsonElement members, string[] keys) =>
        members.EnumerateObject().All(member => keys.Contains(member.Name));

    private static JsonElement ReadJson(string path) =>
        new FileInfo(path).Length is > 0 and <= Limits.TextBytes
            ? JsonElement.Parse(File.ReadAllBytes(path))
            : throw new JsonException();

    /// <summary>The first and the last bytes of a file, a letter for each.</summary>
    private static (string Start, string End) Ends(string path)
    {
        using var stream = File.OpenRead(path);
        var count = Math.Min(EndBytes, stream.Length);
        string At(long offset) => Encoding.Latin1.GetString(Files.ReadAt(stream, offset, count));
        return (At(0), At(stream.Length - count));
    }

    [GeneratedRegex(
        @"\A<!DOCTYPE html>\n<html lang=""en""><head><meta .*\n<meta .*\n<title>Multipath( study)?: .*</title><style>"
    )]
    private static partial Regex PageStart();

    [GeneratedRegex(
        @"\A#!/bin/sh\n#SBATCH --job-name=multipath\n#SBATCH --array=0-\d+\n#SBATCH --output=shard-%a\.log\nset -eu\ncd '.*'\n"
            + @"exec .* study '.*' \\\n    --out '.*' --shard ""\$SLURM_ARRAY_TASK_ID/\d+"" --threads ""\$\{SLURM_CPUS_PER_TASK:-1}""\n\z"
    )]
    private static partial Regex ArrayScript();

    [GeneratedRegex(@"\A#!/bin/sh\n#SBATCH --job-name=multipath-merge\n#SBATCH --output=merge\.log\nexec .* merge '.*'\n\z")]
    private static partial Regex MergeScript();
}
