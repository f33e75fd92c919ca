using Multipath.Simulation.Output.Text;
using Multipath.Simulation.Studies;

namespace Multipath.Simulation.Output.Studies;

/// <summary>A case's headline results as cells of a CSV file and of a page's table.</summary>
internal static class HeadlineColumns
{
    public const string Legend =
        "Margin is below free space, over the time in view. Availability is the mean chance of meeting the required power, and an outage "
        + "is a stretch of epochs whose own chance is under link.availability. With no required power, both go by line of sight.";

    public const string Header =
        "availability,margin_db,worst_fade_margin_99_db,longest_outage_s,link_margin_db,promised_rate_bps";

    public static readonly string[] Titles = ["Availability", "Margin needed", "Worst 99 % fade", "Longest outage"];

    public static object[] Cells(Headline headline) =>
        [
            headline.Availability,
            headline.MarginDb,
            headline.WorstFadeDb,
            headline.LongestOutage,
            headline.LinkMarginDb,
            headline.PromisedRate,
        ];

    public static string[] InWords(Headline headline) =>
        [
            $"{headline.Availability:P1}",
            Words.Decibels(headline.MarginDb),
            Words.Decibels(headline.WorstFadeDb),
            double.IsFinite(headline.LongestOutage) ? Times.Span(headline.LongestOutage) : "",
        ];
}
