using System.Numerics;

namespace Multipath.Simulation.Propagation.Waves;

/// <summary>What the march gives for one link, and how far that can be relied on.</summary>
internal readonly record struct MarchReading(ProfileField Field, WaveStanding Standing)
{
    /// <summary>The standing of a field that is read between several marches.</summary>
    public static WaveStanding Together(IEnumerable<WaveStanding> standings) =>
        standings.Contains(WaveStanding.Doubtful) ? WaveStanding.Doubtful
        : standings.Contains(WaveStanding.Sound) ? WaveStanding.Sound
        : WaveStanding.NoSignal;
}

/// <summary>The steady field by the wave equation along the profile, with the facets for the ground to either side.</summary>
internal abstract class MarchedField(Scene scene) : ISteadyField
{
    /// <summary>Behind rough, rounded hills, the levels of accuracy differ by about 10 dB under this level.</summary>
    public const double DeepDb = -35;
    public const double DeepDoubtDb = 10;

    private static readonly Doubt TooSteep = new(
        "wave-limit",
        "the path bends too steeply, or the receiver is too near, for the wave solver, so the steady field may be wrong. Try model.accuracy = \"fine\", or for a receiver among the hills, kind = \"surface\"."
    );

    private static readonly Doubt NoSignal = new(
        "no-signal",
        "the steady field is 80 dB below free space, or too far behind the skyline for the wave solver to follow, and is given as no signal. Something may be left there; model.accuracy = \"fine\" follows it farther."
    );

    private static readonly Doubt DeepShadow = new(
        "deep-shadow",
        "the field is over 35 dB below free space behind rough ground, where it is uncertain by about 10 dB. Keep that much more margin there."
    );

    public bool HoldsBehindSkyline => true;

    /// <summary>The most that can be left where the solver gives no signal, in decibels over free space.</summary>
    protected abstract double FloorDb { get; }

    protected Scene Scene => scene;

    protected double Wavelength => scene.Scenario.Radio.Wavelength;

    public SteadyField At(LinkView view)
    {
        var link = view.Link;
        var nu = view.EdgeParameter();
        var status = DirectRay.Status(view.Clearance, nu > KnifeEdge.Clear);
        if (IsBeyondReach(view))
            return new SteadyField(0, Rays.Empty, status) { Standing = WaveStanding.NoSignal };
        var setting = view.Setting(nu);
        var need = Need(view, setting);
        if (need == 0)
            return new SteadyField(KnifeEdge.Field(nu), view.Echo.Coherent, status);

        var (profile, standing) = March(view, setting);
        var strength = LinkGains.Of(link).Strength;
        // A march that gives nothing along a clear path has failed, so the facets answer alone, and the epoch says so.
        if (standing != WaveStanding.Sound && profile.Marched == Complex.Zero && WaveBlend.contradicts(strength, profile))
            return new SteadyField(KnifeEdge.Field(nu), view.Echo.Coherent, status) { Standing = WaveStanding.Doubtful };
        var blend = WaveBlend.Combine(setting, need, link.FreeSpace, strength, profile);
        var factor = link.FreeSpace == Complex.Zero ? KnifeEdge.Field(nu) : blend.Direct / link.FreeSpace;
        var tilt = CrossSlope.Correction(link, Scene.Grounds.Finest, setting, profile.Marched);
        var coherent = WaveBlend.Coherent(setting, blend, view.Echo.Coherent) + need * tilt;
        return new SteadyField(factor, coherent == Complex.Zero ? Rays.Empty : view.Echo.Coherent, status)
        {
            Total = new CoherentTotal(coherent, blend.MarchedRate, blend.RateShare),
            Standing = standing,
        };
    }

    public IEnumerable<Doubt> Doubts(LinkView view, SteadyField field, Channel channel) =>
        field.Standing switch
        {
            WaveStanding.Doubtful => [TooSteep],
            WaveStanding.NoSignal => [NoSignal with { IsNote = !SilenceMovesHeadline(view) }],
            _ when IsDeepBehindRoughGround(view, field) =>
            [
                DeepShadow with
                {
                    IsNote = !ShadowMovesHeadline(MarginDb(view, Math.Sqrt(channel.TotalPower))),
                },
            ],
            _ => OwnDoubts(view),
        };

    /// <summary>Whether the receiver is so far round the body that no march could find a signal.</summary>
    protected virtual bool IsBeyondReach(LinkView view) => false;

    /// <summary>The weight of the march's correction; zero where no march is needed.</summary>
    protected abstract double Need(LinkView view, WaveSetting setting);

    protected abstract MarchReading March(LinkView view, WaveSetting setting);

    /// <summary>Whether an error in a deep shadow could move the headline results, from the link margin there.</summary>
    protected abstract bool ShadowMovesHeadline(double marginDb);

    /// <summary>What is doubtful about a sound field, for this kind of link.</summary>
    protected virtual IEnumerable<Doubt> OwnDoubts(LinkView view) => [];

    /// <summary>It does if the epoch counts as time in view, or if what may be left under the floor could close the link.</summary>
    private bool SilenceMovesHeadline(LinkView view) =>
        view.Clearance >= 0 || MarginDb(view, LinkGains.Of(view.Link).Strength) + FloorDb > 0;

    private bool IsDeepBehindRoughGround(LinkView view, SteadyField field) =>
        view.Clearance < 0 && 2 * Units.Decibels(field.DirectFactor.Magnitude) < DeepDb && Scene.Grounds.Finest.Surface.Ks > 0;

    /// <summary>The link margin of a steady amplitude; NaN with no required level.</summary>
    private double MarginDb(LinkView view, double amplitude)
    {
        var radio = Scene.Scenario.Radio;
        return Units.Decibels(radio.Margin(radio.Power * view.Link.PathGain * amplitude * amplitude));
    }
}
