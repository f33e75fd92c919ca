using Multipath.Simulation.Propagation;
using Multipath.Simulation.Propagation.Waves;

namespace Multipath.Simulation.Runs;

/// <summary>Marches from the receiver toward cells on the rim of a square. Every other cell takes the nearest of those radials.</summary>
internal sealed class CoverageRunner
{
    /// <summary>Cells on a side. More would take many hours, and a gigabyte for each layer.</summary>
    private const int MostCells = 8001;

    /// <summary>The mesh reaches this many cells past the square, so that the rim's radials end on ground.</summary>
    private const double Border = 2;

    /// <summary>
    /// The field is smooth across the radius of a Fresnel zone, so radials may be that far apart. But an eighth of the map
    /// keeps at least this many, for the shadows of ground near the mast.
    /// </summary>
    private const int FewestRadials = 120;

    private readonly Scenario scenario;
    private readonly double spacing;

    /// <summary>The cells from the middle to the rim.</summary>
    private readonly int half;

    /// <summary>The cells of the rim from one radial to the next.</summary>
    private readonly int stride;
    private readonly PreparedScenario prepared;
    private readonly EpochSolver solver;
    private readonly Lattice cells;
    private readonly Vec3 mast;
    private readonly Rotation mastAxes;
    private readonly float[] gains;
    private readonly float[] levels;
    private readonly WaveStanding?[] standings;

    public CoverageRunner(Scenario scenario, double size, double spacing)
    {
        if (scenario.Receiver.Location is not Site site)
            throw scenario.Error(
                "coverage is a map round a receiver on the ground. Set receiver.kind = \"surface\", with its latitude_deg, longitude_deg and height_m."
            );
        Values.InRange(size, 1, 1e6, "the size of the coverage map");
        Values.InRange(spacing, size / (MostCells - 1), size / 2, "the spacing of the coverage map");
        this.scenario = scenario;
        this.spacing = spacing;
        half = (int)Math.Round(size / spacing / 2);
        var zone = FresnelZone.Radius(scenario.Radio.Wavelength, size / 2, size / 4);
        stride = Math.Clamp((int)(zone / spacing), 1, Math.Max(1, half / FewestRadials));
        prepared = new PreparedScenario(scenario);

        // The mesh is centred on the receiver alone. A synthetic massif stays where a run of the scenario has it.
        var pixel = prepared.Heights.Dems.LastOrDefault()?.Lattice.Spacing ?? ((SyntheticTerrain)scenario.Terrain).Spacing;
        var terrain = scenario.Terrain with { Extent = Math.Min(1e6, 2 * (half * spacing + Border * Math.Max(spacing, pixel))) };
        if (terrain is SyntheticTerrain { Summit: null } synthetic)
            terrain = synthetic with { Summit = prepared.PlanTerrain().Whole.Middle };
        var alone = scenario with
        {
            Terrain = terrain,
            Transmitter = scenario.Transmitter with { Location = site with { Height = Height } },
            Schedule = null,
        };
        solver = new EpochSolver(new PreparedScenario(alone, prepared.Inputs));

        var land = solver.Land;
        var route = solver.Prepared.ReceiverRoute!;
        var centre = route.Places[0];
        mastAxes = land.Frame.AxesAt(centre);
        mast = (land.Ground(centre) ?? throw prepared.Heights.NoGround(route, centre)) + mastAxes.Row3 * site.Height;
        cells = Lattices.Centred(land.Frame.Map, centre, spacing, Side, Side);
        gains = new float[Side * Side];
        levels = new float[gains.Length];
        standings = new WaveStanding?[gains.Length];
        Array.Fill(gains, float.NaN);
        Array.Fill(levels, float.NaN);
    }

    private int Side => 2 * half + 1;

    /// <summary>The transmitter's height above the ground.</summary>
    private double Height => ((OnGround)scenario.Transmitter.Location).Height;

    private bool MastTracks => scenario.Receiver.Antenna is { HasAxis: true, FollowsOtherEnd: true };

