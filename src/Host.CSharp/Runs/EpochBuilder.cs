namespace Multipath.Simulation.Runs;

/// <summary>Turns an epoch's channel into its results.</summary>
internal static class EpochBuilder
{
    /// <param name="solver">The link.</param>
    /// <param name="snapshot">Its channel.</param>
    /// <param name="radio">Its radio, with the noise temperature of that instant.</param>
    public static Epoch Of(EpochSolver solver, Snapshot snapshot, Radio radio)
    {
        var placement = snapshot.Placement;
        var channel = snapshot.Channel;
        var reflections = channel.Reflected();
        var delaySpread = channel.Whole().DelaySpread;

        // The channel's powers are over the ray between matched isotropic antennas, which delivers this.
        var watts = radio.Power * placement.Link.PathGain;
        var threshold = radio.LeastPowerDbw is { } required
            ? Units.Ratio(required) / watts
            : channel.FreeSpacePower * Units.Ratio(-radio.FadeThresholdDb);

        var stationSees = !(placement.StationMargin < 0);
        var inView = stationSees && snapshot.Steady.Status != PathStatus.Blocked;
        var gains = placement.Gains;

        var site = MapProjection.ToUser(solver.Prepared.Heights.Shape, placement.Site);
        var toward = placement.Axes.Apply(placement.Link.Direction);
        // Angles are rounded past their precision, which is least at the zenith, so that a direction in the sky reads as it was given.
        var decimals = Math.Abs(toward.Z) > 1 - 1e-9 ? 5 : 9;
        var epoch = new Epoch
        {
            Time = placement.Time,
            LatitudeDeg = site.Latitude,
            LongitudeDeg = site.Longitude,
            AzimuthDeg = Math.Round(Horizon.Azimuth(toward), decimals) % 360,
            ElevationDeg = Math.Round(Horizon.Elevation(toward), decimals),
            HorizonDeg = snapshot.View.Skyline.Elevation,
            HorizonRange = snapshot.View.Skyline.Distance,
            ClearanceDeg = snapshot.View.Clearance,
            StationElevationDeg = placement.StationElevation,
            Station = placement.Trajectory?.Name,
            Range = placement.Link.Range,
            DirectDoppler = placement.Link.Doppler,
            Status = snapshot.Steady.Status,
            InView = inView,
            PowerHolds = inView || (stationSees && placement.Scene.Steady.HoldsBehindSkyline),
            TransmitGain = gains.Transmit,
            ReceiveGain = gains.Receive,
            PathGain = placement.Link.PathGain,
            NoiseTemperature = radio.NoiseTemperature ?? double.NaN,
            Cn0 = radio.Cn0(watts * channel.TotalPower),
            DiffuseAbsence = snapshot.Diffuse.Absence,
            FreeSpacePower = watts * channel.FreeSpacePower,
            DirectFactor = snapshot.Steady.DirectFactor,
            DirectPower = watts * channel.DirectPower,
            CoherentPower = watts * channel.CoherentPower,
            CoherentPhase = channel.CoherentPhase,
            NonCoherentPower = watts * channel.NonCoherent.Power,
            TotalPower = watts * channel.TotalPower,
            Beta = channel.Beta,
            Gamma = channel.Gamma,
            RiceFactor = channel.RiceFactor,
            Reflections = Spreads.Of(reflections),
            NonCoherent = Spreads.Of(channel.NonCoherent),
            CoherenceTime = LinkBudget.Coherence(reflections.DopplerSpread),
            CoherenceBandwidth = LinkBudget.Coherence(reflections.DelaySpread),
            NullToNull = channel.NullToNull(),
            ChannelDelaySpread = delaySpread,
            ChannelCoherenceBandwidth = LinkBudget.Coherence(delaySpread),
            FadeThreshold = watts * threshold,
            LevelCrossingRate = channel.CrossingRate(threshold),
            MeanFadeDuration = channel.FadeDuration(threshold),
            RangeError = RangeError(snapshot, radio),
            PhaseError = TrackingError.Of(TrackingErrors.Phase(channel)),
            DopplerError = TrackingError.Of(TrackingErrors.Doppler(channel)),
            VisibleFacets = Math.Round(snapshot.Diffuse.VisibleFacets),
            OutsideValidityShare = snapshot.Diffuse.Rays.PowerOutsideValidity / channel.NonCoherent.Power,
        };
        Judge(epoch, radio);
        return epoch;
    }

