namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>Reads a scenario's [surface].</summary>
internal static class SurfaceSection
{
    private const string Permittivity = "surface.permittivity";
    private const string Density = "surface.density_g_per_cm3";
    private const string RmsHeight = "surface.rms_height_m";
    private const string CorrelationLength = "surface.correlation_length_m";
    private const string Rocks = "surface.rock_abundance";

    /// <summary>A file that gives any of these has chosen its ground, whatever body it is on.</summary>
    private static readonly string[] Choosing =
    [
        "surface.type",
        RmsHeight,
        CorrelationLength,
        "surface.correlation",
        "surface.small_rms_height_m",
        "surface.small_correlation_length_m",
        "model.scattering",
        "model.slope_factor",
    ];

    public static GroundSurface Read(KeyReader read, TerrainSource _)
    {
        var type = read.Choice<SurfaceType>("surface.type");
        var soil = new GroundSurface
        {
            Material = ReadMaterial(read),
            Conductivity = read.Optional("surface.conductivity_s_per_m") ?? 0,
        };
        if (type == SurfaceType.Lunar)
            return Lunar(read, soil with { Type = type });

        // Only its DEMs can tell which body a scenario is on. So one that chooses nothing is recorded as uniform, and is
        // left open until they have been read.
        var uniform = Uniform(read, soil with { Type = type });
        return Choosing.Any(read.Has) ? uniform : soil with { RockAbundance = read.Optional(Rocks) };
    }

    private static GroundSurface Uniform(KeyReader read, GroundSurface surface)
    {
        // Only the relief that a coarse DEM hides is larger than this, and a larger number here is likely in another unit.
        surface = surface with
        {
            RmsHeight = read.Number(RmsHeight, most: 10),
            CorrelationLength = read.Number(CorrelationLength, most: 100),
            Correlation = read.Choice<Correlation>("surface.correlation"),
        };
        string[] keys = [read.Has(Density) ? Density : Permittivity, RmsHeight, CorrelationLength];
        string[] assumed = [.. keys.Where(key => !read.Has(key)).Select(key => $"{key} = {read.Resolved[key]}")];
        if (assumed.Length == 0)
            return surface;

        // Near grazing the permittivity hardly matters, and the height of the roughness matters most.
        var message = $"The lunar soil of Sanchez Net (2021) is assumed for {string.Join(", ", assumed)}.";
        if (read.Has(RmsHeight))
            read.Warnings.Note("soil-assumed", message);
        else
            read.Warnings.Add(
                "soil-assumed",
                message + " Give the roughness, or set surface.type = \"lunar\" to take it from the DEM."
            );
        return surface;
    }

    private static GroundSurface Lunar(KeyReader read, GroundSurface surface)
    {
        var heights = read.Has(RmsHeight) ? read.Numbers(RmsHeight) : [];
        var lengths = read.Has(CorrelationLength) ? read.Numbers(CorrelationLength) : [];
        return surface with
        {
            RmsHeight = heights is [var height] ? height : null,
            RmsHeights = heights.Length > 1 ? [.. heights] : [],
            CorrelationLength = lengths is [var length] ? length : null,
            CorrelationLengths = lengths.Length > 1 ? [.. lengths] : [],
            SmallRmsHeight = read.Number("surface.small_rms_height_m", GroundSurface.SoilRmsHeight),
            SmallCorrelationLength = read.Number("surface.small_correlation_length_m", GroundSurface.SoilCorrelationLength),
            RockAbundance = read.Number(Rocks, RockLaw.TypicalAbundance),
        };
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
