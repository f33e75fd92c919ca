using Multipath.Simulation.Formats.Dems;
using Multipath.Simulation.Formats.Scenarios;

namespace Multipath.Simulation.Terrain;

/// <summary>Which square of terrain a scenario needs. Making one checks its size and its sites, and reads no heights.</summary>
internal sealed class TerrainPlan
{
    private readonly Scenario scenario;
    private readonly TerrainSource source;
    private readonly Route[] routes;

    /// <summary>How far the terminals get from the centre, in metres.</summary>
    private readonly double roaming;

    public TerrainPlan(Scenario scenario)
    {
        (this.scenario, source) = (scenario, scenario.Terrain);
        routes = scenario.Routes;
        foreach (var (route, place) in routes.SelectMany(route => route.Places.Select(place => (route, place))))
        {
            if (source.Dems.Length > 0 && !source.Dems.Any(dem => dem.Covers(OnShapeOf(dem, place))))
                throw Outside(route, place);
        }
        (Centre, roaming) = Middle([.. routes.SelectMany(route => route.Places)]);
        Map =
            source.Dems.Length == 0
                ? MapProjection.About(source.Shape, source.Summit ?? Centre)
                : DemCutter.MapFor(source.Dems[0], Centre, HalfSide);
        Pixels =
            source.Dems.Length == 0
                ? SyntheticLattice.Around(Centre, HalfSide).Count
                : source.Dems.Sum(dem => DemCutter.Pixels(dem, Map, Centre, HalfSideOf(dem)));
        Limits.CheckTerrain(
            Pixels,
            $"{scenario.Reading.Where("terrain.extent_m")} is {source.Extent}{(roaming > 0 ? $" around terminals {2 * roaming:N0} m apart" : "")}, which"
        );
    }

    public Place Centre { get; }

    public MapProjection Map { get; }

    public double Pixels { get; }

    /// <summary>Scenarios with equal keys have the same landscape.</summary>
    public object Key =>
        (
            string.Join('\n', source.Dems.Select(dem => $"{dem.Path} {dem.Encoding.Unit} {HalfSideOf(dem)}")),
            source with
            {
                Dems = [],
                InnerExtents = [],
            },
            Centre,
            roaming,
            scenario.Method.Accuracy.MergeTolerance
        );

    private double HalfSide => source.Extent / 2 + roaming;

    private Lattice SyntheticLattice => new(Map, 0, 0, source.Spacing, -source.Spacing, 1, 1);

    /// <summary>Reads the heights and builds the mesh. What is missing from them goes into the warnings.</summary>
    public Landscape Build(WarningLog warnings)
    {
        var grids =
            source.Dems.Length == 0
                ? [Synthesise()]
                : DemLayers.Read(source.Dems, [.. source.Dems.Select(HalfSideOf)], Map, Centre, warnings);
        if (grids.Count == 0)
            throw NoGround(routes[0], routes[0].Places[0]);
        var layers = Nesting.Fit(grids);
        if (source.Error is { } error)
            layers = Nesting.Fit([
                .. layers
                    .Select(
                        (layer, i) =>
                            Perturb(layer, error with { Seed = error.Seed.Split(i) }) with
                            {
                                IsClipped = i > 0 || layer.IsClipped,
                            }
                    )
                    .Reverse(),
            ]);
        var outer = layers[0].Lattice;
        var (dx, dy) = outer.PixelSize(Centre);
        var (width, height) = ((outer.Columns - 1) * dx, (outer.Rows - 1) * dy);
        if (layers[0].IsClipped)
            warnings.Add(
                "dem-ends",
                $"The DEM ends inside the square of terrain.extent_m, so only {width:N0} by {height:N0} m of terrain is used. Nothing beyond it reflects or blocks; list a wider DEM after it in terrain.dem."
            );
        else if (2 * outer.Spacing > HalfSide)
            warnings.Add(
                "dem-coarse",
                $"The terrain's pixels are {outer.Spacing:N0} m apart, too coarse for terrain.extent_m, so {width:N0} by {height:N0} m is used. Use a finer DEM."
            );
        warnings.AddRange(DemLayers.Doubts(layers, Units.Wavelength(scenario.Radio.Frequency)));
        var frame = new SceneFrame(Map, Centre, source.Synthetic == "plane");
        return new Landscape(
            source.Body,
            frame,
            layers,
            MeshBuilder.Build(frame, layers, roaming, scenario.Method.Accuracy.MergeTolerance)
        );
    }

