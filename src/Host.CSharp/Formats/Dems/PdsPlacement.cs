namespace Multipath.Simulation.Formats.Dems;

/// <summary>
/// Settles where a PDS image lies. A label says so twice, by a corner on its map and by its bounds in degrees. Archives count
/// the corner from 0 or from 1, round their scales, and in LROC's DTMs give its x the wrong sign, while their bounds are right.
/// </summary>
internal static class PdsPlacement
{
    /// <summary>Bounds that span the image to this many pixels are exactly its own.</summary>
    private const double ExactPixels = 0.3;

    /// <summary>Bounds that span it to this many are its own, but rounded or taken before it was cut to whole pixels.</summary>
    private const double RoughPixels = 3;

    /// <summary>The lattice that a label means, and a warning if it contradicts itself.</summary>
    /// <param name="path">The label.</param>
    /// <param name="stated">The lattice as its corner places it.</param>
    /// <param name="given">Its bounds, if it has all four.</param>
    public static (Lattice Lattice, Warning[] Doubts) Settle(string path, Lattice stated, Bounds? given)
    {
        if (given is not { } bounds)
            return (stated, []);
        if (Filling(stated, bounds) is { } filling)
            return (filling, []);

        var mirrored = stated with { X0 = -(stated.X0 - stated.Dx / 2) + stated.Dx / 2 };
        var lattice = 4 * Misfit(mirrored, bounds) < Misfit(stated, bounds) ? mirrored : stated;
        if (Misfit(lattice, bounds) > RoughPixels * lattice.Spacing && Centred(lattice, bounds) is { } centred)
            return (centred, []);
        if (Holds(bounds, lattice.Middle, lattice.Map.Shape) || lattice.Bounds().Width >= 360)
            return (lattice, []);
        var doubt = Warning.Of(
            "label-position",
            $"{Path.GetFileName(path)} contradicts itself: its corner puts it at {lattice.Coverage()}, outside its own bounds. The corner is used. "
                + "Check the height of a known place with inspect --at, and correct the label."
        );
        return (lattice, [doubt]);
    }

    /// <summary>The bounds of a label that has all four, turned to east longitudes if it counts westward.</summary>
    public static Bounds? BoundsOf(double? west, double? east, double? south, double? north, bool westward)
    {
        if (west is null || east is null || south is null || north is null)
            return null;
        var sign = westward ? -1 : 1;
        return new Bounds(sign * west.Value, sign * east.Value, south.Value, north.Value);
    }

    /// <summary>The columns and rows of a cylindrical lattice that would fill the bounds.</summary>
    private static (double Columns, double Rows) Span(Lattice lattice, Bounds bounds) =>
        (bounds.Width / 360 * lattice.Map.Period / lattice.Dx, MapGeometry.Arc(lattice.Map.Shape, bounds.Height) / -lattice.Dy);

    /// <summary>A cylindrical lattice laid exactly on the bounds; null unless they are just its size.</summary>
    private static Lattice? Filling(Lattice lattice, Bounds bounds)
    {
        if (!lattice.Map.IsCylindrical)
            return null;
        var span = Span(lattice, bounds);
        // The bounds are those of the outer pixels' edges, or of their centres.
        foreach (var lost in (int[])[0, 1])
        {
            var columns = lattice.Columns - lost;
            var rows = lattice.Rows - lost;
            if (!(Math.Abs(span.Columns - columns) < ExactPixels && Math.Abs(span.Rows - rows) < ExactPixels))
                continue;
            var dx = bounds.Width / columns;
            var dy = bounds.Height / rows;
            var inset = 0.5 * (1 - lost);
            var map = lattice.Map with { Projection = Projections.Create(ProjectionKind.Geographic, lattice.Map.Shape, default) };
            return new Lattice(map, bounds.West + inset * dx, bounds.North - inset * dy, dx, -dy, lattice.Columns, lattice.Rows);
        }
        return null;
    }

    /// <summary>A cylindrical lattice moved to the middle of the bounds; null unless they are about its size.</summary>
    private static Lattice? Centred(Lattice lattice, Bounds bounds)
    {
        var span = Span(lattice, bounds);
        if (
            !(
                lattice.Map.IsCylindrical
                && Math.Abs(span.Columns - lattice.Columns) < RoughPixels
                && Math.Abs(span.Rows - lattice.Rows) < RoughPixels
            )
        )
            return null;
        var middle = Projections.Forward(
            lattice.Map.Projection,
            new Place(bounds.South + bounds.Height / 2, bounds.West + bounds.Width / 2)
        );
        return lattice with
        {
            X0 = middle.X - 0.5 * (lattice.Columns - 1) * lattice.Dx,
            Y0 = middle.Y - 0.5 * (lattice.Rows - 1) * lattice.Dy,
        };
    }

    /// <summary>About how far a lattice's own bounds lie from those given, in metres.</summary>
    private static double Misfit(Lattice lattice, Bounds given)
    {
        var own = lattice.Bounds();
        var degrees = Math.Max(Math.Abs(own.South - given.South), Math.Abs(own.North - given.North));
        // Round a pole, longitudes say nothing of where an image lies.
        if (own.Width < 360 && given.Width < 360)
        {
            var eastward = Math.IEEERemainder(own.West + own.Width / 2 - given.West - given.Width / 2, 360);
            degrees = Math.Max(degrees, Math.Abs(eastward) * MapGeometry.ParallelScale(given.South + given.Height / 2));
        }
        return MapGeometry.Arc(lattice.Map.Shape, degrees);
    }

    private static bool Holds(Bounds bounds, Place place, Ellipsoid shape)
    {
        // A label's latitudes may be of either kind.
        var latitudes = (double[])[place.Latitude, shape.Planetocentric(place.Latitude)];
        return latitudes.Any(latitude => latitude >= bounds.South && latitude <= bounds.North)
            && Math.Abs(Math.IEEERemainder(place.Longitude - bounds.West - bounds.Width / 2, 360)) <= bounds.Width / 2;
    }
}
