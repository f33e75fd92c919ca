using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Studies;

/// <summary>Every combination of the values of some inputs.</summary>
public sealed record Sweep : Variation
{
    private readonly Func<Scenario, int[], Scenario> choose;

    /// <param name="keys">The inputs and their values.</param>
    /// <param name="choose">Gives a scenario with the value of a given number for each input.</param>
    internal Sweep(SweptKey[] keys, Func<Scenario, int[], Scenario> choose)
    {
        Keys = keys;
        this.choose = choose;
    }

    internal static Sweep None { get; } = new([], (scenario, _) => scenario);

    internal SweptKey[] Keys { get; }

    /// <summary>A sweep of one input.</summary>
    /// <typeparam name="T">The type of its values.</typeparam>
    /// <param name="name">Its name in the results.</param>
    /// <param name="values">Its values.</param>
    /// <param name="change">Gives a scenario with one of them.</param>
    public static Sweep Over<T>(string name, IReadOnlyList<T> values, Func<Scenario, T, Scenario> change) =>
        None.And(name, values, change);

    /// <summary>This sweep with one more input, which runs fastest.</summary>
    /// <typeparam name="T">The type of its values.</typeparam>
    /// <param name="name">Its name in the results.</param>
    /// <param name="values">Its values.</param>
    /// <param name="change">Gives a scenario with one of them.</param>
    public Sweep And<T>(string name, IReadOnlyList<T> values, Func<Scenario, T, Scenario> change)
    {
        T[] kept =
            values.Count > 0 ? [.. values] : throw new InputException($"The sweep of {name} has no values. Give at least one.");
        return new Sweep([.. Keys, new SweptKey(name, [.. kept.Select(value => $"{value}")])], (scenario, choices) =>
            change(choose(scenario, choices[..^1]), kept[choices[^1]])
        );
    }

    /// <summary>The scenario with the value of a given number for each input.</summary>
    internal Scenario Choose(Scenario scenario, int[] choices) => choose(scenario, choices);

    internal override Plan AddTo(Plan plan, PreparedScenario first) => plan with { Sweep = Keys };

    internal override Scenario Apply(Scenario scenario, Plan plan, int number) =>
        Keys.Length == 0 ? scenario : choose(scenario, plan.Choices(number / plan.CasesPerPoint));

    internal override object? TerrainOf(Plan plan, int number) => null;
}
