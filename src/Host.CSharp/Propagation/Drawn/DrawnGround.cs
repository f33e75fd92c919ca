using Multipath.Simulation.Propagation.Facets;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation.Drawn;

/// <summary>A scene's ground with the craters that its DEM misses: any number of drawn profiles, and the roughness that is left.</summary>
internal sealed class DrawnGround
{
    private readonly Scene scene;
    private readonly PixelGrid pixels;
    private readonly double hiddenRms;
    private readonly Lazy<RoughGround> undrawn;
    private readonly Lazy<FacetKernels> kernels;
    private readonly Lazy<WaveGround[]> kinds;

    public DrawnGround(Scene scene)
    {
        this.scene = scene;
        var land = scene.Land;
        pixels = PixelsOf(land);
        hiddenRms = scene.Grounds.Roughness.ElementAtOrDefault(land.LayerDems[^1])?.RmsHeight ?? 0;
        undrawn = new(() =>
        {
            var (rms, length) = DrawnProfiles.Undrawn(pixels.Spacing);
            return scene.Grounds.WithRelief(Math.Min(rms, hiddenRms), length);
        });
        kernels = new(() => new FacetKernels(undrawn.Value, Choices.Obliquity(scene.Scenario)));
        kinds = new(() =>
            [.. scene.Grounds.ForWaves, new WaveGround(undrawn.Value.Surface.Material, undrawn.Value.CoherentFactor)]
        );
    }

    private double Radius => DrawnProfiles.Radius(scene.Height);

    /// <summary>The ground round some antennas whose craters are drawn.</summary>
    public DrawnArea AreaRound(params Vec3[] antennas) => new(antennas, Radius, kernels.Value);

    /// <summary>A profile as the wave solver takes it, and how far the ground under its far end has risen.</summary>
    /// <param name="profile">The DEM's own.</param>
    /// <param name="plane">Where it lies.</param>
    /// <param name="craters">The seed of the craters on it; null for none.</param>
    /// <param name="farEnd">The level distance of the other end, if that is on the ground.</param>
    public (WaveProfile Ground, double FarLift) Lay(
        GroundProfile profile,
        PathPlane plane,
        Seed? craters,
        double farEnd = double.PositiveInfinity
    )
    {
        if (craters is not { } seed)
            return (new WaveProfile(profile.X, profile.Z, profile.Dems, scene.Grounds.ForWaves), 0);
        var drawn = DrawnProfiles.Lay(
            new CraterField(seed, pixels, hiddenRms),
            plane,
            scene.Scenario.Radio.Wavelength,
            Radius,
            farEnd,
            kinds.Value.Length - 1,
            profile.X,
            profile.Z,
            profile.Dems
        );
        return (new WaveProfile(drawn.X, drawn.Z, drawn.Kinds, kinds.Value), drawn.FarLift);
    }

    /// <summary>The finest grid's pixels round the scene's origin, which every piece of a long track shares.</summary>
    private static PixelGrid PixelsOf(Landscape land)
    {
        var lattice = land.Layers[^1].Lattice;
        var (column, row) = lattice.Pixel(land.Frame.Locate(Vec3.Zero));
        Vec3 Centre(int across, int down) =>
            land.Frame.Position(lattice.Point(Math.Round(column) + across, Math.Round(row) + down), 0);
        var corner = Centre(0, 0);
        var step = Centre(0, 1) - corner;
        // Near the pole of a grid of latitudes, pixels are slivers that tell no more than square ones would.
        return new PixelGrid(corner, Vec3.UnitZ.Cross(step), step);
    }
}
