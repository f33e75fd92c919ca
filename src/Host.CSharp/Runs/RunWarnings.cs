using Multipath.Simulation.Propagation;

namespace Multipath.Simulation.Runs;

/// <summary>The warnings that a run's results call for.</summary>
internal static class RunWarnings
{
    public static IEnumerable<Warning> Of(RunResult result, DoubtCounts doubts, Scene scene)
    {
        var epochs = result.Epochs;
        Warning Counted(KeyValuePair<Doubt, int> doubt) =>
            Warning.Of(doubt.Key.Code, $"In {doubt.Value} of {epochs.Length} epochs {doubt.Key.Text}", ("epochs", doubt.Value));

        foreach (var doubt in doubts.All.Where(doubt => doubt.Key.Code != "grazing-energy"))
            yield return Counted(doubt);
        if (epochs.Any(epoch => epoch.FreeSpacePower == 0))
            yield return Warning.Of(
                "no-coupling",
                "The antennas do not couple along the direct ray, by polarisation or by pattern, so values relative to free space are empty."
            );
        if (result.OutsideValidityShare > 0.01)
            yield return Warning.Of(
                "outside-validity",
                $"{result.OutsideValidityShare:P0} of the non-coherent power comes from facets outside the validity of {scene.Diffuse.Name}; see outside_validity_share, and compare with another model.scattering.",
                ("share", result.OutsideValidityShare)
            );
        foreach (var doubt in doubts.All.Where(doubt => doubt.Key.Code == "grazing-energy"))
            yield return Counted(doubt);

        double[] periods =
        [
            .. epochs.Where(epoch => epoch.InView).Select(epoch => epoch.NullToNull).Where(double.IsFinite).Order(),
        ];
        if (
            periods.Length > 0
            && epochs.Length > 1
            && (epochs[^1].Time - epochs[0].Time)?.TotalSeconds / (epochs.Length - 1) is { } step
        )
        {
            var period = periods[periods.Length / 10];
            if (step > period / 4)
                yield return Warning.Of(
                    "coarse-step",
                    $"The time step of {Times.Span(step)} is too coarse to follow the fades, whose nulls can be {Times.Span(period)} apart. Each row is right, but the worst fades may fall between rows; use a step under {Times.Span(period / 4)}."
                );
        }
        if (result.Convergence is { } check && (check.Coherent > 0.05 || check.NonCoherentDb > 0.3))
            yield return Warning.Of(
                "not-converged",
                $"The results have not converged: at the accuracy \"{check.Against}\" the coherent sum moves by {check.Coherent:0.000} and the non-coherent power by {check.NonCoherentDb:0.00} dB. Raise model.accuracy.",
                ("coherent_amplitude", check.Coherent),
                ("noncoherent_db", check.NonCoherentDb)
            );
    }
}
