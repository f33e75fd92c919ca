namespace Multipath.Simulation.Terrain;

/// <summary>The ground in one vertical plane, as straight segments measured from an antenna.</summary>
/// <param name="X">Each point's level distance, rising from behind the antenna.</param>
/// <param name="Z">Its height over the antenna, with the body's curve in it.</param>
/// <param name="Dems">For each segment, the DEM that it is from; −1 where there is no ground.</param>
/// <param name="Tapers">For each point, the weight that the facets' coherent sum gives the ground there.</param>
internal sealed record GroundProfile(double[] X, double[] Z, int[] Dems, double[] Tapers)
{
    /// <summary>Two triangles share each crossing, so points within this many metres of each other are one.</summary>
    private const double SamePoint = 1e-3;

    /// <summary>The ground under the antenna runs back this many wavelengths and heights, so that it holds its own mirror point.</summary>
    private const double WavelengthsBehind = 60;
    private const double HeightsBehind = 4;

    /// <summary>The same profile, ended at a level distance.</summary>
    public GroundProfile CutAt(double length)
    {
        var past = Array.FindIndex(X, x => x > length);
        if (past < 0)
            return this;
        var share = (length - X[past - 1]) / (X[past] - X[past - 1]);
        return share * (X[past] - X[past - 1]) < SamePoint
            ? new GroundProfile(X[..past], Z[..past], Dems[..(past - 1)], Tapers[..past])
            : new GroundProfile(
                [.. X[..past], length],
                [.. Z[..past], double.Lerp(Z[past - 1], Z[past], share)],
                Dems[..past],
                [.. Tapers[..past], double.Lerp(Tapers[past - 1], Tapers[past], share)]
            );
    }

    /// <summary>The profile out to a level distance, or to where the ground ends if that is nearer.</summary>
    /// <param name="land">The terrain.</param>
    /// <param name="plane">The antenna and the direction.</param>
    /// <param name="height">The antenna's height above the ground.</param>
    /// <param name="wavelength">The wavelength.</param>
    /// <param name="length">The level distance.</param>
    public static GroundProfile Along(Landscape land, PathPlane plane, double height, double wavelength, double length)
    {
        double AlongOf(Vec3 point) => point.Dot(plane.Ahead);
        var crossings = land.Slice(plane.Origin, plane.Up, plane.Ahead).ToArray();
        Array.Sort(Array.ConvertAll(crossings, AlongOf), crossings);

        var foot = plane.Up * -height;
        var points = new List<GroundPoint>();
        var tapers = new List<double>();
        var last = foot;
        var before = land.Frame.Locate(plane.Origin + foot);
        var outer = land.Layers[0].Lattice;
        var middle = outer.Pixel(land.Frame.Centre);
        foreach (var point in crossings)
        {
            if (AlongOf(last) >= length)
                break;
            if (AlongOf(point) - AlongOf(last) < SamePoint)
                continue;
            var here = land.Frame.Locate(plane.Origin + point);
            var layer = land.LayerAt(new MapPoint((before.X + here.X) / 2, (before.Y + here.Y) / 2));
            points.Add(new GroundPoint(point, layer < 0 ? -1 : land.LayerDems[layer]));
            tapers.Add(Refinement.Taper(Lattices.Rim(outer, middle, here)));
            last = point;
            before = here;
        }

        if (land.Beyond is { } beyond && AlongOf(last) < length)
        {
            var skyline = points.Select(point => plane.Elevation(point.Offset)).DefaultIfEmpty(-Math.PI / 2).Max();
            var line = beyond.Follow(plane, new GroundPoint(last, land.LayerDems[0]), skyline, Math.Tau / wavelength);
            points.AddRange(line.Points.TakeWhile((_, i) => i == 0 || AlongOf(line.Points[i - 1].Offset) < length));
            tapers.AddRange(new double[points.Count - tapers.Count]);
        }
        if (points.Count == 0)
        {
            // The antenna stands on the very edge of the ground, which is taken to reach a wavelength past it.
            points.Add(new GroundPoint(foot + plane.Ahead * wavelength, land.LayerDems[^1]));
            tapers.Add(0);
        }

        var slope = (points[0].Offset - foot) * (1 / AlongOf(points[0].Offset));
        var behind = WavelengthsBehind * wavelength + HeightsBehind * height;
        var under = Math.Max(0, points[0].Dem);
        GroundPoint[] all = [new(foot - slope * (2 * behind), under), new(foot - slope * behind, under), .. points];
        return new GroundProfile(
            [.. all.Select(point => AlongOf(point.Offset))],
            [.. all.Select(point => point.Offset.Dot(plane.Up))],
            [.. all.Skip(1).Select(point => point.Dem)],
            [0, tapers[0], .. tapers]
        );
    }
}
