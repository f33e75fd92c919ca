using Multipath.Simulation.Output.Text;
using Multipath.Simulation.Studies;

namespace Multipath.Simulation.Output.Studies;

/// <summary>A case's headline results as cells of a CSV file and of a page's table.</summary>
internal static class HeadlineColumns
{
    public const string Legend =
        "Margins and rates are over the time in view, or for a surface link all the time. The link margin is over the required "
        + "level, and the margin needed is below free space. "
        + "Availability is the chance of meeting the required level over all the time, and an outage is a time whose own chance is under "
        + "link.availability. With no required level, both go by line of sight.";

    public const string Header =
        "availability,margin_db,worst_fade_margin_99_db,longest_outage_s,link_margin_db,promised_rate_bps";

    public static object[] Cells(Headline headline) =>
        [
            headline.Availability,
            headline.MarginDb,
            headline.WorstFadeDb,
            headline.LongestOutage,
            headline.LinkMarginDb,
            headline.PromisedRate,
        ];

    /// <summary>The columns of a page's table, without those that no case has.</summary>
    public static TextColumn<T>?[] Columns<T>(IReadOnlyList<T> cases, Func<T, Headline> headlineOf)
    {
        TextColumn<T>? Column(string title, Func<Headline, double> value, Func<double, string> inWords) =>
            cases.All(each => double.IsNaN(value(headlineOf(each))))
                ? null
                : new(title, each => inWords(value(headlineOf(each))));
        static string Decibels(double value) => Words.Decibels(value);
        return
        [
            Column("Availability", each => each.Availability, share => Words.Percent(share)),
            Column("Link margin", each => each.LinkMarginDb, Words.Margin),
            Column("Promised rate", each => each.PromisedRate, Words.Rate),
            Column("Margin needed", each => each.MarginDb, Decibels),
            Column("Worst 99 % fade", each => each.WorstFadeDb, Decibels),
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
                    $"{cases.Count(each => each.LinkMarginDb >= 0):N0} of {cases.Count:N0}",
                    $"{what} have a link margin of 0 dB or more; availability counts the time out of view"
                ),
            ];
}
