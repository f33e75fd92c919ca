namespace Multipath.Simulation.Model;

/// <summary>Epochs that are evenly spaced on the clock of UTC.</summary>
/// <param name="Start">The first.</param>
/// <param name="Stop">The last, if a whole number of steps reaches it.</param>
/// <param name="Step">The seconds between them.</param>
public sealed record Schedule(DateTime Start, DateTime Stop, double Step)
{
    /// <summary>A stop that rounding leaves this share of a step short is still included.</summary>
    private const double Rounding = 1e-9;

    /// <summary>The number of epochs, which may be past any limit.</summary>
    internal double Count => Math.Floor((Stop - Start).TotalSeconds / Step + Rounding) + 1;

    internal DateTime TimeAt(int epoch) => Start.AddTicks((long)Math.Round(epoch * Step * TimeSpan.TicksPerSecond));
}

/// <summary>The epochs of a run: instants, or with no times a number of directions.</summary>
internal sealed record Timeline(int Count, Func<int, DateTime?> TimeAt)
{
    public static Timeline Of(Scenario scenario)
    {
        if (scenario.Schedule is { } schedule)
            return new Timeline((int)schedule.Count, epoch => schedule.TimeAt(epoch));
        if (scenario.Transmitter.Location is Track track)
            return new Timeline(track.Times.Length, epoch => track.Times[epoch]);
        return new Timeline(scenario.Receiver.Location is InSky sky ? sky.Directions.Length : 1, _ => null);
    }
}
