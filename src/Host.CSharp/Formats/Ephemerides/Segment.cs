namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>One segment of an SPK or a binary PCK (NAIF, SPK and PCK Required Reading). Its data are read when first needed.</summary>
internal sealed class Segment(int target, int centre, int frame, int type, Interval covers, SegmentData data)
{
    /// <summary>The most terms or rows in one polynomial: well over SPICE's own limits, and quick to evaluate.</summary>
    public const int MostTerms = 100;

    /// <summary>In kilometres, far beyond any spacecraft or comet: only damage gives more.</summary>
    private const double Farthest = 1e12;

    private static readonly int[] PositionTypes = [1, 2, 3, 8, 9, 12, 13, 18, 19, 21];
    private static readonly int[] OrientationTypes = [2, 3];

    private IStateSource? source;

    /// <summary>The body, or the frame's class number.</summary>
    public int Target => target;

    /// <summary>The body that positions are measured from.</summary>
    public int Centre => centre;

    /// <summary>The frame that it is written in.</summary>
    public int Frame => frame;

    /// <summary>How it is stored.</summary>
    public int Type => type;

    public Interval Covers => covers;

    public Daf File => data.File;

    public Origin Origin => data.Origin;

    public bool IsSupported => Supported.Contains(type);

    /// <summary>The holes within the time that it claims to cover.</summary>
    public IEnumerable<Interval> Gaps => Source.Gaps.Where(covers.Overlaps);

    private int[] Supported => File.IsOrientation ? OrientationTypes : PositionTypes;

    private IStateSource Source => source ?? LazyInitializer.EnsureInitialized(ref source, Open);

    /// <summary>Three values and their rates a second: kilometres for an SPK, Euler angles in radians for a PCK.</summary>
    public State Evaluate(double et)
    {
        var state = Source.At(et);
        data.Require(state.Position.Length < Farthest && state.Velocity.Length < Units.SpeedOfLight / 1000);
        return state;
    }

    private IStateSource Open() =>
        type switch
        {
            _ when !IsSupported => throw new InputException(
                $"{File.Path}: the segment for {Origin.Subject} has type {type}, and only types {string.Join(", ", Supported)} are read. "
                    + (File.IsOrientation ? "Use a PCK of type 2, as NAIF's are." : "Export the orbit as an OEM.")
            ),
            1 => DifferenceLines.OfType1(data),
            21 => DifferenceLines.OfType21(data),
            2 or 3 => new ChebyshevRecords(data, hasVelocity: type == 3),
            8 => DiscreteStates.EvenlySpaced(data, StateFit.Lagrange),
            12 => DiscreteStates.EvenlySpaced(data, StateFit.Hermite),
            9 => DiscreteStates.Timed(data, StateFit.Lagrange),
            13 => DiscreteStates.Timed(data, StateFit.Hermite),
            18 => DiscreteStates.Packets(data),
            _ => new MiniSegments(data),
        };
}
