namespace Multipath.Simulation.Terrain;

/// <summary>A point of a profile.</summary>
/// <param name="Offset">Where it is, from the antenna.</param>
/// <param name="Dem">The DEM whose ground leads up to it; −1 for a gap, and one past the last for unknown ground.</param>
internal readonly record struct GroundPoint(Vec3 Offset, int Dem);

/// <summary>The ground along a line past the mesh.</summary>
/// <param name="Points">Its points, outward. They last until the same thread follows another line.</param>
/// <param name="KnownSkyline">The greatest elevation, in radians, of those that are from DEMs.</param>
/// <param name="PlausibleSkyline">The elevation that ground past the last DEM could plausibly reach.</param>
internal sealed record FarLine(List<GroundPoint> Points, double KnownSkyline, double PlausibleSkyline)
{
    /// <summary>The elevation that ground in the DEMs' holes could plausibly reach.</summary>
    public double PlausibleInVoids { get; init; } = double.NegativeInfinity;
}

/// <summary>Follows the ground past the mesh: through the rest of the DEMs, and then over the body.</summary>
internal sealed class FarGround(GroundHeights heights, SceneFrame frame)
{
    /// <summary>Steps are a DEM's spacing, held between these shares of the distance.</summary>
    private const double ShortestStep = 0.002;
    private const double LongestStep = 0.006;

    /// <summary>The shortest step where the ground is near the skyline, so that no pixel of a 10 m grid is passed over within 20 km.</summary>
    private const double ShortestNearSkyline = 0.0005;

    /// <summary>The top of a crest is found to this share of two steps.</summary>
    private const double CrestPrecision = 1e-4;

    /// <summary>A DEM's triangles are flat, so steps under this share of a pixel find nothing new.</summary>
    private const double LeastPixels = 0.25;

    /// <summary>The mesh may end on another DEM than the finest there; the difference fades out over this many of its pixels.</summary>
    private const double FadePixels = 3;

    /// <summary>A chord of the body is at most this share of its distance, so that a low antenna sees a curve.</summary>
    private const double ChordShare = 0.02;

    /// <summary>The distance in metres at which an endless plane has its skyline.</summary>
    private const double PlaneSkyline = 1e7;

    /// <summary>A march over a plane ends after this many metres or wavelengths, where the field along the ground has all but cancelled.</summary>
    private const double PlaneMarch = 2e5;

    /// <summary>Ground that cannot come within this angle of the skyline does nothing to the field there.</summary>
    private static readonly double Irrelevant = Units.Radians(0.5);

    /// <summary>The body is followed at least this far past the limb.</summary>
    private static readonly double PastLimb = Units.Radians(2);

    /// <summary>Heights within this many metres are one level. Real hills agree so well too seldom to matter.</summary>
    private const double LevelWithin = 0.05;

    private readonly double radius = frame.Map.Shape.Radius;
    private readonly Lazy<double> reach = new(() => heights.Reach(frame.Centre));

    /// <summary>The heights of the great massifs near the lunar poles and of Mars's scarps, and of Earth's usual ranges.</summary>
    private double Relief => heights.Source.Body == Body.Earth ? 2000 : 5000;

    /// <summary>The ground on from the mesh's last point.</summary>
    /// <param name="plane">The antenna and the direction.</param>
    /// <param name="edge">That last point.</param>
    /// <param name="skyline">The mesh's own skyline, in radians.</param>
    /// <param name="wavenumber">For a march, k; it then goes on past the limb, in chords that a creeping wave takes for a curve.</param>
    public FarLine Follow(PathPlane plane, GroundPoint edge, double skyline, double? wavenumber = null)
    {
        if (frame.IsFlat)
        {
            var length = wavenumber is { } k ? PlaneMarch * Math.Max(1, Math.Tau / k) : PlaneSkyline;
            var end = plane.Ahead * length + plane.Up * edge.Offset.Dot(plane.Up);
            return new FarLine([new GroundPoint(end, 0)], double.NegativeInfinity, double.NegativeInfinity);
        }

        var line = new Line(frame, plane, edge.Offset);
        var isCutShort = !heights.IsSmooth && FollowDems(line, Math.Max(0, edge.Dem), skyline);
        line.FindCrests(heights, Math.Tan(skyline));
        var plausible =
            isCutShort && !heights.IsSynthetic
                ? Skyline.Plausible(radius, line.AntennaHeight, line.Arc, line.Height, Relief)
                : double.NegativeInfinity;
        var known = line.Skyline;
        FollowBody(line, wavenumber);
        return new FarLine(line.Points, known, plausible) { PlausibleInVoids = line.PlausibleInVoids };
    }

