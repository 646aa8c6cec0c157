using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Inference;

/// <summary>A panel test of a unit root, with the units in which their own test speaks against the model.</summary>
internal sealed record AssumptionTest(double PValue, bool ByBootstrap, int[] DoubtfulUnits);

/// <summary>Tests of what an estimator assumes. A test is null if the estimator does not need it, or the sample is too short for it.</summary>
internal sealed class AssumptionChecks : IAssumptions
{
    public const double Size = 0.05;

    /// <summary>With fewer, no p-value is as small as <see cref="Size"/>.</summary>
    public const int FewestDraws = 19;

    /// <summary>A unit's own test has little power, so only a p-value above this counts as no sign of cointegration.</summary>
    private const double UnitSize = 0.10;

    private readonly FittedSample _sample;
    private readonly Bootstrap? _bootstrap;
    private readonly AssumptionTest? _integration;
    private bool _assumesIntegration;

    /// <param name="sample">The fitted sample.</param>
    /// <param name="model">Its error-correction form; null if there is none, and then no draws are made.</param>
    /// <param name="drift">Whether the regressors are said to drift.</param>
    /// <param name="bootstrap">Null for no draws.</param>
    public AssumptionChecks(FittedSample sample, ErrorCorrectionPlan? model, bool drift, Bootstrap? bootstrap)
    {
        _sample = sample;
        _bootstrap = bootstrap;
        var shape = sample.Shape;
        var trend = sample.Plan.Spec.TrendTerms switch { 0 => Trend.None, 1 => Trend.Constant, _ => Trend.Linear };
        var cleared = WithoutDummies(sample.Data);
        var relation = WithMeansAsRegressors(sample.Data, sample.Plan.Spec.Means);
        var residuals = Enumerable.Range(0, shape.Responses).Select(equation => UnitRootScreen.OfResiduals(relation, equation, trend, drift));
        UnitRootScreen?[] regressors = [.. Enumerable.Range(0, shape.Regressors).Select(j => UnitRootScreen.OfVariable(cleared, j, RegressorTrend(trend)))];

        var least = regressors.Index().MinBy(screen => screen.Item?.PValue).Index;
        BootstrapTally? draws = null;
        if (model is not null && bootstrap is { Draws: >= FewestDraws })
        {
            // Every VAR keeps a lag: a missed one would let spurious panels pass, which is the greater harm.
            var statistics = new CheckStatistics(sample.Labels, model);
            draws = bootstrap.Run(new NoCointegration(model.Plan.Spec, SieveRules.Fitted), statistics, statistics.Of(cleared), Bootstrap.FewDraws);
            least = new MeanDickeyFuller(model.Plan.Spec.Trend).Least(cleared).Regressor;
        }

        // Without draws, Bonferroni's bound allows for the other regressors.
        var bounded = regressors[least] is { } screen ? screen with { PValue = Math.Min(screen.PValue * shape.Regressors, 1) } : null;
        Cointegration = Test(draws?.PValue(0, Tail.Left), residuals.MaxBy(screen => screen?.PValue), p => p > UnitSize);
        _integration = Test(draws?.PValue(1, Tail.Left), bounded, p => p <= Size);
        LeastIntegrated = least;
        sample.Estimator.Check(this);
    }

    /// <summary>The test of no cointegration, which every model needs to be rejected.</summary>
    public AssumptionTest? Cointegration { get; }

    /// <summary>The test of a unit root in the regressor that looks least integrated, allowing for its being the least.</summary>
    public AssumptionTest? Integration => _assumesIntegration ? _integration : null;

    /// <summary>The regressor that <see cref="Integration"/> tests.</summary>
    public int LeastIntegrated { get; }

    public DependenceCheck? Dependence { get; private set; }

    /// <summary>Whether the response is stationary by itself, where the estimator assumes that it is not. This runs a test.</summary>
    public bool DoubtsResponse() => _assumesIntegration && HasStationaryResponse(_sample.Data, _sample.Plan.Spec.Trend);

    void IAssumptions.IntegratedRegressors() => _assumesIntegration = true;

    void IAssumptions.IndependentErrors() => Dependence = DependenceCheck.Run(_sample, _bootstrap);

    /// <summary>Each variable less the dummies' effects, as its differences show them. Steps and seasons would otherwise pass for shocks.</summary>
    public static PanelSample WithoutDummies(PanelSample sample)
    {
        var shape = sample.Shape;
        if (shape.Dummies == 0)
            return sample;
        var cleared = new PanelSample(shape, sample.Values.Copy());
        var variables = shape.Width - shape.Dummies;
        for (var unit = 0; unit < shape.Units; unit++)
            SeriesKinds.RemoveJumps(cleared.Unit(unit).ColumnRange(0, variables), cleared.Unit(unit).ColumnRange(variables, shape.Dummies));
        return cleared;
    }

    /// <summary>Whether a model's one response is stationary whatever its regressors do, which any test of cointegration mistakes for a relation.</summary>
    public static bool HasStationaryResponse(PanelSample sample, Trend trend)
    {
        var response = sample.Shape.Responses == 0 ? 0 : sample.Shape.Regressors;
        return sample.Shape.Responses <= 1 && SeriesKinds.IsStationaryByItself(WithoutDummies(sample), response, trend);
    }

    /// <summary>A regressor has a level of its own, even in a model with no constant.</summary>
    public static Trend RegressorTrend(Trend ofModel) => ofModel == Trend.Linear ? Trend.Linear : Trend.Constant;

    /// <summary>To a test of the residuals, the means over units are further integrated regressors.</summary>
    private static PanelSample WithMeansAsRegressors(PanelSample sample, MeanControls? controls)
    {
        if (controls is null)
            return sample;
        var means = PeriodMeans.OfLevels(sample, controls);
        var columns = Enumerable.Range(0, sample.Shape.Units).SelectMany(unit => new[] { means, sample.Unit(unit) });
        var wider = new PanelSample(sample.Shape with { Regressors = sample.Shape.Regressors + means.Columns }, Algebra.Join([.. columns]));
        wider.BlankGaps();
        return wider;
    }

    private static AssumptionTest? Test(double? drawn, UnitRootScreen? screen, Func<double, bool> isDoubtful)
    {
        var doubtful = (screen?.UnitPValues ?? []).Index().Where(unit => isDoubtful(unit.Item)).Select(unit => unit.Index);
        return (drawn ?? screen?.PValue) is { } p ? new AssumptionTest(p, drawn is not null, [.. doubtful]) : null;
    }
}
