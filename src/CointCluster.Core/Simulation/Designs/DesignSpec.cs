using System.Globalization;

namespace CointCluster.Core.Simulation;

/// <summary>Draws a design's samples on one reusable workspace.</summary>
internal interface ISampleSource
{
    /// <summary>The sample of one replication, valid until the next call.</summary>
    PanelSample Draw(int replication);

    /// <summary>The last sample's own slopes, if they are drawn with it. The design's are then their expectation.</summary>
    double[]? Slopes => null;
}

/// <summary>A design as plain data. With neither the VAR's matrices nor a process in levels it is the factor panel.</summary>
/// <param name="Case">The paper's case or the factor panel's world, if it is one.</param>
/// <param name="Slopes">The true slopes, unit by unit.</param>
/// <param name="Transition">The VAR's matrix, by rows.</param>
/// <param name="Covariance">Its innovations' covariance.</param>
/// <param name="Leads">The default leads; null for the rule of Stock and Watson.</param>
/// <param name="Lags">The default lags, likewise.</param>
internal sealed record DesignSpec(
    string Name, string? Case, int Regressors, double[] Slopes, double[][]? Transition, double[][]? Covariance, int BurnIn, int? Leads, int? Lags)
{
    public const string FactorPanel = "factor-panel";
    public const string MarkOgakiSul = "mark-ogaki-sul";
    public const string ParkOgaki = "park-ogaki";
    public const string HsiaoWang = "hsiao-wang";
    public const int DefaultBurnIn = 100;

    /// <summary>The process of a design with one unit; null for a panel.</summary>
    public LevelsProcess? Levels { get; init; }

    public MissingPattern Missing { get; init; }

    /// <summary>The world of the factor panel that <see cref="Case"/> names; null for any other design.</summary>
    public FactorWorld? World => Name == FactorPanel && Transition is null && Case is not null ? FactorWorlds.Named(Case) : null;

    public int Units => Levels is null ? Slopes.Length / Regressors : 1;

    public int SlopesPerUnit => Slopes.Length / Units;

    /// <summary>Whether the slopes are those of y ~ x with its lags, in a VAR that also has z.</summary>
    public bool IsStructural => Levels is not null && Name == HsiaoWang;

    /// <summary>1, 2 and 3 leads and lags for 50, 100 and 300 periods.</summary>
    public static int StockWatsonShifts(int periods) => periods < 100 ? 1 : periods < 300 ? 2 : 3;

    public static string[] Numbers(int count) => [.. Enumerable.Range(1, count).Select(i => i.ToString(CultureInfo.InvariantCulture))];

    /// <summary>For each regressor, the mean of the true slopes over units.</summary>
    public double[] MeanSlopes() => [.. Enumerable.Range(0, SlopesPerUnit).Select(j => Slopes.Where((_, i) => i % SlopesPerUnit == j).Average())];

    public Labels CreateLabels() => IsStructural ? new(Numbers(Units), ["y"], ["x", "z"], [], [new LagTerm(0, 0)])
        : new(Numbers(Units), ["y"], Regressors == 1 ? ["x"] : [.. Numbers(Regressors).Select(j => "x" + j)], []);

    public PanelShape Shape(int periods)
    {
        ModelOptions.Require(periods >= 1, $"`--periods` is {periods}. Give at least 1.");
        Limits.CheckPanel(Units, periods, Regressors, Regressors + 1);
        var drawnAtOnce = Transition is null ? 1 : LaneAutoregression.Width;
        Limits.Check(
            (long)drawnAtOnce * Units * (Regressors + 1) * (periods + (long)BurnIn), 2 * Limits.Cells, "random draws at a time", "Use fewer units or periods.");
        return new PanelShape(Units, periods, Regressors, 0, true) { Coverage = UnbalancedSource.CoverageOf(Missing, Units, periods) };
    }

    public ISampleSource CreateSource(int periods, long seed) =>
        Missing != MissingPattern.None ? new UnbalancedSource((this with { Missing = MissingPattern.None }).CreateSource(periods, seed), Shape(periods))
        : Levels is not null ? new LevelsSource(Levels, Shape(periods), BurnIn, seed)
        : Transition is null ? new FactorPanelSource(World ?? FactorWorld.Plain, Shape(periods), BurnIn, seed)
        : new VarSource(this, Shape(periods), seed);
}
