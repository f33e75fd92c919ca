namespace Multipath.Simulation.Terrain;

/// <summary>Which square of terrain some routes need. Making one checks its size and its sites, and reads no heights.</summary>
internal sealed class TerrainPlan
{
    /// <summary>A field of height errors is padded for its transforms, to at most this many times the limit on pixels.</summary>
    private const double MostPadding = 8;

    private readonly Scenario scenario;
    private readonly HeightSource source;
    private readonly Route[] routes;

    /// <summary>The middle of the terminals' places, and how far they get from it.</summary>
    private readonly Cap area;

    /// <summary>The middle of the whole track, of which these routes may be a part.</summary>
    private readonly Place anchor;

    /// <param name="scenario">The scenario.</param>
    /// <param name="source">Its heights.</param>
    /// <param name="routes">The routes of the terminals on the ground.</param>
    /// <param name="whole">If those are a part of a longer track, the circle round that, whose map and frame they share.</param>
    public TerrainPlan(Scenario scenario, HeightSource source, Route[] routes, Cap? whole = null)
    {
        this.scenario = scenario;
        this.source = source;
        this.routes = routes;
        if (InnerExtents.Count > 0 && InnerExtents.Count >= source.Dems.Length)
            throw scenario.Error(
                "terrain.inner_extent_m needs fewer values than terrain.dem has files, since the last DEM takes terrain.extent_m. List a wider DEM or remove a value."
            );
        Array.ForEach(routes, source.CheckCovers);

        area = Geodesy.Enclose(source.Shape, [.. routes.SelectMany(route => route.Places)]);
        anchor = (whole ?? area).Middle;
        Map = source.MapAbout(Synthetic?.Summit ?? anchor, scenario.Terrain.Extent / 2 + (whole ?? area).Reach);
        Pixels = Synthetic is null
            ? source.Dems.Zip(HalfSides).Sum(square => DemCutter.Pixels(square.First, Map, Centre, square.Second))
            : SyntheticLattice.Around(Centre, HalfSide).Count;
        var spread = area.Reach > 0 ? $" around terminals {2 * area.Reach:N0} m apart" : "";
        Limits.CheckTerrain(Pixels, $"{scenario.Source.Name}: terrain.extent_m is {scenario.Terrain.Extent}{spread}, which");
    }

    public Place Centre => area.Middle;

    public MapProjection Map { get; }

    public double Pixels { get; }

    /// <summary>Plans with equal keys give the same landscape.</summary>
    public object Key =>
        (
            string.Join('\n', source.Dems.Zip(HalfSides, (dem, halfSide) => $"{dem.Path} {dem.Encoding.Unit} {halfSide}")),
            Synthetic,
            area,
            anchor,
            Choices.Beyond(scenario),
            scenario.Perturbation.Heights,
            scenario.Method.Accuracy.MergeTolerance
        );

    private SyntheticTerrain? Synthetic => scenario.Terrain as SyntheticTerrain;

    private IReadOnlyList<double> InnerExtents => (scenario.Terrain as DemTerrain)?.InnerExtents ?? [];

    /// <summary>The DEM's rows may run any way, so the square holds the circle through the farthest place.</summary>
    private double HalfSide => scenario.Terrain.Extent / 2 + area.Reach;

    private double[] HalfSides =>
        [.. source.Dems.Select((_, layer) => layer < InnerExtents.Count ? InnerExtents[layer] / 2 + area.Reach : HalfSide)];

    private Lattice SyntheticLattice => new(Map, 0, 0, Synthetic!.Spacing, -Synthetic.Spacing, 1, 1);

