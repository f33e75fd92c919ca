using Multipath.Simulation.Propagation;

namespace Multipath.Simulation.Runs;

/// <summary>What a run's results call for: a warning where the headline could move, and otherwise a note.</summary>
internal static class RunWarnings
{
    /// <summary>A doubt that moves the margin by less than this many decibels does not move the headline.</summary>
    private const double Noticeable = 1;

    /// <summary>The widest band, as a share of its carrier.</summary>
    private const double WidestBand = 0.05;

    /// <summary>The limits to which runs are held against the reference tables.</summary>
    private const double CoherentLimit = 0.05;
    private const double NonCoherentLimitDb = 0.3;

    public static IEnumerable<Warning> Of(RunResult run, Sample[] rows, Sample[] added, Scene scene) =>
        [
            .. Counted(rows),
            .. Between(rows, added),
            .. Coupling(run),
            .. Validity(run, scene),
            .. Absences(run),
            .. Rate(run),
            .. Convergence(run),
            .. Surface(run, scene),
            .. FarReflections(run, scene),
        ];

    /// <summary>Whether a rate is bounded by no modem, and is too high: space links are given a few per cent of their carrier at most.</summary>
    public static bool IsPastBand(Radio radio, double rate) =>
        radio.MaxDataRate is null && radio.ModemRates.IsEmpty && rate > WidestBand * radio.Frequency;

    private static IEnumerable<Warning> Counted(Sample[] samples) =>
        samples
            .SelectMany(sample => sample.Doubts)
            .CountBy(doubt => doubt)
            .Select(count =>
                Warning
                    .Of(count.Key.Code, $"In {count.Value} of {samples.Length} epochs {count.Key.Text}", ("epochs", count.Value))
                    .AsNote(count.Key.IsNote)
            );

    /// <summary>The doubts that no row has, so that a coarse step hides none.</summary>
    private static IEnumerable<Warning> Between(Sample[] rows, Sample[] added) =>
        added
            .SelectMany(sample => sample.Doubts)
            .Except(rows.SelectMany(row => row.Doubts))
            .Select(doubt => Warning.Of(doubt.Code, $"Between the epochs {doubt.Text}", ("epochs", 0)).AsNote(doubt.IsNote));

    private static IEnumerable<Warning> Coupling(RunResult run)
    {
        if (run.Epochs.Any(epoch => epoch.FreeSpacePower == 0))
            yield return Warning.Of(
                "no-coupling",
                "The antennas do not couple along the direct ray, by polarisation or by pattern, so values relative to free space are empty. Check each polarization and pointing."
            );
    }

    /// <summary>Power from outside the model's rules is doubled, to see whether the margin cares.</summary>
    private static IEnumerable<Warning> Validity(RunResult run, Scene scene)
    {
        if (!(run.OutsideValidityShare > 0.01))
            yield break;
        static Fades Doubled(Epoch epoch)
        {
            var more = epoch.NonCoherentPower > 0 ? epoch.OutsideValidityShare : 0;
            return Fades.Lone(epoch.RiceFactor / (1 + more), epoch.TotalPower + more * epoch.NonCoherentPower);
        }
        double Margin(Func<Epoch, Fades> fades) => run.Outcome.MarginOver(run.Outcome.Working, fades);
        var change = scene.Diffuse.HoldsAtGrazing
            ? 0
            : Math.Abs(Margin(Doubled) - Margin(epoch => Fades.Lone(epoch.RiceFactor, epoch.TotalPower)));
        var matters = change > Noticeable;
        var advice = matters
            ? $"Twice as much of it would move the margin by {change:0.0} dB; compare with another model.scattering."
            : "See outside_validity_share.";
        yield return Warning
            .Of(
                "outside-validity",
                $"{run.OutsideValidityShare:P0} of the non-coherent power comes from facets outside the validity of {scene.Diffuse.Name}. {advice}",
                ("share", run.OutsideValidityShare)
            )
            .AsNote(!matters);
    }

