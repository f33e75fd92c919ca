using Multipath.Simulation.Propagation.Aloft;

namespace Multipath.Simulation.Runs;

/// <summary>The maps of a link with neither end on the ground. Distances and bearings from the transmitter's foot are true.</summary>
internal static class GlobeViews
{
    /// <summary>The near map reaches this many times the glint's size past the mirror point.</summary>
    private const double GlintSizes = 3;

    /// <summary>All the ground that the transmitter sees, and then as much as holds the glint.</summary>
    public static GroundMap[] Maps(GlintReflector glint, Placement placement)
    {
        var globe = glint.Under(placement.Link);
        var mirror = MirrorPoints.Of(globe, placement.Link);
        var toMirror = globe.Radius * Geodesy.Angle(placement.Axes.Row3, mirror.Normal);
        var whole = Math.Max(toMirror, GlintMesh.Reach(globe, placement.TransmitterHeight));
        var (along, _) = GlintMesh.GlintSize(globe, mirror, glint.Grounds.Max(ground => ground.Surface.Slope));
        double[] halfSides = [whole, Math.Min(whole / 2, toMirror + GlintSizes * along + placement.TransmitterHeight)];
        return Workers.Map(halfSides.Length, i => Map(glint, placement, halfSides[i], withView: i == 0));
    }

    private static GroundMap Map(GlintReflector glint, Placement placement, double halfSide, bool withView)
    {
        const int Side = GroundMap.Side;
        var (globe, link, axes) = (glint.Under(placement.Link), placement.Link, placement.Axes);
        var pixel = 2 * halfSide / Side;
        double[] offsets = [.. Enumerable.Range(0, Side).Select(i => (i + 0.5) * pixel - halfSide)];
        Vec3[] onMap = [.. Enumerable.Range(0, Side * Side).Select(i => new Vec3(offsets[i % Side], offsets[i / Side], 0))];
        var verticals = Array.ConvertAll(onMap, point => globe.Along(axes.Row3, axes.Undo(point.Unit()), point.Length));
        var patches = Array.ConvertAll(verticals, vertical => globe.Patch(vertical, area: 1));

        var scattered = glint.Scatter(link, patches);
        var reference = link.FreeSpace.Magnitude > 0 ? link.FreeSpace.Magnitude * link.FreeSpace.Magnitude : 1;
        var power = new double[patches.Length];
        for (var row = 0; row < scattered.Rays.Count; row++)
            power[scattered.Patches[row]] = scattered.Rays.Power(row) / reference;

        Vec3[] relief = [.. onMap.Zip(verticals, (point, vertical) => point + Vec3.UnitZ * globe.At(vertical).Height)];
        return new GroundMap(
            halfSide,
            [.. offsets],
            [.. Hillshade.Of(relief, Side)],
            withView ? [.. patches.Select(patch => globe.Sees(patch, link.Transmitter.Position))] : [],
            [.. power],
            IsDiffuse: true,
            axes.Apply(link.Direction),
            link.Range
        );
    }
}
