using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Text;

/// <summary>One epoch's channel, and the ground under a run, as tables.</summary>
internal static class ChannelText
{
    /// <summary>What charts would show of a longer run. A figure that does not exist is left out.</summary>
    public static TextTable Of(Epoch epoch)
    {
        static string Dbw(double watts) => Words.Decibels(Units.Decibels(watts), "dBW");
        static string Db(double ratio) => Words.Decibels(Units.Decibels(ratio));
        static string Angle(double degrees) => $"{Words.Fixed(degrees, 2)}°";
        static string Seconds(double seconds) => Words.Quantity(seconds, "s");
        static string Hertz(double hertz) => Words.Quantity(hertz, "Hz");
        static double Positive(double value) => value > 0 ? value : double.NaN;
        (string Name, double Value, Func<double, string> InWords)[] figures =
        [
            ("Range", epoch.Range, metres => $"{metres:N0} m"),
            ("Azimuth of the receiver", epoch.AzimuthDeg, Angle),
            ("Elevation of the receiver", epoch.ElevationDeg, Angle),
            ("Angle above the skyline", epoch.ClearanceDeg, Angle),
            ("Power in free space", epoch.FreeSpacePower, Dbw),
            ("Direct ray, with terrain", epoch.DirectPower, Dbw),
            ("Coherent reflections", epoch.CoherentPower, Dbw),
            ("Non-coherent reflections", epoch.NonCoherentPower, Dbw),
            ("Mean power", epoch.TotalPower, Dbw),
            ("Rice factor K", Positive(epoch.RiceFactor), Db),
            ("Mean delay of the reflections", Positive(epoch.Reflections.MeanDelay), Seconds),
            ("Delay spread", Positive(epoch.Reflections.DelaySpread), Seconds),
            ("Doppler spread", Positive(epoch.Reflections.DopplerSpread), Hertz),
        ];
        return TextTable.Of(
            figures.Where(figure => double.IsFinite(figure.Value)),
            new("Quantity", figure => figure.Name),
            new("Value", figure => figure.InWords(figure.Value))
        );
    }

    /// <summary>The roughness that each DEM was given, and for a lunar surface the soil on top of it.</summary>
    public static TextTable Roughness(RunResult run)
    {
        var surface = run.Scenario.Surface;
        var isLunar = surface.Type == SurfaceType.Lunar;
        static string Source(bool isGiven) => isGiven ? "given" : "default";
        var isOneForAll = !isLunar && run.Scenario.Terrain is DemTerrain;
        List<string[]> rows =
        [
            .. run.Terrain.Roughness.Select(ground =>
                new[]
                {
                    isOneForAll ? "all terrain" : Path.GetFileName(ground.Terrain),
                    ground.IsEstimated ? "estimated" : Source(isLunar || surface.RmsHeight is not null),
                    Words.Length(ground.Spacing),
                    Words.Length(ground.RmsHeight),
                    Words.Length(ground.CorrelationLength),
                }
            ),
        ];
        if (isLunar || surface.SmallRmsHeight is not null)
            rows.Add([
                "soil, on top",
                Source(!isLunar || surface.SmallRmsHeight is not (null or GroundSurface.SoilRmsHeight)),
                "–",
                Words.Length(surface.SmallRmsHeight ?? GroundSurface.SoilRmsHeight),
                Words.Length(surface.SmallCorrelationLength ?? GroundSurface.SoilCorrelationLength),
            ]);
        return new TextTable(["Ground", "Source", "Grid", "RMS height", "Correlation length"], [.. rows]) { TextColumns = 2 };
    }
}
