using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Output.Text;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Pages;

/// <summary>A run's report.html: the verdict, the figures behind it that suit its kind of link, and the inputs.</summary>
internal static class RunReport
{
    /// <summary>A list shows this many rows at once, and this many more on a click.</summary>
    private const int ShownRows = 12;
    private const int FoldedRows = 500;

    public static Page Of(RunResult run)
    {
        var page = new Page($"Multipath: {Path.GetFileName(run.Scenario.Source.Name)}", ScenarioText.Link(run));
        page.Verdict(Verdicts.Of(run));
        page.Cards(Headlines.Of(run));
        page.Warnings(run.Warnings);

        RangeFigure.Draw(page, run);
        if (run.Views?.Path is { } path)
            PathFigure.Draw(page, path);
        if (run.Views?.Route is { } route)
            RouteFigure.Draw(page, run, route);
        var isStill = run.Outcome.Record.Samples.Length == 1 || run.Views?.Path is not null;
        var series = isStill ? null : new SeriesFigures(page, run);
        series?.Levels();

        page.Section("Link budget", BudgetText.Explain(run));
        if (run.Budget is { } budget)
            page.Table(BudgetText.Table(budget));
        Design(page, run, series);
        if (isStill)
        {
            page.Section("The channel", "Powers are at the receiver, before other losses.");
            page.Table(ChannelText.Of(run.Epochs[0]));
        }
        else
        {
            Passes(page, run);
            Windows(page, run);
            Stations(page, run.Outcome);
        }

        Terrain(page, run, series?.Rows ?? run.Epochs);
        series?.Reflections();
        if (run.Views is { } views)
            EchoFigures.Draw(page, views);
        Inputs(page, ScenarioKeys.Of(run.Scenario));
        page.Notes(run.Warnings);
        return page;
    }

    public static void Inputs(Page page, IEnumerable<KeyValuePair<string, object>> resolved)
    {
        page.Section("Inputs", $"The scenario with its defaults filled in, as Multipath {Product.Version} read it.");
        var table = TextTable.Of(resolved, new("Key", pair => pair.Key), new("Value", pair => Toml.Text(pair.Value)));
        page.Table(table with { TextColumns = 2 });
    }

    private static void Passes(Page page, RunResult run)
    {
        if (!PassText.HasPasses(run))
            return;
        var passes = run.Outcome.Passes;
        var best = string.Concat(PassText.BestRate(run).Select(sentence => " " + sentence));
        var cut = passes.All(pass => pass.IsWhole) ? "" : " A pass that is cut runs past the start or the end of the run.";
        page.Section("Passes", $"Each time in view, as in passes.csv.{best}{cut}");
        List(page, passes, some => PassText.Passes(run, some), ShownRows, "passes");
    }

    private static void Windows(Page page, RunResult run)
    {
        var radio = run.Scenario.Radio;
        if (radio.LeastPowerDbw is not { } required || !(run.Outcome.Seconds > 0))
            return;
        var windows = run.Outcome.Windows;
        var least = radio.LeastWindow > 0 ? $", for at least {Times.Span(radio.LeastWindow)}" : "";
        page.Section(
            "When the link is usable",
            $"{(windows.IsEmpty ? "Never, in these epochs. " : "")}Usable means at least {required:0.0} dBW with a chance of {Words.Target(radio.Availability)}{least}."
        );
        List(page, windows, PassText.Windows, PassText.HasPasses(run) ? 0 : ShownRows, "windows");
    }

    private static void Design(Page page, RunResult run, SeriesFigures? series)
    {
        if (run.Uplink is { } uplink)
        {
            page.Section("The uplink", string.Join(' ', DesignText.Uplink(run)));
            if (uplink.Budget is { } budget)
                page.Table(BudgetText.Table(budget));
        }
        if (run.Diversity is not null)
        {
            page.Section("Diversity", string.Join(' ', DesignText.Diversity(run)));
            series?.Diversity();
        }
        if (run.Tracking is { } tracking)
        {
            page.Section(
                "Tracking errors",
                "What the reflections do to a receiver's loops, with no thermal noise. The range is late when its bias is positive."
            );
            page.Table(DesignText.Tracking(tracking));
            series?.RangeError();
        }
    }

    private static void Stations(Page page, Outcome outcome)
    {
        if (outcome.Stations is not { } stations)
            return;
        page.Section("Stations and receivers", string.Join(' ', PassText.Choice(stations)));
        page.Table(PassText.Shares(stations));
        List(page, stations.Handovers, PassText.Handovers, ShownRows / 2, "handovers");
        List(page, outcome.Gaps, PassText.Gaps, ShownRows / 2, "gaps");
        List(page, stations.Passes, PassText.ReceiverPasses, 0, "passes of each");
    }

    /// <summary>A table of the first few items, with the rest folded away.</summary>
    private static void List<T>(
        Page page,
        IReadOnlyList<T> items,
        Func<IEnumerable<T>, TextTable> table,
        int shown,
        string plural
    )
    {
        if (Math.Min(shown, items.Count) > 0)
            page.Table(table(items.Take(shown)));
        var rest = items.Count - shown;
        if (rest <= 0)
            return;
        var which =
            rest > FoldedRows ? $"{FoldedRows} of the {(shown > 0 ? "other " : "")}{rest:N0}"
            : shown > 0 ? "the other"
            : "the";
        page.Folded($"Show {which} {plural}", table(items.Skip(shown).Take(FoldedRows)));
    }

    private static void Terrain(Page page, RunResult run, IReadOnlyList<Epoch> rows)
    {
        if (run.Views is { } views)
        {
            if (run.Outcome.HasPasses)
            {
                var when = run.Scenario is { Transmitter.Location: not Site, Receiver.Location: not OnGround }
                    ? " at the first epoch"
                    : "";
                page.Section(
                    "The skyline",
                    $"The receiver's track against the skyline{when}. Double-click to see the whole circle."
                );
                page.Figures(TerrainFigures.Skyline(views.Skyline, rows));
            }
            var power =
                !TerrainFigures.HasPower(views.Whole) ? " No ground reflects toward the receiver, so there is no map of power."
                : run.Epochs.Length > 1 ? $" Power is for the epoch with the strongest reflections, {Words.When(views.Epoch)}."
                : "";
            page.Section("The terrain", $"North is up and the dotted line runs toward the receiver.{power}");
            page.Figures(TerrainFigures.Maps(views));
        }

        var estimate = run.Terrain.Roughness.Any(ground => ground.IsEstimated)
            ? " An estimate carries the DEM's own roughness on to the scales that it does not resolve; it is not a measurement."
            : "";
        page.Section("Roughness", $"What is finer than the terrain's grid.{estimate}");
        page.Table(ChannelText.Roughness(run));
    }
}
