using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Pages;

/// <summary>Cuts in a time axis that shorten the gaps between passes, so that the passes get the room.</summary>
/// <param name="Cuts">What plotly.js leaves out.</param>
/// <param name="Ticks">The rises that are labelled.</param>
/// <param name="Labels">Their labels.</param>
internal sealed record AxisBreaks(object[] Cuts, object[] Ticks, string[] Labels)
{
    /// <summary>With more of the time in view than this, the passes have room enough.</summary>
    private const double EnoughInView = 0.35;

    /// <summary>Each gap keeps this share of the mean pass at either end.</summary>
    private const double KeptShare = 0.06;

    /// <summary>More passes than this are too narrow to read however they are spaced, and are slow to cut.</summary>
    private const int MostPasses = 200;

    private const int MostTicks = 4;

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
        DateTime[] rises = [.. passes.Chunk((passes.Length - 1) / MostTicks + 1).Select(some => some[0].Rise)];
        return new AxisBreaks(
            [
                .. outcome
                    .Gaps.Where(gap => gap.Seconds > 3 * kept)
                    .Select(gap => new { bounds = new[] { At(gap.Start, kept), At(gap.Stop, -kept) } }),
            ],
            [.. rises.Select(rise => At(rise, 0))],
            [.. rises.Select(rise => $"{rise:HH:mm}<br>{rise:MMM d}")]
        );
    }
}
