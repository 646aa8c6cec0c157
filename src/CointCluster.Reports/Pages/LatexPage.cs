using System.Text.RegularExpressions;

namespace CointCluster.Reports;

/// <summary>A fragment for <c>\input</c>, which needs only the booktabs package.</summary>
internal sealed partial class LatexPage(TextWriter output) : Page
{
    /// <summary>The most rows in one float. A float cannot break across pages, so a longer table is continued in another.</summary>
    private const int RowsOnPage = 45;

    public override void Section(Action write)
    {
        output.Write('\n');
        write();
    }

    /// <summary>Draws a forest plot in LaTeX's own picture environment. An interval that is open runs to the edge.</summary>
    public override void Forest(string title, List<Charts.Ranged> rows)
    {
        const int Left = 170, Width = 160, Step = 16;
        var ends = rows.SelectMany(row => new[] { row.Low, row.Value, row.High }).OfType<double>().Where(double.IsFinite).ToList();
        var (least, most) = (ends.Min(), ends.Max());
        string At(double? value) => Fixed(Left + (Width * Math.Clamp(((value ?? least) - least) / Math.Max(most - least, double.Epsilon), -0.05, 1.05)), 1);
        string Length(Charts.Ranged row) => $"\\dimexpr{At(row.High)}pt-{At(row.Low)}pt\\relax";
        output.Write($"\n\\begin{{figure}}[htbp]\n\\centering\\footnotesize\\setlength{{\\unitlength}}{{1pt}}\n");
        output.Write($"\\begin{{picture}}({Left + Width + 10},{Step * (rows.Count + 1)})(0,-{Step})\n\\put({Left},-4){{\\line(1,0){{{Width}}}}}\n");
        foreach (var end in new[] { least, most })
            output.Write($"\\put({At(end)},-6){{\\makebox(0,0)[t]{{${Number(end)}$}}}}\n");
        foreach (var (i, row) in Enumerable.Reverse(rows).Index())
        {
            var y = (Step * i) + (Step / 2);
            output.Write($"\\put({Left - 14},{y}){{\\makebox(0,0)[r]{{{Escape(Printable(row.Name))}}}}}\n");
            output.Write($"\\put({At(row.Low)},{y}){{\\rule{{{Length(row)}}}{{0.5pt}}}}\\put({At(row.Value)},{y}){{\\circle*{{{(row.Stands ? 6 : 4)}}}}}\n");
        }

        output.Write($"\\end{{picture}}\n\\caption{{{Escape(Printable(title))}}}\n\\end{{figure}}\n");
    }

    /// <summary>Lists commands, with braces that keep two hyphens from becoming a dash.</summary>
    public override void Listing(string title, IEnumerable<(string Purpose, string Command)> commands)
    {
        output.Write($"\n\\paragraph{{{Escape(title)}}}\n\\begin{{itemize}}\\raggedright\n");
        foreach (var (purpose, command) in commands)
        {
            var typed = Escape(Printable(command))
                .Replace("--", "-{}-", StringComparison.Ordinal)
                .Replace("'", @"\textquotesingle{}", StringComparison.Ordinal);
            output.Write($"\\item For {Escape(purpose)}: \\texttt{{{typed}}}\n");
        }

        output.Write("\\end{itemize}\n");
    }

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

    /// <summary>
    /// A text with LaTeX's special characters escaped. A bracket or a star that starts a row would be read as part of the line break before it.
    /// </summary>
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
