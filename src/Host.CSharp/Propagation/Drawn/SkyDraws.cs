using System.Numerics;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation.Drawn;

/// <summary>The drawn grounds of a link to the sky. A fixed terminal's are marched on a grid of azimuths, and a rover's at each epoch.</summary>
internal sealed class SkyDraws : IDrawnMarches
{
    /// <summary>The craters that reflect toward a low receiver are a degree or two wide, seen from the mast.</summary>
    private const double LowStepDeg = 1;

    /// <summary>Over this clearance only the ground within a few mast heights reflects, so marches are shorter and fewer.</summary>
    private const double SteepDeg = 12;
    private const double SteepStepDeg = 6;
    private const double SteepHeights = 30;

    /// <summary>This far behind the skyline no draw has a signal to plan on. A moved mast has a skyline of its own, so more is allowed.</summary>
    private const double DeepestDeg = 2;
    private const double DeepestMovedDeg = 6;

    /// <summary>A tracking antenna is marched at elevations this share of its beam apart.</summary>
    private const double PointingShare = 0.5;

    /// <summary>A receiver within this many metres may be among the hills, and ground past it must not shade it.</summary>
    private const double AmongHills = 5e5;

    /// <summary>The marches that are kept, at about 350 kB each.</summary>
    public const int MostMarches = 3000;

    private readonly Perturbation[] draws;
    private readonly int together;
    private readonly bool moves;
    private readonly bool tracks;
    private readonly RecentCache<Bearing, Marched[]> kept;

    /// <summary>A fixed terminal and its draws, as at any epoch. Only the pointing of a tracking antenna differs, and that is replaced.</summary>
    private Stand? standing;

    /// <param name="transmitter">The end on the ground.</param>
    /// <param name="draws">The draws.</param>
    /// <param name="together">How many of the first draw every unknown.</param>
    public SkyDraws(RadioTerminal transmitter, Perturbation[] draws, int together)
    {
        this.draws = draws;
        this.together = together;
        moves = transmitter.Location is Track;
        tracks = transmitter.Antenna is { HasAxis: true, FollowsOtherEnd: true };
        kept = new(Math.Max(4, MostMarches / draws.Length), bearing => March(standing!, bearing));
    }

    public DrawnFields At(DrawnGround ground, LinkView view, Complex field, Link[] links)
    {
        var isMoved = Array.Exists(draws, draw => draw.Shift is not null);
        if (view.Clearance < -(isMoved ? DeepestMovedDeg : DeepestDeg))
            return DrawnFields.Alike(draws.Length, field, inView: false);

        var link = view.Link;
        var stand = new Stand(ground, view.Scene, [link.Transmitter, .. links.Select(each => each.Transmitter)]);
        var plane = PathPlane.Toward(link.Transmitter.Position, link.Transmitter.Antenna.Up, link.Direction);
        var elevation = plane.Elevation(link.Direction);
        var isSteep = view.Clearance > SteepDeg && !isMoved || view.Clearance > 2 * SteepDeg;
        var bearing = new Bearing(Horizon.Azimuth(plane.Ahead), elevation, Length(view, elevation, isSteep));
        var reader = new Reader(this, view, field, links);
        if (moves)
            return reader.Fields(reader.Read(March(stand, bearing)));

        standing ??= stand;
        var step = isSteep ? SteepStepDeg : LowStepDeg;
        var pointingStep = PointingShare * Math.Min(1, link.Transmitter.Antenna.AngularScale);
        bearing = bearing with { Pointing = tracks ? Math.Round(elevation / pointingStep) * pointingStep : 0 };
        // An azimuth that was given on the grid comes back from its vector with a little rounding.
        var position = Math.Round(bearing.AzimuthDeg / step, 6);
        Reading Neighbour(double index) => reader.Read(kept[bearing with { AzimuthDeg = index * step % 360 }]);
        var first = Neighbour(Math.Floor(position));
        var share = position - Math.Floor(position);
        if (share == 0)
            return reader.Fields(first);
        var second = Neighbour(Math.Ceiling(position));
        return reader.Fields(
            new Reading(
                Ensemble.Between(together, share, first.Changes, second.Changes),
                [.. first.Shades.Zip(second.Shades, (one, other) => double.Lerp(one, other, share))],
                [.. first.Edges.Zip(second.Edges, (one, other) => double.Lerp(one, other, share))]
            )
        );
    }

    /// <summary>How far a profile runs. A near receiver's is rounded down to a power of two, so that marches are shared.</summary>
    private static double Length(LinkView view, double elevation, bool isSteep)
    {
        var shortest = SteepHeights * (view.Scene.Height + view.Scene.Scenario.Radio.Wavelength);
        return isSteep ? shortest
            : view.Link.Range > AmongHills ? double.PositiveInfinity
            : Math.Pow(2, Math.Floor(Math.Log2(0.95 * view.Link.Range * Math.Cos(elevation))));
    }

