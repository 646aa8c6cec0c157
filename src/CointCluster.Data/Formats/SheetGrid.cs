using System.Globalization;
using CointCluster.Data.Framing;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Formats;

/// <summary>A sheet of a workbook.</summary>
/// <param name="name">For messages.</param>
/// <param name="title">The sheet's own name.</param>
/// <param name="rows">The rows that hold anything, with each cell a number, a text or null.</param>
internal sealed class SheetGrid(string name, string title, List<(int Line, object?[] Cells)> rows) : Grid(name)
{
    public string Title => title;

    public override int Length => rows.Count;

    public override string LineWord => "row";

    public override int Margin => rows.Min(row => Array.FindIndex(row.Cells, cell => cell is not null));

    public override IEnumerable<GridRow> Rows() => rows.Select(row => new GridRow(
        row.Line, Array.ConvertAll(row.Cells, cell => Cell.Trim(Convert.ToString(cell, CultureInfo.InvariantCulture)).ToString()), row.Cells.Length));

    public override Table Below(GridRow header)
    {
        var body = rows.FindAll(row => row.Line > header.LastLine);
        Column Take(int j)
        {
            var cells = body.ConvertAll(row => row.Cells.ElementAtOrDefault(j));
            var texts = cells.Exists(cell => cell is string) ? cells.Select(cell => cell as string).ToArray() : null;
            return new Column(header[j], [.. cells.Select(cell => cell as double? ?? double.NaN)], texts);
        }

        // Columns that most rows fill belong to the table, even with no name.
        var width = Math.Max(body.Select(row => row.Cells.Length).Order().ElementAtOrDefault(body.Count / 2), header.Cells.Length);
        return new MemoryTable(Name, [.. Enumerable.Range(0, width).Select(Take)], body.Count)
        {
            Format = "Excel",
            IsFreeForm = true,
            Lines = [.. body.Select(row => row.Line)],
        };
    }
}
