using CointCluster.Data.Periods;
using CointCluster.Data.Shaping;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Stored;

internal static class StoredRows
{
    /// <summary>The rows of a stored panel that hold any value, in order of unit and period.</summary>
    /// <param name="outline">The names.</param>
    /// <param name="blocks">All the panel's units.</param>
    /// <param name="variables">The variables wanted.</param>
    public static Observations Export(PanelOutline outline, IEnumerable<StoredUnits> blocks, int[] variables)
    {
        static long Number(string label) => Period.TryParse(label, out var period) ? period.Number : 0;
        int[] order = [.. Enumerable.Range(0, outline.Periods.Length).OrderBy(t => Number(outline.Periods[t]))];
        var blockOf = blocks.SelectMany(block => block.Units.Select(unit => (unit, block))).ToDictionary();
        var marks = new bool[order.Length];
        List<(int Unit, int Period)> rows = [];
        foreach (var unit in PanelAssembler.SortedOrder(outline.Units).Where(blockOf.ContainsKey))
        {
            Array.Clear(marks);
            blockOf[unit].MarkRows(unit, marks);
            rows.AddRange(order.Where(t => marks[t]).Select(t => (unit, t)));
        }

        Column Values(int variable)
        {
            var values = new double[rows.Count];
            ReadOnlySpan<double> series = [];
            for (var row = 0; row < rows.Count; row++)
            {
                var (unit, t) = rows[row];
                if (row == 0 || rows[row - 1].Unit != unit)
                    series = blockOf[unit].Series(unit, variable);
                values[row] = t < series.Length ? series[t] : double.NaN;
            }

            return new Column(outline.Variables[variable], values);
        }

        return new Observations(
            outline.UnitColumn is { } key ? new Column(key, null, [.. rows.Select(row => outline.Units[row.Unit])]) : null,
            new Column(outline.TimeColumn, null, [.. rows.Select(row => outline.Periods[row.Period])]),
            Array.ConvertAll(variables, Values));
    }
}
