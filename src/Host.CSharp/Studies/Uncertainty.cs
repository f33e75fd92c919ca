using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Studies;

/// <summary>Seeded draws of a scenario's uncertain inputs, together and each alone. It draws the craters and the tilt too, as a run does.</summary>
public sealed record Uncertainty : Variation
{
    /// <summary>How many draws.</summary>
    public int Realizations { get; init; } = 40;

    /// <summary>The seed.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The rms of a Gaussian field that is added to every height, in metres.</summary>
    public double DemRms { get; init; }

    /// <summary>That field's correlation length.</summary>
    public double DemCorrelationLength { get; init; }

    /// <summary>The rms error of the transmitter's place, to the east and to the north; with none, the transmitter's own.</summary>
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
        return plan with { Realizations = Realizations, Uncertain = With(first.Scenario).Names };
    }

    internal override Scenario Apply(Scenario scenario, Plan plan, int number) =>
        plan.Draw(number) is var (realization, inputs)
            ? scenario with
            {
                Perturbation = With(scenario).Draw(realization, inputs),
                Method = scenario.Method with { Realizations = 0 },
            }
            : scenario;

    internal override object? TerrainOf(Plan plan, int number) =>
        plan.Draw(number) is var (realization, inputs)
        && inputs.Where(input => input is Unknowns.Dem or Unknowns.Position).ToArray() is [_, ..] moved
            ? (realization, string.Concat(moved))
            : null;

    /// <summary>These unknowns, with those that a run of the scenario would draw.</summary>
    private Unknowns With(Scenario scenario)
    {
        var own = Unknowns.Of(scenario);
        return own with
        {
            Seed = Seed,
            DemRms = DemRms,
            DemCorrelationLength = DemCorrelationLength,
            PositionRms = PositionRms > 0 ? PositionRms : own.PositionRms,
            RoughnessSpread = RoughnessPercent / 100,
            PermittivitySpread = PermittivityPercent / 100,
        };
    }
}
