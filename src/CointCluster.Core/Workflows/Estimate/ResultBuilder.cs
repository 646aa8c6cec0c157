using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;
using CointCluster.Core.Inference;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Workflows;

/// <summary>Puts names to a fit's numbers.</summary>
internal sealed class ResultBuilder(Panel panel, EstimationOptions options, Plan plan, double[] hypothesis)
{
    private readonly Labels _labels = panel.Labels;
    private readonly string[] _slopes = plan.Spec.SlopeNames(panel.Labels), _terms = plan.Spec.TermNames(panel.Labels);

    public EstimationResult Build(FirstSteps purged, FitFigures figures, LongRunEstimator longRun, BootstrapTally? tally, int draws, List<string> warnings)
    {
        var critical = Tails.NormalCritical(options.Level);
        Coefficient Row(int index, string? unit, string term, double centre)
        {
            double estimate = figures.Estimates[index], error = figures.StdErrors[index];
            var reach = tally?.CriticalValue(index, options.Level) * error;
            return Coefficient.Normal(term, estimate, error, centre, critical) with
            {
                Unit = unit,
                BootstrapPValue = tally?.PValue(index),
                BootstrapCiLow = estimate - reach,
                BootstrapCiHigh = estimate + reach,
            };
        }

        WaldTest Test((string Name, int Df) test, int index) => new()
        {
            Name = test.Name,
            Statistic = figures.Statistics[index],
            Df = test.Df,
            PValue = Tails.ChiSquare(figures.Statistics[index], test.Df),
            BootstrapPValue = tally?.PValue(index),
        };

        var k = hypothesis.Length;
        return Frame(purged, longRun, draws, warnings) with
        {
            Coefficients = [.. Enumerable.Range(0, figures.FirstMean).Select(s => Row(s, Owner(s), _slopes[s % k], hypothesis[s % k]))],
            Pooled = [.. Enumerable.Range(0, figures.FirstDeterministic - figures.FirstMean)
                .Select(j => Row(figures.FirstMean + j, null, _slopes[j], hypothesis[j]))],
            Deterministic = [.. Enumerable.Range(0, _labels.Units.Length * _terms.Length)
                .Where(i => figures.StdErrors[figures.FirstDeterministic + i] > 0)
                .Select(i => Row(figures.FirstDeterministic + i, _labels.Units[i / _terms.Length], _terms[i % _terms.Length], 0))],
            Tests = [.. figures.Tests.Select((test, i) => Test(test, figures.Estimates.Length + i))],
            FailedDraws = draws - (tally?.Count ?? 0),
        };
    }

    /// <summary>Coefficients with no statistics, for data that leave no error to measure.</summary>
    public EstimationResult BuildExact(FirstSteps purged, double[] slopes, List<string> warnings) => Frame(purged, null, 0, warnings) with
    {
        Coefficients = [.. slopes.Select((slope, s) => new Coefficient { Unit = Owner(s), Term = _slopes[s % purged.K], Estimate = slope })],
        Deterministic = [..
            from unit in Enumerable.Range(0, purged.Units)
            from term in Enumerable.Range(0, _terms.Length)
            where DeterministicFit.IsIdentified(purged, unit, term)
            select new Coefficient { Unit = _labels.Units[unit], Term = _terms[term], Estimate = DeterministicFit.Estimate(purged, slopes, unit, term) }],
    };

    private string? Owner(int slope) => options.Method.IsPooled() ? null : _labels.Units[slope / hypothesis.Length];

    private EstimationResult Frame(FirstSteps purged, LongRunEstimator? longRun, int draws, List<string> warnings)
    {
        var spec = plan.Spec;
        var (requested, estimator) = (options with { Threads = null }, options.Method.Estimator());
        UnitChoices? Chosen(int unit, bool applies) => applies && longRun is not null ? purged.Choices[unit] : null;
        UnitSettings[] units = [.. plan.UnitShifts.Select((shifts, i) => new UnitSettings
        {
            Unit = _labels.Units[i],
            Leads = estimator.Uses(Takes.Leads) ? shifts.Leads : null,
            Lags = estimator.Uses(Takes.Lags) ? shifts.Lags : null,
            ArOrder = Chosen(i, estimator.Regression is DynamicGls)?.Order ?? longRun?.Autoregressions?.Orders[i],
            VarOrder = Chosen(i, estimator.Uses(Takes.VarOrder))?.Order,
            Bandwidth = Chosen(i, estimator.Uses(Takes.Bandwidth))?.Bandwidth,
        })];
        return new EstimationResult
        {
            Method = options.Method,
            Model = _labels.Formula,
            Sample = new EstimationSample
            {
                Units = spec.Shape.Units,
                Periods = spec.Rows,
                First = panel.Header.Periods[spec.FirstRow],
                Last = panel.Header.Periods[spec.FirstRow + spec.Rows - 1],
                Origin = panel.Origin,
            },
            Settings = new EstimationSettings
            {
                Requested = requested,
                Used = requested with
                {
                    Leads = units.Max(unit => unit.Leads),
                    Lags = units.Max(unit => unit.Lags),
                    VarOrder = units.Max(unit => unit.VarOrder),
                    Controls = estimator.Uses(Takes.Controls) ? spec.Controls : default,
                    LongRun = spec.NeedsLongRun ? plan.LongRun.Method : default,
                    Factors = longRun?.ForDraws.Factors,
                    ArOrder = units.Any(unit => unit.ArOrder is not null) ? options.ArOrder : null,
                    Kernel = estimator.Uses(Takes.Kernel) ? spec.Regression?.Kernel.Kernel
                        : plan.LongRun.Method == LongRunMethod.Kernel ? plan.LongRun.Kernel
                        : null,
                    Bandwidth = units.Max(unit => unit.Bandwidth) ?? longRun?.Bandwidth,
                    Horizon = estimator.Uses(Takes.Horizon) ? options.Horizon ?? Representations.DefaultHorizon : null,
                    Null = hypothesis,
                    Bootstrap = draws,
                },
                Deterministic = _labels.Dummies,
                Units = units,
            },
            Coefficients = [],
            Pooled = [],
            Deterministic = [],
            Tests = [],
            Warnings = warnings,
        };
    }
}
