namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>One segment of an SPK, of type 2, 3, 8, 9 or 13, or of a binary PCK, of type 2 or 3 (NAIF, SPK and PCK Required Reading).</summary>
/// <param name="File">Its file.</param>
/// <param name="Target">The body, or the frame's class number.</param>
/// <param name="Centre">The body that positions are measured from.</param>
/// <param name="Frame">The frame that it is written in.</param>
/// <param name="Type">How it is stored.</param>
/// <param name="Start">The first ephemeris time covered.</param>
/// <param name="End">The last.</param>
/// <param name="Address">Where its doubles start, counted from 0.</param>
/// <param name="Length">How many there are.</param>
internal sealed record Segment(
    Daf File,
    int Target,
    int Centre,
    int Frame,
    int Type,
    double Start,
    double End,
    long Address,
    int Length
)
{
    private const int HighestDegree = 100;
    private double[]? trailer,
        epochs;
    private Tuple<long, double[]>? recent;

    public bool IsSupported => Type is 2 or 3 || (!File.IsOrientation && Type is 8 or 9 or 13);

    /// <summary>Three values and their rates a second: kilometres for an SPK, Euler angles in radians for a PCK.</summary>
    public State Evaluate(double et)
    {
        if (!IsSupported)
            throw new InputException(
                $"{File.Path}: the segment for {Target} has type {Type}, and only types 2, 3, 8, 9 and 13 are read. Convert it with NAIF's mkspk, or export an OEM."
            );
        trailer ??= Data(Length - 4, 4);
        var state = Type <= 3 ? Chebyshev(et, trailer) : Tabulated(et, trailer);
        return double.IsFinite(state.Position.Length + state.Velocity.Length) && state.Position.Length < 1e12
            ? state
            : throw Broken();
    }

    private InputException Broken() => Files.Damaged(File.Path, $"the segment for {Target} does not fit its type");

    /// <summary>Epochs come in order, so the last record read is usually the next one wanted.</summary>
    private double[] Data(long first, int count)
    {
        if (first < 0 || first + count > Length)
            throw Broken();
        return (
            recent is { } kept && kept.Item1 == first && kept.Item2.Length == count
                ? kept
                : recent = Tuple.Create(first, File.Read(Address + first, count))
        ).Item2;
    }

    private State Chebyshev(double et, double[] directory)
    {
        var (start, interval, size, count) = (directory[0], directory[1], directory[2], directory[3]);
        var series = Type == 2 ? 3 : 6;
        if (
            !(
                interval > 0
                && count >= 1
                && size >= 2 + series
                && size <= 2 + series * HighestDegree
                && (size - 2) % series == 0
                && size * count + 4 == Length
            )
        )
            throw Broken();
        var record = Data((long)Math.Clamp(Math.Floor((et - start) / interval), 0, count - 1) * (long)size, (int)size);
        var (terms, x) = (((int)size - 2) / series, (et - record[0]) / record[1]);
        if (!(Math.Abs(x) <= 1.001))
            throw Broken();
        var parts = Enumerable
            .Range(0, series)
            .Select(i => Interpolation.Chebyshev(record.AsSpan(2 + i * terms, terms), x))
            .ToArray();
        return new State(
            new Vec3(parts[0].Item1, parts[1].Item1, parts[2].Item1),
            Type == 3
                ? new Vec3(parts[3].Item1, parts[4].Item1, parts[5].Item1)
                : new Vec3(parts[0].Item2, parts[1].Item2, parts[2].Item2) * (1 / record[1])
        );
    }

    private State Tabulated(double et, double[] directory)
    {
        var (order, total) = (directory[2], directory[3]);
        if (
            !(
                total >= 1
                && order is >= 0 and < HighestDegree
                && Length == (Type == 8 ? 6 * total + 4 : 7 * total + Math.Floor((total - 1) / 100) + 2)
            )
        )
            throw Broken();
        var count = (int)total;
        if (Type != 8)
            epochs ??= File.Read(Address + 6L * count, count);
        double Time(int i) => Type == 8 ? directory[0] + i * directory[1] : epochs![i];
        var (first, size) = StateTable.Window(Time, count, (int)order + 1, et);
        return StateTable.Interpolate(
            [.. Enumerable.Range(first, size).Select(i => Time(i) - et)],
            Data(6L * first, 6 * size),
            hermite: Type == 13
        );
    }
}
