using CointCluster.Data.Formats;
using CointCluster.Data.Formulas;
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

    public static Observations FromArrow(ReadOnlyMemory<byte> bytes)
    {
        var columns = ArrowTable.Read("The batch", bytes).Columns;
        var keys = columns.Count(column => column.Texts is not null);
        return keys is 1 or 2 ? new Observations(keys == 2 ? columns[0] : null, columns[keys - 1], columns[keys..])
            : throw new InvalidInputException("There are no observations. Append some, or name another version with `--as-of`.");
    }

    public string UnitAt(int row) => Unit?.Texts?[row] ?? ObservationTable.OnlyUnit;

    public string PeriodAt(int row) => Time.Texts?[row] ?? "";

    public MemoryTable AsTable(string name) => new(name, Unit is null ? [Time, .. Variables] : [Unit, Time, .. Variables], Rows);

    public byte[] ToArrow() => ArrowTable.Write(AsTable(""));

    /// <summary>Reads these rows for a model, exactly as a file of them would be read.</summary>
    public PanelAssembler For(string name, string model, DataOptions options)
    {
        var formula = FormulaParser.Parse(model, options);
        var keyed = options with { Unit = options.Unit ?? Unit?.Name, Time = options.Time ?? Time.Name };
        return new PanelAssembler(ObservationTable.Read([AsTable(name)], formula.Columns, keyed), formula, options);
    }
}
