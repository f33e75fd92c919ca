using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Runs;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Studies;

/// <summary>A scenario's [study], checked whole before any case is run, and the scenario of each case.</summary>
internal sealed class Study
{
    /// <summary>Cases with terrain of their own run side by side only while it is this small.</summary>
    private const double SmallTerrain = 1e6;

    private readonly (string Key, object[] Values)[] sweep;
    private readonly Uncertainty? uncertainty;
    private readonly Scenario first;

    /// <summary>For each point of the sweep, the first point that has the same terrain.</summary>
    private readonly int[] terrainOf;
    private readonly double pixels;

    public Study(Settings settings)
    {
        Settings = settings;
        var read = new KeyReader(settings);
        bool Has(string section) => settings.Given.Keys.Any(key => key.StartsWith(section, StringComparison.Ordinal));
        if (!IsIn(settings))
            throw read.Error(
                "there is no study in it. Add [study.sweep], [study.uncertainty] or [study.map], or use multipath-sim run."
            );
        if (Has("study.map.") && (Has(Keys.Sweep) || Has("study.uncertainty.")))
            throw read.Error("[study.map] does not combine with a sweep or with uncertainty. Make one study for each map.");
        sweep =
        [
            .. settings
                .Given.Where(pair => pair.Key.StartsWith(Keys.Sweep, StringComparison.Ordinal))
                .Select(pair =>
                    (
                        pair.Key[Keys.Sweep.Length..],
                        pair.Value is object[] { Length: > 0 } values
                        && !pair.Key.StartsWith(Keys.Sweep + "study.", StringComparison.Ordinal)
                            ? values
                            : throw read.Error(
                                $"{pair.Key} is {TextFile.Quote(Toml.Text(pair.Value))}. Sweep a key outside [study] over a list of values, like \"transmitter.height_m\" = [2, 4, 9]."
                            )
                    )
                ),
        ];
        uncertainty = Has("study.uncertainty.") ? Uncertainty.Read(read) : null;
        Plan = new Plan(
            [.. sweep.Select(key => new SweptKey(key.Key, [.. key.Values.Select(Toml.Text)]))],
            uncertainty?.Realizations ?? 0,
            uncertainty?.Inputs ?? [],
            null,
            0
        );
        CheckSize(read, sweep.Aggregate((double)Plan.CasesPerPoint, (product, key) => product * key.Values.Length), 1);

        first = AtPoint(0);
        Plan = Plan with { Map = Has("study.map.") ? ReadMap(read) : null, Availability = first.Radio.Availability };
        var terrains = new Dictionary<object, int>();
        terrainOf = new int[Plan.Points];
        for (var point = 0; point < Plan.Points; point++)
        {
            var scenario = point == 0 ? first : AtPoint(point);
            var plan = new TerrainPlan(scenario);
            CheckSize(read, Plan.Cases, scenario.Epochs.Count);
            terrains.TryAdd(plan.Key, point);
            (terrainOf[point], pixels) = (terrains[plan.Key], Math.Max(pixels, plan.Pixels));
            Inputs.AddRange(scenario.Reading.Inputs.Except(Inputs));
        }
        if (uncertainty is { Inputs: [] })
            first.Reading.Notes.Add(
                "no-uncertainty",
                "Every error in [study.uncertainty] is zero, so each realisation is the plain run."
            );
        Resolved =
        [
            .. first.Reading.Resolved.Where(pair =>
                !sweep.Any(key => (pair.Key + ".").StartsWith(key.Key + ".", StringComparison.Ordinal))
            ),
            .. sweep.Select(key => KeyValuePair.Create(Keys.Sweep + key.Key, (object)key.Values)),
            .. read.Resolved,
        ];
    }

    public Settings Settings { get; }

    public Plan Plan { get; }

    public KeyValuePair<string, object>[] Resolved { get; }

    public List<(string Name, string Path)> Inputs { get; } = [];

    public static bool IsIn(Settings settings) =>
        settings.Given.Keys.Any(key => key.StartsWith("study.", StringComparison.Ordinal));

