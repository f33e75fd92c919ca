namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>Reads a scenario's [model], and the other keys whose defaults depend on it.</summary>
internal static class ModelSection
{
    /// <summary>The scenario with its method, and with the small scale of roughness if that method has one.</summary>
    public static Scenario Read(KeyReader read, Scenario scenario)
    {
        scenario = scenario with { Method = new Method { Preset = read.Choice<Preset>("model.preset") } };

        // A default is recorded but not kept in the scenario, so that it follows whatever a program changes.
        T? Given<T>(string key, T otherwise)
            where T : struct, Enum
        {
            var choice = read.Choice<T>(key, otherwise);
            return read.Has(key) ? choice : null;
        }

        var scattering = read.Choice("model.scattering", Choices.Scattering(scenario));
        var surface =
            scenario.Surface.Type == SurfaceType.Uniform && ScatteringModels.IsComposite(scattering)
                ? scenario.Surface with
                {
                    SmallRmsHeight = read.Number("surface.small_rms_height_m"),
                    SmallCorrelationLength = read.Number("surface.small_correlation_length_m"),
                }
                : scenario.Surface;
        var method = scenario.Method with
        {
            Scattering = read.Has("model.scattering") ? scattering : null,
            SlopeFactor = scattering == "quasi-go" ? read.Choice<SlopeFactor>("model.slope_factor") : SlopeFactor.Bound,
            Shadowing = Given("model.shadowing", Choices.Shadowing(scenario)),
            Diffraction = Given("model.diffraction", Choices.Diffraction(scenario)),
            Obliquity = scenario.Method.IsPublished ? null : Given("model.obliquity", Choices.Obliquity(scenario)),
            Accuracy = Accuracy.Levels.Single(level => level.Name == read.Choice("model.accuracy")),
            ConvergenceEpochs = (int)read.Whole("model.convergence_epochs"),
            Realizations = read.Has("model.realizations") ? (int)read.Whole("model.realizations") : null,
            Seed = read.Has("model.seed") ? read.Whole("model.seed") : scenario.Method.Seed,
            Sampling = read.Choice<TimeSampling>("model.sampling"),
        };
        var terrain = scenario.Terrain with { Beyond = Given("terrain.beyond", Choices.Beyond(scenario)) };
        return DesignSection.Read(read, scenario with { Terrain = terrain, Surface = surface, Method = method });
    }
}
