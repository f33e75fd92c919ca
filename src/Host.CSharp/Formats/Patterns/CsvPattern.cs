namespace Multipath.Simulation.Formats.Patterns;

/// <summary>A grid of gains as CSV, by θ and φ about the boresight, or by azimuth and elevation from it.</summary>
internal static class CsvPattern
{
    private const string Gain = "gain_dbi|co_dbi|gain_db|gain",
        Cross = "cross_dbi|cross_gain_dbi|cross_db";

    public static PatternFile Read(string path, WarningLog warnings)
    {
        var table = new Table(path, Gain);
        var upright = !table.Has("theta_deg|theta");
        if (upright && !table.Has("elevation_deg|elevation|el"))
            throw new InputException(
                $"{path}: there is no column theta_deg or elevation_deg. Give theta_deg and phi_deg, or elevation_deg and azimuth_deg, beside gain_dbi."
            );
        var (samples, round) = (new Samples<GainSample>(path), upright ? "azimuth_deg|azimuth|az" : "phi_deg|phi");
        for (var row = 0; row < table.Count; row++)
        {
            double Amplitude(string column) => Math.Sqrt(Units.Ratio(table.Number(row, column, -1000, 100)));
            var turn = table.Has(round) ? table.Number(row, round, -360, 360) : 0;
            var sample = new GainSample(Amplitude(Gain), table.Optional(row, Cross) is null ? 0 : Amplitude(Cross));
            if (upright)
                samples.Add(90 - table.Number(row, "elevation_deg|elevation|el", -90, 90), -turn, sample);
            else
                samples.Add(table.Number(row, "theta_deg|theta", -180, 360), turn, sample);
        }
        return samples.Finish("CSV grid", grid => Pattern.NewGains(grid, upright), sample => sample.Co * sample.Co, warnings);
    }
}
