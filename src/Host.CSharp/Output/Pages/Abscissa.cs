using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Pages;

/// <summary>What epochs are plotted against: time or, with none, whichever angle changes.</summary>
/// <param name="Title">The axis's name.</param>
/// <param name="Positions">Each epoch's place on it: the seconds from the start, or degrees, or its number.</param>
/// <param name="Start">The first epoch's time, if there is one.</param>
internal sealed record Abscissa(string Title, double[] Positions, DateTime? Start)
{
    /// <summary>Directions are kept to nine decimals of a degree, and to five at the zenith.</summary>
    private const double SameAngleDeg = 1e-6;

    /// <summary>The positions as plotly.js takes them.</summary>
    public object[] Values => Array.ConvertAll(Positions, At);

    /// <summary>From the first time to the last; null for angles, which the chart fits for itself.</summary>
    public object[]? Range => Start is null ? null : [At(0), At(Positions[^1])];

    public object Axis => new { title = new { text = Title }, range = Range };

    public static Abscissa Of(IReadOnlyList<Epoch> epochs)
    {
        if (epochs[0].Time is { } start)
            return new("Time (UTC)", [.. epochs.Select(epoch => (epoch.Time!.Value - start).TotalSeconds)], start);
        bool Steady(Func<Epoch, double> angle) => epochs.All(epoch => Math.Abs(angle(epoch) - angle(epochs[0])) < SameAngleDeg);
        return Steady(epoch => epoch.AzimuthDeg) ? new("Elevation (°)", [.. epochs.Select(epoch => epoch.ElevationDeg)], null)
            : Steady(epoch => epoch.ElevationDeg) ? new("Azimuth (°)", [.. epochs.Select(epoch => epoch.AzimuthDeg)], null)
            : new("Direction, in the order given", [.. epochs.Select((_, i) => (double)i)], null);
    }

    /// <summary>A position as plotly.js takes it, which for a time is text to the millisecond.</summary>
    public object At(double position) =>
        Start is { } start ? Times.Text(start.AddMilliseconds(Math.Round(1000 * position))).TrimEnd('Z') : position;

    /// <summary>The stretches for which a flag of each epoch is set. Two neighbours meet halfway.</summary>
    public IEnumerable<(double From, double To)> Stretches(IEnumerable<bool> flags)
    {
        bool[] all = [.. flags];
        int[] order = [.. Enumerable.Range(0, all.Length).OrderBy(i => Positions[i])];
        var bounds = Service.Bounds(Array.ConvertAll(order, i => Positions[i]), []);
        return Service
            .Spells(Array.ConvertAll(order, i => all[i]), true)
            .Select(spell => (bounds[spell.First], bounds[spell.Last + 1]));
    }

    /// <summary>A trace that shades some stretches as out of view, on a layout that has <see cref="Plot.ShadeAxis"/>; none if there are none.</summary>
    public object[] Shade(IEnumerable<(double From, double To)> stretches)
    {
        (double From, double To)[] shaded = [.. stretches.Where(each => each.To > each.From)];
        if (shaded.Length == 0)
            return [];
        return
        [
            new
            {
                name = "out of view",
                x = shaded.SelectMany(each => new[] { At(each.From), At(each.From), At(each.To), At(each.To), null }),
                y = shaded.SelectMany(_ => new[] { 0, 1, 1, 0, double.NaN }),
                yaxis = "y2",
                mode = "none",
                fill = "toself",
                fillcolor = "rgba(90,100,115,0.2)",
                hoverinfo = "skip",
            },
        ];
    }
}
