using Multipath.Simulation.Propagation.Waves;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation;

/// <summary>Both ends are on the ground, and the path between them lies within the mesh.</summary>
internal sealed class SurfaceLink : LinkKind
{
    private static readonly Doubt RoundedGround = new(
        "knife-edge",
        "the ground obstructs the path, and one knife edge stands for it. Rounded ground can lose 20 dB more; use model.diffraction = \"wave\", or compare with \"delta-bullington\"."
    );

    public override bool HasPasses => false;

    public override bool HasMesh => true;

    public override (Terminal Own, Terminal Other)[] Standing(Link link) =>
        [(link.Transmitter, link.Receiver), (link.Receiver, link.Transmitter)];

    public override ISteadyField Steady(Scene scene) =>
        Choices.Diffraction(scene.Scenario) switch
        {
            Diffraction.Wave => new SurfaceWaveField(scene),
            Diffraction.DeltaBullington => new DeltaBullingtonField(scene.Scenario, scene.Grounds.Finest.Surface.Material),
            _ => ByRays(scene.Scenario, RoundedGround),
        };

    public override Outlook Look(Scene scene, Link link) =>
        new(SkylineOf(scene.Land, link.Transmitter, link.Direction, link.Range));

    /// <summary>Each end has its own skyline, and the worse edge keeps the link reciprocal.</summary>
    public override double EdgeParameter(LinkView view)
    {
        var link = view.Link;
        double Nu(SkylinePoint skyline, double clearance) =>
            DirectRay.EdgeParameter(view.Scene.Scenario.Radio.Wavelength, link.Range, skyline, clearance, otherEndOnGround: true);
        var theirs = SkylineOf(view.Land, link.Receiver, -link.Direction, link.Range);
        return Math.Max(
            Nu(view.Skyline, view.Clearance),
            Nu(theirs, Skyline.Clearance(theirs, link.Receiver.Antenna.Up, -link.Direction))
        );
    }

    private static SkylinePoint SkylineOf(Landscape land, Terminal end, Vec3 toward, double range) =>
        land.Skyline(end.Position, end.Antenna.Up, toward, Skyline.Reach(end.Antenna.Up, toward, range));
}