    /// <summary>The refusal of a place that the DEMs cover but the mesh does not.</summary>
    public NoGroundException NoGround(Route route, Place place)
    {
        var dem = source.Dems.FirstOrDefault(dem => dem.Covers(OnShapeOf(dem, place)));
        return dem is null
            ? Outside(route, place)
            : new NoGroundException(
                $"{route.Name}: the site {Describe(place)} is on a no-data hole of {dem.Path}, or on its very edge. Move the site, or list a DEM that covers it after this one in terrain.dem."
            );
    }

    private double HalfSideOf(Dem dem) =>
        Array.IndexOf(source.Dems, dem) is var layer && layer < source.InnerExtents.Length
            ? source.InnerExtents[layer] / 2 + roaming
            : HalfSide;

    private NoGroundException Outside(Route route, Place place) =>
        new(
            $"{route.Name}: the site {Describe(place)} is outside {string.Join(" and ", source.Dems.Select(dem => $"{dem.Path}, which covers {dem.Lattice.Coverage()}"))}. "
                + "Check the signs and order of latitude and longitude, or use another DEM."
        );

    private string Describe(Place place) =>
        $"at latitude {MapProjection.ToUser(source.Shape, place).Latitude:G10}, longitude {place.Longitude:G10}";

    private Place OnShapeOf(Dem dem, Place place) =>
        MapProjection.FromUser(dem.Lattice.Map.Shape, MapProjection.ToUser(source.Shape, place));

    /// <summary>The middle of the box round some places, and the distance to the farthest. It does not depend on their order.</summary>
    private (Place Centre, double Half) Middle(Place[] places)
    {
        if (places.All(place => place.Equals(places[0])))
            return (places[0], 0);
        var map = MapProjection.About(
            source.Shape,
            Ellipsoid.Moon.PlaceOf(places.Aggregate(Vec3.Zero, (sum, place) => sum + Ellipsoid.LocalFrame(place).Row3))
        );
        var points = Array.ConvertAll(places, map.Locate);
        var centre = map.PlaceAt(
            new MapPoint((points.Min(p => p.X) + points.Max(p => p.X)) / 2, (points.Min(p => p.Y) + points.Max(p => p.Y)) / 2)
        );
        // The DEM's rows may run any way, so the square must hold the circle through the farthest place.
        var middle = map.Locate(centre);
        return (centre, points.Max(p => double.Hypot(p.X - middle.X, p.Y - middle.Y)));
    }

    private HeightGrid Synthesise()
    {
        var massif = new SyntheticMassif(new Seed((ulong)source.Seed));
        var lattice = SyntheticLattice.Crop(SyntheticLattice.Around(Centre, HalfSide));
        return source.Synthetic == "massif"
            ? HeightGrid.Sample(lattice, point => massif.Height(point.X, point.Y))
            : new HeightGrid(lattice, new float[lattice.Columns * lattice.Rows]);
    }

    private HeightGrid Perturb(HeightGrid grid, HeightError error)
    {
        var lattice = grid.Lattice;
        var (dx, dy) = lattice.PixelSize(Centre);
        if (
            (double)RandomField.PaddedLength(lattice.Columns, dx, error.CorrelationLength)
                * RandomField.PaddedLength(lattice.Rows, dy, error.CorrelationLength)
            > 8.0 * Limits.TerrainPixels
        )
            throw scenario.Reading.Error(
                $"study.uncertainty.dem_correlation_length_m is {error.CorrelationLength}, too long for pixels {dx:G4} m apart. Use one under {1000 * dx:G4} m."
            );
        var field = RandomField.Gaussian(error.Seed, lattice.Columns, lattice.Rows, dx, dy, error.Rms, error.CorrelationLength);
        return grid with { Heights = [.. grid.Heights.Zip(field, (height, offset) => (float)(height + offset))] };
    }
}
