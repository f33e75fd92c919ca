namespace Multipath.Simulation.Propagation.Waves;

/// <summary>
/// The steady power between a mast and many places round it, from shared marches. The places are cut into wedges, with a
/// march along each side. A place is read on both at its own range and height, and takes a value between the two if they
/// agree. If they do not, or the wedge is too wide to tell, it is split along the middle one of the places that are left.
/// </summary>
/// <param name="mast">The end that stands still.</param>
/// <param name="widest">The greatest width in metres of a wedge that is read across.</param>
/// <param name="finest">A wedge is not split once it is this share of the first Fresnel zone's radius wide.</param>
internal sealed class RadialFan(StandingEnd mast, double widest, double finest)
{
    /// <summary>Enough to keep every thread busy, and narrow enough for a first split at the middle place to be even.</summary>
    private const int FirstWedges = 48;

    /// <summary>A place within this many radians of a march is on it: a centimetre in 10 km.</summary>
    private const double SameAzimuth = 1e-6;

    /// <summary>Finds the power at each place.</summary>
    /// <param name="count">How many places there are.</param>
    /// <param name="terminalAt">The far end at a place, or null if there is none. It is asked more than once.</param>
    /// <param name="found">Is given each place's number, its steady power over that of matched isotropic antennas, and its standing.</param>
    /// <param name="advance">Is told how many more places are done.</param>
    public void Solve(int count, Func<int, Terminal?> terminalAt, Action<int, double, WaveStanding> found, Action<int> advance)
    {
        var wedges = Workers.Map(count, number => terminalAt(number) is { } end ? WedgeOf(mast.AzimuthOf(end.Position)) : -1);
        var members = Enumerable.Range(0, count).ToLookup(number => wedges[number]);
        advance(members[-1].Count());
        Workers.For(FirstWedges, wedge =>
        {
            Spot[] spots =
            [
                .. members[wedge].Select(number => SpotAt(number, terminalAt(number)!)).OrderBy(spot => spot.Azimuth),
            ];
            if (spots.Length > 0)
                Settle(MarchThrough(spots[0], spots), MarchThrough(spots[^1], spots), spots, found);
            advance(spots.Length);
        });
    }

    private static int WedgeOf(double azimuth) => Math.Min(FirstWedges - 1, (int)(azimuth / Math.Tau * FirstWedges));

    private Spot SpotAt(int number, Terminal end) =>
        new(number, end, mast.AzimuthOf(end.Position), mast.DistanceTo(end.Position), mast.Scene.HeightOf(end));

    private Radial MarchThrough(Spot spot, Spot[] served)
    {
        var ceiling = served.Max(each => RadialMarch.CeilingFor(each.End.Antenna, each.Height, mast.Wavelength));
        var length = served.Max(each => each.Range) + mast.Wavelength;
        return new Radial(spot.Azimuth, mast.March(spot.Azimuth, elevation: null, nearest: 0, length, ceiling));
    }

    /// <summary>Settles the places between two marches, which are in order of azimuth.</summary>
    private void Settle(Radial left, Radial right, Spot[] spots, Action<int, double, WaveStanding> found)
    {
        var angle = right.Azimuth - left.Azimuth;
        // While a wedge must be split for its far places, the near ones wait for those closer marches too.
        var isTooWide = spots.Any(spot => angle * spot.Range > widest);
        var open = new List<Spot>();
        foreach (var spot in spots)
        {
            var own = Array.Find([left, right], radial => Math.Abs(radial.Azimuth - spot.Azimuth) < SameAzimuth);
            var settled =
                own is not null ? Read(own, spot, isOwn: true)
                : isTooWide ? null
                : Between(left, right, spot);
            if (settled is { } reading)
                found(spot.Number, reading.Power, reading.Standing);
            else
                open.Add(spot);
        }
        if (open.Count == 0)
            return;
        var half = open.Count / 2;
        var middle = MarchThrough(open[half], [.. open]);
        Settle(left, middle, [.. open[..half]], found);
        Settle(middle, right, [.. open[half..]], found);
    }

    /// <summary>A place's value from the marches on its two sides; null if they do not settle it.</summary>
    private Reading? Between(Radial left, Radial right, Spot spot)
    {
        // A march that ends short of the place has run off the terrain.
        if (Math.Min(left.March.Ground.End, right.March.Ground.End) < spot.Range)
            return null;
        var (one, other) = (Read(left, spot, isOwn: false), Read(right, spot, isOwn: false));
        var angle = right.Azimuth - left.Azimuth;
        var isFinest = angle * spot.Range < finest * FresnelZone.Radius(mast.Wavelength, spot.Range, spot.Range / 2);
        var freeSpace = Math.Pow(LinkGains.Of(mast.LinkFrom(spot.End)).Strength, 2) + double.Epsilon;
        if (!isFinest && !MapCells.agree(one.Power / freeSpace, other.Power / freeSpace))
            return null;
        var power = MapCells.between(one.Power, other.Power, (spot.Azimuth - left.Azimuth) / angle);
        return new Reading(power, MarchReading.Together([one.Standing, other.Standing]));
    }

    /// <summary>Beside its own azimuth, an antenna is read at the same height over that march's ground.</summary>
    private Reading Read(Radial radial, Spot spot, bool isOwn)
    {
        var march = radial.March;
        var x = Math.Min(spot.Range, march.Ground.End);
        var z = isOwn ? (spot.End.Position - march.Plane.Origin).Dot(march.Plane.Up) : march.Ground.HeightAt(x) + spot.Height;
        var field = march.Taken(mast.TakenBy(spot.End), x, z);
        return new Reading(Math.Pow(RadialMarch.Amplitude(field).Magnitude, 2), field.Standing);
    }

    /// <summary>A place, with its azimuth in radians and level distance from the mast, and its antenna's height over the ground.</summary>
    private sealed record Spot(int Number, Terminal End, double Azimuth, double Range, double Height);

    private sealed record Radial(double Azimuth, RadialMarch March);

    private readonly record struct Reading(double Power, WaveStanding Standing);
}
