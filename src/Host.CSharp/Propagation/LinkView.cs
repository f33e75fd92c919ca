using Multipath.Simulation.Propagation.Facets;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation;

/// <summary>A link over its terrain at one instant: what every method starts from. It belongs to one thread.</summary>
internal sealed class LinkView
{
    private static readonly Doubt TerrainEdge = new(
        "terrain-edge",
        "the skyline is the edge of the terrain itself, so the real skyline may be higher and the diffraction differ. Set terrain.beyond = \"body\", and list a wider DEM."
    );

    private static readonly Doubt FarHole = new(
        "far-holes",
        "the path crosses a hole in the DEMs past the mesh, where a hill could hide the receiver. List a DEM that fills it at the end of terrain.dem."
    );

    private static readonly Doubt BodyBlocks = new(
        "body-blocks",
        "a vehicle's own body is in the way of the direct ray. That loss is in the antenna's gain, so read the link margin and not the fade margin. Turn the vehicle, or move its antenna."
    );

    private static readonly Doubt PointingLimit = new(
        "pointing-limit",
        "the other end is past the limits of a steered antenna, which points as near as it can. That loss is in the antenna's gain, so read the link margin and not the fade margin."
    );

    private readonly Detail detail;
    private readonly Outlook outlook;
    private Echo? echo;

    public LinkView(Scene scene, Link link, Detail detail)
    {
        this.detail = detail;
        Scene = scene;
        Link = link;
        outlook = Look(link.Transmitter, link.Direction);
        Clearance = Physics.Skyline.Clearance(Skyline, link.Transmitter.Antenna.Up, link.Direction);
    }

    public Scene Scene { get; }

    public Landscape Land => Scene.Land;

    public Link Link { get; }

    /// <summary>The transmitter's skyline toward the receiver.</summary>
    public SkylinePoint Skyline => outlook.Skyline;

    /// <summary>The receiver's angle above it, in degrees.</summary>
    public double Clearance { get; }

    /// <summary>The facets' sums. The coherent and the diffuse share their shadow rays, so both are taken when either is asked for.</summary>
    public Echo Echo => echo ??= Scene.ReflectorFor(Link).Reflect(Link, detail, FarRidge);

    private Screen FarRidge =>
        outlook.Crest is { } crest
            ? Screen.Across(
                PathPlane.Toward(Link.Transmitter.Position, Link.Transmitter.Antenna.Up, Link.Direction),
                crest,
                Link.Receiver.Position
            )
            : default;

    private bool IsSurfaceLink => Scene.Scenario.IsSurfaceLink;

    /// <summary>ν of the knife edge. Each end of a surface link has its own skyline, and the worse edge keeps the link reciprocal.</summary>
    public double EdgeParameter()
    {
        var wavelength = Scene.Scenario.Radio.Wavelength;
        var nu = DirectRay.EdgeParameter(wavelength, Link.Range, Skyline, Clearance, IsSurfaceLink);
        if (!IsSurfaceLink)
            return nu;
        var skyline = Look(Link.Receiver, -Link.Direction).Skyline;
        var clearance = Physics.Skyline.Clearance(skyline, Link.Receiver.Antenna.Up, -Link.Direction);
        return Math.Max(nu, DirectRay.EdgeParameter(wavelength, Link.Range, skyline, clearance, IsSurfaceLink));
    }

    /// <summary>How the link stands to the ground under the end whose mirror point is nearer, with ν of its knife edge.</summary>
    public WaveSetting Setting(double nu)
    {
        WaveSetting Under(Terminal end, Terminal other)
        {
            var height = Scene.HeightOf(end);
            return WaveSetting.Over(
                Scene.Scenario.Radio.Wavelength,
                end,
                height,
                Land.NormalUnder(end.Position, end.Antenna.Up, height),
                other.Position,
                nu,
                Scene.Scenario.Terrain.Extent
            );
        }
        var own = Under(Link.Transmitter, Link.Receiver);
        return IsSurfaceLink
            ? new[] { own, Under(Link.Receiver, Link.Transmitter) }.MinBy(setting =>
                (setting.FarField, setting.Height, setting.Grazing)
            )
            : own;
    }

    /// <summary>What is doubtful about the vehicles and the skyline, whatever the method.</summary>
    public IEnumerable<Doubt> Doubts()
    {
        bool AtEitherEnd(Func<Antenna, Vec3, bool> holds) =>
            Clearance >= 0 && (holds(Link.Transmitter.Antenna, Link.Direction) || holds(Link.Receiver.Antenna, -Link.Direction));
        if (AtEitherEnd(Mountings.Blocks))
            yield return BodyBlocks;
        if (AtEitherEnd(Mountings.IsOutOfReach))
            yield return PointingLimit;
        if (IsSurfaceLink)
            yield break;
        if (Skyline.IsEdge)
            yield return TerrainEdge;
        var elevation = Skyline.Elevation + Clearance;
        if (elevation < outlook.PlausibleVoidDeg && elevation >= outlook.KnownDeg)
            yield return FarHole;
        if (elevation < outlook.PlausibleDeg && elevation >= outlook.KnownDeg)
            yield return new Doubt(
                "assumed-body",
                $"the receiver is so low that ground past the last DEM, which is taken as a smooth body, decides whether it is in view. Add {WiderDem()} to the end of terrain.dem; it needs no extent."
            );
    }

    private string WiderDem()
    {
        // LOLA's widest polar grids reach 75°, and a site needs some 300 km of them all round.
        const double PolarGrid = 85;
        var latitude = Land.Frame.Centre.Latitude;
        var body = Land.Heights.Source.Body;
        var example =
            body == Body.Earth ? "the Copernicus DEM"
            : body == Body.Mars ? "MOLA's MEGDR"
            : Math.Abs(latitude) < PolarGrid ? "LOLA's LDEM_64"
            : latitude < 0 ? "LOLA's LDEM_75S_240M"
            : "LOLA's LDEM_75N_240M";
        return $"a wider DEM, such as {example},";
    }

    /// <summary>The path between two ends on the ground lies within the mesh.</summary>
    private Outlook Look(Terminal end, Vec3 toward)
    {
        var limit = Physics.Skyline.Reach(end.Antenna.Up, toward, Link.Range);
        if (IsSurfaceLink)
            return new Outlook(Land.Skyline(end.Position, end.Antenna.Up, toward, limit));

        // A receiver straight under the ground is at no level distance, so the nearest triangle's edge must always count.
        if (toward.Dot(end.Antenna.Up) < 0)
            limit = Math.Max(limit, 2 * Land.Layers[0].Lattice.Spacing);
        return Land.Look(end.Position, end.Antenna.Up, toward, limit);
    }
}
