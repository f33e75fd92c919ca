using System.Collections.Immutable;

namespace Multipath.Simulation.Runs;

/// <summary>The defaults that depend on which body the terrain lies on.</summary>
internal static class Defaults
{
    private const string SoilAssumed = "soil-assumed";

    /// <summary>The keys that a file is read with, and that lunar ground has no use for.</summary>
    private static readonly string[] UniformKeys =
    [
        "surface.rms_height_m",
        "surface.correlation_length_m",
        "surface.correlation",
        "surface.rock_abundance",
        "model.slope_factor",
    ];

    /// <summary>The scenario with the body's own ground, if it chooses none. Applying it twice changes nothing.</summary>
    public static Scenario On(Body body, Scenario scenario)
    {
        if (!scenario.Surface.IsOpen || scenario.Method.Scattering is not null || scenario.Method.IsPublished)
            return WarnedOfRocks(scenario);
        return body == Body.Moon ? Lunar(scenario) : WarnedOfRocks(Warned(scenario, NoGroundFor(body)));
    }

    private static Scenario Lunar(Scenario scenario)
    {
        var source = scenario.Source;
        var bare = scenario with { Source = ScenarioSource.Program };
        var lunar = bare with { Surface = scenario.Surface with { Type = SurfaceType.Lunar, IsLunarByDefault = true } };
        source = source with { Warnings = source.Warnings.RemoveAll(warning => warning.Code == SoilAssumed) };
        return lunar with
        {
            Source = source.AsRead == bare ? source with { AsRead = lunar, Keys = LunarKeys(source.Keys, lunar) } : source,
        };
    }

    /// <summary>The record of a file's keys, as it would be had the file said that its surface is lunar.</summary>
    private static ImmutableArray<KeyValuePair<string, object>> LunarKeys(
        ImmutableArray<KeyValuePair<string, object>> read,
        Scenario lunar
    )
    {
        var keys = new OrderedDictionary<string, object>(read)
        {
            ["surface.type"] = Names.Of(SurfaceType.Lunar),
            ["model.scattering"] = Choices.Scattering(lunar),
        };
        var place = keys.IndexOf(UniformKeys[0]);
        Array.ForEach(UniformKeys, key => keys.Remove(key));
        keys.Insert(place, "surface.small_rms_height_m", GroundSurface.SoilRmsHeight);
        keys.Insert(place + 1, "surface.small_correlation_length_m", GroundSurface.SoilCorrelationLength);
        keys.Insert(place + 2, "surface.rock_abundance", lunar.Surface.RockAbundance ?? RockLaw.TypicalAbundance);
        return [.. keys];
    }

    private static Warning NoGroundFor(Body body) =>
        new(
            SoilAssumed,
            $"No ground is built in for {body.Name}, so the roughness of Sanchez Net (2021) is assumed: surface.rms_height_m = {GroundSurface.PublishedRmsHeight}, surface.correlation_length_m = {GroundSurface.PublishedCorrelationLength}. "
                + "That wipes out most reflections, so the margin may be several decibels too small. Give the site's own roughness and permittivity; multipath-sim inspect shows the roughness that a DEM hides."
        );

    private static Scenario WarnedOfRocks(Scenario scenario) =>
        scenario.Surface is { Type: SurfaceType.Uniform, RockAbundance: not null }
            ? Warned(scenario, new("keys-ignored", "surface.rock_abundance is ignored, since only a lunar surface has rocks."))
            : scenario;

    /// <summary>The scenario with one more warning. A warning that the soil is assumed replaces the reader's own.</summary>
    private static Scenario Warned(Scenario scenario, Warning warning)
    {
        var others = scenario.Source.Warnings.RemoveAll(old =>
            old.Message == warning.Message || (old.Code == SoilAssumed && warning.Code == SoilAssumed)
        );
        return scenario with { Source = scenario.Source with { Warnings = others.Add(warning) } };
    }
}
