using Multipath.Simulation.Propagation.Waves;

namespace Multipath.Simulation.Runs;

/// <summary>What the user should know about a map.</summary>
internal static class CoverageWarnings
{
    /// <summary>A doubt about less than this share of the cells cannot move the usable share as it is shown.</summary>
    private const double TellingShare = 0.01;

    /// <param name="ground">The map's ground.</param>
    /// <param name="check">How the map differs from runs; null if each cell is one.</param>
    /// <param name="cells">Its cells with ground, but for the mast's, each with its link margin in decibels.</param>
    public static IEnumerable<Warning> Of(
        CoverageGround ground,
        CoverageCheck? check,
        (CoverageCell Cell, double Margin)[] cells
    ) =>
        (
            (IEnumerable<Warning>)
                [
                    .. ground.Solver.Warnings,
                    .. ground.Scene.Grounds.Warnings,
                    .. OfMethod(ground, check),
                    .. OfCells(ground, cells),
                ]
        ).DistinctBy(warning => warning.Message);

    private static IEnumerable<Warning> OfMethod(CoverageGround ground, CoverageCheck? check)
    {
        if (check is not null)
            yield return Shared(ground, check);
        if (Unknowns.Of(ground.Given.Scenario).HasCraters)
            yield return Warning.Of(
                "coverage-no-range",
                "A map counts the craters that the DEM misses as roughness, and draws none. On any one ground a cell can be several decibels worse, or in a crater's shadow; run a track for its range."
            );
        if (Choices.Diffraction(ground.Given.Scenario) != Diffraction.Wave)
            yield return Warning.Of(
                "coverage-method",
                "Coverage always uses the wave solver, so it will differ from a run with this model.diffraction."
            );
        if (ground.MastKeepsTilt)
            yield return Warning
                .Of(
                    "coverage-tilt",
                    "The receiver's ellipse has no given tilt, so it has the one that is worst for a transmitter to the north. In other directions another tilt may be worse, by up to the ellipse's own swing. Set receiver.antenna.ellipse_tilt_deg."
                )
                .AsNote(true);
        if (ground.MastTracks)
            yield return Warning
                .Of(
                    "coverage-tracking",
                    check is null
                        ? "The receiver's antenna tracks, so each cell has the beam on that cell. The map is not that of any one pointing."
                        : "The receiver's antenna tracks, and is given its peak gain in every direction, so its beam rejects no coherent reflection. Run a track for the true fades."
                )
                .AsNote(check is null);
    }

    private static Warning Shared(CoverageGround ground, CoverageCheck check)
    {
        var found =
            check.Cells == 0
                ? "No cell is strong enough to check against a run."
                : $"At {check.Cells} cells that were solved again as runs, the map differs by {check.MedianDb:0.0} dB in the median, and {100 * check.HopefulShare:0.#} % are over {CoverageCheck.HopefulDb} dB too hopeful.";
        return Warning
            .Of(
                "steady-only",
                $"A map this large shares marches between cells, and leaves out coherent reflections from the side. {found} With up to {ground.Given.Scenario.Method.Accuracy.MapSide} cells on a side, each is a run.",
                ("checked_cells", check.Cells),
                ("median_db", check.MedianDb),
                ("hopeful_share", check.HopefulShare)
            )
            .AsNote(check is { Holds: true, Cells: > 0 });
    }

    private static IEnumerable<Warning> OfCells(CoverageGround ground, (CoverageCell Cell, double Margin)[] cells)
    {
        bool IsFew(int count) => count < TellingShare * cells.Length;
        var all = ground.Count - 1;
        if (all - cells.Length is > 0 and var unmapped)
            yield return Warning
                .Of(
                    "coverage-off-dem",
                    $"{unmapped:N0} of the square's {all:N0} cells are off the DEM or in its holes. Nothing is known there, so they do not count as usable. Add a wider DEM to the end of terrain.dem, or lower --size-m.",
                    ("cells", unmapped)
                )
                .AsNote(IsFew(unmapped) && cells.Any(each => each.Margin < 0));

        var uncoupled = cells.Count(each => each.Cell.FreeSpace == 0);
        if (uncoupled > 0)
            yield return Warning
                .Of(
                    "no-coupling",
                    $"At {uncoupled:N0} of {cells.Length:N0} cells the antennas do not couple along the direct ray, by polarisation or by pattern. The power there is what the ground brings, and the terrain gain is empty. Check each polarization and pointing.",
                    ("cells", uncoupled)
                )
                .AsNote(IsFew(uncoupled));

        var doubtful = cells.Count(each => each.Cell.Standing == WaveStanding.Doubtful);
        if (doubtful > 0)
            yield return Warning
                .Of(
                    "wave-limit",
                    $"At {doubtful:N0} of {cells.Length:N0} cells the path bends more steeply than the wave solver can follow, so the field may be too weak. Try model.accuracy = \"fine\".",
                    ("cells", doubtful)
                )
                .AsNote(IsFew(doubtful));

        var radio = ground.Given.Scenario.Radio;
        var silent = cells.Where(each => each.Cell.Standing == WaveStanding.NoSignal).ToArray();
        var couldClose = silent.Count(each => radio.Margin(each.Cell.Watts * Units.Ratio(SurfaceWaveField.LeastDb)) > 1);
        if (silent.Length > 0)
            yield return Warning
                .Of(
                    "no-signal",
                    $"{silent.Length:N0} of {cells.Length:N0} cells have no steady field above the wave solver's floor, {-SurfaceWaveField.LeastDb} dB under free space.",
                    ("cells", silent.Length)
                )
                .AsNote(IsFew(couldClose));

        var deep = cells.Where(each => each.Cell.Steady > 0 && each.Cell.TerrainGainDb < MarchedField.DeepDb).ToArray();
        if (deep.Length == 0 || ground.Scene.Grounds.Finest.Surface.Ks == 0)
            yield break;
        var marginal = deep.Count(each => Math.Abs(each.Margin) < MarchedField.DeepDoubtDb);
        var advice =
            marginal > 0
                ? $" At {marginal:N0} of them that could decide whether the link closes; keep that much more margin there."
                : "";
        yield return Warning
            .Of(
                "deep-shadow",
                $"{deep.Length:N0} of {cells.Length:N0} cells are over {-MarchedField.DeepDb} dB below free space behind rough ground, where the power is uncertain by about {MarchedField.DeepDoubtDb} dB.{advice}",
                ("marginal_cells", marginal)
            )
            .AsNote(IsFew(marginal));
    }
}
