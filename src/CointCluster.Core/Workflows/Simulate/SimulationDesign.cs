using CointCluster.Core.Simulation;

namespace CointCluster.Core;

/// <summary>A process that generates cointegrated panels with known slopes.</summary>
public sealed class SimulationDesign
{
    private readonly Twin _twin;

    internal SimulationDesign(DesignSpec spec) => Spec = spec;

    private SimulationDesign(Panel real, Twin twin, double[] meanSlopes)
    {
        _twin = twin;
        Real = real;
        Spec = new DesignSpec(TwinJob.DesignName, twin.Name(), meanSlopes.Length, meanSlopes, null, null, 0, null, null);
    }

    /// <summary>The design's name.</summary>
    public string Name => Spec.Name;

    /// <summary>The mean over units of each regressor's true slope. That of a twin is for a model with a constant and no trend.</summary>
    public IReadOnlyList<double> MeanSlopes => Spec.MeanSlopes();

    internal DesignSpec Spec { get; }

    /// <summary>The panel that a twin is made from; null for any other design.</summary>
    internal Panel? Real { get; }

    /// <summary>A design that is fitted to a real panel, with its units, periods, gaps, dynamics and dated shocks, and known slopes.</summary>
    /// <remarks>Its samples have the panel's periods, so ask for as many as that has.</remarks>
    /// <exception cref="InvalidInputException">The panel is not of one relation that can be fitted in each unit, or there is no such twin.</exception>
    public static SimulationDesign Like(Panel panel, Twin twin)
    {
        using var culture = new InvariantScope();
        ModelOptions.Require(Enum.IsDefined(twin), $"There is no twin {twin}. Use one of the named values.");
        var relation = new TwinRelation(TwinJob.Usable(panel, Trend.Constant).Sample, trendTerms: 1);
        return new SimulationDesign(panel, twin, relation.MeanSlopes.Span(0).ToArray());
    }

    /// <summary>The two-unit designs of Mark, Ogaki and Sul.</summary>
    /// <param name="caseNumber">1 to 6, for their cases I to VI.</param>
    /// <param name="slopes">The two true slopes. Unset: 1.4 and 0.6.</param>
    /// <exception cref="InvalidInputException">There is no such case, or there are not two slopes.</exception>
    public static SimulationDesign MarkOgakiSul(int caseNumber, IReadOnlyList<double>? slopes = null) =>
        new(MarkOgakiSulCases.Spec(caseNumber, slopes ?? [1.4, 0.6]));

    /// <summary>The bivariate designs of Park and Ogaki, with a slope of 1.</summary>
    /// <param name="caseName"><c>var1</c>, <c>var2</c> or <c>arma</c>, then their row, as in <c>var1-iib</c>.</param>
    /// <exception cref="InvalidInputException">There is no such case.</exception>
    public static SimulationDesign ParkOgaki(string caseName) => new(ParkOgakiCases.Spec(caseName));

    /// <summary>The structural VARs of Hsiao and Wang.</summary>
    /// <param name="caseNumber">1, 2 or 3.</param>
    /// <exception cref="InvalidInputException">There is no such case.</exception>
    public static SimulationDesign HsiaoWang(int caseNumber) => new(HsiaoWangCases.Spec($"{caseNumber}"));

    /// <summary>Any number of units with slopes of 1, whose errors share two factors and a shock to the regressors.</summary>
    /// <exception cref="InvalidInputException">The number of units is out of range.</exception>
    public static SimulationDesign FactorPanel(int units) => new(FactorWorlds.Spec(null, units, 1));

    /// <summary>The factor panel in one of its worlds. Its leads and lags are automatic, and its bootstrap tests get full draws.</summary>
    /// <param name="units">How many.</param>
    /// <param name="world">As in <c>plain</c>, <c>persistent</c> or <c>different-slopes</c>.</param>
    /// <param name="regressors">For each unit.</param>
    /// <exception cref="InvalidInputException">There is no such world, or a number is out of range.</exception>
    public static SimulationDesign FactorPanel(int units, string world, int regressors) => new(FactorWorlds.Spec(FactorWorlds.Named(world), units, regressors));

