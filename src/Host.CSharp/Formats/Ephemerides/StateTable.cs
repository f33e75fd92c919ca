namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>Interpolation in a table of states, as SPK types 8, 9 and 13 and OEM files use it.</summary>
internal static class StateTable
{
    /// <summary>The rows to interpolate between: centred on the time if their number is even, else on the nearest row.</summary>
    public static (int First, int Size) Window(Func<int, double> time, int count, int size, double at)
    {
        var (below, above) = (0, count);
        while (above - below > 1)
        {
            var middle = (below + above) / 2;
            (below, above) = time(middle) <= at ? (middle, above) : (below, middle);
        }
        size = Math.Min(size, count);
        var nearest = above < count && time(above) - at < at - time(below) ? above : below;
        return (Math.Clamp(size % 2 == 0 ? below + 1 - size / 2 : nearest - size / 2, 0, count - size), size);
    }

    /// <summary>The state at time zero, from rows of six values. Lagrange's method fits each column alone.</summary>
    public static State Interpolate(double[] times, ReadOnlySpan<double> rows, bool hermite)
    {
        var copy = rows.ToArray();
        double[] Column(int i) => [.. times.Select((_, row) => copy[6 * row + i])];
        (double Value, double Rate) Axis(int i) =>
            hermite
                ? Interpolation.Hermite(times, Column(i), Column(i + 3), 0)
                : (Interpolation.Lagrange(times, Column(i), 0).Item1, Interpolation.Lagrange(times, Column(i + 3), 0).Item1);
        var (x, y, z) = (Axis(0), Axis(1), Axis(2));
        return new State(new Vec3(x.Value, y.Value, z.Value), new Vec3(x.Rate, y.Rate, z.Rate));
    }
}
