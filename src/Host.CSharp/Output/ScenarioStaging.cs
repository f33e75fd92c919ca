namespace Multipath.Simulation.Output;

/// <summary>The staging of a scenario's results, which may replace none of its inputs.</summary>
internal static class ScenarioStaging
{
    /// <summary>With its names taken before the computing, as by <see cref="Staging.Reserve"/>.</summary>
    public static Staging Reserve(
        string folder,
        Scenario scenario,
        IReadOnlyCollection<string> expected,
        params string[] outdated
    )
    {
        var staging = new Staging(folder, scenario.Source.Files.Select(file => file.Path).Append(scenario.Source.Name));
        try
        {
            staging.Reserve(expected, outdated);
            return staging;
        }
        catch
        {
            staging.Dispose();
            throw;
        }
    }
}
