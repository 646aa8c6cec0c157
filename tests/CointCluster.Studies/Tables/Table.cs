namespace CointCluster.Studies;

/// <summary>The tables that one name on the command line prints.</summary>
internal sealed record Study(string Name, params IReadOnlyList<Table> Tables);

/// <summary>A table's row: its label, and the simulation that gives its other cells from a number of samples.</summary>
internal sealed record Row(string Label, Func<int, IEnumerable<Cell>> Measure);

/// <summary>A simulated table of the manual.</summary>
/// <param name="Title">What it shows, and the page that has it.</param>
/// <param name="Header">The columns' names, between bars as in Markdown.</param>
/// <param name="Samples">How many samples a row takes, unless it says otherwise.</param>
/// <param name="Rows">Its rows, which are simulated as they are printed.</param>
internal sealed record Table(string Title, string Header, int Samples, IReadOnlyList<Row> Rows)
{
    /// <summary>Whether the manual quotes the table's figures in sentences, and has no table of them.</summary>
    public bool IsInProse { get; init; }

    /// <summary>Whether even two samples of a row take many seconds.</summary>
    public bool IsLong { get; init; }

    public Table Narrowed(string label, int? samples) =>
        this with { Samples = samples ?? Samples, Rows = [.. Rows.Where(row => row.Label.Contains(label, StringComparison.Ordinal))] };

    /// <summary>Writes the table as Markdown, and gives a sentence for each figure that left its bounds.</summary>
    public List<string> Print(TextWriter output)
    {
        var columns = Header.Split(" | ");
        output.WriteLine($"{Title}, from {Samples:N0} samples\n");
        output.WriteLine(Line(columns));
        output.WriteLine($"|{string.Concat(columns.Select(_ => "---|"))}");

        List<string> misses = [];
        foreach (var row in Rows)
        {
            Cell[] cells = [.. row.Label.Split(" | ").Select(Cell.Of), .. row.Measure(Samples)];
            if (cells.Length != columns.Length)
                throw new InvalidOperationException($"{Title}: the row {row.Label} has {cells.Length} cells for {columns.Length} columns.");
            output.WriteLine(Line(cells.Select(cell => cell.Text)));
            misses.AddRange(columns.Zip(cells).SelectMany(pair => pair.Second.Misses, (pair, miss) => $"{Title}; {row.Label}; {pair.First}: {miss}."));
        }

        output.WriteLine();
        return misses;
    }

    private static string Line(IEnumerable<string> cells) => $"|{string.Concat(cells.Select(cell => cell.Length == 0 ? " |" : $" {cell} |"))}";
}
