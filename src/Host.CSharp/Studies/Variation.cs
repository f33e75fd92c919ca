using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Studies;

/// <summary>A way in which a study varies its scenario: a <see cref="Sweep"/>, <see cref="Uncertainty"/>, a <see cref="SiteMap"/> or a <see cref="LandingEllipse"/>.</summary>
public abstract record Variation
{
    /// <summary>The plan with this variation's cases in it. <paramref name="first"/> is the study's first scenario.</summary>
    internal abstract Plan AddTo(Plan plan, PreparedScenario first);

    /// <summary>A scenario as this variation has it in a case.</summary>
    internal abstract Scenario Apply(Scenario scenario, Plan plan, int number);

    /// <summary>Equal for cases that it leaves on the terrain of their point of the sweep, or moves to the same other terrain.</summary>
    internal abstract object? TerrainOf(Plan plan, int number);

    /// <summary>The result of a case that is not a run of its scenario; null for one that is.</summary>
    internal virtual CaseResult? InPlaceOfRun(Scenario scenario, Plan plan, int number) => null;
}
