namespace CointCluster.Studies;

/// <summary>The text of a table's cell, and a sentence for each of its figures that has left its bounds.</summary>
internal sealed record Cell(string Text, IReadOnlyList<string> Misses)
{
    public static readonly Cell Blank = Of("");

    public static Cell Of(string text) => new(text, []);

    /// <summary>A figure in a .NET format, which must keep its bounds if it has any.</summary>
    public static Cell Of(double figure, string format, Bounds? bounds = null)
    {
        var text = figure.ToString(format, null);
        return new Cell(text, bounds is { } range && !range.Hold(figure) ? [$"{figure:0.####} is not {range}"] : []);
    }

    /// <summary>A share as a percentage. The bounds are percentages too.</summary>
    public static Cell Percent(double share, Bounds? bounds = null, string format = "F1") => Of(100 * share, format, bounds);

    public static Cell Join(string separator, params IReadOnlyList<Cell> cells) =>
        new(string.Join(separator, cells.Select(cell => cell.Text)), [.. cells.SelectMany(cell => cell.Misses)]);

    /// <summary>This cell, with another after it in brackets.</summary>
    public Cell Beside(Cell other) => new($"{Text} ({other.Text})", [.. Misses, .. other.Misses]);
}
