namespace CointCluster.Studies;

/// <summary>Takes parts of a panel of y and x.</summary>
internal static class PanelCuts
{
    /// <summary>The first so many units over some periods, in which those must have no gap.</summary>
    public static Panel Cut(this Panel panel, int units, Range periods)
    {
        string[] kept = [.. panel.Units.Take(units)];
        Variable Cut(string name) => new(name, [.. kept.Select(unit => panel.Series(unit, name)[periods])]);
        return new Panel(kept, [.. panel.Periods.Take(periods)], Cut("y"), [Cut("x")]);
    }
}
