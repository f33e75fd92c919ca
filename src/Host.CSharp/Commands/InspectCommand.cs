using System.CommandLine;
using Multipath.Simulation.Commands.Inspection;
using Multipath.Simulation.Formats;
using Multipath.Simulation.Formats.Dems;
using Multipath.Simulation.Formats.Patterns;
using Multipath.Simulation.Output.Pages;

namespace Multipath.Simulation.Commands;

internal static class InspectCommand
{
    private static readonly string[] HeightUnits = ["m", "km", "ft", "us-ft"];

    /// <summary>Words that no track has, and that a pattern with "lat" somewhere in it does.</summary>
    private static readonly string[] PatternWords = ["gain", "Farfield", "Far field", "PatternData"];

    private const string Description =
        "Say what was understood of an input file."
        + "\n\nExample:\n  multipath-sim inspect LDEM_875S_5M.LBL --at -89.44,-137.14\n  multipath-sim inspect horn.ffs --plot horn.html";

    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("file")
        {
            Description = "A DEM or its label, a SPICE kernel, an OEM, a track or an antenna pattern.",
        };
        var at = new Option<string?>("--at")
        {
            Description = "For a DEM, add the height at this place, in degrees.",
            HelpName = "LAT,LON",
        };
        var unit = new Option<string?>("--height-unit")
        {
            Description = "For a DEM, the unit of its values, as terrain.height_unit.",
            HelpName = string.Join('|', HeightUnits),
        };
        var frequency = new Option<string?>("--frequency-hz")
        {
            Description = "For a pattern of several frequencies, take the nearest to this, and not the first.",
            HelpName = "HZ",
        };
        var plot = new Option<string?>("--plot") { Description = "For a pattern, draw it on this page.", HelpName = "FILE.html" };
        var json = new Option<bool>("--json") { Description = "Print the facts as one JSON object." };
        var command = new Command("inspect", Description) { file, at, unit, frequency, plot, json };
        command.SetAction(parsed =>
        {
            var warnings = new WarningLog();
            var metres = parsed.GetValue(unit) is { } name
                ? ValueEncoding.UnitOf(Values.Choice(name, HeightUnits, "--height-unit"))
                : null;
            var path = parsed.GetRequiredValue(file);
            double? hertz = parsed.GetValue(frequency) is { } text
                ? Values.Frequency(Values.Number(text, frequency.Name), frequency.Name)
                : null;
            var page = parsed.GetValue(plot);
            var facts = Describe(path, parsed.GetValue(at), metres, warnings);
            if (facts is not null && (hertz is not null || page is not null))
                throw new InputException(
                    $"--plot and --frequency-hz are for an antenna pattern, and {path} is not one. Leave them out."
                );
            if (metres is not null && !Dem.Recognises(path))
                throw new InputException($"--height-unit is for a DEM, and {path} is not one. Leave it out.");
            string[] lines = [.. facts ?? DescribePattern(path, hertz, page, warnings)];
            Array.ForEach(parsed.GetValue(json) ? [FactsJson.Of(lines, warnings.All)] : lines, terminal.Print);
            terminal.Warn(warnings.All);
        });
        return command;
    }

    private static IEnumerable<string> DescribePattern(string path, double? frequency, string? page, WarningLog warnings)
    {
        var pattern = PatternFile.Read(path, frequency, warnings);
        if (page is not null)
        {
            using var staging = new Staging(Path.GetDirectoryName(page) ?? "", path);
            PatternPage.Of(Path.GetFileName(path), pattern, warnings.All).Save(staging.PathOf(Path.GetFileName(page)));
            staging.Commit();
        }
        return PatternFacts.Describe(pattern);
    }

    /// <summary>The facts of a file; null if it can only be a pattern.</summary>
    private static IEnumerable<string>? Describe(string path, string? place, double? unit, WarningLog warnings)
    {
        var start = TextFile.Peek(path, 65536);
        var extension = Path.GetExtension(path).ToLowerInvariant();
        // A kernel may have a PDS label beside it, as a DEM does, so it is tried first.
        if (place is null && OrbitFacts.Describe(path, start, warnings) is { } facts)
            return facts;
        if (place is not null || Dem.Recognises(path))
            return DemFacts.Describe(Dem.Open(path, unit, warnings), place, warnings);
        if (start.Length == 0)
            throw new InputException($"{path}: the file is empty. Download or save it again.");
        if (start.Contains("$$SOE") || start.Contains("Horizons"))
            throw new InputException(
                $"{path}: a JPL Horizons table is not read. Ask Horizons for an SPK file, or give its angles as receiver.azimuth_deg and elevation_deg with kind = \"sky\"."
            );
        if (start.Contains('\0') || extension is ".tif" or ".tiff" or ".img" or ".lbl" or ".xml" or ".bsp" or ".bpc")
            throw new InputException(
                $"{path}: this is not text, a GeoTIFF, a PDS label, an image with its label beside it, or a SPICE kernel, or else its start is damaged. Download it again with its label, or convert a DEM with gdal_translate -of GTiff."
            );
        if (
            start.Contains("lat", StringComparison.OrdinalIgnoreCase)
            && !PatternWords.Any(word => start.Contains(word, StringComparison.OrdinalIgnoreCase))
            && extension is ".csv" or ".txt" or ".tsv"
        )
        {
            var (times, places, _) = TrackFile.Load(path, warnings);
            return
            [
                "format: track",
                $"rows: {times.Length}",
                $"covers: {Times.Text(times[0])} to {Times.Text(times[^1])}",
                $"from: {places[0].Latitude:G10}, {places[0].Longitude:G10}",
                $"to: {places[^1].Latitude:G10}, {places[^1].Longitude:G10}",
            ];
        }
        return null;
    }
}
