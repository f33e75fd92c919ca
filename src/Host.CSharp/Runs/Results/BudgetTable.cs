using System.Collections.Immutable;

namespace Multipath.Simulation.Runs;

/// <summary>One line of a link budget, in decibels.</summary>
/// <param name="Name">What it is.</param>
/// <param name="Unit">Its unit.</param>
/// <param name="IsTotal">Whether it is the sum of every line above it that is not itself a total.</param>
/// <param name="Median">Its value at the median epoch.</param>
/// <param name="Worst">Its value at the worst; minus infinity from the terrain on, if there is no signal then.</param>
public sealed record BudgetLine(string Name, string Unit, bool IsTotal, double Median, double Worst);

/// <summary>The link budget, line by line, at two epochs.</summary>
/// <param name="Median">The epoch whose level is exceeded for half the working time.</param>
/// <param name="Worst">The epoch with the lowest level.</param>
/// <param name="Lines">The lines.</param>
public sealed record BudgetTable(Epoch Median, Epoch Worst, ImmutableArray<BudgetLine> Lines)
{
    internal static BudgetTable? Of(Outcome outcome, Radio radio)
    {
        // Where an antenna has no gain along the direct ray, there is no line for the terrain to be measured from.
        if (outcome is not { Median: { } median, Weakest: { } worst } || !(Isolated(median) > 0 && Isolated(worst) > 0))
            return null;

        var lines = new List<BudgetLine>();
        void Add(string name, string unit, Func<Epoch, double> decibels) =>
            lines.Add(new(name, unit, false, decibels(median), decibels(worst)));
        void AddRatio(string name, string unit, Func<Epoch, double> ratio) =>
            Add(name, unit, epoch => Units.Decibels(ratio(epoch)));
        void Total(string name, string unit) =>
            lines.Add(
                new(
                    name,
                    unit,
                    true,
                    lines.Where(line => !line.IsTotal).Sum(line => line.Median),
                    lines.Where(line => !line.IsTotal).Sum(line => line.Worst)
                )
            );
        double Matched(Epoch epoch) => radio.Power * Isolated(epoch);
        double Reference(Epoch epoch) => epoch.FreeSpacePower > 0 ? epoch.FreeSpacePower : Matched(epoch);

        AddRatio("Transmitted power", "dBW", _ => radio.Power);
        AddRatio("Transmitting antenna", "dBi", epoch => epoch.TransmitGain);
        Total("EIRP", "dBW");
        AddRatio("Free-space path", "dB", epoch => epoch.PathGain);
        AddRatio("Polarisation", "dB", epoch => Reference(epoch) / Matched(epoch));
        AddRatio("Terrain, on the mean power", "dB", epoch => epoch.TotalPower / Reference(epoch));
        var fading = median.Combined is null ? "Fading" : "Fading and combining";
        AddRatio($"{fading}, for {100 * radio.Availability:G6} % of the time", "dB", epoch =>
            epoch.TotalPower > 0 ? epoch.Level / epoch.TotalPower : 1
        );
        foreach (var loss in radio.Losses)
            Add($"Loss: {loss.Name}", "dB", _ => 0 - loss.Db);
        var unnamed = radio.LossesDb - radio.Losses.Sum(loss => loss.Db);
        if (radio.Losses.IsEmpty || unnamed != 0)
            Add("Other losses", "dB", _ => 0 - unnamed);
        if (radio is { NoiseTemperature: not null, RequiredPowerDbw: null })
        {
            AddRatio("Receiver's G/T", "dB/K", epoch => epoch.ReceiveGain / epoch.NoiseTemperature);
            AddRatio("Boltzmann's constant", "dB", _ => 1 / Units.Boltzmann);
            Total("C/N0 in a fade", "dB-Hz");
        }
        else
        {
            AddRatio("Receiving antenna", "dBi", epoch => epoch.ReceiveGain);
            Total("Received level", "dBW");
        }

        if (radio.DataRate is { } rate)
        {
            AddRatio("Data rate", "dB-Hz", _ => 1 / rate);
            Add("Required Eb/N0", "dB", _ => 0 - radio.RequiredEbN0Db!.Value);
        }
        else if (radio.RequiredCn0DbHz is { } carrierToNoise)
            Add("Required C/N0", "dB-Hz", _ => 0 - carrierToNoise);
        else if (radio.RequiredPowerDbw is { } power)
            Add("Required level", "dBW", _ => 0 - power);
        if (radio is { LeastPowerDbw: not null, RequiredMarginDb: > 0 })
            Add("Required margin", "dB", _ => 0 - radio.RequiredMarginDb);
        if (radio.LeastPowerDbw is not null)
            Total("Margin", "dB");
        return new BudgetTable(median, worst, [.. lines]);
    }

    /// <summary>The gain between the two antennas in free space, if their polarisations matched.</summary>
    private static double Isolated(Epoch epoch) => epoch.TransmitGain * epoch.PathGain * epoch.ReceiveGain;
}
