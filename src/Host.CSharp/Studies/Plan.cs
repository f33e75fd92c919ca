namespace Multipath.Simulation.Studies;

/// <summary>One swept key and its values as written.</summary>
internal sealed record SweptKey(string Key, string[] Values);

/// <summary>
/// How a study's cases are numbered, which is all that merging needs to know. A map has a case for each cell. Otherwise
/// each point of the sweep, with the last key running fastest, has its plain run, then its realisations with every
/// uncertain input drawn, and then, if there are several inputs, realisations with each drawn alone.
/// </summary>
internal sealed record Plan(SweptKey[] Sweep, int Realizations, string[] Uncertain, SiteGrid? Map, double Availability)
{
    /// <summary>This many draws of one input alone are enough to rank the inputs.</summary>
    private const int MostAlone = 16;

    /// <summary>For a map, the end that is moved.</summary>
    public MovedEnd Moves { get; init; }

    /// <summary>For a map, the heights that are tried at each cell, which run fastest; null for the scenario's alone.</summary>
    public double[]? Heights { get; init; }

    /// <summary>For a landing ellipse, the chance of landing in each cell.</summary>
    public double[]? Chances { get; init; }

    internal int CasesPerPoint => 1 + Order.Count;

    private DrawOrder Order => new(Realizations, Uncertain, MostAlone);

    private int CasesPerCell => Heights?.Length ?? 1;

    internal int Points => Sweep.Aggregate(1, (product, key) => product * key.Values.Length);

    internal int Cases => Map is null ? Points * CasesPerPoint : Map.Columns * Map.Rows * CasesPerCell;

    /// <summary>Which value each swept key has at a point.</summary>
    internal int[] Choices(int point) =>
        [
            .. Sweep.Select(
                (key, i) =>
                    point / Sweep.Skip(i + 1).Aggregate(1, (product, later) => product * later.Values.Length) % key.Values.Length
            ),
        ];

    internal string[] ValuesAt(int point) => [.. Choices(point).Select((choice, i) => Sweep[i].Values[choice])];

    /// <summary>The cases of a point with every input drawn or, given an input's number, with that one alone.</summary>
    internal IEnumerable<int> Drawn(int point, int? input = null) =>
        Order.Of(input).Select(draw => point * CasesPerPoint + 1 + draw);

    /// <summary>A case's realisation and the inputs that it draws; null for a plain run.</summary>
    internal (int Realization, string[] Inputs)? Draw(int number) =>
        number % CasesPerPoint == 0 ? null : Order.At(number % CasesPerPoint - 1);

    internal int CellOf(int number) => number / CasesPerCell;

    internal double? HeightOf(int number) => Heights?[number % CasesPerCell];
}
