using System.Collections.Immutable;
using System.Numerics;
using Multipath.Simulation.Propagation;

namespace Multipath.Simulation.Runs;

/// <summary>
/// The channel at one instant, or in one direction. Powers are in watts at the receiver, other levels are ratios of
/// power, and delays and Doppler shifts are from the direct ray's. A value that does not exist is not finite.
/// </summary>
public sealed record Epoch
{
    /// <summary>The time in UTC; null if nothing moves.</summary>
    public DateTime? Time { get; internal set; }

    /// <summary>The transmitter's latitude.</summary>
    public double LatitudeDeg { get; internal set; } = double.NaN;

    /// <summary>The transmitter's longitude.</summary>
    public double LongitudeDeg { get; internal set; } = double.NaN;

    /// <summary>The receiver's azimuth, clockwise from north.</summary>
    public double AzimuthDeg { get; internal set; } = double.NaN;

    /// <summary>The receiver's elevation above the local horizontal.</summary>
    public double ElevationDeg { get; internal set; } = double.NaN;

    /// <summary>The skyline's elevation at that azimuth.</summary>
    public double HorizonDeg { get; internal set; } = double.NaN;

    /// <summary>The skyline's distance.</summary>
    public double HorizonRange { get; internal set; } = double.NaN;

    /// <summary>The receiver's angle above the skyline.</summary>
    public double ClearanceDeg { get; internal set; } = double.NaN;

    /// <summary>For a station, the elevation at which it sees the body's centre.</summary>
    public double StationElevationDeg { get; internal set; } = double.NaN;

    /// <summary>The name of the station in use; null if the receiver is not one.</summary>
    public string? Station { get; internal set; }

    /// <summary>The length of the direct ray.</summary>
    public double Range { get; internal set; } = double.NaN;

    /// <summary>The direct ray's own Doppler shift.</summary>
    public double DirectDoppler { get; internal set; } = double.NaN;

    /// <summary>Whether the direct ray is clear, diffracted or blocked.</summary>
    public PathStatus Status { get; internal set; }

    /// <summary>Whether the receiver is above the skyline, and the body above a station's least elevation.</summary>
    public bool InView { get; internal set; }

    /// <summary>Whether the power can be planned on: not behind a knife edge, nor under a station's least elevation.</summary>
    public bool PowerHolds { get; internal set; }

    /// <summary>The transmitting antenna's gain toward the receiver.</summary>
    public double TransmitGain { get; internal set; } = double.NaN;

    /// <summary>The receiving antenna's gain toward the transmitter.</summary>
    public double ReceiveGain { get; internal set; } = double.NaN;

    /// <summary>(λ/4πR)², the gain of free space between isotropic antennas.</summary>
    public double PathGain { get; internal set; } = double.NaN;

    /// <summary>The direct ray with the antennas' gains and polarisations, and no terrain.</summary>
    public double FreeSpacePower { get; internal set; }

    /// <summary>The direct ray's amplitude over the free-space ray's.</summary>
    public Complex DirectFactor { get; internal set; }

    /// <summary>The direct ray with terrain.</summary>
    public double DirectPower { get; internal set; }

    /// <summary>The sum of the coherent reflections.</summary>
    public double CoherentPower { get; internal set; }

    /// <summary>That sum's phase from the free-space ray, in radians.</summary>
    public double CoherentPhase { get; internal set; } = double.NaN;

    /// <summary>The non-coherent reflections.</summary>
    public double NonCoherentPower { get; internal set; }

    /// <summary>Ω, the mean power.</summary>
    public double TotalPower { get; internal set; }

    /// <summary>The power that is exceeded with the radio's availability; zero if it cannot be planned on.</summary>
    public double Level { get; internal set; } = double.NaN;

    /// <summary>The mean power over the noise density, after losses, in hertz.</summary>
    public double Cn0 { get; internal set; } = double.NaN;

    /// <summary><see cref="Level"/> after losses, over the required level. The link closes at one or more.</summary>
    public double LinkMargin { get; internal set; } = double.NaN;

    /// <summary>The greatest data rate that <see cref="Level"/> carries, in bits a second.</summary>
    public double MaxDataRate { get; internal set; } = double.NaN;

    /// <summary>Why there is no non-coherent power, if there is none.</summary>
    public DiffuseAbsence DiffuseAbsence { get; internal set; }

    /// <summary>β, direct over reflected power.</summary>
    public double Beta { get; internal set; } = double.NaN;

    /// <summary>γ, the coherent share of the reflected power.</summary>
    public double Gamma { get; internal set; } = double.NaN;

    /// <summary>K, steady over non-coherent power.</summary>
    public double RiceFactor { get; internal set; } = double.NaN;

    /// <summary>The delays and Doppler shifts of all the reflections.</summary>
    public Spreads Reflections { get; internal set; } = Spreads.Of(Moments.Zero);

    /// <summary>The same for the non-coherent part alone.</summary>
    public Spreads NonCoherent { get; internal set; } = Spreads.Of(Moments.Zero);

    /// <summary>The time over which the reflections stay half correlated.</summary>
    public double CoherenceTime { get; internal set; } = double.NaN;

    /// <summary>The bandwidth over which they do.</summary>
    public double CoherenceBandwidth { get; internal set; } = double.NaN;

    /// <summary>The time in which the strongest coherent reflection turns once against the direct ray.</summary>
    public double NullToNull { get; internal set; } = double.NaN;

    /// <summary>The free-space power over the power that is exceeded half the time.</summary>
    public double FadeMargin50 { get; internal set; } = double.NaN;