    /// <summary>A first-order VAR in all units' errors, followed by their differenced regressors unit by unit.</summary>
    /// <param name="slopes">The true slopes, one list for each unit.</param>
    /// <param name="transition">The rows of the VAR's matrix, whose roots must lie inside the unit circle.</param>
    /// <param name="covariance">The rows of the normal innovations' covariance, which must be positive definite.</param>
    /// <exception cref="InvalidInputException">A matrix has the wrong size, or breaks those conditions.</exception>
    public static SimulationDesign Autoregression(
        IReadOnlyList<double[]> slopes, IReadOnlyList<double[]> transition, IReadOnlyList<double[]> covariance)
    {
        ModelOptions.Require(
            slopes.Count > 0 && slopes[0].Length > 0 && slopes.All(unit => unit.Length == slopes[0].Length),
            "The design's `slopes` must give every unit the same number of slopes, at least one.");
        return new(VarDesign.Checked(new DesignSpec(
            "var", null, slopes[0].Length, [.. slopes.SelectMany(unit => unit)], Copy(transition), Copy(covariance), DesignSpec.DefaultBurnIn, null, null)));

        static double[][] Copy(IReadOnlyList<double[]> rows) => [.. rows.Select(row => row.ToArray())];
    }

    /// <summary>A copy of this design whose samples are unbalanced.</summary>
    /// <exception cref="InvalidInputException">The design has one unit, or there is no such pattern.</exception>
    public SimulationDesign WithMissing(MissingPattern pattern)
    {
        ModelOptions.Require(Enum.IsDefined(pattern), $"There is no pattern {pattern} of missing values.");
        if (pattern == MissingPattern.None && Real is not null)
            return this;
        ModelOptions.Require(Real is null, "A twin has the gaps of its own panel. Remove `--missing`.");
        ModelOptions.Require(
            pattern == MissingPattern.None || Spec.Units > 1,
            $"`--missing` makes a panel unbalanced, and '{Name}' has one unit. Remove it, or use more units.");
        return new SimulationDesign(Spec with { Missing = pattern });
    }

    /// <summary>One sample: the first that a simulation with this seed would draw.</summary>
    /// <exception cref="InvalidInputException">The size is out of range.</exception>
    public Panel Generate(int periods, long seed = 1)
    {
        if (Real is not null)
        {
            RefuseOtherPeriods(Real, periods);
            var usable = TwinJob.Usable(Real, Trend.Constant);
            return new Panel(usable.Header, new TwinSource(usable.Sample, _twin, Trend.Constant, seed).Draw(0).Values);
        }

        var sample = Spec.CreateSource(periods, seed).Draw(0);
        var origin = new PanelOrigin { Unbalanced = Spec.Missing != MissingPattern.None };
        return new Panel(new PanelHeader(Spec.CreateLabels(), DesignSpec.Numbers(periods), origin), sample.Values);
    }

    /// <summary>Runs a Monte Carlo experiment in this process.</summary>
    /// <exception cref="InvalidInputException">The samples cannot carry the model, or the options conflict.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public SimulationResult Simulate(
        SimulationOptions options, IProgress<ReplicationProgress>? progress = null, CancellationToken cancellation = default) =>
        (SimulationResult)JobOf(options).RunHere(Real, progress, cancellation);

    /// <summary>The job of an experiment, whose panel is <see cref="Real"/>.</summary>
    internal Job JobOf(SimulationOptions options)
    {
        if (Real is null)
            return new SimulationJob(Spec, options);
        RefuseOtherPeriods(Real, options.Periods);
        return new TwinJob(Real.Header, _twin, options);
    }

    private static void RefuseOtherPeriods(Panel real, int periods) => ModelOptions.Require(
        periods == real.Periods.Count,
        $"A twin has the {real.Periods.Count} periods of its panel, and {periods} were asked for. Ask for {real.Periods.Count}.");
}
