using System.Net;
using System.Text.RegularExpressions;
using CointCluster.Reports.Charts;

namespace CointCluster.Reports;

/// <summary>HTML with figures as inline SVG. The page has no script, and refers to nothing outside itself.</summary>
/// <param name="output">Where to write.</param>
/// <param name="width">The figures', in pixels.</param>
internal sealed partial class HtmlPage(TextWriter output, int width = HtmlPage.FullWidth) : Page
{
    public const int FullWidth = 880;

    private const int RowsShownOpen = 25;

    private int _figures, _headings;

    public static string Style => Embedded.Text(typeof(HtmlPage), "report.css");

    /// <summary>What follows the heading, before any table.</summary>
    public Action? Lead { get; set; }

    /// <summary>How many headings come before the one that <see cref="Lead"/> follows.</summary>
    public int LeadsAfter { get; set; }

    public int Width => width;

    public void Document(string title, Action body)
    {
        output.Write(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n" +
            "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n" +
            "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; img-src data:\">\n" +
            "<link rel=\"icon\" href=\"data:,\">\n" +
            $"<title>{Escape(title)}</title>\n<style>\n{Style}</style>\n</head>\n<body>\n<main class=\"report\">\n");
        body();
        output.Write($"<footer>Made with CointCluster {Escape(ProductVersion.Text)}.</footer>\n</main>\n</body>\n</html>\n");
    }

    public void Figure(Figure figure) => output.Write(
        $"<figure>\n<h2>{Escape(figure.Title)}</h2>\n<div class=\"scroll\" tabindex=\"0\" role=\"img\" " +
        $"aria-label=\"{Escape(figure.Title)}\">{figure.ToSvg(width, $"f{++_figures}")}</div>\n" +
        $"<figcaption>{Escape(figure.Caption)}</figcaption>\n</figure>\n");

    /// <summary>Writes a few large numbers, each with a name above and a note below.</summary>
    public void Tiles(IEnumerable<(string Name, string Value, string Note)> tiles)
    {
        var cells = tiles.Select(tile => $"<div><span>{Escape(tile.Name)}</span><strong>{Escape(tile.Value)}</strong><span>{Escape(tile.Note)}</span></div>");
        output.Write($"<div class=\"tiles\">{string.Concat(cells)}</div>\n");
    }

    public void Warnings(IReadOnlyList<string> warnings)
    {
        var items = warnings.Select(warning => $"<li>{WithCode(warning)}</li>");
        if (warnings.Count > 0)
            output.Write($"<aside><h2>Warnings</h2><ul>{string.Concat(items)}</ul></aside>\n");
    }

    public void Code(string title, string text, bool folded) =>
        output.Write($"<details{(folded ? "" : " open")}><summary><h2>{Escape(title)}</h2></summary><pre>{WebUtility.HtmlEncode(text)}</pre></details>\n");

    public override void Paragraph(IEnumerable<string> sentences) =>
        output.Write($"<div class=\"answer\">{string.Concat(sentences.Select(sentence => $"<p>{WithCode(sentence)}</p>"))}</div>\n");

    public override void Section(Action write)
    {
        output.Write("<section>\n");
        write();
        output.Write("</section>\n");
    }

    public override void Forest(string title, List<Ranged> rows) => Figure(Plots.Forest(title, "The diamond is the one to rely on, if any is.", rows, null));

    public override void Listing(string title, IEnumerable<(string Purpose, string Command)> commands) =>
        Code(title, string.Join("\n\n", commands.Select(step => $"# For {step.Purpose}\n{step.Command}")), folded: false);

    protected override void WriteHeading(string title, (string Label, string Text)[] facts)
    {
        var tag = _headings == 0 ? "h1" : "h2";
        output.Write($"<{tag}>{Escape(title)}</{tag}>\n<dl>{string.Concat(facts.Select(fact => $"<dt>{fact.Label}</dt><dd>{Escape(fact.Text)}</dd>"))}</dl>\n");
        if (_headings++ == LeadsAfter)
            Lead?.Invoke();
    }

    protected override void WriteLine(string text) => output.Write($"<p>{Escape(text)}</p>\n");

    protected override void WriteTable(string title, string[] header, int labels, List<string[]> rows)
    {
        string Row(string[] cells, string tag) =>
            $"<tr>{string.Concat(cells.Select((cell, j) => $"<{tag}{(j < labels ? " class=\"text\"" : "")}>{Escape(cell)}</{tag}>"))}</tr>\n";
        output.Write(
            $"<details{(rows.Count <= RowsShownOpen ? " open" : "")}><summary><h2>{Escape(title)}</h2></summary>\n" +
            "<div class=\"scroll\" tabindex=\"0\"><table>\n" +
            $"<thead>{Row(header, "th")}</thead>\n<tbody>\n{string.Concat(rows.Select(row => Row(row, "td")))}</tbody>\n</table></div></details>\n");
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(Printable(text));

    private static string WithCode(string text) => Backticks().Replace(Escape(text), "<code>$1</code>");

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Backticks();
}