    /// <summary>Adds the known ground, and says whether it ran out before it ceased to matter.</summary>
    private bool FollowDems(Line line, int meshDem, double skyline)
    {
        var start = line.Arc;
        var fade = FadePixels * heights.Spacing(meshDem);
        var atEdge = heights.At(line.Vertical(start)).Height;
        var mismatch = double.IsNaN(atEdge) ? 0 : line.Height - atEdge;
        var farthest = reach.Value + frame.Along(line.Origin, frame.Position(frame.Map.Locate(frame.Centre), 0));
        var highest = Math.Max(heights.Highest, line.AntennaHeight);
        var meshSlope = Math.Tan(skyline);
        var dem = meshDem;
        var isJoined = true;
        var arc = start;
        for (var count = 0; arc < farthest; count++)
        {
            var spacing = heights.Spacing(dem);
            var isNearSkyline = line.LastSlope > Math.Max(meshSlope, line.Steepest) - Irrelevant;
            var shortest = isNearSkyline ? ShortestNearSkyline : ShortestStep;
            arc += Math.Max(LeastPixels * spacing, Math.Clamp(spacing, shortest * arc, LongestStep * arc));
            var vertical = line.Vertical(arc);
            var ground = heights.At(vertical);
            if (!double.IsNaN(ground.Height))
            {
                if (!isJoined)
                {
                    var rim = Math.Max(line.Height, ground.Height);
                    var hill = Skyline.HillInHole(radius, line.AntennaHeight, line.Arc, arc, rim, Relief);
                    line.PlausibleInVoids = Math.Max(line.PlausibleInVoids, hill);
                }
                dem = ground.Dem;
                line.Add(arc, vertical, ground.Height + mismatch * Math.Max(0, 1 - (arc - start) / fade), isJoined ? dem : -1);
            }
            isJoined = !double.IsNaN(ground.Height);

            // The test costs more than a step, so it is made only now and then.
            if (
                count % 16 == 0
                && Skyline.ElevationOnSphere(radius, line.AntennaHeight, arc, highest)
                    < Math.Max(skyline, line.Skyline) - Irrelevant
            )
                return line.Arc < arc;
        }
        return true;
    }

    /// <summary>Adds the smooth body: its reference surface or, so as to raise no wall, the last known height if that is lower.</summary>
    private void FollowBody(Line line, double? wavenumber)
    {
        var level = heights.IsSmooth ? 0 : Math.Min(0, line.Height);
        var limb = Skyline.LimbArc(radius + level, line.AntennaHeight - level) * radius / (radius + level);
        var dem = heights.Count - 1;
        var start = line.Arc;
        if (wavenumber is not { } k)
        {
            // For a skyline or a shadow, the limb and the ground under it are enough.
            foreach (var arc in (double[])[limb, Math.Max(limb, start) + PastLimb * radius])
            {
                if (arc > start)
                    line.Add(arc, line.Vertical(arc), level, dem);
            }
            return;
        }

        // Unknown hills are no mirror, so past rugged ground the body only blocks. Past level ground or the sea it reflects too.
        // The drop from a DEM's edge to the body is no real slope, and is left as a gap.
        var isJoined = line.Height - level < 1;
        if (!isJoined || !EndsLevel(line))
            dem = heights.Count;
        var chord = Skyline.CreepingChord(radius, k);
        var creep = Math.Max(PastLimb, Skyline.CreepingReach(radius, k));
        for (var arc = start; arc < Math.Max(limb, start) + creep * radius; isJoined = true)
        {
            arc += isJoined ? Math.Min(chord, ChordShare * arc + 1) : line.Height - level;
            line.Add(arc, line.Vertical(arc), level, isJoined ? dem : -1);
        }
    }

