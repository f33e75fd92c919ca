namespace Multipath.Simulation.Model;

/// <summary>The names by which scenarios and the scatter command choose how rough ground scatters.</summary>
internal static class ScatteringModels
{
    /// <summary>The bistatic models, which are those fit for a terrain run.</summary>
    public static readonly string[] Names =
    [
        .. Models.All.Select(model => model.Name),
        "composite",
        "composite-exponential",
        "two-scale",
    ];

    /// <summary>Those and the models whose HV is for backscatter alone.</summary>
    public static readonly string[] NamesWithBackscatter = [.. Names, .. Models.Depolarising.Select(model => model.Name)];

    /// <summary>Whether the model is made of two scales of roughness, and so needs the small one to be given.</summary>
    public static bool IsComposite(string name) => name is "composite" or "composite-exponential" or "two-scale";

    /// <summary>The model of a known name. <paramref name="small"/> is asked for ks and kl of the small scale only if it is a composite.</summary>
    public static IScatteringModel Named(string name, Func<(double Ks, double Kl)> small)
    {
        if (!IsComposite(name))
            return Models.Named(name);
        var (ks, kl) = small();
        if (name == "two-scale")
            return new TwoScale(ks, kl);
        return Composite.Create(name == "composite" ? GeometricalOptics.Model : GoExponential.Model, ks, kl);
    }
}
