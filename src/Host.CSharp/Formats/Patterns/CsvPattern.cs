using System.Numerics;

namespace Multipath.Simulation.Formats.Patterns;

/// <summary>A grid of gains, and perhaps phases, as CSV: by θ and φ about the boresight, or by azimuth and elevation from it.</summary>
internal sealed class CsvPattern
{
    private const string Gain = "gain_dbi|co_dbi|gain_db|gain";
    private const string Cross = "cross_dbi|cross_gain_dbi|cross_db";
    private const string Phase = "phase_deg|co_phase_deg|phase_co_deg|phase_degrees|phase|co_phase";
    private const string CrossPhase = "cross_phase_deg|phase_cross_deg|cross_phase_degrees|cross_phase";

    /// <summary>Solvers write −999.99 dB for a null.</summary>
    private const double LeastGain = -1000;

    /// <summary>More than the largest antenna has.</summary>
    private const double MostGain = 100;

    /// <summary>A phase may be unwrapped, over thousands of turns.</summary>
    private const double MostPhase = 1e7;

    private readonly TableFile table;
    private readonly bool upright;
    private readonly TableColumn fromAxis;
    private readonly TableColumn round;
    private readonly TableColumn gain;
    private readonly TableColumn cross;
    private readonly TableColumn phase;
    private readonly TableColumn crossPhase;

    private CsvPattern(string path)
    {
        table = new TableFile(path, Gain);
        if (table.Count > Limits.PatternSamples)
            throw Samples.TooMany(path);
        var header = table.Header;
        var theta = header.Column("theta_deg|theta");
        upright = !theta.Exists;
        fromAxis = upright ? header.Column("elevation_deg|elevation|el") : theta;
        round = header.Column(upright ? "azimuth_deg|azimuth|az" : "phi_deg|phi");
        gain = header.Column(Gain);
        cross = header.Column(Cross);
        phase = header.Column(Phase);
        crossPhase = header.Column(CrossPhase);
        if (!fromAxis.Exists)
            throw new InputException(
                $"{path}: there is no column theta_deg or elevation_deg. Give theta_deg and phi_deg, or elevation_deg and azimuth_deg, beside gain_dbi."
            );
        if (crossPhase.Exists && !cross.Exists)
            throw new InputException($"{path}: there is a column cross_phase_deg but no cross_dbi. Give both, or neither.");
    }

    public static PatternFile Read(string path, WarningLog warnings)
    {
        var file = new CsvPattern(path);
        foreach (var name in file.UnreadColumns())
            warnings.Add(
                "pattern-column",
                $"{Path.GetFileName(path)} has a column {TextFile.Quote(name)}, which is not read. If it belongs to the pattern, give it as {(file.upright ? "azimuth_deg" : "phi_deg")}, cross_dbi, phase_deg or cross_phase_deg."
            );
        return file.phase.Exists || file.crossPhase.Exists
            ? PatternFile.Of(
                path,
                "CSV grid",
                file.table.Rows().Select(row => file.Placed(row, file.WithPhases(row))),
                sample => sample.CoPolar.Magnitude * sample.CoPolar.Magnitude,
                grid => Pattern.NewPhased(grid, file.upright, file.crossPhase.Exists),
                warnings,
                isSymmetric: !file.round.Exists
            )
            : PatternFile.OfGains(
                path,
                "CSV grid",
                file.table.Rows().Select(row => file.Placed(row, file.Amplitudes(row))),
                file.upright,
                warnings,
                isSymmetric: !file.round.Exists
            );
    }

    /// <summary>A column with no name is a spreadsheet's row numbers, or its empty margin.</summary>
    private IEnumerable<string> UnreadColumns()
    {
        int[] read = [fromAxis.Index, round.Index, gain.Index, cross.Index, phase.Index, crossPhase.Index];
        return table.Header.Names.Where((name, index) => name.Length > 0 && !read.Contains(index));
    }

    /// <summary>Azimuth runs clockwise seen from the top, and φ the other way.</summary>
    private Sample<T> Placed<T>(TableCursor row, T value)
    {
        var turn = round.Exists ? row.Number(round, -360, 360) : 0;
        return upright
            ? new Sample<T>(90 - row.Number(fromAxis, -90, 90), -turn, value)
            : new Sample<T>(row.Number(fromAxis, -180, 360), turn, value);
    }

    private GainSample Amplitudes(TableCursor row) =>
        new(
            FarField.Amplitude(row.Number(gain, LeastGain, MostGain)),
            row.Cell(cross.Index).IsEmpty ? 0 : FarField.Amplitude(row.Number(cross, LeastGain, MostGain))
        );

    private PhasedSample WithPhases(TableCursor row)
    {
        var size = Amplitudes(row);
        var ofCo = phase.Exists ? row.Number(phase, -MostPhase, MostPhase) : 0;
        var co = FarField.Phasor(size.Co, ofCo);
        if (size.Cross == 0)
            return new PhasedSample(co, Complex.Zero);
        var ofCross = crossPhase.Exists ? row.Number(crossPhase, -MostPhase, MostPhase) : ofCo;
        return new PhasedSample(co, FarField.Phasor(size.Cross, ofCross));
    }
}
