namespace Multipath.Simulation.Studies;

/// <summary>The order of a study's cases, from the best.</summary>
internal static class Ranking
{
    /// <summary>Availabilities that agree to this many decimals are ranked by margin.</summary>
    private const int Decimals = 4;

    /// <summary>A margin is over the time in view, so it cannot make up for having under this share of the best case's.</summary>
    private const double EnoughView = 0.5;

    /// <summary>The numbers of the cases that have results.</summary>
    /// <param name="cases">Their headlines.</param>
    /// <param name="byService">Whether to go by the share of a route or an area that each serves, whatever its ranges.</param>
    public static IEnumerable<int> Of(Headline[] cases, bool byService)
    {
        int[] run = [.. Enumerable.Range(0, cases.Length).Where(i => double.IsFinite(cases[i].Availability))];
        if (byService || Array.TrueForAll(run, i => cases[i].Ranges is null))
            return run.OrderByDescending(i => Math.Round(cases[i].Availability, Decimals))
                .ThenByDescending(i => byService ? cases[i].PlanningMarginDb : OrLeast(-cases[i].MarginDb));

        // The low end of the range, so that a null that happens to miss one case does not decide.
        var mostInView = run.Max(i => cases[i].InViewShare ?? 1);
        return run.OrderByDescending(i => (cases[i].InViewShare ?? 1) >= EnoughView * mostInView)
            .ThenByDescending(i => cases[i].PlanningMarginDb);
    }

    public static double OrLeast(double value) => double.IsNaN(value) ? double.NegativeInfinity : value;
}