    /// <summary>The same for 90 % of the time.</summary>
    public double FadeMargin90 { get; internal set; } = double.NaN;

    /// <summary>The same for 99 % of the time.</summary>
    public double FadeMargin99 { get; internal set; } = double.NaN;

    /// <summary>The same for 99.9 % of the time.</summary>
    public double FadeMargin999 { get; internal set; } = double.NaN;

    /// <summary>The required power, or else the power at which a fade begins.</summary>
    public double FadeThreshold { get; internal set; } = double.NaN;

    /// <summary>How often a second the power falls through that threshold.</summary>
    public double LevelCrossingRate { get; internal set; } = double.NaN;

    /// <summary>The mean time under it.</summary>
    public double MeanFadeDuration { get; internal set; } = double.NaN;

    /// <summary>The chance of less than the required power.</summary>
    public double OutageProbability { get; internal set; } = double.NaN;

    /// <summary>Whether that chance is small enough or, with no required power, the receiver is in view.</summary>
    public bool Usable { get; internal set; }

    /// <summary>An estimate of how many of the DEM's triangles both ends see.</summary>
    public double VisibleFacets { get; internal set; } = double.NaN;

    /// <summary>The share of the non-coherent power from facets outside the scattering model's validity.</summary>
    public double OutsideValidityShare { get; internal set; } = double.NaN;

    /// <summary>The direct ray and then the reflections, if the radio has a bandwidth and they were not streamed.</summary>
    public ImmutableArray<Tap> Taps { get; internal set; } = [];

    /// <summary>The name of the receiver in use, if the scenario names its receivers.</summary>
    public string? Receiver { get; internal set; }

    /// <summary>That receiver's noise temperature in kelvin.</summary>
    public double NoiseTemperature { get; internal set; } = double.NaN;

    /// <summary>The rms delay spread of the whole channel, with the direct ray.</summary>
    public double ChannelDelaySpread { get; internal set; } = double.NaN;

    /// <summary>The bandwidth over which the whole channel stays half correlated.</summary>
    public double ChannelCoherenceBandwidth { get; internal set; } = double.NaN;

    /// <summary>The range of the mean power over the drawn grounds.</summary>
    public ValueRange TotalPowerRange { get; internal set; } = ValueRange.None;

    /// <summary>The size of the correlation between the diffuse fields of the first two branches.</summary>
    public double BranchCorrelation { get; internal set; } = double.NaN;

    /// <summary>The error of the ranging code's loop in metres, positive when late.</summary>
    public TrackingError RangeError { get; internal set; } = TrackingError.None;

    /// <summary>The error of the carrier's phase in radians, positive when it leads.</summary>
    public TrackingError PhaseError { get; internal set; } = TrackingError.None;

    /// <summary>The error of the Doppler shift.</summary>
    public TrackingError DopplerError { get; internal set; } = TrackingError.None;

    /// <summary>The same instant of the uplink; null if there is none.</summary>
    public Epoch? Uplink { get; internal set; }

    /// <summary>The number of the receiver or station in use.</summary>
    internal int Listener { get; set; }

    /// <summary>The radio that it was judged by; null for one that was stored.</summary>
    internal Radio? Radio { get; set; }

    /// <summary>Its noise temperature over the scenario's, by which its powers are divided to be compared with other epochs'.</summary>
    internal double Handicap { get; set; } = 1;

    /// <summary>The fades of several branches together; null if there is one.</summary>
    internal Fades? Combined { get; set; }

    /// <summary>The fades of the link, in watts.</summary>
    internal Fades Fades => Combined ?? Fades.Lone(RiceFactor, TotalPower);

    /// <summary>The link on each drawn ground; none if there is no range.</summary>
    internal DrawnEpoch[] Drawn { get; set; } = [];

    /// <summary>With several branches, the same instant with the first alone.</summary>
    internal Epoch? FirstBranch { get; set; }

    /// <summary>If several receivers were compared, the same instant under each rule.</summary>
    internal Choice? Choice { get; set; }

    /// <summary>The coherent sum's amplitude over the free-space ray's.</summary>
    public Complex CoherentFactor =>
        CoherentPower > 0 ? Complex.FromPolarCoordinates(Math.Sqrt(CoherentPower / FreeSpacePower), CoherentPhase) : 0;

    /// <summary>The direct plus the coherent field, over the free-space ray.</summary>
    public Complex SteadyFactor => DirectFactor + CoherentFactor;
}

/// <summary>One instant on one drawn ground: its fades in watts, and whether the receiver is in view from the drawn place.</summary>
internal readonly record struct DrawnEpoch(Fades Fades, bool InView)
{
    public DrawnEpoch Scaled(double factor) => this with { Fades = Fades.Scaled(factor) };
}

/// <summary>One instant at the receiver that the schedule books, and at the strongest.</summary>
internal sealed record Choice(Epoch Scheduled, Epoch Strongest);

/// <summary>The power-weighted delay and Doppler shift of some reflections.</summary>
/// <param name="MeanDelay">The mean delay.</param>
/// <param name="DelaySpread">The rms delay about it.</param>
/// <param name="MeanDoppler">The mean Doppler shift.</param>
/// <param name="DopplerSpread">The rms shift about it.</param>
public readonly record struct Spreads(double MeanDelay, double DelaySpread, double MeanDoppler, double DopplerSpread)
{
    internal static Spreads Of(Moments moments) =>
        new(moments.MeanDelay, moments.DelaySpread, moments.MeanDoppler, moments.DopplerSpread);
}
