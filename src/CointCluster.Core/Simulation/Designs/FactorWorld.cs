namespace CointCluster.Core.Simulation;

/// <summary>The factor panel with one change each, towards what real panels do. docs/inference.md describes them.</summary>
internal enum FactorWorld
{
    Plain,
    Persistent,
    Calming,
    Stirring,
    Short,
    DifferentSlopes,
    GlobalTrend,
    Drifting,
    Neighbours,
    MovingAverage,
    Crisis,
    Spurious,
    StationaryX,
}

internal static class FactorWorlds
{
    public static readonly string[] Names = Array.ConvertAll(Enum.GetValues<FactorWorld>(), world => world.Name());

    public static FactorWorld Named(string name) => Array.IndexOf(Names, name.ToLowerInvariant()) is >= 0 and var index
        ? (FactorWorld)index
        : throw new InvalidInputException($"`{DesignSpec.FactorPanel}` has no case '{name}'. Give one of {string.Join(", ", Names)}.");

    /// <summary>The size of a world's samples, unless another is asked for.</summary>
    public static (int Units, int Periods) UsualSize(this FactorWorld world) => world == FactorWorld.Short ? (100, 28) : (20, 60);

    /// <param name="world">Null for the design without a case, which has one lead and lag. A world has the estimators' own defaults.</param>
    public static DesignSpec Spec(FactorWorld? world, int units, int regressors)
    {
        ModelOptions.Require(units >= 1, $"`--units` is {units}. Give at least 1.");
        ModelOptions.Require(regressors >= 1, $"`--regressors` is {regressors}. Give at least 1.");
        Limits.CheckPanel(units, 1, regressors, regressors + 1L);
        var shifts = world is null ? 1 : ModelOptions.Auto;
        double[] slopes = [.. Enumerable.Repeat(1.0, units * regressors)];
        var name = world is { } known ? Names[(int)known] : null;
        return new DesignSpec(DesignSpec.FactorPanel, name, regressors, slopes, null, null, DesignSpec.DefaultBurnIn, shifts, shifts);
    }
}
