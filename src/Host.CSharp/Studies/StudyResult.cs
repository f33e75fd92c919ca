using System.Collections.Immutable;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Studies;

/// <summary>The plain run at one point of a sweep.</summary>
/// <param name="Values">The value of each swept input, as written.</param>
/// <param name="Headline">What the run comes to.</param>
public sealed record SweepPoint(ImmutableArray<string> Values, Headline Headline);

/// <summary>One site of a map.</summary>
/// <param name="Row">Its row, from 0.</param>
/// <param name="Column">Its column, from 0.</param>
/// <param name="Place">Its latitude and longitude.</param>
/// <param name="Headline">What its run comes to; nothing finite if it has no ground.</param>
public sealed record SiteResult(int Row, int Column, Place Place, Headline Headline)
{
    /// <summary>The height of the mast, if the map tries several; otherwise NaN.</summary>
    public double Height { get; init; } = double.NaN;

    /// <summary>In a landing ellipse, the chance of landing here; otherwise NaN.</summary>
    public double LandingChance { get; init; } = double.NaN;
}

/// <summary>All that a study gives. Epochs are read from its cases when they are asked for.</summary>
public sealed class StudyResult
{
    internal static readonly Warning Restarted = new(
        "study-restarted",
        "This study was begun by version 0.2, whose lunar ground and margins differ from today's, so all its cases are run again. None is mixed in."
    );

    private readonly Func<int, CaseResult> load;

    internal StudyResult(Manifest manifest, Func<int, CaseResult> load)
    {
        Manifest = manifest;
        this.load = load;
        var plan = manifest.Plan;
        var headlines = Workers.Map(plan.Map is null ? plan.Points : plan.Cases, i =>
            load(i * plan.CasesPerPoint).ReadHeadline()
        );
        if (plan.Map is { } grid)
            Sites =
            [
                .. headlines.Select(
                    (headline, i) =>
                        new SiteResult(
                            plan.CellOf(i) / grid.Columns,
                            plan.CellOf(i) % grid.Columns,
                            grid.Site(plan.CellOf(i)),
                            headline
                        )
                        {
                            Height = plan.HeightOf(i) ?? double.NaN,
                            LandingChance = plan.Chances?[i] ?? double.NaN,
                        }
                ),
            ];
        else
            Points = [.. headlines.Select((headline, i) => new SweepPoint([.. plan.ValuesAt(i)], headline))];
        Ranking = [.. Studies.Ranking.Of(headlines, byService: plan.Moves == MovedEnd.Receiver)];
        Warnings = [.. GroupedWarnings(), .. OwnWarnings()];
    }

    /// <summary>The names of the swept inputs.</summary>
    public ImmutableArray<string> SweptKeys => [.. Manifest.Plan.Sweep.Select(key => key.Key)];

    /// <summary>The points of the sweep, with the last input running fastest; one if there is no sweep, and none for a map.</summary>
    public ImmutableArray<SweepPoint> Points { get; } = [];

    /// <summary>The sites of a map, row by row, and at each its heights.</summary>
    public ImmutableArray<SiteResult> Sites { get; } = [];

    /// <summary>The terrain under a map; null if there is no map, or its folder did not keep the terrain.</summary>
    public ReliefMap? Relief =>
        Manifest is { Plan.Map: { } grid, Relief: { } packed } ? ReliefMap.Unpack(packed, grid.ToLattice()) : null;

    /// <summary>The chance that the link closes over a landing ellipse, with a site that has no ground as failing; NaN for any other study.</summary>
    public double EllipseClosingChance =>
        Manifest.Plan.Chances is null || Sites.All(site => double.IsNaN(site.Headline.ClosingChance))
            ? double.NaN
            : Sites.Where(site => site.Headline.ClosingChance > 0).Sum(site => site.LandingChance * site.Headline.ClosingChance);

    /// <summary>
    /// The numbers of the points, or of the sites with ground, with the best first: by the low end of the range of the link margin.
    /// With no ranges, or for a receiver's sites, it is by availability and then by margin.
    /// </summary>
    public ImmutableArray<int> Ranking { get; }

    /// <summary>One warning of each code, as its worst case has it.</summary>
    public ImmutableArray<Warning> Warnings { get; }

    internal Manifest Manifest { get; }

    /// <summary>The epochs of the plain run at a point, or at a site.</summary>
    /// <param name="number">The point's or the site's number.</param>
    public ImmutableArray<Epoch> EpochsOf(int number) => [.. Plain(number).ReadEpochs()];

    /// <summary>What the draws come to at a point; null if the study has no uncertainty.</summary>
    /// <param name="point">The point's number.</param>
    public UncertaintyResult? UncertaintyAt(int point) =>
        Manifest.Plan.Realizations > 0 ? UncertaintyResult.Of(Manifest.Plan, point, load) : null;

    /// <summary>The cells of a plain run's epochs.csv, as they were stored.</summary>
    internal IEnumerable<string[]> CellsOf(int point) => EpochColumns.Cells(Plain(point).Epochs);

    private CaseResult Plain(int point) => load(point * Manifest.Plan.CasesPerPoint);

    private IEnumerable<Warning> GroupedWarnings()
    {
        var cases = Manifest.Plan.Chances?.Count(chance => chance > 0) ?? Manifest.Plan.Cases;
        var all = Enumerable
            .Range(0, Manifest.Plan.Cases)
            .SelectMany(number => load(number).ReadWarnings().Select(warning => (Number: number, Warning: warning)));
        foreach (var kind in all.GroupBy(each => each.Warning.Code))
        {
            // A warning that every case has alike is about the study, and several of one code may be, as for several files.
            var alike = kind.GroupBy(each => each.Warning.Message).ToLookup(same => same.Count() == cases);
            foreach (var same in alike[true])
                yield return same.First().Warning;
            var others = alike[false].SelectMany(same => same).ToArray();
            if (others.Length == 0)
                continue;
            var (number, worst) = others.MaxBy(each => (!each.Warning.IsNote, each.Warning.Severity, -each.Number));
            var count = others.DistinctBy(each => each.Number).Count();
            yield return worst with
            {
                Message = $"{worst.Message} (Case {number}, the worst; {count} of {cases} cases have such a warning.)",
            };
        }
    }

    private IEnumerable<Warning> OwnWarnings()
    {
        if (Manifest.Plan is { Realizations: > 0, Uncertain: [] })
            yield return Warning.Of(
                "no-uncertainty",
                "Every error in [study.uncertainty] is zero, so each realisation is the plain run."
            );
        if (Manifest.Restarted)
            yield return Restarted;
        var tried = Sites.Count(site => site.LandingChance != 0);
        var empty = Sites.IsEmpty ? 0 : tried - Ranking.Length;
        if (empty > 0)
            yield return Warning.Of(
                "cells-empty",
                $"{empty} of {tried} cells are off the DEM or on no-data, and are left empty.",
                ("cells", empty)
            );
    }
}
