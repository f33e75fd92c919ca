namespace Multipath.Simulation.Model;

/// <summary>How finely the sums over terrain are taken. docs/performance.md gives each level's measured error.</summary>
/// <param name="Name">The level's name in a scenario.</param>
/// <param name="Zones">N: a coherent facet has N L² ≤ λR across the ray.</param>
/// <param name="Detour">The phase in radians, past its plane's image ray, at which a facet's coherent weight reaches zero.</param>
/// <param name="CoherentReach">A coherent facet's greatest length, as a fraction of its range.</param>
/// <param name="LobeStep">A non-coherent patch's greatest angle, as a fraction of the scattered lobe's width.</param>
/// <param name="PatchReach">A non-coherent patch's greatest length, as a fraction of its range.</param>
/// <param name="SampleReach">The greatest width, as a fraction of its range, of a group of plates that one of them stands for.</param>
/// <param name="FacetReach">A plate's greatest length, as a fraction of its range.</param>
/// <param name="ShadowReach">The greatest length, as a fraction of its range, over which a shadow's edge is taken as straight.</param>
/// <param name="ShadowSteps">Halvings of a plate's side that find where a shadow's edge crosses it.</param>
/// <param name="MergeTolerance">The most that merging distant cells may move the ground, for each metre of distance.</param>
internal sealed record Accuracy(
    string Name,
    double Zones,
    double Detour,
    double CoherentReach,
    double LobeStep,
    double PatchReach,
    double SampleReach,
    double FacetReach,
    double ShadowReach,
    int ShadowSteps,
    double MergeTolerance
)
{
    public static readonly Accuracy Draft = new("draft", 3, 200, 0.25, 1, 0.6, 0.3, 0.4, 0.15, 2, 2e-5);
    public static readonly Accuracy Normal = new("normal", 8, 600, 0.1, 0.6, 0.3, 0.12, 0.2, 0.03, 4, 2e-6);
    public static readonly Accuracy Fine = new("fine", 24, 4000, 0.05, 0.25, 0.12, 0.03, 0.06, 0.01, 6, 2e-7);

    public static readonly Accuracy[] Levels = [Draft, Normal, Fine];

    /// <summary>The level that a run checks itself against. Past fine there is one more, which no scenario can name.</summary>
    public Accuracy Finer =>
        this == Draft ? Normal
        : this == Normal ? Fine
        : new("finer than fine", 64, 12000, 0.03, 0.12, 0.06, 0.01, 0.03, 0.005, 7, 0);
}
