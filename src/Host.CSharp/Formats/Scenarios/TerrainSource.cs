using Multipath.Simulation.Formats.Dems;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>A seeded error added to every height.</summary>
internal sealed record HeightError(Seed Seed, double Rms, double CorrelationLength);

/// <summary>A scenario's [terrain]: DEMs with the finest first, or else a synthetic shape with its spacing in metres.</summary>
internal sealed record TerrainSource(Dem[] Dems, string? Synthetic, double Spacing, long Seed, double Extent, Body Body)
{
    public HeightError? Error { get; init; }

    /// <summary>Where a synthetic massif's summit is; null to put it at the middle of the terrain.</summary>
    public Place? Summit { get; init; }

    /// <summary>The sides of the squares taken from the first DEMs, where they are less than the whole terrain's.</summary>
    public double[] InnerExtents { get; init; } = [];

    public Ellipsoid Shape => Dems.Length > 0 ? Dems[0].Lattice.Map.Shape : Body.Shape;

    public static TerrainSource Read(KeyReader read)
    {
        read.NotBoth("terrain.dem", "terrain.synthetic");
        double Extent() => read.Number("terrain.extent_m", 1, 1e6, 6000);
        if (read.Has("terrain.synthetic"))
        {
            var shape = read.Choice("terrain.synthetic", ["massif", "plane", "sphere"]);
            var body = read.Choice("terrain.body", [.. Body.All.Select(each => each.Name)], "moon");
            read.Notes.Add(
                "synthetic",
                $"The terrain is synthetic (a {shape}), not a real place. For a real site, download a LOLA DEM such as LDEM_875S_5M and set terrain.dem to its label."
            );
            return new TerrainSource(
                [],
                shape,
                read.Number("terrain.spacing_m", 0.01, 1e4, 10),
                shape == "massif" ? read.Whole("terrain.seed", 0, 1L << 53, 1) : 0,
                Extent(),
                Body.All.Single(each => each.Name == body)
            )
            {
                Summit =
                    shape == "massif" && read.Optional("terrain.summit_latitude_deg", -90, 90) is { } latitude
                        ? new Place(latitude, read.Number("terrain.summit_longitude_deg", -360, 360))
                        : null,
            };
        }
        var paths = read.FileList("terrain.dem");
        if (paths.Length > Limits.NestedDems)
            throw read.Error(
                $"terrain.dem lists {paths.Length} files, and the limit is {Limits.NestedDems}. Merge tiles of one spacing with gdal_merge."
            );
        var unit = read.Has("terrain.height_unit") ? ValueEncoding.UnitOf(read.Choice("terrain.height_unit", ["m", "km"])) : null;
        Dem[] dems = [.. paths.Select(path => Dem.Open(path, unit, read.Notes))];
        read.Inputs.AddRange(
            dems.SelectMany(dem => new[] { dem.Path, dem.Companion }).Except(paths).Select(path => (Path.GetFileName(path), path))
        );
        foreach (var (fine, coarse) in dems.Zip(dems.Skip(1)))
        {
            if (fine.Body != coarse.Body)
                throw read.Error(
                    $"terrain.dem has {fine.Path} on the body {fine.Body.Name} and {coarse.Path} on {coarse.Body.Name}. List DEMs of one body."
                );
            if (fine.Lattice.Spacing > 1.01 * coarse.Lattice.Spacing)
                throw read.Error(
                    $"terrain.dem lists {fine.Path} ({fine.Lattice.Spacing:G4} m) before the finer {coarse.Path} ({coarse.Lattice.Spacing:G4} m). List the finest first."
                );
        }
        var inner = read.Has("terrain.inner_extent_m") ? read.Numbers("terrain.inner_extent_m", 1, Extent()) : [];
        if (inner.Length >= dems.Length)
            throw read.Error(
                "terrain.inner_extent_m needs fewer values than terrain.dem has files, since the last DEM takes terrain.extent_m. List a wider DEM or remove a value."
            );
        return new TerrainSource(dems, null, 0, 0, Extent(), dems[0].Body) { InnerExtents = inner };
    }
}
