namespace Multipath.Simulation.Runs;

/// <summary>The defaults that depend on which body the terrain lies on.</summary>
internal static class Defaults
{
    public static Scenario On(Body _, Scenario scenario) => scenario;
}