    private static IEnumerable<Warning> Absences(RunResult run)
    {
        var absent = run.Epochs.Where(epoch => epoch.PowerHolds && epoch.DiffuseAbsence != DiffuseAbsence.None);
        foreach (var (absence, count) in absent.CountBy(epoch => epoch.DiffuseAbsence))
        {
            var reason = absence switch
            {
                DiffuseAbsence.SmoothGround => "the ground is smooth",
                DiffuseAbsence.NoCommonGround =>
                    "no meshed ground is seen by both ends, and diffuse power is not diffracted into shadows",
                _ => "the antennas have no gain toward the ground that both see, or it scatters nothing their way",
            };
            yield return Warning
                .Of(
                    "no-diffuse-power",
                    $"In {count} of {run.Epochs.Length} epochs the non-coherent power is zero, because {reason}.",
                    ("epochs", count)
                )
                .AsNote();
        }
    }

    private static IEnumerable<Warning> Rate(RunResult run)
    {
        foreach (var (section, outcome) in new[] { ("link", run.Outcome), ("uplink", run.Uplink?.Outcome) })
        {
            if (outcome is null)
                continue;
            var greatest = outcome.Passes.Select(pass => pass.BestRate).Append(outcome.PromisedRate).Aggregate(double.MaxNumber);
            var which = IsPastBand(outcome.Radio, outcome.PromisedRate) ? "The promised rate" : "The best rate of a pass";
            if (IsPastBand(outcome.Radio, greatest))
                yield return Warning.Of(
                    "rate-by-power",
                    $"{which} is what the power allows, and is more than a band at this carrier could hold. Set {section}.max_data_rate_bps to your modem's highest rate, or list its rates in modem_rates_bps.",
                    ("rate_bps", greatest)
                );
        }
    }

    private static IEnumerable<Warning> Convergence(RunResult run)
    {
        if (run.Convergence is { } check && (check.Coherent > CoherentLimit || check.NonCoherentDb > NonCoherentLimitDb))
            yield return Warning.Of(
                "not-converged",
                $"The results have not converged: at the accuracy \"{check.Against}\" the steady field moves by {check.Coherent:0.000} and the non-coherent power by {check.NonCoherentDb:0.00} dB. Raise model.accuracy.",
                ("coherent_amplitude", check.Coherent),
                ("noncoherent_db", check.NonCoherentDb)
            );
    }

    private static IEnumerable<Warning> FarReflections(RunResult run, Scene scene)
    {
        var isMarched = Choices.Diffraction(run.Scenario) == Diffraction.Wave && scene.Kind is { HasPasses: true, HasMesh: true };
        if (isMarched && scene.Land.Beyond is not null && run.Scenario.Terrain is DemTerrain)
            yield return Warning
                .Of(
                    "far-reflections",
                    "Ground past the mesh gives no diffuse power, and reflects only within a degree or two of the skyline. If it is smooth and in sight, raise terrain.extent_m."
                )
                .AsNote();
    }

    private static IEnumerable<Warning> Surface(RunResult run, Scene scene)
    {
        if (run.Scenario.Surface.Type == SurfaceType.Lunar && run.Terrain.Body != Body.Moon.Name)
            yield return Warning.Of(
                "not-the-moon",
                $"surface.type is \"lunar\", but the terrain is on {run.Terrain.Body}. Give its own permittivity and small_rms_height_m."
            );
        foreach (var warning in scene.Grounds.Warnings)
            yield return warning;
        foreach (var rule in scene.Grounds.Finest.CoherentValidity.Where(rule => !rule.Holds))
            yield return Warning
                .Of(
                    "coherent-extrapolated",
                    $"The coherent factor of this ground is extrapolated: it has been checked for {rule}.",
                    ("kappa", rule.Actual)
                )
                .AsNote();
    }
}
