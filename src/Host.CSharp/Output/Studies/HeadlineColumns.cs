using Multipath.Simulation.Output.Text;
using Multipath.Simulation.Runs;
using Multipath.Simulation.Studies;

namespace Multipath.Simulation.Output.Studies;

/// <summary>A case's headline results as cells of a CSV file and of a page's table.</summary>
internal static class HeadlineColumns
{
    public const string Legend =
        "Margins and rates are over the time in view, or for a surface link all the time. The link margin is over the required "
        + "power, and the fade margin is below free space. "
        + "Availability is the chance of meeting the required power over all the time, and an outage is a time whose own chance is under "
        + "link.availability. With no required power, both go by line of sight. An outage may go on past the start or the stop of the run.";

    public const string Header =
        "availability,margin_db,worst_fade_margin_99_db,longest_outage_s,link_margin_db,promised_rate_bps,"
        + "margin_low_db,margin_high_db,link_margin_low_db,link_margin_high_db,promised_rate_low_bps,promised_rate_high_bps,"
        + "closing_chance,in_view_share,diversity_gain_db,uplink_margin_db";

    public static object[] Cells(Headline headline) =>
        [
            headline.Availability,
            headline.MarginDb,
            headline.WorstFadeDb,
            headline.LongestOutage,
            headline.LinkMarginDb,
            headline.PromisedRate,
            .. Ends(headline.Ranges?.MarginDb),
            .. Ends(headline.Ranges?.LinkMarginDb),
            .. Ends(headline.Ranges?.PromisedRate),
            headline.Ranges?.ClosingChance ?? double.NaN,
            headline.InViewShare ?? double.NaN,
            headline.DiversityGainDb ?? double.NaN,
            headline.UplinkMarginDb ?? double.NaN,
        ];

    /// <summary>The columns of a page's table, without those that no case has.</summary>
    public static TextColumn<T>?[] Columns<T>(IReadOnlyList<T> cases, Func<T, Headline> headlineOf)
    {
        TextColumn<T>? Column(string title, Func<Headline, double> value, Func<double, string> inWords) =>
            cases.All(each => double.IsNaN(value(headlineOf(each))))
                ? null
                : new(title, each => inWords(value(headlineOf(each))));
        static string Decibels(double value) => Words.Decibels(value);
        TextColumn<T>? Ranged(TextColumn<T>? plain, Func<DrawnRanges, string> inWords) =>
            plain is null
                ? null
                : plain with
                {
                    Cell = each => headlineOf(each).Ranges is { } ranges ? inWords(ranges) : plain.Cell(each),
                };
        return
        [
            Column("Availability", each => each.Availability, share => Words.Percent(share)),
            Ranged(Column("Link margin", each => each.LinkMarginDb, Words.Margin), ranges =>
                RangeText.Margins(ranges.LinkMarginDb)
            ),
            Column("Chance of closing", each => each.Ranges?.ClosingChance ?? double.NaN, share => Words.Percent(share, 0)),
            Ranged(Column("Promised rate", each => each.PromisedRate, Words.Rate), ranges =>
                RangeText.Rates(ranges.PromisedRate)
            ),
            Ranged(Column("Fade margin", each => each.MarginDb, Decibels), ranges => RangeText.Decibels(ranges.MarginDb)),
            Column("Diversity gain", each => each.DiversityGainDb ?? double.NaN, Decibels),
            Column("Uplink margin", each => each.UplinkMarginDb ?? double.NaN, Words.Margin),
            Column("Worst 99 % fade", each => each.Ranges is null ? each.WorstFadeDb : double.NaN, Decibels),
            Column(
                "Longest outage",
                each => each.LongestOutage,
                seconds => double.IsFinite(seconds) ? Times.Span(seconds) : "no times"
            ),
        ];
    }

    /// <summary>In how many cases the link closes; nothing if none has a link margin.</summary>
    public static Card[] Closing(IReadOnlyList<Headline> cases, string what) =>
        cases.All(each => double.IsNaN(each.LinkMarginDb))
            ? []
            :
            [
                new Card(
                    "Link closes",
                    $"{cases.Count(each => !double.IsNaN(each.LinkMarginDb) && each.PlanningMarginDb >= 0):N0} of {cases.Count:N0}",
                    $"{what} have a link margin of 0 dB or more{(cases.Any(each => each.Ranges is not null) ? " over their whole range" : "")}; availability counts the time out of view"
                ),
            ];

    /// <summary>A case's margins in a few words.</summary>
    public static string Margins(Headline headline) =>
        headline switch
        {
            { LinkMarginDb: not double.NaN, Ranges: { } ranges } => $"link margin {RangeText.Margins(ranges.LinkMarginDb)}",
            { LinkMarginDb: not double.NaN } => $"link margin {Words.Margin(headline.LinkMarginDb)}",
            { Ranges: { } ranges } => $"fade margin {RangeText.Decibels(ranges.MarginDb)}",
            _ => $"fade margin {Words.Decibels(headline.MarginDb)}",
        };

    private static object[] Ends(ValueRange? range) => [range?.Low ?? double.NaN, range?.High ?? double.NaN];
}
