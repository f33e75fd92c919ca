using System.CommandLine;
using Multipath.Simulation.Commands.Inspection;
using Multipath.Simulation.Formats;
using Multipath.Simulation.Formats.Dems;

namespace Multipath.Simulation.Commands;

internal static class InspectCommand
{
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
            HelpName = "m|km",
        };
        var command = new Command("inspect", "Say what was understood of an input file.") { file, at, unit };
        command.SetAction(parsed =>
        {
            var (path, place, warnings) = (parsed.GetRequiredValue(file), parsed.GetValue(at), new WarningLog());
            var metres = parsed.GetValue(unit) is { } name
                ? ValueEncoding.UnitOf(Values.Choice(name, ["m", "km"], "--height-unit"))
                : null;
            string[] lines =
            [
                .. Dem.Recognises(path) || place is not null
                    ? DemFacts.Describe(Dem.Open(path, metres, warnings), place)
                    : Describe(path, warnings),
            ];
            Array.ForEach(lines, terminal.Print);
            terminal.Warn(warnings.All);
        });
        return command;
    }

    private static IEnumerable<string> Describe(string path, WarningLog warnings)
    {
        var (start, extension) = (TextFile.Peek(path, 65536), Path.GetExtension(path).ToLowerInvariant());
        if (OrbitFacts.Describe(path, start, warnings) is { } facts)
            return facts;
        if (start.Contains("$$SOE") || start.Contains("Horizons"))
            throw new InputException(
                $"{path}: a JPL Horizons table is not read. Ask Horizons for an SPK file, or give its angles as receiver.azimuth_deg and elevation_deg with kind = \"sky\"."
            );
        if (
            start.Length == 0
            || start.Contains('\0')
            || extension is ".tif" or ".tiff" or ".img" or ".lbl" or ".xml" or ".bsp" or ".bpc"
        )
            throw new InputException(
                $"{path}: this is not a GeoTIFF, a PDS label, an image with its label beside it, or a SPICE kernel, or else its start is damaged. Download it again with its label, or convert a DEM with gdal_translate -of GTiff."
            );
        if (
            start.Contains("lat", StringComparison.OrdinalIgnoreCase)
            && !start.Contains("gain", StringComparison.OrdinalIgnoreCase)
            && extension is ".csv" or ".txt" or ".tsv"
        )
        {
            var (places, times) = TrackFile.Read(path);
            return
            [
                "format: track",
                $"rows: {times.Length}",
                $"covers: {Times.Text(times[0])} to {Times.Text(times[^1])}",
                $"from: {places[0].Latitude:G10}, {places[0].Longitude:G10}",
                $"to: {places[^1].Latitude:G10}, {places[^1].Longitude:G10}",
            ];
        }
        return PatternFacts.Describe(path, warnings);
    }
}