    public CoverageResult Run(WorkOptions options)
    {
        var radials = Enumerable.Range(0, gains.Length).GroupBy(RimCellOf).ToArray();
        var advance = options.Counter(radials.Length);
        Workers.For(radials.Length, i =>
        {
            March(radials[i].Key, radials[i]);
            advance();
        });

        var radio = scenario.Radio;
        float[] margins = [.. levels.Select(level => (float)(level - radio.LeastPowerDbw ?? double.NaN))];
        // The middle cell is under the mast, in the null of most antennas, and no rover stands there.
        int[] grounded =
        [
            .. Enumerable.Range(0, gains.Length).Where(cell => standings[cell] is not null && cell != gains.Length / 2),
        ];
        int[] unusable = [.. grounded.Where(cell => !(margins[cell] >= 0))];
        double[] sorted = [.. grounded.Select(cell => float.IsNaN(gains[cell]) ? double.NegativeInfinity : gains[cell]).Order()];
        var isJudged = radio.LeastPowerDbw is not null;
        (string, float[])[] layers =
        [
            (CoverageResult.TerrainGain, gains),
            (CoverageResult.Level, levels),
            (CoverageResult.Margin, margins),
        ];
        return new CoverageResult
        {
            Scenario = scenario,
            Layers = new MapLayers(cells, isJudged ? layers : layers[..^1]),
            Spacing = spacing,
            Warnings = [.. Warnings(grounded.Length), .. DeepShadow(margins, grounded.Length)],
            Relief = ReliefMap.Under(solver.Prepared, cells),
            Track = [.. prepared.Route.Places.Select(place => Lattices.Offset(cells.Map, solver.Land.Frame.Centre, place))],
            NoSignal = [.. standings.Select(standing => standing == WaveStanding.NoSignal)],
            UsableShare = isJudged ? 1 - (double)unusable.Length / grounded.Length : double.NaN,
            NearestUnusable =
                isJudged && unusable.Length > 0
                    ? spacing * unusable.Min(cell => double.Hypot(cell % Side - half, cell / Side - half))
                    : double.NaN,
            MedianTerrainGainDb = sorted.Length == 0 ? double.NaN : Interpolation.Quantile(sorted, 0.5),
        };
    }

    /// <summary>The cell on the rim whose radial passes nearest a cell.</summary>
    private int RimCellOf(int cell)
    {
        var across = cell % Side - half;
        var down = cell / Side - half;
        var reach = Math.Max(Math.Abs(across), Math.Abs(down));
        int OnRim(int offset) =>
            Math.Abs(offset) == reach
                ? half + Math.Sign(offset) * half
                : half + Math.Clamp(stride * (int)Math.Round((double)offset * half / reach / stride), -half, half);
        return reach == 0 ? 0 : OnRim(down) * Side + OnRim(across);
    }

    /// <summary>A cell's ground from the mast; at the mast's own height if the DEM has none there.</summary>
    private (Vec3 Offset, bool HasGround) Locate(int cell)
    {
        var land = solver.Land;
        var point = cells.Point(cell % Side, cell / Side);
        var layer = land.LayerAt(point);
        return (
            land.Frame.Position(point, layer < 0 ? land.Frame.Height(mast) : land.Layers[layer].HeightAt(point)) - mast,
            layer >= 0
        );
    }

