namespace Multipath.Simulation.Propagation;

/// <summary>A scenario's surface as its carrier sees it.</summary>
internal static class GroundPhysics
{
    /// <summary>Refuses a surface for which the model of scattering has no formula.</summary>
    public static void Check(Scenario scenario) => ModelOf(scenario, SurfaceOf(scenario));

    public static Surface SurfaceOf(Scenario scenario)
    {
        var given = scenario.Surface;
        var frequency = scenario.Radio.Frequency;
        var surface = Surface.AtFrequency(
            frequency,
            given.RmsHeight ?? GroundSurface.PublishedRmsHeight,
            given.CorrelationLength ?? GroundSurface.PublishedCorrelationLength,
            given.Correlation,
            given.Conductivity > 0 ? given.Material.WithConductivity(given.Conductivity, frequency) : given.Material
        );
        return scenario.Perturbation.Ground.Apply(surface);
    }

    /// <summary>The scenario's model of scattering, which is refused if it has no formula for the surface.</summary>
    public static IScatteringModel ModelOf(Scenario scenario, Surface surface)
    {
        var name = Values.Choice(
            Choices.Scattering(scenario),
            ScatteringModels.Names,
            $"{scenario.Source.Name}: model.scattering"
        );
        var model =
            name == "quasi-go" && scenario.Method.SlopeFactor != SlopeFactor.Bound
                ? QuasiGo.Create(scenario.Method.SlopeFactor)
                : ScatteringModels.Named(name, () => SmallScale(scenario));
        if (surface.Ks > 0 && model.Refusal(surface) is { Length: > 0 } reason)
            throw scenario.Error($"model.scattering is \"{name}\", but {reason}.");
        if (name == "aiem" && surface.Ks > 0 && Validity.BoundedLoss(surface.Material, 1) is { Holds: false } rule)
            throw scenario.Error(
                $"model.scattering is \"aiem\", which diverges for ground this lossy: it needs {rule}. Use i2em or ssa."
            );
        return model;
    }

    private static (double Ks, double Kl) SmallScale(Scenario scenario)
    {
        var k = Units.Wavenumber(scenario.Radio.Frequency);
        return scenario.Surface is { SmallRmsHeight: { } height, SmallCorrelationLength: { } length }
            ? (k * height, k * length)
            : throw scenario.Error(
                "a model of two scales needs surface.small_rms_height_m and small_correlation_length_m. Give both."
            );
    }
}
