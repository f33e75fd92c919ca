using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Text;

/// <summary>A run's passes, windows and stations, as tables.</summary>
internal static class PassText
{
    /// <summary>A receiver on the ground does not rise or set, so its times in view are left to passes.csv.</summary>
    public static bool HasPasses(RunResult run) => run.Outcome.HasPasses && !run.Outcome.Passes.IsEmpty;

    public static TextTable Passes(RunResult run, IEnumerable<Pass> passes)
    {
        var radio = run.Scenario.Radio;
        var isJudged = radio.LeastPowerDbw is not null;
        var hasRates = radio.RequiredEbN0Db is not null;
        var digits = run.Outcome.Ranges is null ? 3 : 2;
        var table = TextTable.Of(
            passes,
            new("Rise (UTC)", pass => Words.Clock(pass.Rise)),
            new("Set (UTC)", pass => Words.Clock(pass.Set)),
            new("Length", pass => Times.Span(pass.Seconds) + (pass.IsWhole ? "" : " (cut)")),
            new("Highest", pass => $"{Words.Fixed(pass.GreatestElevationDeg)}°"),
            isJudged ? new("Usable", pass => Times.Span(pass.UsableSeconds)) : null,
            isJudged
                ? new("Worst margin", pass => Words.Margin(pass.WorstLinkMarginDb))
                : new("Worst fade", pass => Words.Decibels(pass.WorstFadeDb)),
            radio.DataRate is null ? null : new("Volume", pass => Words.Volume(pass.Volume, digits)),
            hasRates ? new("Best rate", pass => Words.Rate(pass.BestRate, digits)) : null,
            hasRates ? new("Best volume", pass => Words.Volume(pass.BestVolume, digits)) : null
        );
        return table with { TextColumns = 2 };
    }

    /// <summary>What the best rate of a pass is, since it is far over the rate to plan on; nothing if there are no rates.</summary>
    public static string[] BestRate(RunResult run) =>
        run.Scenario.Radio.RequiredEbN0Db is null
            ? []
            :
            [
                "The best rate is the one fixed rate that would move most data in the pass. At that rate the link drops in the fades.",
            ];

    /// <summary>The windows of a run that has times.</summary>
    public static TextTable Windows(IEnumerable<Window> windows) =>
        TextTable.Of(
            windows,
            new("From (UTC)", window => Words.Clock(window.Start!.Value)),
            new("To (UTC)", window => Words.Clock(window.Stop!.Value)),
            new("Length", window => Times.Span(window.Seconds)),
            new("Worst 99 % fade", window => Words.Decibels(window.WorstMarginDb))
        ) with
        {
            TextColumns = 2,
        };

    public static TextTable Shares(StationUse stations) =>
        TextTable.Of(
            stations.Shares,
            new("In use", share => share.Key),
            new("Share of the time in view", share => Words.Percent(share.Value))
        );

    public static TextTable ReceiverPasses(IEnumerable<ReceiverPass> passes) =>
        TextTable.Of(
            passes,
            new("In view", pass => pass.Receiver),
            new("Rise (UTC)", pass => Words.Clock(pass.Rise)),
            new("Set (UTC)", pass => Words.Clock(pass.Set)),
            new("Length", pass => Times.Span(pass.Seconds))
        ) with
        {
            TextColumns = 3,
        };

    public static TextTable Gaps(IEnumerable<Gap> gaps) =>
        TextTable.Of(
            gaps,
            new("None in view from (UTC)", gap => Words.Clock(gap.Start)),
            new("To (UTC)", gap => Words.Clock(gap.Stop)),
            new("Length", gap => Times.Span(gap.Seconds))
        ) with
        {
            TextColumns = 2,
        };

    public static TextTable Handovers(IEnumerable<Handover> handovers) =>
        TextTable.Of(
            handovers,
            new("Handover (UTC)", change => Words.Clock(change.Time)),
            new("From", change => change.From),
            new("To", change => change.To)
        ) with
        {
            TextColumns = 3,
        };

    /// <summary>How often the station changes, and what choosing between stations gains.</summary>
    public static string[] Choice(StationUse stations)
    {
        var handovers =
            $"There {(stations.Handovers.Length == 1 ? "is" : "are")} {Words.Count(stations.Handovers.Length, "handover")}";
        if (!(stations.ChoiceShare > 0))
            return [$"{handovers}."];
        var choice =
            $"{handovers}. Two or more are in view at once for {Words.Percent(stations.ChoiceShare)} of the time in view.";
        if (!double.IsFinite(stations.GainDb + stations.GainWhileChoosingDb))
            return [choice, "What choosing gains cannot be put in decibels, since there are times with no signal."];
        return
        [
            choice,
            $"Taking the strongest, and not the one that is scheduled, gains at most {Words.Decibels(stations.GainWhileChoosingDb)} "
                + $"while there is a choice, and {Words.Decibels(stations.GainDb)} over all. To get that gain, you would have to predict the fades.",
        ];
    }
}
