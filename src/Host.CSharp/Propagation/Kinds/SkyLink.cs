using Multipath.Simulation.Propagation.Waves;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation;

/// <summary>One end is on the ground, and is solved as the transmitter. The other is past its skyline.</summary>
internal sealed class SkyLink : LinkKind
{
    private static readonly Doubt TerrainEdge = new(
        "terrain-edge",
        "the skyline is the edge of the terrain itself, so the real skyline may be higher and the diffraction differ. Set terrain.beyond = \"body\", and list a wider DEM."
    );

    private static readonly Doubt FarHole = new(
        "far-holes",
        "the path crosses a hole in the DEMs past the mesh, where a hill could hide the receiver. List a DEM that fills it at the end of terrain.dem."
    );

    public override bool HasPasses => true;

    public override bool HasMesh => true;

    public override (Terminal Own, Terminal Other)[] Standing(Link link) => [(link.Transmitter, link.Receiver)];

    public override ISteadyField Steady(Scene scene) =>
        Choices.Diffraction(scene.Scenario) == Diffraction.Wave ? new SkyWaveField(scene) : ByRays(scene.Scenario);

    public override Outlook Look(Scene scene, Link link)
    {
        var up = link.Transmitter.Antenna.Up;
        var limit = Skyline.Reach(up, link.Direction, link.Range);
        // A receiver straight under the ground is at no level distance, so the nearest triangle's edge must always count.
        if (link.Direction.Dot(up) < 0)
            limit = Math.Max(limit, 2 * scene.Land.Layers[0].Lattice.Spacing);
        return scene.Land.Look(link.Transmitter.Position, up, link.Direction, limit);
    }

    public override IEnumerable<Doubt> Doubts(LinkView view, Outlook outlook)
    {
        if (view.Skyline.IsEdge)
            yield return TerrainEdge;
        var elevation = view.Skyline.Elevation + view.Clearance;
        if (elevation < outlook.PlausibleVoidDeg && elevation >= outlook.KnownDeg)
            yield return FarHole;
        if (elevation < outlook.PlausibleDeg && elevation >= outlook.KnownDeg)
            yield return new Doubt(
                "assumed-body",
                $"the receiver is so low that ground past the last DEM, which is taken as a smooth body, decides whether it is in view. Add {WiderDem(view.Land)} to the end of terrain.dem; it needs no extent."
            );
    }

    private static string WiderDem(Landscape land)
    {
        // LOLA's widest polar grids reach 75°, and a site needs some 300 km of them all round.
        const double PolarGrid = 85;
        var latitude = land.Frame.Centre.Latitude;
        var body = land.Heights.Source.Body;
        var example =
            body == Body.Earth ? "the Copernicus DEM"
            : body == Body.Mars ? "MOLA's MEGDR"
            : Math.Abs(latitude) < PolarGrid ? "LOLA's LDEM_64"
            : latitude < 0 ? "LOLA's LDEM_75S_240M"
            : "LOLA's LDEM_75N_240M";
        return $"a wider DEM, such as {example},";
    }
}