    /// <summary>Reads the heights and builds the mesh.</summary>
    public Landscape Build()
    {
        var warnings = new WarningLog();
        var grids = Synthetic is null ? DemLayers.Read(source.Dems, HalfSides, Map, Centre, warnings) : [Synthesise(Synthetic)];
        if (grids.Count == 0)
            throw source.NoGround(routes[0], routes[0].Places[0]);
        var layers = Nesting.Fit(grids);
        if (scenario.Perturbation.Heights is { } error)
            layers = Perturb(layers, error);
        CheckOutline(layers[0], warnings);

        var frame = new SceneFrame(Map, Centre, anchor, Synthetic?.Shape == SyntheticShape.Plane);
        var mesh = MeshBuilder.Build(frame, layers, area.Reach, scenario.Method.Accuracy.MergeTolerance);
        var heights = new GroundHeights(source, Synthetic, Map);
        var beyond = Choices.Beyond(scenario) == Beyond.Body ? new FarGround(heights, frame) : null;
        return new Landscape(frame, layers, mesh, heights, beyond, warnings.All);
    }

    private void CheckOutline(HeightGrid outer, WarningLog warnings)
    {
        var (dx, dy) = outer.Lattice.PixelSize(Centre);
        var width = (outer.Lattice.Columns - 1) * dx;
        var height = (outer.Lattice.Rows - 1) * dy;
        if (outer.IsClipped && Choices.Beyond(scenario) == Beyond.Body)
            warnings.Add(
                "dem-ends",
                $"The DEM ends inside the square of terrain.extent_m, so only {width:N0} by {height:N0} m of terrain is meshed. Ground past it blocks, but scatters nothing; list a wider DEM after it in terrain.dem."
            );
        else if (outer.IsClipped)
            warnings.Add(
                "dem-ends",
                $"The DEM ends inside the square of terrain.extent_m, so only {width:N0} by {height:N0} m of terrain is used. Nothing beyond it reflects or blocks; list a wider DEM after it in terrain.dem.",
                ("missing_m", 2 * HalfSide - Math.Min(width, height))
            );
        else if (2 * outer.Lattice.Spacing > HalfSide)
            warnings.Add(
                "dem-coarse",
                $"The terrain's pixels are {outer.Lattice.Spacing:N0} m apart, too coarse for terrain.extent_m, so {width:N0} by {height:N0} m is used. Use a finer DEM.",
                ("spacing_m", outer.Lattice.Spacing)
            );
    }

    private HeightGrid Synthesise(SyntheticTerrain terrain)
    {
        var massif = new SyntheticMassif(new Seed((ulong)terrain.Seed));
        var lattice = SyntheticLattice.Crop(SyntheticLattice.Around(Centre, HalfSide));
        return terrain.Shape == SyntheticShape.Massif
            ? HeightGrid.Sample(lattice, point => massif.Height(point.X, point.Y))
            : new HeightGrid(lattice, new float[lattice.Columns * lattice.Rows]);
    }

    /// <summary>Each layer gets a field of errors of its own, and they are fitted together again.</summary>
    private List<HeightGrid> Perturb(List<HeightGrid> layers, HeightError error)
    {
        var perturbed = layers.Select(
            (layer, i) => Perturb(layer, error with { Seed = error.Seed.Split(i) }) with { IsClipped = i > 0 || layer.IsClipped }
        );
        return Nesting.Fit([.. perturbed.Reverse()]);
    }

    private HeightGrid Perturb(HeightGrid grid, HeightError error)
    {
        var lattice = grid.Lattice;
        var (dx, dy) = lattice.PixelSize(Centre);
        double paddedColumns = RandomField.PaddedLength(lattice.Columns, dx, error.CorrelationLength);
        double paddedRows = RandomField.PaddedLength(lattice.Rows, dy, error.CorrelationLength);
        if (paddedColumns * paddedRows > MostPadding * Limits.TerrainPixels)
            throw scenario.Error(
                $"study.uncertainty.dem_correlation_length_m is {error.CorrelationLength}, too long for pixels {dx:G4} m apart. Use one under {1000 * dx:G4} m."
            );
        var field = RandomField.Gaussian(error.Seed, lattice.Columns, lattice.Rows, dx, dy, error.Rms, error.CorrelationLength);
        return grid with { Heights = [.. grid.Heights.Zip(field, (height, offset) => (float)(height + offset))] };
    }
}
