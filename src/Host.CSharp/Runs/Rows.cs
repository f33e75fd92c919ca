using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Runs;

/// <summary>Turns an epoch's channel into a row of results.</summary>
internal static class Rows
{
    public static Row Of(Scenario scenario, Snapshot epoch)
    {
        var (link, channel, direct, radio) = (epoch.Link, epoch.Channel, epoch.Direct, scenario.Radio);
        var (watts, toward, site) = (
            radio.Power * link.PathGain,
            epoch.Axes.Apply(link.Direction),
            MapProjection.ToUser(scenario.Terrain.Shape, epoch.Site)
        );
        double Dbw(double relative) => Units.Decibels(watts * relative);
        double Margin(double probability) => Units.Decibels(channel.FreeSpacePower / channel.PowerExceeded(probability));
        var (all, diffuse) = (channel.Reflected(), channel.NonCoherent);
        var threshold = radio.Required is { } required
            ? Units.Ratio(required) / watts
            : channel.FreeSpacePower * Units.Ratio(-radio.FadeThreshold);
        var station = scenario.Receiver as MovingReceiver;
        var stationElevation = station?.StationElevation?.Invoke(epoch.Time!.Value) ?? double.NaN;
        var stationSees = !(stationElevation < station?.LeastElevation);
        var inView = stationSees && direct.Status != Status.Blocked;
        // Behind the skyline a knife edge gives only an upper bound, which no link may be planned on.
        var outage =
            radio.Required is null ? double.NaN
            : inView || scenario.Method.Diffraction == Diffraction.DeltaBullington ? channel.Outage(threshold)
            : 1;
        // Angles are rounded past their precision, so that a direction in the sky reads as it was given.
        var decimals = Math.Abs(toward.Z) > 1 - 1e-9 ? 5 : 9;
        return new Row(epoch.Time)
        {
            SkylineIsEdge = direct.Skyline.IsEdge,
            [Column.AzimuthDeg] = Math.Round(Horizon.Azimuth(toward), decimals) % 360,
            [Column.ElevationDeg] = Math.Round(Horizon.Elevation(toward), decimals),
            [Column.HorizonDeg] = direct.Skyline.Elevation,
            [Column.ClearanceDeg] = direct.Clearance,
            [Column.RangeM] = link.Range,
            [Column.LosDopplerHz] = link.Doppler,
            [Column.FreeSpaceDbw] = Dbw(channel.FreeSpacePower),
            [Column.DiffractionLossDb] = -2 * Units.Decibels(direct.Factor.Magnitude),
            [Column.LosDbw] = Dbw(channel.DirectPower),
            [Column.CoherentDbw] = Dbw(channel.CoherentPower),
            [Column.CoherentPhaseDeg] = Units.Degrees(channel.CoherentPhase),
            [Column.NoncoherentDbw] = Dbw(diffuse.Power),
            [Column.TotalDbw] = Dbw(channel.TotalPower),
            [Column.BetaDb] = Units.Decibels(channel.Beta),
            [Column.Gamma] = channel.Gamma,
            [Column.RiceKDb] = Units.Decibels(channel.RiceFactor),
            [Column.MeanDelayS] = all.MeanDelay,
            [Column.DelaySpreadS] = all.DelaySpread,
            [Column.MeanDopplerHz] = all.MeanDoppler,
            [Column.DopplerSpreadHz] = all.DopplerSpread,
            [Column.FadeMargin99Db] = Margin(0.99),
            [Column.VisibleFacets] = Math.Round(epoch.Echo.VisibleFacets),
            [Column.Status] = (int)direct.Status,
            [Column.HorizonRangeM] = direct.Skyline.Distance,
            [Column.LosPhaseDeg] = direct.Factor == 0 ? double.NaN : Units.Degrees(direct.Factor.Phase),
            [Column.NoncoherentMeanDelayS] = diffuse.MeanDelay,
            [Column.NoncoherentDelaySpreadS] = diffuse.DelaySpread,
            [Column.NoncoherentMeanDopplerHz] = diffuse.MeanDoppler,
            [Column.NoncoherentDopplerSpreadHz] = diffuse.DopplerSpread,
            [Column.OutsideValidityShare] = epoch.Echo.NonCoherent.Sum(1) / diffuse.Power,
            [Column.FadeMargin50Db] = Margin(0.5),
            [Column.FadeMargin90Db] = Margin(0.9),
            [Column.FadeMargin999Db] = Margin(0.999),
            [Column.CoherenceTimeS] = LinkBudget.Coherence(all.DopplerSpread),
            [Column.CoherenceBandwidthHz] = LinkBudget.Coherence(all.DelaySpread),
            [Column.NullToNullS] = channel.NullToNull(),
            [Column.FadeThresholdDbw] = Dbw(threshold),
            [Column.LevelCrossingRateHz] = channel.CrossingRate(threshold),
            [Column.MeanFadeDurationS] = channel.FadeDuration(threshold),
            [Column.OutageProbability] = outage,
            [Column.InView] = inView ? 1 : 0,
            [Column.Usable] = (radio.Required is null ? inView : outage <= 1 - radio.Availability) ? 1 : 0,
            [Column.StationElevationDeg] = stationElevation,
            [Column.LatitudeDeg] = site.Latitude,
            [Column.LongitudeDeg] = site.Longitude,
        };
    }
}
