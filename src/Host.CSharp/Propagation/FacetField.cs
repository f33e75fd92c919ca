namespace Multipath.Simulation.Propagation;

/// <summary>The methods that light the ground by rays, bounce once, and treat the direct ray apart.</summary>
internal abstract class FacetField(Scenario scenario) : ISteadyField
{
    /// <summary>An error in the coherent sum, as a fraction of the free-space amplitude, that is past the sum's own.</summary>
    private const double NoticeableError = 0.03;

    private static readonly Doubt LowAntenna = new(
        "low-antenna",
        "the antenna is so few wavelengths from its mirror point that the facets' coherent sum can be decibels off. Use model.diffraction = \"wave\"."
    );

    private static readonly Doubt ShallowReflection = new(
        "shallow-reflection",
        $"a strong reflection is under a wavelength longer than the direct ray, where the coherent sum may be off by over {NoticeableError}. Use model.diffraction = \"wave\", or compare with model.obliquity = \"facet\"."
    );

    public virtual bool HoldsBehindSkyline => false;

    protected Scenario Scenario { get; } = scenario;

    public abstract SteadyField At(LinkView view);

    public virtual IEnumerable<Doubt> Doubts(LinkView view, SteadyField field, Channel channel)
    {
        if (view.Clearance >= 0 && view.Setting(0).FarField < 0.5)
            yield return LowAntenna;
        if (Choices.Obliquity(Scenario) == Obliquity.Specular && channel.FreeSpacePower > 0)
        {
            var amplitude = (channel.Coherent / channel.FreeSpace).Magnitude;
            if (Facet.SpecularError(Scenario.Radio.Frequency, amplitude, channel.Reflected().MeanDelay) > NoticeableError)
                yield return ShallowReflection;
        }
    }
}
