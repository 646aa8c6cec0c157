using CointCluster.Core.Estimators;
using CointCluster.Core.Inference;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Workflows;

/// <summary>A fit's statistics as named rows, each with its asymptotic and bootstrap inference.</summary>
internal sealed class CoefficientRows(EstimationRequest request, FittedModel model)
{
    private readonly Labels _labels = request.Panel.Labels;
    private readonly string[] _slopes = model.Plan.Spec.SlopeNames(request.Panel.Labels);
    private readonly FitStatistics _statistics = model.Inference.Statistics;
    private readonly BootstrapTally? _tally = model.Inference.Draws;
    private readonly double _critical = Tails.NormalCritical(request.Options.Level);

    /// <summary>The deterministic terms, and the stationary regressors that are fitted as those are.</summary>
    private Coefficient[] Terms => field ??= TermRows();

    public Coefficient[] Slopes() => [.. Enumerable.Range(0, _statistics.FirstMean).Select(slope =>
    {
        var (unit, j) = Math.DivRem(slope, _slopes.Length);
        var hypothesis = request.Hypothesis[j];
        return request.Estimator.IsPooled
            ? WithRobust(Row(slope, null, _slopes[j], hypothesis), model.Inference.Robust?.Pooled[j])
            : WithRobust(Row(slope, _labels.Units[unit], _slopes[j], hypothesis), model.Inference.Robust?.OfUnit(slope, hypothesis));
    })];

    public Coefficient[] Pooled() =>
    [
        .. from j in Enumerable.Range(0, _statistics.FirstDeterministic - _statistics.FirstMean)
           select WithRobust(Row(_statistics.FirstMean + j, null, _slopes[j], request.Hypothesis[j]), model.Inference.Robust?.Pooled[j]),
    ];

    public Coefficient[] Means() => [.. Enumerable.Range(0, model.Inference.Means.Count).Select(Mean)];

    public Coefficient[] GroupT() => [.. model.Inference.GroupT.Select((t, j) =>
        new Coefficient { Term = _slopes[j], Estimate = model.Inference.Means.Asymptotic(j).Value, T = t, PValue = Tails.NormalTwoSided(t) })];

    public Coefficient[] Deterministic() => Array.FindAll(Terms, term => !IsStationary(term));

    public Adjustment[] Speeds() => [.. Equations().Select(equation => Adjustment.Of(Row(equation.Unit, equation.Fit.Adjustment)))];

    public Coefficient[] ShortRun() =>
        [.. from equation in Equations() from term in equation.Fit.ShortRun select Row(equation.Unit, term), .. Terms.Where(IsStationary)];

    public IEnumerable<WaldTest> Tests()
    {
        foreach (var (i, (kind, df)) in _statistics.Tests.Index())
        {
            var index = _statistics.Estimates.Length + i;
            var statistic = _statistics.Statistics[index];
            yield return new WaldTest
            {
                Name = kind.Name(),
                Statistic = statistic,
                Df = df,
                PValue = Tails.ChiSquare(statistic, df),
                BootstrapPValue = kind == EstimateTest.Homogeneity ? model.Inference.Homogeneity?.BootstrapPValue : _tally?.PValue(index),
            };
        }
    }

    private static Coefficient WithRobust(Coefficient slope, RobustTest? test) => test?.Interval is not var (low, high) ? slope : slope with
    {
        RobustPValue = test.PValue,
        RobustCiLow = double.IsFinite(low) ? low : null,
        RobustCiHigh = double.IsFinite(high) ? high : null,
    };

    private bool IsStationary(Coefficient term) => request.Panel.Origin.Stationary.Contains(term.Term);

    private IEnumerable<(string? Unit, ShortRunFit Fit)> Equations()
    {
        if (model.Relation.Dynamics?.Overall is { } overall)
            yield return (null, overall);
        foreach (var (unit, fit) in _labels.Units.Zip(model.Relation.Dynamics?.Units ?? []))
            yield return (unit, fit);
    }

    private Coefficient Row(string? unit, TermEstimate term) => Coefficient.Normal(term.Term, term.Value, term.StdError, 0, _critical) with { Unit = unit };

    private Coefficient[] TermRows()
    {
        var terms = model.Plan.Spec.TermNames(_labels);
        return
        [
            .. from i in Enumerable.Range(0, _labels.Units.Length * terms.Length)
               let index = _statistics.FirstDeterministic + i
               where _statistics.StdErrors[index] > 0
               select Row(index, _labels.Units[i / terms.Length], terms[i % terms.Length], 0),
        ];
    }

    private Coefficient Mean(int j)
    {
        var level = request.Options.Level;
        var hypothesis = request.Hypothesis[j];
        var asymptotic = model.Inference.Means.Asymptotic(j);
        StudentEstimate? bootstrap = _tally is not null && _tally.Supports(level) ? model.Inference.Means.Bootstrap(j, _tally) : null;
        var halfWidth = asymptotic.HalfWidth(level);
        var bootstrapHalfWidth = bootstrap?.HalfWidth(level);
        return new Coefficient
        {
            Term = _slopes[j],
            Estimate = asymptotic.Value,
            StdError = asymptotic.StdError,
            T = asymptotic.T(hypothesis),
            PValue = asymptotic.PValue(hypothesis),
            CiLow = asymptotic.Value - halfWidth,
            CiHigh = asymptotic.Value + halfWidth,
            BootstrapPValue = bootstrap?.PValue(hypothesis),
            BootstrapCiLow = asymptotic.Value - bootstrapHalfWidth,
            BootstrapCiHigh = asymptotic.Value + bootstrapHalfWidth,
        };
    }

    private Coefficient Row(int index, string? unit, string term, double centre)
    {
        var estimate = _statistics.Estimates[index];
        var error = _statistics.StdErrors[index];
        var halfWidth = _tally?.CriticalValue(index, request.Options.Level) * error;
        return Coefficient.Normal(term, estimate, error, centre, _critical) with
        {
            Unit = unit,
            BootstrapPValue = _tally?.PValue(index),
            BootstrapCiLow = estimate - halfWidth,
            BootstrapCiHigh = estimate + halfWidth,
        };
    }
}
