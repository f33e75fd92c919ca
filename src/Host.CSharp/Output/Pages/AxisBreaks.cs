using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Pages;

/// <summary>Cuts in a time axis that shorten the gaps between passes, so that the passes get the room.</summary>
/// <param name="Cuts">What plotly.js leaves out.</param>
/// <param name="Ticks">The times that are labelled: some rises and, if the passes are few, times within them.</param>
/// <param name="Labels">Their labels.</param>
internal sealed record AxisBreaks(object[] Cuts, object[] Ticks, string[] Labels)
{
    /// <summary>With more of the time in view than this, the passes have room enough.</summary>
    private const double EnoughInView = 0.35;

    /// <summary>Each gap keeps this share of the mean pass at either end.</summary>
    private const double KeptShare = 0.06;

    /// <summary>More passes than this are too narrow to read however they are spaced, and are slow to cut.</summary>
    private const int MostPasses = 200;

    private const int MostTicks = 6;

    /// <summary>Null if the axis should be left whole.</summary>
    public static AxisBreaks? Of(Abscissa abscissa, Outcome outcome)
    {
        var passes = outcome.Passes;
        if (
            abscissa.Start is not { } start
            || outcome.IncludesShadow
            || outcome.InViewShare > EnoughInView
            || passes.Length is 0 or > MostPasses
        )
            return null;
        var kept = KeptShare * passes.Average(pass => pass.Seconds);
        object At(DateTime time, double later) => abscissa.At((time - start).TotalSeconds + later);
        var inEach = Math.Max(1, MostTicks / passes.Length);
        DateTime[] ticks =
        [
            .. passes
                .Chunk((passes.Length - 1) / MostTicks + 1)
                .SelectMany(some =>
                    Enumerable.Range(0, inEach).Select(i => some[0].Rise.AddSeconds(some[0].Seconds * i / inEach))
                ),
        ];
        return new AxisBreaks(
            [
                .. outcome
                    .Gaps.Where(gap => gap.Seconds > 3 * kept)
                    .Select(gap => new { bounds = new[] { At(gap.Start, kept), At(gap.Stop, -kept) } }),
            ],
            [.. ticks.Select(tick => At(tick, 0))],
            [.. ticks.Select(tick => $"{tick:HH:mm}<br>{tick:MMM d}")]
        );
    }
}