    /// <summary>The march over the DEM's own profile, and then each draw's.</summary>
    private Marched[] March(Stand stand, Bearing bearing)
    {
        var scene = stand.Scene;
        var radio = scene.Scenario.Radio;
        var toward = Horizon.Direction(bearing.AzimuthDeg, 0);
        GroundProfile? nominal = null;
        Marched Of(Terminal end, Perturbation? draw)
        {
            var up = end.Antenna.Up;
            // The azimuth is in the scene's axes, whose level leans a little from the antenna's.
            var plane = PathPlane.Toward(end.Position, up, toward - Vec3.UnitZ * (toward.Dot(up) / up.Z));
            var antenna =
                tracks && !moves
                    ? Antennas.Point(plane.Direction(Math.Min(bearing.Pointing, Math.PI / 2)), plane.Ahead, end.Antenna)
                    : end.Antenna;
            GroundProfile Cut() =>
                GroundProfile
                    .Along(scene.Land, plane, scene.HeightOf(end), radio.Wavelength, bearing.Length)
                    .CutAt(bearing.Length);
            var profile = draw is { Displaces: true } ? Cut() : nominal ??= Cut();
            var sender = new WaveEnd(antenna, receives: false);
            var source = new WaveSource(radio.Frequency, 0, elevation => sender.Sends(plane, elevation));
            var field = new SkyField(stand.Ground.Lay(profile, plane, draw?.Craters).Ground, source, IDrawnMarches.Effort);
            return new Marched(plane, antenna, profile, field);
        }
        return [Of(stand.Ends[0], null), .. draws.Select((draw, i) => Of(stand.Ends[i + 1], draw))];
    }

    /// <summary>Which marches: their azimuth, a tracking antenna's elevation in radians, and the profile's length.</summary>
    private readonly record struct Bearing(double AzimuthDeg, double Pointing, double Length);

    /// <summary>The transmitter as the scenario has it, and then as each draw does.</summary>
    private sealed record Stand(DrawnGround Ground, Scene Scene, Terminal[] Ends);

    private sealed record Marched(PathPlane Plane, Antenna Antenna, GroundProfile Profile, SkyField Field);

    /// <summary>For each draw, the change that it makes, its shade, and ν of the DEM's edge before it.</summary>
    private sealed record Reading(Complex[] Changes, double[] Shades, double[] Edges);

    /// <summary>Reads the marches of any bearing at one epoch.</summary>
    private sealed class Reader(SkyDraws owner, LinkView view, Complex field, Link[] links)
    {
        /// <summary>A path with no edge before it has no finite ν, and one this clear is as good.</summary>
        private const double Clearest = -100;

        private readonly WaveSetting setting = view.Setting(view.EdgeParameter());

        public DrawnFields Fields(Reading reading) =>
            DrawnFields.Of(
                field,
                reading.Changes,
                reading.Shades,
                [.. owner.draws.Select((draw, i) => draw.Shift is null ? view.Clearance >= 0 : reading.Edges[i] < 0)]
            );

        public Reading Read(Marched[] marches)
        {
            var link = view.Link;
            var own = PathPlane.Toward(link.Transmitter.Position, link.Transmitter.Antenna.Up, link.Direction);
            var elevation = own.Elevation(link.Direction);
            var takes = new WaveEnd(link.Receiver.Antenna, receives: true).Takes(own, elevation);
            var skyline = Units.Radians(view.Skyline.Elevation);
            var readAt = WaveBlend.ElevationOn(setting, elevation, skyline, marches[0].Field.Skyline);
            double Edge(Marched march) =>
                Math.Max(
                    Clearest,
                    FresnelZone.Tightest(setting.Wavelength, march.Profile.X, march.Profile.Z, readAt, link.Range)
                );

            var plain = Amplitude(marches[0], link, takes, readAt);
            var nominalEdge = new Lazy<double>(() => Edge(marches[0]));
            var reading = new Reading(new Complex[links.Length], new double[links.Length], new double[links.Length]);
            for (var i = 0; i < links.Length; i++)
            {
                var isMoved = owner.draws[i].Shift is not null;
                reading.Edges[i] = isMoved ? Edge(marches[i + 1]) : 0;
                reading.Shades[i] = isMoved ? Ensemble.Shade(reading.Edges[i], nominalEdge.Value) : 1;
                var drawn = Amplitude(marches[i + 1], links[i], takes, readAt);
                reading.Changes[i] = Ensemble.Change(field, setting.Shadow, plain, drawn, reading.Shades[i]);
            }
            return reading;
        }

        private Complex Amplitude(Marched march, Link link, Jones takes, double elevation)
        {
            var amplitude = WaveCoupling.Between(takes, march.Field.At(elevation).Field);
            if (!owner.tracks || owner.moves)
                return amplitude;
            // A tracking antenna has the gain of its own pointing, wherever the march had it.
            var marched = Antennas.Transmit(march.Antenna, march.Plane.Direction(elevation)).Power;
            return marched > 0 ? amplitude * Math.Sqrt(LinkGains.Of(link).Transmit / marched) : amplitude;
        }
    }
}
