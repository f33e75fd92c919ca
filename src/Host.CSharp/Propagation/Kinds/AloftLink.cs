using Multipath.Simulation.Propagation.Aloft;
using Multipath.Simulation.Propagation.Facets;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation;

/// <summary>Neither end is on the ground. The scene is the whole body, in its own frame.</summary>
internal sealed class AloftLink : LinkKind
{
    /// <summary>Twice this share of the scattered power would add under half a decibel to it.</summary>
    private const double NoticeableShare = 0.1;

    /// <summary>The height in metres of the great massifs, which ground that no DEM gives may hold.</summary>
    private const double UnknownRelief = 5000;

    private static readonly Doubt GlintOffDem = new(
        "glint-off-dem",
        "over a tenth of the scattered power comes from ground that no DEM gives, which is taken as a rough sphere. Add a global DEM, such as LOLA's LDEM_64 for the Moon, to the end of terrain.dem."
    );

    private static readonly Doubt AssumedLimb = new(
        "assumed-body",
        "the path passes so low over ground that no DEM gives that a mountain there would decide whether the receiver is in view. Add a global DEM, such as LOLA's LDEM_64 for the Moon, to the end of terrain.dem."
    );

    private static readonly Doubt LowOverRelief = new(
        "low-over-relief",
        "the transmitter is so low that hills and craters too small for the terrain to show could hide the receiver, or mirror it far more strongly than rough ground does on average. List a finer DEM of the landing site first in terrain.dem."
    );

    public override bool HasPasses => true;

    public override bool HasMesh => false;

    public override (Terminal Own, Terminal Other)[] Standing(Link link) => [];

    public override ISteadyField Steady(Scene scene) =>
        new LimbField(diffracts: Choices.Diffraction(scene.Scenario) != Diffraction.None);

    public override Outlook Look(Scene scene, Link link) =>
        new(Limbs.Toward(scene.Glint!.Under(link), link.Transmitter.Position, link.Receiver.Position));

    public override (Echo Echo, Doubt[] Doubts) Reflect(LinkView view, Detail detail, Screen farRidge) =>
        (view.Scene.Glint!.Reflect(view.Link, out var assumed), assumed > NoticeableShare ? [GlintOffDem] : []);

    public override IEnumerable<Doubt> Doubts(LinkView view, Outlook outlook)
    {
        if (view.Clearance < 0)
            yield break;
        var globe = view.Scene.Glint!.Under(view.Link);
        if (Limbs.SkimsAssumedGround(globe, view.Link, UnknownRelief))
            yield return AssumedLimb;
        // A bare body with a roughness that is given hides nothing else.
        var hidesRelief = !globe.IsBare || view.Scene.Scenario.Surface.Type == SurfaceType.Lunar;
        if (hidesRelief && globe.IsAmongHiddenRelief(view.Link.Transmitter.Position))
            yield return LowOverRelief;
    }
}
