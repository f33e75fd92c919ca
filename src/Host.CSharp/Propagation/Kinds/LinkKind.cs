using Multipath.Simulation.Propagation.Facets;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation;

/// <summary>What differs between links with two, one or no ends on the ground.</summary>
internal abstract class LinkKind
{
    private static readonly LinkKind Surface = new SurfaceLink();
    private static readonly LinkKind Sky = new SkyLink();
    private static readonly LinkKind Aloft = new AloftLink();

    /// <summary>Whether one end rises and sets for the other, so that the link is judged only while it is in view.</summary>
    public abstract bool HasPasses { get; }

    /// <summary>Whether its ground is one mesh round the ends that stand on it.</summary>
    public abstract bool HasMesh { get; }

    /// <summary>The channel is reciprocal, so it does not matter which end is on the ground.</summary>
    public static LinkKind Of(Scenario scenario) =>
        (scenario.Transmitter.Location is OnGround, scenario.Receiver.Location is OnGround) switch
        {
            (true, true) => Surface,
            (false, false) => Aloft,
            _ => Sky,
        };

    /// <summary>The ends that stand on the ground, each with the end that it faces.</summary>
    public abstract (Terminal Own, Terminal Other)[] Standing(Link link);

    /// <summary>The method for the steady field that a scene's scenario asks for.</summary>
    public abstract ISteadyField Steady(Scene scene);

    /// <summary>What stands in the way from the transmitter toward the receiver.</summary>
    public abstract Outlook Look(Scene scene, Link link);

    /// <summary>ν of the knife edge.</summary>
    public virtual double EdgeParameter(LinkView view) =>
        DirectRay.EdgeParameter(
            view.Scene.Scenario.Radio.Wavelength,
            view.Link.Range,
            view.Skyline,
            view.Clearance,
            otherEndOnGround: false
        );

    /// <summary>The reflected rays, and what is doubtful about them.</summary>
    public virtual (Echo Echo, Doubt[] Doubts) Reflect(LinkView view, Detail detail, Screen farRidge) =>
        (view.Scene.ReflectorFor(view.Link).Reflect(view.Link, detail, farRidge), []);

    /// <summary>What is doubtful about the skyline.</summary>
    public virtual IEnumerable<Doubt> Doubts(LinkView view, Outlook outlook) => [];

    /// <summary>The methods that any meshed ground can have, by rays alone.</summary>
    protected static ISteadyField ByRays(Scenario scenario, Doubt? whereObstructed = null) =>
        Choices.Diffraction(scenario) == Diffraction.KnifeEdge
            ? new KnifeEdgeField(scenario, whereObstructed)
            : new ShadowField(scenario);
}
