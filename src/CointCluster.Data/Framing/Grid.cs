using CointCluster.Data.Tables;

namespace CointCluster.Data.Framing;

/// <summary>A row of a grid that is not blank.</summary>
/// <param name="Line">Where the row starts, from 1.</param>
/// <param name="Cells">Trimmed, up to the last that is not blank.</param>
/// <param name="Fields">How many fields the row has, with the blank ones at its end.</param>
internal sealed record GridRow(int Line, string[] Cells, int Fields)
{
    /// <summary>The line on which the row ends, since a quoted field may have line breaks.</summary>
    public int LastLine { get; init; } = Line;

    public string this[int column] => (uint)column < (uint)Cells.Length ? Cells[column] : "";

    public bool HasNumber => field = field || Cells.Any(Cell.IsNumber);

    public static string[] Trimmed(string[] cells) => cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
}

/// <summary>The cells of a text or a sheet as people laid them out, before anything is known of where a table lies.</summary>
internal abstract class Grid(string name)
{
    public string Name => name;

    /// <summary>About how many rows the grid has.</summary>
    public abstract int Length { get; }

    public abstract string LineWord { get; }

    /// <summary>The blank columns at the grid's left.</summary>
    public virtual int Margin => 0;

    public abstract IEnumerable<GridRow> Rows();

    /// <summary>All that follows a header, as a table.</summary>
    /// <param name="header">The header's last row, the columns' names, and its fields.</param>
    public abstract Table Below(GridRow header);
}
