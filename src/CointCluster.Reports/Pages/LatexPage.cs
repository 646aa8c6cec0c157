using System.Text.RegularExpressions;

namespace CointCluster.Reports;

/// <summary>A fragment for <c>\input</c>, which needs only the booktabs package.</summary>
internal sealed partial class LatexPage(TextWriter output) : Page
{
    /// <summary>A float cannot break across pages, so a longer table is continued in another.</summary>
    private const int RowsOnPage = 45;

    protected override void WriteHeading(string title, (string Label, string Text)[] facts) =>
        output.Write(
            $"% Needs \\usepackage{{booktabs}}.\n\\paragraph{{{Escape(title)}}}\n" +
            string.Concat(facts.Select(fact => $"{fact.Label}: {Escape(fact.Text)}.\n")));

    protected override void WriteLine(string text) => output.Write($"\n{Escape(text)}\n");

    protected override void WriteTable(string title, string[] header, int labels, List<string[]> rows)
    {
        static string Row(IEnumerable<string> cells) => $"{string.Join(" & ", cells)} \\\\\n";

        // A long name of a column of figures takes two lines.
        string Name(string name, int j) => j >= labels && name.Length > 10 && name.Split(' ', 2) is [var top, var rest]
            ? $"\\shortstack[r]{{{Escape(top)}\\\\{{}}{Escape(rest)}}}"
            : Escape(name);
        foreach (var (part, cells) in rows.Chunk(RowsOnPage).Index())
        {
            output.Write(
                $"\n\\begin{{table}}[htbp]\n\\centering\\footnotesize\n\\caption{{{Escape(title)}{(part > 0 ? " (continued)" : "")}}}\n" +
                $"\\begin{{tabular}}{{{new string('l', labels)}{new string('r', header.Length - labels)}}}\n\\toprule\n{Row(header.Select(Name))}\\midrule\n" +
                string.Concat(cells.Select(row => Row(row.Select((cell, j) => j < labels ? Escape(cell) : Minus().Replace(Escape(cell), "$$-$$"))))) +
                "\\bottomrule\n\\end{tabular}\n\\end{table}\n");
        }
    }

    /// <summary>A bracket or a star that starts a row would be read as part of the line break before it.</summary>
    private static string Escape(string text) => (text is ['[' or '*', ..] ? "{}" : "") + string.Concat(text.Select(c => c switch
    {
        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $"\\{c}",
        '\\' => @"\textbackslash{}",
        '~' => @"\textasciitilde{}",
        '^' => @"\textasciicircum{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",
        '`' => @"\textasciigrave{}",
        _ => c.ToString(),
    }));

    [GeneratedRegex("-(?=[0-9])")]
    private static partial Regex Minus();
}
