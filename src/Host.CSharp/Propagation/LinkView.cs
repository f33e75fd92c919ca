using Multipath.Simulation.Propagation.Facets;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation;

/// <summary>A link over its terrain at one instant: what every method starts from. It belongs to one thread.</summary>
internal sealed class LinkView
{
    private readonly Scene scene;
    private readonly Detail detail;
    private Echo? echo;

    public LinkView(Scene scene, Link link, Detail detail)
    {
        this.scene = scene;
        this.detail = detail;
        Link = link;
        Skyline = SkylineFrom(link.Transmitter, link.Direction);
        Clearance = Physics.Skyline.Clearance(Skyline, link.Transmitter.Antenna.Up, link.Direction);
    }

    public Landscape Land => scene.Land;

    public Link Link { get; }

    /// <summary>The transmitter's skyline toward the receiver.</summary>
    public SkylinePoint Skyline { get; }

    /// <summary>The receiver's angle above it, in degrees.</summary>
    public double Clearance { get; }

    /// <summary>The facets' sums. The coherent and the diffuse share their shadow rays, so both are taken when either is asked for.</summary>
    public Echo Echo => echo ??= scene.ReflectorFor(Link).Reflect(Link, detail);

    /// <summary>ν of the knife edge. Each end of a surface link has its own skyline, and the worse edge keeps the link reciprocal.</summary>
    public double EdgeParameter()
    {
        var wavelength = scene.Scenario.Radio.Wavelength;
        var onGround = scene.Scenario.IsSurfaceLink;
        var nu = DirectRay.EdgeParameter(wavelength, Link.Range, Skyline, Clearance, onGround);
        if (!onGround)
            return nu;
        var skyline = SkylineFrom(Link.Receiver, -Link.Direction);
        var clearance = Physics.Skyline.Clearance(skyline, Link.Receiver.Antenna.Up, -Link.Direction);
        return Math.Max(nu, DirectRay.EdgeParameter(wavelength, Link.Range, skyline, clearance, onGround));
    }

    private SkylinePoint SkylineFrom(Terminal end, Vec3 toward) =>
        Land.Skyline(end.Position, end.Antenna.Up, toward, Physics.Skyline.Reach(end.Antenna.Up, toward, Link.Range));
}
