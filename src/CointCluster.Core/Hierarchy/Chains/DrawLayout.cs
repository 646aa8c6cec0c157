namespace CointCluster.Core.Hierarchy;

/// <summary>Where a sweep's figures lie among those that a chain reports. All are in the units of the data.</summary>
/// <param name="Levels">A relation's coefficients before its slopes: the controls', and then any constant.</param>
internal sealed record DrawLayout(int Units, int Regressors, int Levels)
{
    /// <summary>The units' mean speed of adjustment.</summary>
    public int MeanSpeed => 2 * Regressors;

    /// <summary>The part of that speed which comes from the regressors' moves.</summary>
    public int SpeedByRegressors => MeanSpeed + 1;

    /// <summary>The figures of the population, which every sweep reports.</summary>
    public int OfPopulation => SpeedByRegressors + 1;

    /// <summary>The figures of all units, which only some sweeps report. The mean slopes follow as those of one more unit.</summary>
    public int OfUnits => (Units + 1) * (Levels + Regressors + 1);

    public static int MeanSlope(int regressor) => regressor;

    /// <summary>A slope's standard deviation across units.</summary>
    public int Spread(int regressor) => Regressors + regressor;

    public int Level(int unit, int term) => (unit * (Levels + Regressors + 1)) + term;

    public int Slope(int unit, int regressor) => Level(unit, Levels + regressor);

    public int Speed(int unit) => Slope(unit, Regressors);
}
