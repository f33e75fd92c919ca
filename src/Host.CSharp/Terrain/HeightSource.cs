using Multipath.Simulation.Formats.Dems;

namespace Multipath.Simulation.Terrain;

/// <summary>A scenario's terrain with its DEMs opened and checked against each other. No heights have been read.</summary>
internal sealed class HeightSource
{
    /// <summary>Two products of one nominal spacing may differ by this factor.</summary>
    private const double SameSpacing = 1.01;

    private readonly Lazy<DemSampler> sampler;

    public HeightSource(Scenario scenario)
    {
        sampler = new(() => new DemSampler(Dems, Dems[0].Lattice.Map));
        if (scenario.Terrain is SyntheticTerrain synthetic)
        {
            Body = Body.All.Single(body => body.Name == Names.Of(synthetic.World));
            Warnings.Add(
                "synthetic",
                $"The terrain is synthetic (a {Names.Of(synthetic.Shape)}), not a real place. For a real site, download a LOLA DEM such as LDEM_875S_5M and set terrain.dem to its label."
            );
            return;
        }

        var terrain = (DemTerrain)scenario.Terrain;
        if (terrain.Paths.Length is 0 or > Limits.NestedDems)
            throw scenario.Error(
                $"terrain.dem lists {terrain.Paths.Length} files, and the limit is {Limits.NestedDems}. Merge tiles of one spacing with gdalbuildvrt, then gdal_translate."
            );
        Dems = [.. terrain.Paths.Select(path => Dem.Open(path, terrain.HeightUnit, Warnings))];
        Body = Dems[0].Body;
        foreach (var (fine, coarse) in Dems.Zip(Dems.Skip(1)))
        {
            if (fine.Body != coarse.Body)
                throw scenario.Error(
                    $"terrain.dem has {fine.Path} on the body {fine.Body.Name} and {coarse.Path} on {coarse.Body.Name}. List DEMs of one body."
                );
            if (fine.Lattice.Spacing > SameSpacing * coarse.Lattice.Spacing)
                throw scenario.Error(
                    $"terrain.dem lists {fine.Path} ({fine.Lattice.Spacing:G4} m) before the finer {coarse.Path} ({coarse.Lattice.Spacing:G4} m). List the finest first."
                );
        }
    }

    /// <summary>The DEMs, finest first; none for synthetic terrain.</summary>
    public Dem[] Dems { get; } = [];

    public Body Body { get; }

    public Ellipsoid Shape => Dems.Length > 0 ? Dems[0].Lattice.Map.Shape : Body.Shape;

    /// <summary>Heights anywhere in the DEMs. It is kept here so that a study's cases share what has been read.</summary>
    public DemSampler Sampler => sampler.Value;

    /// <summary>What had to be assumed in opening them.</summary>
    public WarningLog Warnings { get; } = new();

    /// <summary>Every file that was read, with labels and their images.</summary>
    public IEnumerable<string> Files => Dems.SelectMany(dem => new[] { dem.Path, dem.Companion });

    /// <summary>The map for a square about a place: the finest DEM's own, where that makes a square.</summary>
    public MapProjection MapAbout(Place centre, double halfSide) =>
        Dems.Length == 0 ? MapProjection.About(Shape, centre) : DemCutter.MapFor(Dems[0], centre, halfSide);

    /// <summary>Refuses a route that leaves the DEMs.</summary>
    public void CheckCovers(Route route)
    {
        foreach (var place in route.Places)
        {
            if (Outside(route, place) is { } refusal)
                throw refusal;
        }
    }

    /// <summary>The refusal of a place that no DEM covers; null if one does.</summary>
    private NoGroundException? Outside(Route route, Place place) =>
        Dems.Length == 0 || Covering(place) is not null
            ? null
            : new(
                $"{route.Name}: the site {Describe(place)} is outside {string.Join(" and ", Dems.Select(dem => $"{dem.Path}, which covers {dem.Lattice.Coverage()}"))}. "
                    + "Check the signs and order of latitude and longitude, or use another DEM."
            );

    /// <summary>The refusal of a place where the mesh has no ground.</summary>
    public NoGroundException NoGround(Route route, Place place) =>
        Outside(route, place)
        ?? new(
            $"{route.Name}: the site {Describe(place)} is on a no-data hole of {Covering(place)?.Path}, or on its very edge. Move the site, or list a DEM that covers it after this one in terrain.dem."
        );

    /// <summary>Maps of one body may name different shapes for it; users' latitudes are the same on all.</summary>
    private Dem? Covering(Place place) =>
        Array.Find(Dems, dem => dem.Covers(MapProjection.FromUser(dem.Lattice.Map.Shape, MapProjection.ToUser(Shape, place))));

    private string Describe(Place place) =>
        $"at latitude {MapProjection.ToUser(Shape, place).Latitude:G10}, longitude {place.Longitude:G10}";
}
