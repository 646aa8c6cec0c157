using CointCluster.Data.Formats;
using CointCluster.Data.Formulas;
using CointCluster.Data.Periods;
using CointCluster.Data.Shaping;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Stored;

/// <summary>Tidy rows with checked keys: a batch of the log, or a whole panel. They are stored and sent as an Arrow stream.</summary>
/// <param name="Unit">The units, or null for a single series.</param>
/// <param name="Time">The periods, each in its one standard spelling.</param>
/// <param name="Variables">The numbers.</param>
internal sealed record Observations(Column? Unit, Column Time, Column[] Variables)
{
    public int Rows => Time.Texts?.Length ?? 0;

    public long Values => Variables.Sum(Observed);

    public static long Observed(Column variable) => variable.Numbers?.Count(value => !double.IsNaN(value)) ?? 0;

    public static Observations FromArrow(byte[] bytes)
    {
        var columns = ArrowTable.Read(new Source("The batch", bytes)).Columns;
        var keys = columns.Count(column => column.Texts is not null);
        return keys is 1 or 2 ? new Observations(keys == 2 ? columns[0] : null, columns[keys - 1], columns[keys..])
            : throw new InvalidInputException("There are no observations. Append some, or name another version with `--as-of`.");
    }

    public string UnitAt(int row) => Unit?.Texts?[row] ?? ObservationTable.OnlyUnit;

    public string PeriodAt(int row) => Time.Texts?[row] ?? "";

    /// <summary>The calendar that the periods lie on, and each label's index on it.</summary>
    public (Calendar Calendar, Dictionary<string, long> Indices) Timeline()
    {
        var labels = Enumerable.Range(0, Rows).Select(PeriodAt).Distinct().ToArray();
        var (calendar, indices) = Calendar.Infer(PeriodColumn.Parse(labels, DateStyle.Auto, _ => "The data"));
        return (calendar, labels.Zip(indices).ToDictionary());
    }

    /// <summary>The rows in order of unit and period, with dates written as the periods that they stand for.</summary>
    public Observations Sorted()
    {
        var ((calendar, indices), units) = (Timeline(), Enumerable.Range(0, Rows).GroupBy(UnitAt).ToList());
        int[] order = [.. PanelAssembler.SortedOrder(units.ConvertAll(unit => unit.Key)).SelectMany(i => units[i].OrderBy(row => indices[PeriodAt(row)]))];
        var labels = indices.ToDictionary(period => period.Key, period => calendar.Label(period.Value));
        return new Observations(
            Unit is null ? null : Unit with { Texts = Array.ConvertAll(order, UnitAt) },
            Time with { Texts = Array.ConvertAll(order, row => labels[PeriodAt(row)]) },
            Array.ConvertAll(Variables, variable => variable with { Numbers = Array.ConvertAll(order, row => variable.Numbers?[row] ?? double.NaN) }));
    }

    public MemoryTable AsTable(string name) => new(name, Unit is null ? [Time, .. Variables] : [Unit, Time, .. Variables], Rows);

    public byte[] ToArrow() => ArrowTable.Write(AsTable(""));

    /// <summary>Reads the rows for a model, exactly as a file of them would be read.</summary>
    public PanelAssembler For(string name, string model, DataOptions options)
    {
        var formula = FormulaParser.Parse(model, options);
        var keyed = options with { Unit = options.Unit ?? Unit?.Name, Time = options.Time ?? Time.Name, Aggregates = true };
        var (table, filter) = (AsTable(name), new RowFilter(keyed));
        filter.CheckColumns([table]);
        return new PanelAssembler(new RowSource(ObservationTable.Read([(table, keyed)], formula.Columns, filter, [])), formula, options);
    }
}
