using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Text;

/// <summary>A link budget as it is printed, in which the rounded figures add up.</summary>
internal static class BudgetText
{
    /// <summary>One more than the verdict has, so that the roundings of a dozen lines do not show there.</summary>
    private const int Decimals = 2;

    public static TextTable Table(BudgetTable budget)
    {
        var lines = budget.Lines;
        var median = Printed(lines, line => line.Median);
        var worst = Printed(lines, line => line.Worst);
        var isOne = ReferenceEquals(budget.Median, budget.Worst);
        var table = TextTable.Of(
            Enumerable.Range(0, lines.Length),
            new("Link budget", i => lines[i].Name),
            new("Unit", i => lines[i].Unit),
            new(isOne ? "Value" : "Median", i => median[i]),
            isOne ? null : new("Worst", i => worst[i])
        );
        return table with { TextColumns = 2, Totals = [.. Enumerable.Range(0, lines.Length).Where(i => lines[i].IsTotal)] };
    }

    /// <summary>Which epochs the budget is of, or why there is none.</summary>
    public static string Explain(RunResult run)
    {
        if (run.Budget is not { } budget)
            return run.Outcome.Median is null
                ? "There is no link budget, since the receiver is never in view."
                : "There is no link budget, since at the worst epoch an antenna has no gain toward the other end.";
        if (ReferenceEquals(budget.Median, budget.Worst))
            return run.Epochs.Length == 1
                ? "Each total is the sum of the other lines above it."
                : $"The median epoch is also the worst: {Words.When(budget.Worst)}.";
        var verdict = double.IsFinite(run.Outcome.LinkMarginDb) ? " The verdict weighs all epochs together." : "";
        return $"The median epoch is {Words.When(budget.Median)}, and the worst is {Words.When(budget.Worst)}.{verdict}";
    }

    /// <summary>Each line is rounded, and each total is the sum of those rounded lines, so it can be a few steps from the exact one.</summary>
    private static string[] Printed(IReadOnlyList<BudgetLine> lines, Func<BudgetLine, double> column)
    {
        double Rounded(BudgetLine line) => Math.Round(column(line), Decimals);
        double Figure(BudgetLine line, int number) =>
            line.IsTotal ? lines.Take(number).Where(above => !above.IsTotal).Sum(Rounded) : Rounded(line);
        return
        [
            .. lines.Select(Figure).Select(figure => double.IsFinite(figure) ? Words.Fixed(figure, Decimals) : Words.NoSignal),
        ];
    }
}