    private bool EndsLevel(Line line) =>
        heights.IsSmooth
        || Math.Abs(line.Height) < LevelWithin
        || Math.Abs(line.Height - heights.At(line.Vertical(line.Arc / 2)).Height) < LevelWithin;

    /// <summary>The points so far along one great circle, and what is known of the last.</summary>
    private sealed class Line
    {
        /// <summary>Every epoch follows a line, and new lists for each would be much of a run's garbage.</summary>
        private static readonly ThreadLocal<(List<GroundPoint> Points, List<double> Arcs)> Lists = new(() => ([], []));

        private readonly SceneFrame frame;
        private readonly PathPlane plane;
        private readonly Vec3 up;
        private readonly Vec3 ahead;
        private readonly List<double> arcs;

        public Line(SceneFrame frame, PathPlane plane, Vec3 edge)
        {
            this.frame = frame;
            this.plane = plane;
            (Points, arcs) = Lists.Value;
            Points.Clear();
            arcs.Clear();
            up = frame.BodyDirection(plane.Up);
            ahead = frame.BodyDirection(plane.Ahead);
            AntennaHeight = frame.Height(Origin);
            Arc = frame.Along(Origin, Origin + edge);
            Height = frame.Height(Origin + edge);
        }

        public List<GroundPoint> Points { get; }

        public Vec3 Origin => plane.Origin;

        public double AntennaHeight { get; }

        /// <summary>The last point's distance along the reference surface.</summary>
        public double Arc { get; private set; }

        /// <summary>The last point's height.</summary>
        public double Height { get; private set; }

        /// <summary>The greatest elevation so far, in radians.</summary>
        public double Skyline => Math.Atan(Steepest);

        public double PlausibleInVoids { get; set; } = double.NegativeInfinity;

        /// <summary>The tangent of <see cref="Skyline"/>.</summary>
        public double Steepest { get; private set; } = double.NegativeInfinity;

        /// <summary>The tangent of the last point's elevation; infinite before the first.</summary>
        public double LastSlope { get; private set; } = double.PositiveInfinity;

        public Vec3 Vertical(double arc) => Geodesy.Turn(up, ahead, arc / frame.Map.Shape.Radius);

        public void Add(double arc, Vec3 vertical, double height, int dem)
        {
            var offset = frame.Position(vertical, height) - Origin;
            Points.Add(new GroundPoint(offset, dem));
            arcs.Add(arc);
            LastSlope = SlopeOf(offset);
            Steepest = Math.Max(Steepest, LastSlope);
            Arc = arc;
            Height = height;
        }

        /// <summary>A crest lies between two steps. This adds the top of each that could be the skyline.</summary>
        public void FindCrests(GroundHeights heights, double meshSlope)
        {
            Vec3 OffsetAt(double arc) => frame.Position(Vertical(arc), heights.At(Vertical(arc)).Height) - Origin;
            for (var i = Points.Count - 2; i > 0; i--)
            {
                var here = SlopeOf(Points[i].Offset);
                var before = SlopeOf(Points[i - 1].Offset);
                var after = SlopeOf(Points[i + 1].Offset);
                // The top stands over the highest sample by no more than the ground falls in a step.
                var mayLead = 2 * here - Math.Min(before, after) >= Math.Max(meshSlope, Steepest);
                if (!mayLead || here < before || here < after || Points[i].Dem < 0 || Points[i + 1].Dem < 0)
                    continue;

                var precision = CrestPrecision * (arcs[i + 1] - arcs[i - 1]);
                var top = Search.Summit(arc => SlopeOf(OffsetAt(arc)), arcs[i - 1], arcs[i + 1], precision);
                if (!(top.Value > here) || Math.Abs(top.At - arcs[i]) < precision)
                    continue;
                var place = top.At < arcs[i] ? i : i + 1;
                Points.Insert(place, Points[place] with { Offset = OffsetAt(top.At) });
                arcs.Insert(place, top.At);
                Steepest = Math.Max(Steepest, top.Value);
            }
        }

        private double SlopeOf(Vec3 offset) => offset.Dot(plane.Up) / offset.Dot(plane.Ahead);
    }
}
