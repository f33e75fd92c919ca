namespace Multipath.Simulation.Runs;

/// <summary>Turns an epoch's channel into its results.</summary>
internal static class EpochBuilder
{
    public static Epoch Of(EpochSolver solver, Snapshot snapshot)
    {
        var radio = solver.Scenario.Radio;
        var placement = snapshot.Placement;
        var channel = snapshot.Channel;
        var reflections = channel.Reflected();

        // The channel's powers are over the ray between matched isotropic antennas, which delivers this.
        var watts = radio.Power * placement.Link.PathGain;
        var threshold = radio.LeastPowerDbw is { } required
            ? Units.Ratio(required) / watts
            : channel.FreeSpacePower * Units.Ratio(-radio.FadeThresholdDb);
        double Margin(double probability) => channel.FreeSpacePower / channel.PowerExceeded(probability);

        var stationSees = !(placement.StationMargin < 0);
        var inView = stationSees && snapshot.Steady.Status != PathStatus.Blocked;
        var powerHolds = inView || (stationSees && placement.Scene.Steady.HoldsBehindSkyline);
        var outage = radio.LeastPowerDbw is null ? double.NaN : Service.Outage(channel, threshold, powerHolds);
        var level = powerHolds ? watts * channel.PowerExceeded(radio.Availability) : 0;
        var gains = LinkGains.Of(placement.Link);

        var site = MapProjection.ToUser(solver.Prepared.Heights.Shape, placement.Site);
        var toward = placement.Axes.Apply(placement.Link.Direction);
        // Angles are rounded past their precision, which is least at the zenith, so that a direction in the sky reads as it was given.
        var decimals = Math.Abs(toward.Z) > 1 - 1e-9 ? 5 : 9;
        return new Epoch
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
            PowerHolds = powerHolds,
            TransmitGain = gains.Transmit,
            ReceiveGain = gains.Receive,
            PathGain = placement.Link.PathGain,
            Level = level,
            Cn0 = radio.Cn0(watts * channel.TotalPower),
            LinkMargin = radio.Margin(level),
            MaxDataRate = radio.GreatestRate(level),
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
            FadeMargin50 = Margin(0.5),
            FadeMargin90 = Margin(0.9),
            FadeMargin99 = Margin(0.99),
            FadeMargin999 = Margin(0.999),
            FadeThreshold = watts * threshold,
            LevelCrossingRate = channel.CrossingRate(threshold),
            MeanFadeDuration = channel.FadeDuration(threshold),
            OutageProbability = outage,
            Usable = Service.IsUsable(outage, inView, radio.Availability),
            VisibleFacets = Math.Round(snapshot.Diffuse.VisibleFacets),
            OutsideValidityShare = snapshot.Diffuse.Rays.PowerOutsideValidity / channel.NonCoherent.Power,
        };
    }
}
