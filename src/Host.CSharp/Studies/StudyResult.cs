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
public sealed record SiteResult(int Row, int Column, Place Place, Headline Headline);

/// <summary>All that a study gives. Epochs are read from its cases when they are asked for.</summary>
public sealed class StudyResult
{
    /// <summary>Availabilities that agree to this many decimals are ranked by margin.</summary>
    private const int RankedDecimals = 4;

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
                .. headlines.Select((headline, i) => new SiteResult(i / grid.Columns, i % grid.Columns, grid.Site(i), headline)),
            ];
        else
            Points = [.. headlines.Select((headline, i) => new SweepPoint([.. plan.ValuesAt(i)], headline))];
        Ranking =
        [
            .. Enumerable
                .Range(0, headlines.Length)
                .Where(i => double.IsFinite(headlines[i].Availability))
                .OrderByDescending(i => Math.Round(headlines[i].Availability, RankedDecimals))
                .ThenBy(i => double.IsNaN(headlines[i].MarginDb) ? double.PositiveInfinity : headlines[i].MarginDb),
        ];
        Warnings = [.. GroupedWarnings(), .. OwnWarnings()];
    }

    /// <summary>The names of the swept inputs.</summary>
    public ImmutableArray<string> SweptKeys => [.. Manifest.Plan.Sweep.Select(key => key.Key)];

    /// <summary>The points of the sweep, with the last input running fastest; one if there is no sweep, and none for a map.</summary>
    public ImmutableArray<SweepPoint> Points { get; } = [];

    /// <summary>The sites of a map, row by row.</summary>
    public ImmutableArray<SiteResult> Sites { get; } = [];

    /// <summary>The terrain under a map; null if there is no map, or its folder did not keep the terrain.</summary>
    public ReliefMap? Relief =>
        Manifest is { Plan.Map: { } grid, Relief: { } packed } ? ReliefMap.Unpack(packed, grid.ToLattice()) : null;

    /// <summary>The numbers of the points, or of the sites with ground, with the best first: by availability, then by least margin.</summary>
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
        var cases = Manifest.Plan.Cases;
        var all = Enumerable
            .Range(0, cases)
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
        var empty = Sites.Length - Ranking.Length;
        if (empty > 0)
            yield return Warning.Of(
                "cells-empty",
                $"{empty} of {Sites.Length} cells are off the DEM or on no-data, and are left empty.",
                ("cells", empty)
            );
    }
}
