namespace Multipath.Simulation.Propagation.Waves;

/// <summary>A way to get what the profile toward a receiver off the ground gives. No epoch depends on which others are asked for.</summary>
internal interface ISkyMarches
{
    MarchReading Toward(SkyRay ray);
}

/// <summary>The wave method for a receiver off the ground. One march serves every elevation at its azimuth.</summary>
internal sealed class SkyWaveField(Scene scene) : MarchedField(scene)
{
    /// <summary>
    /// The limb is under 7° down from the highest mountain, and even at 1 MHz a wave that creeps round the Moon loses 8 dB
    /// a degree, so none is left at this elevation.
    /// </summary>
    private const double FarSideDeg = -25;

    private static readonly Doubt MirrorOutside = new(
        "mirror-outside",
        "the mast is so high that its mirror point lies outside the mesh, so a strong reflection may be missing. Raise terrain.extent_m."
    );

    private readonly ISkyMarches marches =
        scene.Roves ? new RoverMarches(scene)
        : scene.Scenario.Receiver.Location is InSky ? new DirectionMarches(scene)
        : new AzimuthGrid(scene);

    /// <summary>Where the solver's band of directions ends, a knife edge would leave this much.</summary>
    protected override double FloorDb => -40;

    protected override bool IsBeyondReach(LinkView view) =>
        Scene.Land.Beyond is not null && view.Skyline.Elevation + view.Clearance < FarSideDeg;

    protected override double Need(LinkView view, WaveSetting setting) =>
        WaveBlend.Need(setting, Units.Radians(view.Clearance), Scene.Grounds.OfLayers.Max(ground => ground.SteepestCoherent));

    protected override MarchReading March(LinkView view, WaveSetting setting) => marches.Toward(new SkyRay(view, setting));

    /// <summary>The margin is of the time in view, so an error in shadow counts only if it could close or break the link.</summary>
    protected override bool ShadowMovesHeadline(double marginDb) => Math.Abs(marginDb) < DeepDoubtDb;

    protected override IEnumerable<Doubt> OwnDoubts(LinkView view) =>
        WaveBlend.MirrorsPastMesh(
            Scene.HeightOf(view.Link.Transmitter),
            view.Clearance,
            Scene.Scenario.Terrain.Extent,
            Scene.Grounds.Finest.SteepestCoherent
        )
            ? [MirrorOutside]
            : [];
}