    private void March(int rim, IEnumerable<int> along)
    {
        var radio = scenario.Radio;
        var end = Locate(rim).Offset;
        var plane = PathPlane.Toward(mast, mastAxes.Row3, end);
        var receiving = solver.Prepared.Receiving.Place(mastAxes, plane.Ahead);
        var peak = Math.Sqrt(Antennas.Transmit(receiving, plane.Ahead).Power);
        // One march cannot follow a beam that moves with the range, so a tracking antenna has its peak gain in every direction.
        if (MastTracks)
            receiving = Antennas.Upright(Pattern.Isotropic, receiving.Polarization, plane.Up);
        var atMast = solver.Prepared.Sending.Place(mastAxes, -plane.Ahead);
        var ceiling = RadialMarch.CeilingFor(atMast, Height, radio.Wavelength);
        // An antenna with no axis is the same at every cell, but for leaning with the local vertical.
        var upright = scenario.Transmitter.Antenna.HasAxis
            ? null
            : new TabulatedTakes(new WaveEnd(atMast, receives: false), plane);
        var mastHeight = solver.Prepared.ReceiverRoute!.Height;
        var march = new RadialMarch(
            solver.Scene,
            plane,
            new WaveEnd(receiving, receives: true),
            mastHeight,
            end.Dot(plane.Ahead) + Height,
            ceiling
        );

        foreach (var cell in along)
        {
            var (offset, hasGround) = Locate(cell);
            var range = (offset - plane.Up * offset.Dot(plane.Up)).Length;
            if (!hasGround || range > march.Ground.End + spacing)
                continue;
            var axes = solver.Land.Frame.AxesAt(cells.Map.PlaceAt(cells.Point(cell % Side, cell / Side)));
            var x = Math.Clamp(range + Height * axes.Row3.Dot(plane.Ahead), 0, march.Ground.End);
            var z = march.Ground.HeightAt(Math.Min(range, march.Ground.End)) + Height * axes.Row3.Dot(plane.Up);
            var toward = plane.Ahead * x + plane.Up * z;
            if (toward.Length < radio.Wavelength)
                continue;

            var sending = solver.Prepared.Sending.Place(axes, -toward.Unit());
            var link = new Link(
                radio.Frequency,
                new Terminal(mast + toward, Vec3.Zero, sending),
                new Terminal(mast, Vec3.Zero, receiving),
                toward.Length
            );
            var rover = new WaveEnd(sending, receives: false);
            var lean = Math.Asin(axes.Row3.Dot(plane.Ahead));
            var field = march.Field.At(x, z, arriving => upright?.At(arriving + lean) ?? rover.Takes(plane, arriving));
            var amplitude = (field.Field.H + field.Field.V).Magnitude;
            standings[cell] = field.Standing;
            gains[cell] = Finite(2 * Units.Decibels(amplitude / link.FreeSpace.Magnitude));
            levels[cell] = Finite(
                Units.Decibels(radio.Power * link.PathGain) + 2 * Units.Decibels(amplitude * (MastTracks ? peak : 1))
            );
        }

        static float Finite(double level) => double.IsFinite(level) ? (float)level : float.NaN;
    }

    private IEnumerable<Warning> DeepShadow(float[] margins, int grounded)
    {
        int[] deep = [.. Enumerable.Range(0, gains.Length).Where(cell => gains[cell] < MarchedField.DeepDb)];
        if (deep.Length == 0 || solver.Scene.Grounds.Finest.Surface.Ks == 0)
            yield break;
        var marginal = deep.Count(cell => Math.Abs(margins[cell]) < MarchedField.DeepDoubtDb);
        var advice =
            marginal > 0
                ? $" At {marginal:N0} of them that could decide whether the link closes; keep that much more margin there."
                : "";
        yield return Warning
            .Of(
                "deep-shadow",
                $"{deep.Length:N0} of {grounded:N0} cells are over {-MarchedField.DeepDb} dB below free space behind rough ground, where the level is uncertain by about {MarchedField.DeepDoubtDb} dB.{advice}",
                ("marginal_cells", marginal)
            )
            .AsNote(marginal < 0.01 * grounded);
    }

    private IEnumerable<Warning> Warnings(int grounded)
    {
        foreach (var warning in solver.Warnings)
            yield return warning;
        yield return Warning
            .Of(
                "steady-only",
                "Coverage is the steady field along each radial. It leaves out diffuse power, its fading, and reflections from the side; run a track for those."
            )
            .AsNote();
        if (Choices.Diffraction(scenario) != Diffraction.Wave)
            yield return Warning.Of(
                "coverage-method",
                "Coverage always uses the wave solver, so it will differ from a run with this model.diffraction."
            );
        if (MastTracks)
            yield return Warning.Of(
                "coverage-tracking",
                "The receiver's antenna tracks, and is given its peak gain in every direction, so its beam rejects no reflection. Run a track for the true fades."
            );
        var doubtful = standings.Count(standing => standing == WaveStanding.Doubtful);
        if (doubtful > 0)
            yield return Warning
                .Of(
                    "wave-limit",
                    $"At {doubtful:N0} of {grounded:N0} cells the path bends more steeply than the wave solver can follow, so the field may be too weak. Try model.accuracy = \"fine\".",
                    ("cells", doubtful)
                )
                .AsNote(doubtful < 0.01 * grounded);
        var silent = standings.Count(standing => standing == WaveStanding.NoSignal);
        if (silent > 0)
            yield return Warning
                .Of(
                    "no-signal",
                    $"{silent:N0} of {grounded:N0} cells have no signal above the wave solver's floor, and are left empty.",
                    ("cells", silent)
                )
                .AsNote();
    }
}
