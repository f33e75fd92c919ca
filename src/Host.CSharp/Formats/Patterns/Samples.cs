namespace Multipath.Simulation.Formats.Patterns;

/// <summary>Collects a pattern's samples, in any order, into a whole grid. A direction given twice keeps its first value.</summary>
internal sealed class Samples<T>(string path)
    where T : struct
{
    private readonly Dictionary<(double Theta, double Phi), T> values = [];

    /// <summary>Adds a sample by degrees. A negative θ, or one past 180°, lies on the other side of the pole.</summary>
    public void Add(double theta, double phi, T value)
    {
        theta = Math.IEEERemainder(theta, 360);
        var turned = Math.Round((theta < 0 && theta > -180 ? phi + 180 : phi) % 360 + 360, 4);
        values.TryAdd((Math.Round(Math.Abs(theta), 4), Math.Round(turned % 360, 4)), value);
    }

    /// <param name="format">The kind of file.</param>
    /// <param name="make">Makes the pattern of a grid.</param>
    /// <param name="gain">A sample's gain, as a ratio.</param>
    /// <param name="warnings">Told of directions that the file leaves out.</param>
    public PatternFile Finish(string format, Func<PatternGrid<T>, Pattern> make, Func<T, double> gain, WarningLog warnings)
    {
        double[] thetas = [.. values.Keys.Select(key => key.Theta).Distinct().Order()];
        double[] phis =
        [
            .. values
                .Keys.Where(key => key.Theta is not (0 or 180) || thetas.Length < 3)
                .Select(key => key.Phi)
                .Distinct()
                .Order(),
        ];
        if (thetas.Length < 2 || (double)thetas.Length * phis.Length > Limits.PatternSamples)
            throw new InputException(
                $"{path}: its directions make a grid of {thetas.Length} by {phis.Length}. Give a regular grid with at least two angles from the axis, and at most {Limits.PatternSamples:N0} samples."
            );
        var poles = values
            .Where(sample => sample.Key.Theta is 0 or 180)
            .DistinctBy(sample => sample.Key.Theta)
            .ToDictionary(sample => sample.Key.Theta, sample => sample.Value);
        T At(double theta, double phi) =>
            values.TryGetValue((theta, phi), out var value) || poles.TryGetValue(theta, out value)
                ? value
                : throw new InputException(
                    $"{path}: there is no value {theta}° from the axis and {phi}° round it. Give every pair of the grid's angles."
                );
        var grid = new PatternGrid<T>(
            [.. thetas.Select(Units.Radians)],
            [.. phis.Select(Units.Radians)],
            [.. thetas.SelectMany(theta => phis.Select(phi => At(theta, phi)))]
        );
        var peak = Values.InRange(Units.Decibels(grid.Values.Max(gain)), -60, 100, $"{path}: the peak gain in dBi");
        if (thetas[0] > 0 || thetas[^1] < 180)
            warnings.Add(
                "pattern-incomplete",
                $"{Path.GetFileName(path)} covers only {thetas[0]:G4}° to {thetas[^1]:G4}° from its axis. The gain elsewhere is taken as zero, which leaves out reflections from there."
            );
        if (phis.Length > 1 && phis.Skip(1).Append(phis[0] + 360).Zip(phis, (next, phi) => next - phi).Max() > 90.001)
            warnings.Add(
                "pattern-gap",
                $"{Path.GetFileName(path)} has a gap of over 90° round its axis, which is filled by interpolation. Export the whole circle if that matters."
            );
        return new PatternFile(
            format,
            make(grid),
            peak,
            $"{thetas.Length} angles from {thetas[0]:G6}° to {thetas[^1]:G6}° off its axis, by {phis.Length} round it"
        );
    }
}
