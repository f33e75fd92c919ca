using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>Reads a scenario's [surface] and [model]: what the ground is, and how it scatters.</summary>
internal static class Ground
{
    public static Surface Read(KeyReader read, double frequency)
    {
        read.NotBoth("surface.permittivity", "surface.density_g_per_cm3");
        var permeability = read.Has("surface.permeability") ? read.Text("surface.permeability") : null;
        var permittivity = read.Optional("surface.density_g_per_cm3", 0.5, 4) is { } density
            ? read.Keep(
                "surface.permittivity",
                Values.Text(Regolith.Permittivity(density, read.Number("surface.oxide_percent", 0, 50, 5)))
            )
            : read.Text("surface.permittivity", "3.7-0.01j");
        var medium = Values.Medium(permittivity, permeability, read.Where("surface."), read.Notes);
        read.Keep("surface.permittivity", Values.Text(medium.Permittivity));
        if (read.Optional("surface.conductivity_s_per_m", 0, 1e8) is { } conductivity)
            medium = medium.WithConductivity(conductivity, frequency);
        var surface = Surface.AtFrequency(
            frequency,
            read.Number("surface.rms_height_m", 0, 10, 0.25),
            read.Number("surface.correlation_length_m", 1e-4, 100, 1),
            Enum.Parse<Correlation>(read.Choice("surface.correlation", Names.All<Correlation>(), "gaussian"), ignoreCase: true),
            medium
        );
        string[] assumed =
        [
            .. ((string[])["surface.permittivity", "surface.rms_height_m", "surface.correlation_length_m"]).Where(key =>
                !read.Has(key) && !(key == "surface.permittivity" && read.Has("surface.density_g_per_cm3"))
            ),
        ];
        if (assumed.Length > 0)
            read.Notes.Add(
                "soil-assumed",
                $"The lunar soil of Sanchez Net (2021) is assumed for {string.Join(", ", assumed.Select(key => $"{key} = {read.Resolved[key]}"))}."
            );
        return surface;
    }

    public static Method ReadMethod(KeyReader read, double frequency, Surface surface, string receiverKind)
    {
        var published = read.Choice("model.preset", ["physical", "published"], "physical") == "published";
        var name = read.Choice(
            "model.scattering",
            ScatteringModels.Names,
            surface.Correlation == Correlation.Gaussian ? "quasi-go" : "kirchhoff"
        );
        var k = Units.Wavenumber(frequency);
        var model = ScatteringModels.Named(name, () =>
            (
                k * read.Number("surface.small_rms_height_m", 0, 10),
                k * read.Number("surface.small_correlation_length_m", 1e-4, 100)
            )
        );
        if (
            name == "quasi-go"
            && read.Choice("model.slope_factor", ["bound", "exact", "correlated"], "bound") is var factor and not "bound"
        )
            model = QuasiGo.Create(Enum.Parse<SlopeFactor>(factor, ignoreCase: true));
        if (surface.Ks > 0 && model.Refusal(surface) is { Length: > 0 } reason)
            throw read.Error($"model.scattering is \"{name}\", but {reason}.");
        if (name == "aiem" && surface.Ks > 0 && Validity.BoundedLoss(surface.Material, 1) is { Holds: false } rule)
            throw read.Error(
                $"model.scattering is \"aiem\", which diverges for ground this lossy: it needs {rule}. Use i2em or ssa."
            );
        var shadowing = Enum.Parse<Shadowing>(
            read.Choice("model.shadowing", Names.All<Shadowing>(), published ? "none" : "smith"),
            ignoreCase: true
        );
        var diffraction = Enum.Parse<Diffraction>(
            read.Choice("model.diffraction", ["knife-edge", "none", "delta-bullington"], "knife-edge").Replace("-", ""),
            ignoreCase: true
        );
        if (diffraction == Diffraction.DeltaBullington && receiverKind != "surface")
            throw read.Error(
                "model.diffraction is \"delta-bullington\", which needs both ends on the ground. Use knife-edge, or receiver.kind = \"surface\"."
            );
        var obliquity = published
            ? Obliquity.Specular
            : Enum.Parse<Obliquity>(
                read.Choice("model.obliquity", ["specular", "facet"], receiverKind == "surface" ? "facet" : "specular"),
                ignoreCase: true
            );
        var accuracy = read.Choice("model.accuracy", [.. Accuracy.Levels.Select(level => level.Name)], Accuracy.Normal.Name);
        return new Method(
            published,
            model,
            shadowing,
            obliquity,
            diffraction,
            Accuracy.Levels.Single(level => level.Name == accuracy),
            (int)read.Whole("model.convergence_epochs", 0, 1000, 0)
        );
    }
}
