using System.Numerics;

namespace Multipath.Simulation.Propagation.Waves;

/// <summary>The steady field by the wave equation along the profile, with the facets for the ground to either side.</summary>
internal abstract class MarchedField(Scene scene) : ISteadyField
{
    private static readonly Doubt TooSteep = new(
        "wave-limit",
        "the path bends more steeply than the wave solver can follow at this accuracy, so the steady field may be too weak. Try model.accuracy = \"fine\"."
    );

    private static readonly Doubt NoSignal = new(
        "no-signal",
        "the steady field is under the wave solver's floor, 80 dB below free space, and is given as no signal.",
        IsNote: true
    );

    public bool HoldsBehindSkyline => true;

    protected Scene Scene => scene;

    protected double Wavelength => scene.Scenario.Radio.Wavelength;

    protected Accuracy Accuracy => scene.Scenario.Method.Accuracy;

    protected double LongestDetour => Accuracy.Detour / Units.Wavenumber(scene.Scenario.Radio.Frequency);

    public SteadyField At(LinkView view)
    {
        var link = view.Link;
        var nu = view.EdgeParameter();
        var status = DirectRay.Status(view.Clearance, nu > KnifeEdge.Clear);
        var setting = view.Setting(nu);
        var need = Need(view, setting);
        if (need == 0)
            return new SteadyField(KnifeEdge.Field(nu), view.Echo.Coherent, status);

        var (profile, standing) = March(view, setting);
        var blend = WaveBlend.Combine(setting, need, link.FreeSpace, LinkGains.Of(link).Strength, profile);
        var factor = link.FreeSpace == Complex.Zero ? KnifeEdge.Field(nu) : blend.Direct / link.FreeSpace;
        return new SteadyField(factor, view.Echo.Coherent, status)
        {
            Total = new CoherentTotal(WaveBlend.Coherent(setting, blend, view.Echo.Coherent), blend.MarchedRate, blend.RateShare),
            Standing = standing,
        };
    }

    public IEnumerable<Doubt> Doubts(LinkView view, SteadyField field, Channel channel) =>
        field.Standing switch
        {
            WaveStanding.Doubtful => [TooSteep],
            WaveStanding.NoSignal => [NoSignal],
            _ => [],
        };

    /// <summary>The weight of the march's correction; zero where no march is needed.</summary>
    protected abstract double Need(LinkView view, WaveSetting setting);

    protected abstract (ProfileField Field, WaveStanding Standing) March(LinkView view, WaveSetting setting);
}
