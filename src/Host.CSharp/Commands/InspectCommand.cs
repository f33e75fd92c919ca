using System.CommandLine;
using Multipath.Sim.Ephemerides;
using Multipath.Sim.Patterns;
using Multipath.Sim.Scenarios;
using Multipath.Sim.Terrain;
using Multipath.Sim.Terrain.Dems;

namespace Multipath.Sim.Commands;

internal static class InspectCommand
{
    /// <summary>A larger DEM's heights are not scanned, so that it still opens at once.</summary>
    private const int LargestScanned = 16_000_000;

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
            var (path, place, notes) = (parsed.GetRequiredValue(file), parsed.GetValue(at), new Notes());
            var metres = parsed.GetValue(unit) is { } name
                ? ValueEncoding.UnitOf(Values.Choice(name, ["m", "km"], "--height-unit"))
                : null;
            string[] lines =
            [
                .. Dem.Recognises(path) || place is not null
                    ? Describe(Dem.Open(path, metres, notes), place)
                    : Describe(path, notes),
            ];
            Array.ForEach(lines, terminal.Print);
            terminal.Warn(notes.All);
        });
        return command;
    }

    private static IEnumerable<string> Describe(Dem dem, string? at)
    {
        var (lattice, shape, encoding) = (dem.Lattice, dem.Lattice.Map.Shape, dem.Encoding);
        yield return $"format: {dem.Format}, {dem.Type}";
        yield return $"body: {dem.Body.Name}, {(shape.Flattening == 0 ? "sphere" : $"ellipsoid of flattening 1/{1 / shape.Flattening:0.###}")}, radius {shape.Radius:G10} m";
        yield return $"projection: {lattice.Map}";
        yield return $"size: {lattice.Columns} columns, {lattice.Rows} rows";
        yield return $"spacing_m: {lattice.Spacing:G7}";
        yield return $"covers: {lattice.Coverage()}";
        yield return $"values: stored × {encoding.Scale:G10} + {encoding.Offset:G10}, in units of {encoding.Unit:G10} m"
            + (
                encoding.NoData.Length > 0
                    ? $"; no data is {string.Join(", ", encoding.NoData.Select(value => $"{value:G8}"))}"
                    : ""
            );
        if (lattice.Box.Count <= LargestScanned)
        {
            var grid = dem.Read(lattice.Box);
            yield return $"holes: {grid.Holes} of {grid.Heights.Length} pixels";
            if (grid.Holes < grid.Heights.Length)
                yield return $"heights: {grid.Heights.Where(float.IsFinite).Min():0.###} to {grid.Heights.Max():0.###} m above the reference surface";
        }
        if (at is null)
            yield break;
        if (at.Split(at.Contains(';') ? ';' : ',') is not [var latitude, var longitude])
            throw new InputException(
                $"--at is {TextFile.Quote(at)}. Give a latitude and a longitude in degrees, like --at -85.99,2.06."
            );
        var place = Map.FromUser(
            shape,
            new Place(
                Values.InRange(Values.Number(latitude, "the latitude of --at", true), -90, 90, "the latitude of --at"),
                Values.InRange(Values.Number(longitude, "the longitude of --at", true), -360, 360, "the longitude of --at")
            )
        );
        if (!dem.Covers(place))
            throw new InputException(
                $"--at {at} is outside {dem.Path}, which covers {lattice.Coverage()}. Check the signs and order of latitude and longitude."
            );
        yield return Windows.HeightAt(dem, place) is var height && double.IsFinite(height)
            ? $"height_m: {height:0.####}"
            : throw new InputException($"--at {at} is on a no-data hole of {dem.Path}. Try another place.");
    }

    private static IEnumerable<string> Describe(string path, Notes notes)
    {
        var (start, extension) = (TextFile.Peek(path, 65536), Path.GetExtension(path).ToLowerInvariant());
        if (Daf.Recognises(start) || KernelPool.Recognises(start))
            return DescribeKernel(new Ephemeris([path], notes));
        if (Oem.Recognises(start))
        {
            var oem = new Oem(path, new Ephemeris([], notes));
            return
            [
                "format: CCSDS OEM",
                $"covers: {oem.Coverage}",
                .. oem
                    .Parts.Take(20)
                    .Select(part =>
                        $"segment: {part.Name}, {part.Times.Count} states about body {part.Centre} in {part.FrameName}, {(part.Hermite ? "Hermite" : "Lagrange")} through {part.Points}"
                    ),
            ];
        }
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
            var (places, times) = Route.ReadTrack(path);
            return
            [
                "format: track",
                $"rows: {times.Length}",
                $"covers: {Times.Text(times[0])} to {Times.Text(times[^1])}",
                $"from: {places[0].Latitude:G10}, {places[0].Longitude:G10}",
                $"to: {places[^1].Latitude:G10}, {places[^1].Longitude:G10}",
            ];
        }
        var pattern = PatternFile.Read(path, null, notes);
        return
        [
            $"format: antenna pattern, {pattern.Format}",
            $"peak_gain_dbi: {pattern.PeakGain:0.##}",
            $"grid: {pattern.Extent}",
            $"polarization: {(pattern.Pattern.IsFields ? "from the file" : "from the scenario")}",
        ];
    }

    private static IEnumerable<string> DescribeKernel(Ephemeris kernel)
    {
        var binary = kernel.Positions.Targets.Any() ? kernel.Positions : kernel.Orientations;
        if (!binary.Targets.Any())
        {
            string[] names = [.. kernel.Pool.Names];
            string Listed(IEnumerable<string> items) => string.Join(", ", items.Take(40).DefaultIfEmpty("none"));
            return
            [
                "format: SPICE text kernel",
                $"variables: {names.Length}",
                $"leap_seconds: {(kernel.Pool.Has("DELTET/DELTA_AT") ? $"{kernel.LeapSeconds.Length}, to TAI - UTC = {kernel.LeapSeconds[^1].Offset} s from {Times.Text(kernel.LeapSeconds[^1].From)}" : "none")}",
                $"frames: {Listed(names.Where(name => name.StartsWith("FRAME_", StringComparison.Ordinal) && name.EndsWith("_NAME", StringComparison.Ordinal)).Select(kernel.Pool.Text))}",
                $"rotation_models: {Listed(Body.All.Where(body => kernel.Pool.Has($"BODY{body.NaifId}_PM")).Select(body => body.Name))}",
            ];
        }
        var file = binary.Of(binary.Targets.First()).First().File;
        return
        [
            $"format: SPICE {(file.IsOrientation ? "binary PCK" : "SPK")}, {(file.BigEndian ? "big" : "little")}-endian",
            .. binary.Targets.Select(target =>
            {
                var segment = binary.Of(target).First();
                // Evaluating a segment shows that its records fit its type.
                if (segment.IsSupported)
                    segment.Evaluate(segment.Start);
                return $"{(file.IsOrientation ? $"frame class {target}" : $"body {target} from {segment.Centre}")}: type {segment.Type}{(segment.IsSupported ? "" : " (not supported)")}, frame {segment.Frame}, {binary.Describe(target)}";
            }),
        ];
    }
}
