namespace Multipath.Simulation.Runs;

/// <summary>How a map that shares marches differs from runs, at a sample of its cells that are solved again as a run's rows are.</summary>
/// <param name="Cells">How many there are.</param>
/// <param name="MedianDb">The median size of the difference in the power that is promised there.</param>
/// <param name="HopefulShare">The share of them at which the map promises over <see cref="HopefulDb"/> more.</param>
internal sealed record CoverageCheck(int Cells, double MedianDb, double HopefulShare)
{
    public const double HopefulDb = 3;

    /// <summary>This many cells tell a share of 5 % to about a third of itself.</summary>
    private const int MostCells = 200;

    /// <summary>Under −30 dB the levels of accuracy differ by more than the two ways do.</summary>
    private const double Faintest = 1e-3;

    /// <summary>Whether the map is a run's to 1 dB in the median, and too hopeful at no more than 5 % of its cells.</summary>
    public bool Holds => !(MedianDb > 1 || HopefulShare > 0.05);

    /// <summary>The cells to solve again, spread evenly through those that the map finds strong.</summary>
    public static int[] Sample(CoverageCell[] cells)
    {
        int[] strong = [.. Enumerable.Range(0, cells.Length).Where(cell => cells[cell].Steady + cells[cell].Diffuse > Faintest)];
        var count = Math.Min(MostCells, strong.Length);
        // Steps of the golden ratio keep the sample off any one column of the map.
        const double Golden = 0.6180339887;
        return [.. Enumerable.Range(0, count).Select(i => strong[(int)((i + i * Golden % 1) * strong.Length / count)])];
    }

    /// <summary>Compares some of the map's cells with the same ones as runs have them.</summary>
    public static CoverageCheck Of(IEnumerable<(CoverageCell Mapped, CoverageCell Run)> pairs, FadeTable fades)
    {
        double Promised(CoverageCell cell) => fades.PowerExceeded(cell.Steady, cell.Diffuse);
        double[] excesses = [.. pairs.Select(pair => Units.Decibels(Promised(pair.Mapped) / Promised(pair.Run)))];
        return excesses.Length == 0
            ? new CoverageCheck(0, double.NaN, double.NaN)
            : new CoverageCheck(
                excesses.Length,
                excesses.Select(Math.Abs).Order().ElementAt(excesses.Length / 2),
                excesses.Average(excess => excess > HopefulDb ? 1.0 : 0)
            );
    }
}
