using System.Collections.Immutable;

namespace Multipath.Simulation.Runs;

/// <summary>The whole skyline from the transmitter, sampled more closely round the receiver's track.</summary>
/// <param name="MiddleDeg">The mean azimuth of that track.</param>
/// <param name="ReachDeg">How far to each side of it the close samples go.</param>
/// <param name="AzimuthsDeg">The azimuths, rising from half a turn before the middle to half a turn after.</param>
/// <param name="Points">The skyline at each.</param>
public sealed record SkylineView(
    double MiddleDeg,
    double ReachDeg,
    ImmutableArray<double> AzimuthsDeg,
    ImmutableArray<SkylinePoint> Points
)
{
    private const int SamplesEachSide = 60;

    /// <summary>Whether the transmitter flies, so that the first epoch's skyline says little of the others'.</summary>
    internal bool Changes { get; init; }

    /// <summary>An azimuth on the turn nearest the middle, so that a track through north is not cut in two.</summary>
    /// <param name="azimuthDeg">The azimuth.</param>
    public double Unwrap(double azimuthDeg) => MiddleDeg + Math.IEEERemainder(azimuthDeg - MiddleDeg, 360);

    internal static SkylineView Of(EpochSolver solver, IReadOnlyList<Epoch> epochs)
    {
        var middle = Horizon.Azimuth(epochs.Aggregate(Vec3.Zero, (sum, epoch) => sum + Horizon.Direction(epoch.AzimuthDeg, 0)));
        var view = new SkylineView(middle, 0, [], []);
        var reach = Math.Clamp(1.5 * epochs.Max(epoch => Math.Abs(view.Unwrap(epoch.AzimuthDeg) - middle)), 20, 180);
        IEnumerable<double> Sweep(double half) =>
            Enumerable.Range(-SamplesEachSide, 2 * SamplesEachSide + 1).Select(i => middle + half * i / SamplesEachSide);

        double[] azimuths = [.. Sweep(180).Union(Sweep(reach)).Order()];
        var start = solver.Locate(0);
        var antenna = start.Link.Transmitter.Position;
        SkylinePoint Toward(Vec3 level) =>
            start.Scene.Glint is { } glint
                ? Limbs.Toward(glint.Under(start.Link), antenna, antenna + level * glint.Globe.Radius)
                : start.Scene.Land.Look(antenna, start.Axes.Row3, level).Skyline;
        // Neighbouring lines would wait for the same tiles of the DEM.
        var points = new SkylinePoint[azimuths.Length];
        Workers.ForApart(points.Length, i => points[i] = Toward(start.Axes.Undo(Horizon.Direction(azimuths[i], 0))));
        return view with
        {
            Changes = !start.Scene.Kind.HasMesh,
            ReachDeg = reach,
            AzimuthsDeg = [.. azimuths],
            Points = [.. points],
        };
    }
}
