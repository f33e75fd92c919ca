using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Studies;

/// <summary>Seeded draws of a scenario's uncertain inputs, together and each alone.</summary>
public sealed record Uncertainty : Variation
{
    private const string Dem = "dem";
    private const string Position = "position";
    private const string Roughness = "roughness";
    private const string Permittivity = "permittivity";

    /// <summary>How many draws.</summary>
    public int Realizations { get; init; } = 40;

    /// <summary>The seed.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The rms of a Gaussian field that is added to every height, in metres.</summary>
    public double DemRms { get; init; }

    /// <summary>That field's correlation length.</summary>
    public double DemCorrelationLength { get; init; }

    /// <summary>The rms error of the transmitter's place, to the east and to the north.</summary>
    public double PositionRms { get; init; }

    /// <summary>The log-normal error of each rms height and correlation length.</summary>
    public double RoughnessPercent { get; init; }

    /// <summary>The log-normal error of the permittivity's excess over one.</summary>
    public double PermittivityPercent { get; init; }

    internal override Plan AddTo(Plan plan, PreparedScenario first)
    {
        if (Realizations < 2 || (DemRms > 0 && !(DemCorrelationLength > 0)))
            throw first.Scenario.Error(
                "uncertainty needs at least two realisations, and a correlation length for an error of height."
            );
        (string Name, double Error)[] inputs =
        [
            (Dem, DemRms),
            (Position, PositionRms),
            (Roughness, RoughnessPercent),
            (Permittivity, PermittivityPercent),
        ];
        return plan with
        {
            Realizations = Realizations,
            Uncertain = [.. inputs.Where(input => input.Error > 0).Select(input => input.Name)],
        };
    }

    internal override Scenario Apply(Scenario scenario, Plan plan, int number)
    {
        var (realization, inputs) = plan.Draw(number);
        var seed = new Seed((ulong)Seed).Split(realization);
        double Spread(string input, double percent) => inputs.Contains(input) ? percent / 100 : 0;
        return scenario with
        {
            Perturbation = new Perturbation
            {
                Heights = inputs.Contains(Dem) ? new HeightError(Draws.Heights(seed), DemRms, DemCorrelationLength) : null,
                Shift = inputs.Contains(Position) ? Draws.Position(seed, PositionRms) : null,
                Ground = Draws.Ground(seed, Spread(Roughness, RoughnessPercent), Spread(Permittivity, PermittivityPercent)),
            },
        };
    }

    internal override object? TerrainOf(Plan plan, int number)
    {
        var (realization, inputs) = plan.Draw(number);
        var moved = string.Concat(inputs.Where(input => input is Dem or Position));
        return moved == "" ? null : (realization, moved);
    }
}
