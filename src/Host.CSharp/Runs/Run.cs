using Multipath.Simulation.Formats.Scenarios;

namespace Multipath.Simulation.Runs;

/// <summary>Every epoch of a scenario, with the warnings that the results call for.</summary>
internal sealed class Run
{
    /// <summary>Epochs are computed this many at a time, so that their taps can be written in order and dropped.</summary>
    private const int Block = 512;

    /// <param name="simulator">The scenario on its terrain.</param>
    /// <param name="advance">Called as each epoch finishes, from any thread.</param>
    /// <param name="taps">Receives each epoch's rows of taps.csv, in order, if the scenario has a bandwidth.</param>
    public Run(Simulator simulator, Action? advance = null, Action<string>? taps = null)
    {
        var scenario = (Simulator = simulator).Scenario;
        if (!scenario.Route.Moves)
            _ = simulator.Reflector;
        Rows = new Row[scenario.Epochs.Count];
        for (var first = 0; first < Rows.Length; first += Block)
        {
            var tables = Workers.Map(Math.Min(Block, Rows.Length - first), i =>
            {
                var epoch = simulator.Compute(first + i);
                Rows[first + i] = Runs.Rows.Of(scenario, epoch);
                advance?.Invoke();
                return taps is null ? "" : Output.TapTable.Rows(first + i, epoch, scenario.Radio);
            });
            Array.ForEach(tables, table => taps?.Invoke(table));
        }
        Outcome = new Outcome(Rows, scenario.Radio.Availability);
        Convergence = scenario.Method.ConvergenceEpochs > 0 && !scenario.Method.Published ? Converge(scenario) : null;
        Notes.AddRange([
            .. scenario.Reading.Notes.All,
            .. simulator.TerrainNotes.All,
            .. Warnings(scenario).Select(text => new Warning("run", text)),
        ]);
    }

    public Simulator Simulator { get; }

    public Row[] Rows { get; }

    public Outcome Outcome { get; }

    public Convergence? Convergence { get; }

    public WarningLog Notes { get; } = new();

    /// <summary>The share of all the non-coherent power that came from facets outside the scattering model's validity.</summary>
    public double OutsideValidity
    {
        get
        {
            var scattering = Rows.Where(row => double.IsFinite(row[Column.NoncoherentDbw]))
                .Select(row => (Power: Units.Ratio(row[Column.NoncoherentDbw]), Share: row[Column.OutsideValidityShare]))
                .ToArray();
            return scattering.Sum(row => row.Power * row.Share) / scattering.Sum(row => row.Power);
        }
    }

    private Convergence Converge(Scenario scenario)
    {
        var finer = scenario with { Method = scenario.Method with { Accuracy = scenario.Method.Accuracy.Finer } };
        var simulator = new Simulator(finer, Simulator);
        int[] candidates = [.. Enumerable.Range(0, Rows.Length).Where(i => Rows[i].InView || Outcome.InView == 0)];
        var count = Math.Min(scenario.Method.ConvergenceEpochs, candidates.Length);
        int[] chosen = [.. Enumerable.Range(0, count).Select(i => candidates[(int)((i + 0.5) * candidates.Length / count)])];
        return Convergence.Between(
            finer.Method.Accuracy.Name,
            Workers.Map(count, i => (Rows[chosen[i]], Runs.Rows.Of(finer, simulator.Compute(chosen[i]))))
        );
    }

    private IEnumerable<string> Warnings(Scenario scenario)
    {
        var model = scenario.Method.Scattering.Name;
        if (Rows.Count(row => row.SkylineIsEdge) is > 0 and var edges)
            yield return $"In {edges} of {Rows.Length} epochs the skyline is the edge of the terrain itself, so the real skyline may be higher and the diffraction differ. Raise terrain.extent_m, with a wider DEM if need be.";
        if (Rows.Any(row => !double.IsFinite(row[Column.FreeSpaceDbw])))
            yield return "The antennas do not couple along the direct ray, by polarisation or by pattern, so values relative to free space are empty.";
        if (
            scenario.Method.Obliquity == Obliquity.Specular
            && Rows.Count(row =>
                Facet.SpecularError(scenario.Radio.Frequency, row.Coherent.Magnitude, row[Column.MeanDelayS]) > 0.03
            )
                is > 0
                    and var shallow
        )
            yield return $"In {shallow} of {Rows.Length} epochs a strong reflection is under a wavelength longer than the direct ray, where the coherent sum may be off by over 0.03. Compare with model.obliquity = \"facet\".";
        if (
            scenario is { Receiver: SurfaceReceiver, Method.Diffraction: Diffraction.KnifeEdge }
            && Rows.Count(row => row.Status != Status.Clear) is > 0 and var grazing
        )
            yield return $"In {grazing} of {Rows.Length} epochs the ground obstructs the path, and one knife edge stands for it. Rounded ground can lose 20 dB more; compare with model.diffraction = \"delta-bullington\".";
        if (OutsideValidity > 0.01)
            yield return $"{OutsideValidity:P0} of the non-coherent power comes from facets outside the validity of {model}; see outside_validity_share, and compare with another model.scattering.";
        if (
            model == "quasi-go"
            && Rows.Count(row => row.InView && row[Column.ClearanceDeg] < 4 && double.IsFinite(row[Column.NoncoherentDbw]))
                is > 0
                    and var low
        )
            yield return $"In {low} of {Rows.Length} epochs the receiver is within 4° of the skyline. At such grazing angles the non-coherent power of quasi-go is an upper bound.";
        var periods = Rows.Where(row => row.InView && double.IsFinite(row[Column.NullToNullS]))
            .Select(row => row[Column.NullToNullS])
            .Order()
            .ToArray();
        if (
            periods.Length > 0
            && Rows.Length > 1
            && (Rows[^1].Time - Rows[0].Time)?.TotalSeconds / (Rows.Length - 1) is { } step
            && periods[periods.Length / 10] is var period
            && step > period / 4
        )
            yield return $"The time step of {Times.Span(step)} is too coarse to follow the fades, whose nulls can be {Times.Span(period)} apart. Each row is right, but the worst fades may fall between rows; use a step under {Times.Span(period / 4)}.";
        if (Convergence is { Coherent: > 0.05 } or { NonCoherent: > 0.3 })
            yield return $"The results have not converged: at the accuracy \"{Convergence.Against}\" the coherent sum moves by {Convergence.Coherent:0.000} and the non-coherent power by {Convergence.NonCoherent:0.00} dB. Raise model.accuracy.";
    }
}
