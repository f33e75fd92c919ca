namespace Multipath.Simulation.Formats.Patterns;

/// <summary>Which directions a pattern's grid covers, and what is assumed of the others.</summary>
internal static class Coverage
{
    /// <summary>An E-plane and an H-plane cut leave gaps of 90°, and are usual. The excess allows for rounding.</summary>
    private const double WidestGap = 90.001;

    /// <summary>The directions in words. Those left out are warned of.</summary>
    public static string Describe<T>(string path, PatternGrid<T> grid, Func<T, double> gain, WarningLog warnings)
    {
        var name = Path.GetFileName(path);
        var first = Degrees(grid.Theta[0]);
        var last = Degrees(grid.Theta[^1]);
        if (!IsWhole(grid))
            warnings.Add(
                "pattern-incomplete",
                $"{name} covers only {first:G4}° to {last:G4}° from its axis. The gain elsewhere is taken as zero, which leaves out reflections from there."
            );
        if (grid.IsCut ? HalvesDiffer(grid, gain) : Gaps(grid).Max() > WidestGap)
            warnings.Add(
                "pattern-gap",
                $"{name} has a gap of over 90° round its axis, which is filled by interpolation. Export the whole circle if that matters."
            );
        return $"{grid.Theta.Length} angles from {first:G6}° to {last:G6}° off its axis, by {grid.Phi.Length} round it";
    }

    /// <summary>Whether the grid runs from pole to pole.</summary>
    public static bool IsWhole<T>(PatternGrid<T> grid) => Degrees(grid.Theta[0]) <= 0 && Degrees(grid.Theta[^1]) >= 180;

    private static double Degrees(double radians) => AngleSet.Degrees(AngleSet.Steps(double.RadiansToDegrees(radians)));

    private static IEnumerable<double> Gaps<T>(PatternGrid<T> grid) =>
        grid.Phi.Skip(1).Append(grid.Phi[0] + Math.Tau).Zip(grid.Phi, (next, phi) => Degrees(next - phi));

    /// <summary>Whether a cut shows that the antenna is not the same all round.</summary>
    private static bool HalvesDiffer<T>(PatternGrid<T> cut, Func<T, double> gain)
    {
        if (cut.Phi.Length == 1)
            return false;
        var allowed = Samples.Disagreement * Math.Sqrt(cut.Values.Max(gain));
        double Size(int index) => Math.Sqrt(gain(cut.Values[index]));
        return Enumerable.Range(0, cut.Theta.Length).Any(ring => Math.Abs(Size(2 * ring) - Size(2 * ring + 1)) > allowed);
    }
}
