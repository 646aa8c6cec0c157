using CointCluster.Data.Formulas;
using CointCluster.Data.Periods;

namespace CointCluster.Data.Shaping;

/// <summary>Gathers each unit's series from rows in any order.</summary>
internal sealed class RowSource(ObservationTable table) : IUnitSource
{
    public string? UnitColumn => table.FirstFile.UnitColumn;

    public string? TimeColumn => table.FirstFile.TimeColumn;

    public IReadOnlyList<string> Warnings => table.Warnings;

    public Period[] Periods(DateStyle style) => table.Periods(style);

    public IEnumerable<int> PeriodsWithValues()
    {
        var width = table.Columns.Length;
        return table.Rows.Where((_, row) => Enumerable.Range(row * width, width).Any(cell => !double.IsNaN(table.Values[cell]))).Select(row => row.Time);
    }

    public List<UnitSeries> Evaluate(Formula formula, Timeline timeline)
    {
        // Each unit's rows form a chain, in file order.
        var count = table.Units.Count;
        var slots = timeline.Slots;
        int[] head = new int[count], next = new int[table.Rows.Count], starts = new int[count], ends = new int[count];
        Array.Fill(head, -1);
        Array.Fill(starts, timeline.Length);
        for (var row = next.Length - 1; row >= 0; row--)
        {
            var (unit, time, _) = table.Rows[row];
            if (slots[time] < 0)
                continue;
            (next[row], head[unit]) = (head[unit], row);
            (starts[unit], ends[unit]) = (Math.Min(starts[unit], slots[time]), Math.Max(ends[unit], slots[time] + 1));
        }

        Stretch SpanOf(int unit) => new(starts[unit], Math.Max(starts[unit], ends[unit]));
        var terms = new TermEvaluation(formula, timeline, Enumerable.Range(0, count).Select(SpanOf));
        foreach (var unit in PanelAssembler.SortedOrder(table.Units).Where(unit => table.Chosen.Contains(table.Units[unit])))
            terms.Add(table.Units[unit], SpanOf(unit), Gather(head[unit], next, SpanOf(unit), timeline));
        return terms.Result();
    }

    private double[][] Gather(int firstRow, int[] next, Stretch span, Timeline timeline)
    {
        var width = table.Columns.Length;
        var columns = new double[width][];
        for (var j = 0; j < width; j++)
            Array.Fill(columns[j] = new double[span.Length], double.NaN);

        // For each cell, the row that gave it, plus one. Files may share a period as long as they share no column.
        var givenBy = new int[span.Length * width];
        var file = table.FirstFile;
        for (var row = firstRow; row >= 0; row = next[row])
        {
            file = table.IsOneFile ? file : table.FileOf(row);
            var t = timeline.Slots[table.Rows[row].Time] - span.Start;
            for (var j = 0; j < width; j++)
            {
                if (!file.Has[j])
                    continue;
                if (givenBy[(t * width) + j] > 0)
                    throw table.Repeated(givenBy[(t * width) + j] - 1, row, timeline.Label(span.Start + t));
                givenBy[(t * width) + j] = row + 1;
                columns[j][t] = table.Values[(row * width) + j];
            }
        }

        return columns;
    }
}
