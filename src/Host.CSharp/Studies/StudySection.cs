using Multipath.Simulation.Formats.Scenarios;

namespace Multipath.Simulation.Studies;

/// <summary>Reads a scenario's [study].</summary>
internal static class StudySection
{
    private const string Uncertain = "study.uncertainty.";
    private const string Map = "study.map.";
    private const string Ellipse = "study.ellipse.";

    public static Study Read(Settings settings)
    {
        var read = new KeyReader(settings);
        if (!settings.HasStudy)
            throw read.Error(
                "there is no study in it. Add [study.sweep], [study.uncertainty], [study.map] or [study.ellipse], or use multipath-sim run."
            );

        (string Key, object[] Values)[] swept =
        [
            .. settings
                .Given.Where(pair => pair.Key.StartsWith(Keys.Sweep, StringComparison.Ordinal))
                .Select(pair => Swept(pair, read)),
        ];
        Scenario Choose(int[] choices)
        {
            var changed = settings;
            foreach (var (input, choice) in swept.Zip(choices))
                changed = changed.With(input.Key, input.Values[choice], settings.Source);
            return ScenarioFile.Read(changed);
        }

        List<Variation> variations = [];
        if (swept.Length > 0)
            variations.Add(
                new Sweep(
                    [.. swept.Select(input => new SweptKey(input.Key, [.. input.Values.Select(Toml.Text)]))],
                    (_, choices) => Choose(choices)
                )
            );
        if (settings.HasSection(Uncertain))
            variations.Add(ReadUncertainty(read));
        if (settings.HasSection(Map))
            variations.Add(ReadMap(read));
        if (settings.HasSection(Ellipse))
            variations.Add(ReadEllipse(read));

        var first = Choose(new int[swept.Length]);
        bool IsSwept(string key) => swept.Any(input => (key + ".").StartsWith(input.Key + ".", StringComparison.Ordinal));
        var study = new Study(first, variations) { Settings = settings };
        study.Resolved =
        [
            .. study.Resolved.Where(pair => !IsSwept(pair.Key)),
            .. swept.Select(input => KeyValuePair.Create(Keys.Sweep + input.Key, (object)input.Values)),
            .. read.Resolved,
        ];
        return study;
    }

    private static SiteMap ReadMap(KeyReader read)
    {
        // Forty places across an area show its shadows.
        const double PlacesAcross = 40;
        var size = read.Has(Map + "area_spacing_m") ? read.Number(Map + "area_m") : read.Optional(Map + "area_m");
        return new SiteMap((int)read.Whole(Map + "rows"), (int)read.Whole(Map + "columns"), read.Number(Map + "spacing_m"))
        {
            Moves = read.Choice<MovedEnd>(Map + "moves"),
            Heights = read.Has(Map + "heights_m") ? [.. read.Numbers(Map + "heights_m")] : [],
            Area = size is { } side ? new ServedArea(side, read.Number(Map + "area_spacing_m", side / PlacesAcross)) : null,
        };
    }

    private static LandingEllipse ReadEllipse(KeyReader read)
    {
        var semiMajor = read.Number(Ellipse + "semi_major_m");
        return new LandingEllipse(semiMajor, read.Number(Ellipse + "semi_minor_m", semiMajor))
        {
            AzimuthDeg = read.Number(Ellipse + "azimuth_deg"),
            Probability = read.Number(Ellipse + "probability"),
            Spacing = read.Optional(Ellipse + "spacing_m"),
        };
    }

    private static (string Key, object[] Values) Swept(KeyValuePair<string, object> pair, KeyReader read)
    {
        var key = pair.Key[Keys.Sweep.Length..];
        return pair.Value is object[] { Length: > 0 } values && !key.StartsWith("study.", StringComparison.Ordinal)
            ? (key, values)
            : throw read.Error(
                $"{pair.Key} is {TextFile.Quote(Toml.Text(pair.Value))}. Sweep a key outside [study] over a list of values, like \"transmitter.height_m\" = [2, 4, 9]."
            );
    }

    private static Uncertainty ReadUncertainty(KeyReader read)
    {
        const string Length = Uncertain + "dem_correlation_length_m";
        var demRms = read.Number(Uncertain + "dem_rms_m");
        return new Uncertainty
        {
            Realizations = (int)read.Whole(Uncertain + "realizations"),
            Seed = read.Whole(Uncertain + "seed"),
            DemRms = demRms,
            DemCorrelationLength = demRms > 0 || read.Has(Length) ? read.Number(Length) : 0,
            PositionRms = read.Number(Uncertain + "position_rms_m"),
            RoughnessPercent = read.Number(Uncertain + "roughness_percent"),
            PermittivityPercent = read.Number(Uncertain + "permittivity_percent"),
        };
    }
}
