using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Studies;

/// <summary>Many runs of a scenario, checked whole before any is made.</summary>
public sealed class Study
{
    /// <summary>Cases with terrain of their own run side by side only while it has no more pixels than this.</summary>
    private const double SmallTerrain = 1e6;

    private readonly OpenInputs inputs = new();
    private readonly Scenario scenario;
    private readonly Sweep sweep;
    private readonly Variation[] others;

    /// <summary>For each point of the sweep, the first point that has the same terrain, and the middle of that terrain.</summary>
    private readonly (int Twin, Place Centre)[] terrains;
    private readonly double mostPixels;
    private bool keepsFirstDefaults;

    /// <summary>A study of a scenario. A sweep and uncertainty combine; a site map stands alone.</summary>
    /// <param name="scenario">The scenario.</param>
    /// <param name="variations">How to vary it, with at most one of each kind.</param>
    /// <exception cref="InputException">A case cannot be run.</exception>
    public Study(Scenario scenario, params IReadOnlyList<Variation> variations)
    {
        if (
            variations.Count > 1
            && (
                variations.Any(each => each is SiteMap or LandingEllipse)
                || variations.DistinctBy(each => each.GetType()).Count() < variations.Count
            )
        )
            throw scenario.Error(
                "[study.map] or [study.ellipse] does not combine with another kind of study. Make one study for each map."
            );
        this.scenario = scenario;
        sweep = variations.OfType<Sweep>().SingleOrDefault() ?? Sweep.None;
        others = [.. variations.Where(each => each is not Sweep)];
        Resolved = ScenarioKeys.Of(new Lineup(scenario, inputs).Scenario);

        var first = Links(sweep.Choose(scenario, new int[sweep.Keys.Length]))[0];
        Plan = variations.Aggregate(new Plan([], 0, [], null, first.Scenario.Radio.Availability), (plan, each) =>
            each.AddTo(plan, first)
        );
        CheckSize(sweep.Keys.Aggregate((double)Plan.CasesPerPoint, (product, key) => product * key.Values.Length), 1);

        var twins = new Dictionary<object, int>();
        terrains = new (int, Place)[Plan.Points];
        for (var point = 0; point < Plan.Points; point++)
        {
            var links = Links(sweep.Choose(scenario, Plan.Choices(point)));
            var prepared = links[0];
            var pieces = prepared.PlanTerrain();
            var terrain = pieces.First;
            CheckSize(Plan.Cases, prepared.Timeline.Count);
            twins.TryAdd(terrain.Key, point);
            terrains[point] = (twins[terrain.Key], pieces.Whole.Middle);
            mostPixels = Math.Max(mostPixels, terrain.Pixels);
            Files.AddRange(links.SelectMany(link => link.Files).Except(Files).ToArray());
        }
    }

    /// <summary>How many runs it makes.</summary>
    public int Cases => Plan.Cases;

    internal Plan Plan { get; private set; }

    /// <summary>The keys of its file; null if a program built it.</summary>
    internal Settings? Settings { get; init; }

    internal KeyValuePair<string, object>[] Resolved { get; set; }

    internal List<NamedFile> Files { get; } = [];

    /// <summary>The study in a scenario file's [study].</summary>
    /// <param name="path">The file.</param>
    /// <param name="changes">Keys to change, each as section.key=value.</param>
    /// <exception cref="InputException">The file cannot be used.</exception>
    public static Study Load(string path, params IEnumerable<string> changes) => StudySection.Read(Settings.Load(path, changes));

    /// <summary>Runs every case in memory. <see cref="StudyFolder"/> runs one that can be resumed or shared.</summary>
    /// <param name="options">Progress and cancellation.</param>
    public StudyResult Run(WorkOptions? options = null)
    {
        var cases = new CaseResult[Cases];
        Run([.. Enumerable.Range(0, Cases)], (number, result) => cases[number] = result, options ?? new WorkOptions());
        return new StudyResult(Manifest.Of(this), number => cases[number]);
    }

    /// <summary>For a site map, the shaded terrain under it.</summary>
    internal ReliefMap? Relief() => Plan.Map is { } grid ? ReliefMap.Under(Links(scenario)[0], grid.ToLattice()) : null;

    /// <summary>Makes its cases those of a folder that version 0.1 began, with that version's plan and defaults.</summary>
    internal void KeepFirstDefaults(Plan plan)
    {
        keepsFirstDefaults = true;
        Plan = plan;
    }

    /// <summary>The scenario of a case.</summary>
    internal Scenario Case(int number)
    {
        var point = sweep.Apply(scenario, Plan, number);
        if (keepsFirstDefaults)
            point = Choices.AsFirstReleased(
                point,
                Settings!.Given.Keys.Any(key => key.EndsWith("receiver.min_elevation_deg", StringComparison.Ordinal))
            );
        // A synthetic massif must stay where it is while cases move the site over it.
        if (point.Terrain is SyntheticTerrain { Shape: SyntheticShape.Massif, Summit: null } massif)
            point = point with { Terrain = massif with { Summit = TerrainOfPoint(number).Centre } };
        return others.Aggregate(point, (varied, variation) => variation.Apply(varied, Plan, number));
    }

    /// <summary>Runs cases, building each terrain once, and hands over each result as it is finished.</summary>
    internal void Run(int[] cases, Action<int, CaseResult> finished, WorkOptions options)
    {
        var advance = options.Counter(cases.Length);
        void RunGroup(IEnumerable<int> group)
        {
            Network? earlier = null;
            foreach (var number in group)
            {
                var varied = Case(number);
                CaseResult Solve()
                {
                    earlier = new Network(varied, inputs, earlier);
                    return CaseResult.Of(Runner.Run(earlier, new RunOptions { Views = false, StreamTaps = (_, _, _) => { } }));
                }
                try
                {
                    finished(number, others.SingleOrDefault()?.InPlaceOfRun(varied, Plan, number) ?? Solve());
                }
                catch (NoGroundException) when (Plan.Map is not null)
                {
                    finished(number, CaseResult.NoGround);
                }
                advance();
            }
        }

        var groups = cases
            .GroupBy(number => (TerrainOfPoint(number).Twin, others.SingleOrDefault()?.TerrainOf(Plan, number)))
            .ToArray();
        options.Do(() =>
        {
            // With few groups, the threads are better used within each case.
            if (groups.Length >= 4 * Workers.Threads && mostPixels <= SmallTerrain)
                Workers.For(groups.Length, i => RunGroup(groups[i]));
            else
                Array.ForEach(groups, RunGroup);
            return groups.Length;
        });
    }

    /// <summary>Each simple link of a scenario, checked.</summary>
    private PreparedScenario[] Links(Scenario whole) =>
        [.. new Lineup(whole, inputs).Links.Select(link => new PreparedScenario(link, inputs))];

    private (int Twin, Place Centre) TerrainOfPoint(int number) => terrains[Plan.Map is null ? number / Plan.CasesPerPoint : 0];

    private void CheckSize(double cases, int epochs)
    {
        if (cases > Limits.StudyCases || cases * epochs > Limits.StudyRows)
            throw scenario.Error(
                $"[study] makes {cases:N0} cases{(epochs > 1 ? $" of {epochs:N0} epochs" : "")}; the limits are {Limits.StudyCases:N0} cases and {Limits.StudyRows:N0} epochs in all. Split it into several studies."
            );
    }
}
