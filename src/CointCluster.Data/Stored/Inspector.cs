using CointCluster.Data.Shaping;

namespace CointCluster.Data.Stored;

/// <summary>Sums up which units, periods and variables have values.</summary>
internal static class Inspector
{
    private const int PictureWidth = 60, RowsAtEachEnd = 3, VariablesShown = 6;

    public static Inspection Inspect(Batch batch) =>
        Inspect(batch.Observations) with { Warnings = batch.Warnings, Sources = batch.Sources, Rows = FewRows(batch.Observations) };

    public static Inspection Inspect(Observations data)
    {
        var empty = new Inspection
        {
            UnitColumn = data.Unit?.Name,
            TimeColumn = data.Time.Name,
            Periods = 0,
            Variables = [.. data.Variables.Select(variable => new VariableCoverage(variable.Name, Observations.Observed(variable)) { Label = variable.Label })],
            Units = [],
            Warnings = [],
        };
        if (data.Rows == 0)
            return empty;

        var rows = Enumerable.Range(0, data.Rows);
        var (calendar, index) = data.Timeline();
        var periods = index.Values.Max() + 1;
        var width = (int)Math.Min(periods, PictureWidth);

        // The first period of a stretch of the picture.
        long Start(int stretch) => (long)((((Int128)stretch * periods) + width - 1) / width);
        var byUnit = rows.ToLookup(data.UnitAt);
        var names = byUnit.Select(unit => unit.Key).ToList();
        UnitCoverage Cover(string unit)
        {
            var (values, first, last) = (new long[width], long.MaxValue, 0L);
            foreach (var row in byUnit[unit])
            {
                var t = index[data.PeriodAt(row)];
                (first, last) = (Math.Min(first, t), Math.Max(last, t));
                foreach (var variable in data.Variables)
                    values[(int)((Int128)t * width / periods)] += double.IsNaN(variable.Numbers?[row] ?? double.NaN) ? 0 : 1;
            }

            var picture = values.Select((count, s) => count == 0 ? '.' : count == (Start(s + 1) - Start(s)) * data.Variables.Length ? '#' : '+');
            return new UnitCoverage(unit, calendar.Label(first), calendar.Label(last), last - first + 1 - byUnit[unit].Count(), string.Concat(picture));
        }

        return empty with
        {
            Periods = periods,
            First = calendar.Label(0),
            Last = calendar.Label(periods - 1),
            Units = [.. PanelAssembler.SortedOrder(names).Select(i => Cover(names[i]))],
        };
    }

    private static List<ReadRow> FewRows(Observations data)
    {
        var all = Enumerable.Range(0, data.Rows);
        double? Value(Tables.Column variable, int row) => variable.Numbers?[row] is { } value && !double.IsNaN(value) ? value : null;
        return
        [
            .. from row in all.Take(RowsAtEachEnd).Union(all.TakeLast(RowsAtEachEnd))
               select new ReadRow(data.UnitAt(row), data.PeriodAt(row), [.. data.Variables.Take(VariablesShown).Select(variable => Value(variable, row))]),
        ];
    }
}
