namespace CointCluster.Studies;

/// <summary>The breaks of docs/breaks.md.</summary>
public enum Shift
{
    /// <summary>By 4, in the constants of a quarter of the units.</summary>
    Constants,

    /// <summary>By 0.5, in the slopes of half of the units, with no jump.</summary>
    Slopes,

    /// <summary>By 4, in all constants.</summary>
    Shared,
}

/// <summary>A break in a panel of y and x.</summary>
/// <param name="Shift">What changes.</param>
/// <param name="Before">The periods of the first regime.</param>
internal sealed record PanelBreak(Shift Shift, int Before)
{
    /// <summary>How many of a panel's units break. They are its first.</summary>
    public int Broken(int units) => Shift switch { Shift.Constants => units / 4, Shift.Slopes => units / 2, _ => units };

    public Panel Apply(Panel panel)
    {
        double[][] x = [.. panel.Units.Select(unit => panel.Series(unit, "x"))];
        double[][] y = [.. panel.Units.Select(unit => panel.Series(unit, "y"))];
        for (var unit = 0; unit < Broken(y.Length); unit++)
        {
            for (var t = Before; t < y[unit].Length; t++)
                y[unit][t] += Shift == Shift.Slopes ? 0.5 * (x[unit][t] - x[unit][Before - 1]) : 4;
        }

        return Panel.Unbalanced(panel.Units, panel.Periods, [new Variable("y", y)], [new Variable("x", x)]);
    }
}