    /// <summary>Fills in what follows from an epoch's fades: its margins, its rate and its outage.</summary>
    public static void Judge(Epoch epoch, Radio radio)
    {
        var fades = epoch.Fades;
        var usual = fades.Exceeded(0.99);
        epoch.FadeMargin50 = epoch.FreeSpacePower / fades.Exceeded(0.5);
        epoch.FadeMargin90 = epoch.FreeSpacePower / fades.Exceeded(0.9);
        epoch.FadeMargin99 = epoch.FreeSpacePower / usual;
        epoch.FadeMargin999 = epoch.FreeSpacePower / fades.Exceeded(0.999);
        epoch.Level =
            !epoch.PowerHolds ? 0
            : radio.Availability == 0.99 ? usual
            : fades.Exceeded(radio.Availability);
        epoch.Radio = radio;
        JudgeLevel(epoch, radio);
    }

    /// <summary>An epoch as it would be at another time, with the receiver in the same direction at another range.</summary>
    public static Epoch Moved(Epoch known, DateTime time, double range)
    {
        var gain = Math.Pow(known.Range / range, 2);
        Epoch? Likewise(Epoch? other) => other is null ? null : Moved(other, time, other.Range * range / known.Range);
        var epoch = known with
        {
            Time = time,
            Range = range,
            PathGain = gain * known.PathGain,
            FreeSpacePower = gain * known.FreeSpacePower,
            DirectPower = gain * known.DirectPower,
            CoherentPower = gain * known.CoherentPower,
            NonCoherentPower = gain * known.NonCoherentPower,
            TotalPower = gain * known.TotalPower,
            TotalPowerRange = known.TotalPowerRange.Select(power => gain * power),
            Level = gain * known.Level,
            Cn0 = gain * known.Cn0,
            Taps = [],
            Combined = known.Combined?.Scaled(gain),
            Drawn = Array.ConvertAll(known.Drawn, drawn => drawn.Scaled(gain)),
            FirstBranch = Likewise(known.FirstBranch),
            Uplink = Likewise(known.Uplink),
            Choice = known.Choice is { } choice ? new Choice(Likewise(choice.Scheduled)!, Likewise(choice.Strongest)!) : null,
        };
        JudgeLevel(epoch, known.Radio!);
        return epoch;
    }

    private static void JudgeLevel(Epoch epoch, Radio radio)
    {
        epoch.LinkMargin = radio.Margin(epoch.Level);
        epoch.MaxDataRate = radio.GreatestRate(epoch.Level);
        // Where the power is only an upper bound, as behind a knife edge, no link may be planned on it.
        epoch.OutageProbability =
            radio.LeastPowerDbw is not { } required ? double.NaN
            : epoch.PowerHolds ? epoch.Fades.Below(Units.Ratio(required))
            : 1;
        epoch.Usable = Service.IsUsable(epoch.OutageProbability, epoch.InView, radio.Availability);
    }

    private static TrackingError RangeError(Snapshot snapshot, Radio radio) =>
        radio.ChipRate is { } rate
            ? TrackingError.Of(
                TrackingErrors.Range(
                    Units.Wavelength(rate),
                    radio.CorrelatorSpacing,
                    snapshot.Channel.Direct,
                    snapshot.Coherent(),
                    snapshot.Diffuse.Rays
                )
            )
            : TrackingError.None;
}