    /// <summary>The scenario of a case.</summary>
    public Scenario Case(int number)
    {
        if (Plan.Map is { } map)
            return first with
            {
                Route = first.Route with
                {
                    Name = "a cell of the map",
                    Places = [MapProjection.FromUser(first.Terrain.Shape, map.Site(number))],
                },
            };
        var (scenario, (realization, inputs)) = (
            sweep.Length == 0 ? first : AtPoint(number / Plan.CasesPerPoint),
            Plan.Draw(number)
        );
        return uncertainty?.Apply(scenario, realization, inputs) ?? scenario;
    }

    /// <summary>Runs cases, building each terrain once, and hands over each result as it is finished.</summary>
    public void Run(IEnumerable<int> cases, Action<int, CaseResult> finished)
    {
        object Terrain(int number) =>
            Plan.Map is not null ? number
            : Plan.Draw(number) is var (realization, inputs) && inputs.Intersect(Uncertainty.OfTerrain).ToArray() is [_, ..] moved
                ? (terrainOf[number / Plan.CasesPerPoint], realization, string.Concat(moved))
            : terrainOf[number / Plan.CasesPerPoint];
        var groups = cases.GroupBy(Terrain).ToArray();
        void RunGroup(IEnumerable<int> group)
        {
            Simulator? earlier = null;
            foreach (var number in group)
            {
                try
                {
                    earlier = new Simulator(Case(number), earlier);
                    finished(number, CaseResult.Of(new Run(earlier)));
                }
                catch (NoGroundException) when (Plan.Map is not null)
                {
                    finished(number, CaseResult.NoGround);
                }
            }
        }
        if (groups.Length >= 4 * Workers.Threads && pixels <= SmallTerrain)
            Workers.For(groups.Length, i => RunGroup(groups[i]));
        else
            Array.ForEach(groups, RunGroup);
    }

    private static void CheckSize(KeyReader read, double cases, int epochs)
    {
        if (cases > Limits.StudyCases || cases * epochs > Limits.StudyRows)
            throw read.Error(
                $"[study] makes {cases:N0} cases{(epochs > 1 ? $" of {epochs:N0} epochs" : "")}; the limits are {Limits.StudyCases:N0} cases and {Limits.StudyRows:N0} epochs in all. Split it into several studies."
            );
    }

    private Scenario AtPoint(int point)
    {
        var settings = Plan.Choices(point)
            .Index()
            .Aggregate(Settings, (changed, choice) =>
                changed.With(sweep[choice.Index].Key, sweep[choice.Index].Values[choice.Item], Settings.Source)
            );
        var scenario = Scenario.Read(settings);
        // A synthetic massif must stay where it is while cases move the site over it.
        return scenario.Terrain is { Synthetic: "massif", Summit: null } terrain
            ? scenario with
            {
                Terrain = terrain with { Summit = new TerrainPlan(scenario).Centre },
            }
            : scenario;
    }

    /// <summary>Cells on the finest DEM's own map, centred on the scenario's site.</summary>
    private SiteGrid ReadMap(KeyReader read)
    {
        if (first.Route.Moves)
            throw read.Error(
                "[study.map] needs a centre, and the transmitter has a track. Give transmitter.latitude_deg and longitude_deg."
            );
        var (rows, columns, spacing) = (
            (int)read.Whole("study.map.rows", 1, 1000),
            (int)read.Whole("study.map.columns", 1, 1000),
            read.Number("study.map.spacing_m", 0.01, 1e5)
        );
        var centre = first.Route.Places[0];
        var map =
            first.Terrain.Dems.Length == 0
                ? MapProjection.About(first.Terrain.Shape, centre)
                : DemCutter.MapFor(first.Terrain.Dems[0], centre, spacing * Math.Max(rows, columns) / 2);
        var (point, metres) = (map.Locate(centre), map.Metres(centre));
        var (dx, dy) = (spacing / metres.X, -spacing / metres.Y);
        return SiteGrid.Of(
            new Lattice(map, point.X - dx * (columns - 1) / 2, point.Y - dy * (rows - 1) / 2, dx, dy, columns, rows)
        );
    }
}
