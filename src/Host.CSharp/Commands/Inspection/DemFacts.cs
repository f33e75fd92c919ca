using Multipath.Simulation.Formats.Dems;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Commands.Inspection;

/// <summary>What inspect says of a DEM.</summary>
internal static class DemFacts
{
    /// <summary>A larger DEM's heights are not scanned, so that it still opens at once.</summary>
    private const int LargestScanned = 16_000_000;

    /// <param name="dem">The DEM.</param>
    /// <param name="at">A latitude and longitude as the user typed them, if any.</param>
    /// <param name="warnings">Receives what is wrong with the heights that were scanned.</param>
    public static IEnumerable<string> Describe(Dem dem, string? at, WarningLog? warnings = null)
    {
        var lattice = dem.Lattice;
        var shape = lattice.Map.Shape;
        var encoding = dem.Encoding;
        Place? place = at is null ? null : ReadPlace(dem, at);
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
        if (double.IsFinite(encoding.LeastValid) || double.IsFinite(encoding.GreatestValid))
            yield return $"valid: stored values from {encoding.LeastValid:G8} to {encoding.GreatestValid:G8}";
        var whole = lattice.Box.Count <= LargestScanned ? DemAudit.Read(dem, lattice.Box) : null;
        if (whole is { Source: { } source })
        {
            warnings?.AddRange(source.Voids);
            yield return $"holes: {whole.Holes} of {whole.Heights.Length} pixels";
            if (whole.Holes < whole.Heights.Length)
                yield return $"heights: {whole.Heights.Where(float.IsFinite).Min():0.###} to {whole.Heights.Max():0.###} m above the reference surface";
            foreach (var filler in source.Voids)
                yield return $"undeclared_voids: {filler.Data["pixels"]} pixels look like missing data";
            if (source.Step > 0)
                yield return $"height_step_m: {source.Step:G3}";
        }
        var hidden =
            place is { } near ? DemRoughness.Of(dem, near)
            : whole is null ? DemRoughness.Of(dem)
            : DemRoughness.Of(whole);
        yield return $"hidden_rms_m: {Figures(hidden.Rms)}";
        yield return $"hidden_correlation_length_m: {Figures(hidden.CorrelationLength)}";
        if (place is not { } site)
            yield break;
        var height = DemCutter.HeightAt(dem, site);
        yield return double.IsFinite(height)
            ? $"height_m: {height:0.####}"
            : throw new InputException($"--at {at} is on a no-data hole of {dem.Path}. Try another place.");
    }

    /// <summary>An estimate to four figures, with no exponent.</summary>
    private static string Figures(double metres) => $"{double.Parse($"{metres:G4}"):0.######}";

    private static Place ReadPlace(Dem dem, string at)
    {
        if (at.Split(at.Contains(';') ? ';' : ',') is not [var latitude, var longitude])
            throw new InputException(
                $"--at is {TextFile.Quote(at)}. Give a latitude and a longitude in degrees, like --at -85.99,2.06."
            );
        var place = MapProjection.FromUser(
            dem.Lattice.Map.Shape,
            new Place(
                Values.InRange(Values.Number(latitude, "the latitude of --at", true), -90, 90, "the latitude of --at"),
                Values.InRange(Values.Number(longitude, "the longitude of --at", true), -360, 360, "the longitude of --at")
            )
        );
        return dem.Covers(place)
            ? place
            : throw new InputException(
                $"--at {at} is outside {dem.Path}, which covers {dem.Lattice.Coverage()}. Check the signs and order of latitude and longitude."
            );
    }
}
