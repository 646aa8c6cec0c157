using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Inference;

/// <summary>The findings on what an estimator assumes. A finding is null if the estimator does not need it, or the sample is too short for it.</summary>
internal sealed class AssumptionChecks : IAssumptions
{
    public const double Size = 0.05;

    /// <summary>The fewest draws that can give a p-value as small as <see cref="Size"/>.</summary>
    public const int FewestDraws = 19;

    /// <summary>A unit's own test has little power, so only a p-value above this counts as no sign of cointegration.</summary>
    private const double UnitSize = 0.10;

    private readonly FittedSample _sample;
    private readonly Bootstrap? _bootstrap;
    private readonly IntegrationFinding? _integration;

    /// <param name="model">Its error-correction form; null if there is none, and then no draws are made.</param>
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
        var weakest = residuals.MaxBy(screen => screen?.PValue);
        var labels = sample.Labels;
        if ((draws?.PValue(0, Tail.Left) ?? weakest?.PValue) is { } ofErrors)
        {
            var givenCommonTrend = sample.Plan.Spec.Means == MeanControls.OfCommonTrends;
            Cointegration = new(ofErrors, false, givenCommonTrend, labels) { Bootstrap = draws?.Count > 0, Units = Doubtful(weakest, p => p > UnitSize) };
        }

        if ((draws?.PValue(1, Tail.Left) ?? bounded?.PValue) is { } ofRegressor)
            _integration = new(ofRegressor, labels.Regressors[least], labels) { Bootstrap = draws?.Count > 0, Units = Doubtful(bounded, p => p <= Size) };
        sample.Estimator.Check(this);
    }

    public CointegrationFinding? Cointegration { get; private set; }

    /// <summary>The finding on the regressor that looks least integrated, allowing for its being the least.</summary>
    public IntegrationFinding? Integration { get; private set; }

    public RemainingDependenceFinding? Dependence { get; private set; }

    void IAssumptions.IntegratedRegressors()
    {
        Integration = _integration;
        if (Cointegration is { Passed: true } && HasStationaryResponse(_sample.Data, _sample.Plan.Spec.Trend))
            Cointegration = Cointegration with { StationaryResponse = true, Passed = false };
    }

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

    /// <summary>The units whose own test speaks against the model.</summary>
    private string[] Doubtful(UnitRootScreen? screen, Func<double, bool> isDoubtful) =>
        [.. _sample.Labels.Units.Where((_, unit) => screen is not null && isDoubtful(screen.UnitPValues[unit]))];
}
