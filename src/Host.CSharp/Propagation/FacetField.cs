namespace Multipath.Simulation.Propagation;

/// <summary>The methods that light the ground by rays, bounce once, and treat the direct ray apart.</summary>
internal abstract class FacetField(Scenario scenario) : ISteadyField
{
    /// <summary>An error in the coherent sum, as a fraction of the free-space amplitude, that is past the sum's own.</summary>
    private const double NoticeableError = 0.03;

    private static readonly Doubt TerrainEdge = new(
        "terrain-edge",
        "the skyline is the edge of the terrain itself, so the real skyline may be higher and the diffraction differ. Raise terrain.extent_m, with a wider DEM if need be."
    );

    private static readonly Doubt ShallowReflection = new(
        "shallow-reflection",
        $"a strong reflection is under a wavelength longer than the direct ray, where the coherent sum may be off by over {NoticeableError}. Compare with model.obliquity = \"facet\"."
    );

    public virtual bool HoldsBehindSkyline => false;

    protected Scenario Scenario { get; } = scenario;

    public abstract SteadyField At(LinkView view);

    public virtual IEnumerable<Doubt> Doubts(LinkView view, SteadyField field, Channel channel)
    {
        if (view.Skyline.IsEdge && !Scenario.IsSurfaceLink)
            yield return TerrainEdge;
        if (Choices.Obliquity(Scenario) == Obliquity.Specular && channel.FreeSpacePower > 0)
        {
            var amplitude = (channel.Coherent / channel.FreeSpace).Magnitude;
            if (Facet.SpecularError(Scenario.Radio.Frequency, amplitude, channel.Reflected().MeanDelay) > NoticeableError)
                yield return ShallowReflection;
        }
    }
}
