using Multipath.Simulation.Formats.Dems;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Commands.Inspection;

/// <summary>What inspect says of a DEM.</summary>
internal static class DemFacts
{
    /// <summary>A larger DEM's heights are not scanned, so that it still opens at once.</summary>
    private const int LargestScanned = 16_000_000;

    public static IEnumerable<string> Describe(Dem dem, string? at)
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
        var place = MapProjection.FromUser(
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
        yield return DemCutter.HeightAt(dem, place) is var height && double.IsFinite(height)
            ? $"height_m: {height:0.####}"
            : throw new InputException($"--at {at} is on a no-data hole of {dem.Path}. Try another place.");
    }
}
