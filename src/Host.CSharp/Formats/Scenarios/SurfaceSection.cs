namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>Reads a scenario's [surface].</summary>
internal static class SurfaceSection
{
    private const string Permittivity = "surface.permittivity";
    private const string Density = "surface.density_g_per_cm3";

    public static GroundSurface Read(KeyReader read)
    {
        var surface = new GroundSurface
        {
            Material = ReadMaterial(read),
            Conductivity = read.Optional("surface.conductivity_s_per_m") ?? 0,
            RmsHeight = read.Number("surface.rms_height_m"),
            CorrelationLength = read.Number("surface.correlation_length_m"),
            Correlation = read.Choice<Correlation>("surface.correlation"),
        };

        string[] keys = [read.Has(Density) ? Density : Permittivity, "surface.rms_height_m", "surface.correlation_length_m"];
        string[] assumed = [.. keys.Where(key => !read.Has(key)).Select(key => $"{key} = {read.Resolved[key]}")];
        if (assumed.Length > 0)
            read.Warnings.Add(
                "soil-assumed",
                $"The lunar soil of Sanchez Net (2021) is assumed for {string.Join(", ", assumed)}."
            );
        return surface;
    }

    private static Material ReadMaterial(KeyReader read)
    {
        read.NotBoth(Permittivity, Density);
        var permeability = read.Has("surface.permeability") ? read.Text("surface.permeability") : null;
        var permittivity = read.Has(Density)
            ? Values.Text(Regolith.Permittivity(read.Number(Density), read.Number("surface.oxide_percent")))
            : read.Text(Permittivity);
        var material = Values.Medium(permittivity, permeability, read.Where("surface."), read.Warnings);
        read.Keep(Permittivity, Values.Text(material.Permittivity));
        return material;
    }
}
