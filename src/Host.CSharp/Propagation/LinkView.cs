using Multipath.Simulation.Propagation.Facets;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation;

/// <summary>A link over its terrain at one instant: what every method starts from. It belongs to one thread.</summary>
internal sealed class LinkView
{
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
    private (Echo Echo, Doubt[] Doubts)? reflected;

    public LinkView(Scene scene, Link link, Detail detail)
    {
        this.detail = detail;
        Scene = scene;
        Link = link;
        outlook = scene.Kind.Look(scene, link);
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
    public Echo Echo => (reflected ??= Scene.Kind.Reflect(this, detail, FarRidge)).Echo;

    private Screen FarRidge =>
        outlook.Crest is { } crest
            ? Screen.Across(
                PathPlane.Toward(Link.Transmitter.Position, Link.Transmitter.Antenna.Up, Link.Direction),
                crest,
                Link.Receiver.Position
            )
            : default;

    /// <summary>ν of the knife edge.</summary>
    public double EdgeParameter() => Scene.Kind.EdgeParameter(this);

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
        return Scene
            .Kind.Standing(Link)
            .Select(ends => Under(ends.Own, ends.Other))
            .MinBy(setting => (setting.FarField, setting.Height, setting.Grazing));
    }

    /// <summary>What is doubtful about the vehicles, the skyline and the ground, whatever the method.</summary>
    public IEnumerable<Doubt> Doubts()
    {
        bool AtEitherEnd(Func<Antenna, Vec3, bool> holds) =>
            Clearance >= 0 && (holds(Link.Transmitter.Antenna, Link.Direction) || holds(Link.Receiver.Antenna, -Link.Direction));
        if (AtEitherEnd(Mountings.Blocks))
            yield return BodyBlocks;
        if (AtEitherEnd(Mountings.IsOutOfReach))
            yield return PointingLimit;
        foreach (var doubt in Scene.Kind.Doubts(this, outlook).Concat(reflected?.Doubts ?? []))
            yield return doubt;
    }
}
