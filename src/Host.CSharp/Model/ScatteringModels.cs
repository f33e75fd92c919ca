namespace Multipath.Simulation.Model;

/// <summary>The names by which scenarios and the scatter command choose how rough ground scatters.</summary>
internal static class ScatteringModels
{
    public static readonly string[] Names = [.. Models.All.Select(model => model.Name), "composite", "composite-exponential"];

    public static bool IsComposite(string name) => name.StartsWith("composite", StringComparison.Ordinal);

    /// <summary>The model of a known name. <paramref name="small"/> is asked for ks and kl of the small scale only if it is a composite.</summary>
    public static IScatteringModel Named(string name, Func<(double Ks, double Kl)> small)
    {
        if (!IsComposite(name))
            return Models.Named(name);
        var (ks, kl) = small();
        return Composite.Create(name == "composite" ? GeometricalOptics.Model : GoExponential.Model, ks, kl);
    }
}
