using System.Net;
using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;
using Multipath.Simulation.Output.Text;

namespace Multipath.Simulation.Output.Pages;

/// <summary>A plotly.js figure: its traces and its layout.</summary>
internal sealed record Figure(IEnumerable<object> Traces, object Layout);

/// <summary>
/// One HTML file that needs no network. All text given to it is escaped. It takes plotly.js from Plotly.NET, but writes
/// the figures' JSON itself, since that library's chart builders take over a second to start.
/// </summary>
internal sealed partial class Page
{
    private readonly StringBuilder body = new();
    private readonly List<object> figures = [];
    private readonly Dictionary<string, object> shared = [];
    private readonly string title;

    public Page(string title, string subtitle)
    {
        this.title = title;
        body.Append($"<h1>{Escape(title)}</h1>\n");
        Paragraph(subtitle);
    }

    /// <summary>Text for a figure, where plotly.js would otherwise read tags.</summary>
    public static string Label(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    public void Section(string heading, string explanation)
    {
        body.Append($"<h2>{Escape(heading)}</h2>\n");
        Paragraph(explanation);
    }

    public void Paragraph(string text)
    {
        if (text.Length > 0)
            body.Append($"<p>{Prose(text)}</p>\n");
    }

    public void Cards(IEnumerable<Card> cards) =>
        Wrap(
            "<div class=\"cards\">",
            cards.Select(card =>
                $"<div class=\"card\">{Escape(card.Label)}<b>{Escape(card.Figure)}</b><span>{Prose(card.Meaning)}</span></div>"
            ),
            "</div>"
        );

    public void Verdict(Verdict verdict) =>
        Wrap(
            $"<div class=\"verdict {Names.Of(verdict.Kind)}\"><strong>{Escape(verdict.Headline)}</strong>",
            verdict.Details.Select(detail => $"<p>{Escape(detail)}</p>"),
            "</div>"
        );

    /// <summary>Those that could move the headline results.</summary>
    public void Warnings(IEnumerable<Warning> warnings) => Callout([.. Summary.Messages(warnings, notes: false)]);

    /// <summary>A section for the rest, if there are any.</summary>
    public void Notes(IEnumerable<Warning> warnings)
    {
        string[] notes = [.. Summary.Messages(warnings, notes: true)];
        if (notes.Length == 0)
            return;
        Section("Notes", "These are worth knowing, and should not move the answer.");
        Wrap("<ul class=\"notes\">", notes.Select(note => $"<li>{Escape(note)}</li>"), "</ul>");
    }

    /// <summary>A list that stands out.</summary>
    public void Callout(IReadOnlyCollection<string> items)
    {
        if (items.Count > 0)
            Wrap("<ul class=\"warnings\">", items.Select(item => $"<li>{Escape(item)}</li>"), "</ul>");
    }

    public void Table(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows) =>
        Table(new TextTable([.. header], [.. rows.Select(row => row.ToArray())]));

    public void Table(TextTable table) => body.Append(HtmlTable.Of(table));

    /// <summary>A table that opens on a click.</summary>
    public void Folded(string summary, TextTable table) =>
        body.Append($"<details><summary>{Escape(summary)}</summary>{HtmlTable.Of(table)}</details>\n");

    /// <summary>Figures side by side.</summary>
    public void Figures(params Figure[] row)
    {
        if (row.Length == 0)
            return;
        Wrap(
            "<div class=\"row\">",
            row.Select((_, i) => $"<div class=\"figure\" id=\"figure{figures.Count + i}\"></div>"),
            "</div>"
        );
        figures.AddRange(row.Select(figure => new { data = figure.Traces, layout = figure.Layout }));
    }

    /// <summary>Stores an array once, and returns the name by which traces give it as their x, y or z.</summary>
    public string Share(object values)
    {
        shared.Add($"x{shared.Count}", values);
        return $"x{shared.Count - 1}";
    }

    public void Save(string path)
    {
        using var file = File.Create(path);
        void Write(string text) => file.Write(Encoding.UTF8.GetBytes(text));
        Write(
            $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data: blob:">
            <title>{Escape(title)}</title><style>{Files.Resource("page.css")}</style></head><body>
            {body}<script type="application/json" id="data">{Json.ForScript(new { shared, figures })}</script>
            <script>
            """
        );
        var plotly = Assembly.Load("Plotly.NET");
        using (
            var script = plotly.GetManifestResourceStream(
                plotly.GetManifestResourceNames().Single(name => name.EndsWith(".min.js", StringComparison.Ordinal))
            )!
        )
            script.CopyTo(file);
        Write($"</script>\n<script>{Files.Resource("page.js")}</script></body></html>\n");
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    /// <summary>Escaped text in which a time is not broken across lines.</summary>
    private static string Prose(string text) => Instant().Replace(Escape(text), "<time>$0</time>");

    [GeneratedRegex(@"\d{4}-\d\d-\d\dT[\d:.]+Z")]
    private static partial Regex Instant();

    private void Wrap(string open, IEnumerable<string> items, string close) =>
        body.Append(open).AppendJoin('\n', items).Append(close).Append('\n');
}
