using CointCluster.Core.Estimators;
using CointCluster.Core.Inference;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Results;

/// <summary>Puts names to a fit's numbers.</summary>
internal sealed class ResultBuilder(Panel panel, EstimationOptions options, Plan plan, double[] hypothesis)
{
    private readonly Labels _labels = panel.Labels;
    private readonly string[] _terms = [.. new[] { "constant", "trend" }[..plan.Layout.TrendTerms], .. panel.Labels.Dummies];

    public string Term(int index) => _terms[index];

    public EstimationResult Build(FitFigures figures, LongRunEstimator longRun, BootstrapTally? tally, int draws, List<string> warnings)
    {
        var critical = Tails.NormalCritical(options.Level);
        Coefficient Row(int index, string? unit, string term, double centre)
        {
            double estimate = figures.Estimates[index], error = figures.StdErrors[index], t = (estimate - centre) / error;
            var reach = tally?.CriticalValue(index, options.Level) * error;
            return new Coefficient
            {
                Unit = unit,
                Term = term,
                Estimate = estimate,
                StdError = error,
                T = t,
                PValue = Tails.NormalTwoSided(t),
                CiLow = estimate - (critical * error),
                CiHigh = estimate + (critical * error),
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
        return Frame(longRun, draws, warnings) with
        {
            Coefficients = [.. Enumerable.Range(0, figures.FirstMean).Select(s => Row(s, Owner(s), _labels.Regressors[s % k], hypothesis[s % k]))],
            Pooled = [.. Enumerable.Range(0, figures.FirstDeterministic - figures.FirstMean)
                .Select(j => Row(figures.FirstMean + j, null, _labels.Regressors[j], hypothesis[j]))],
            Deterministic = [.. Enumerable.Range(0, _labels.Units.Length * _terms.Length)
                .Where(i => figures.StdErrors[figures.FirstDeterministic + i] > 0)
                .Select(i => Row(figures.FirstDeterministic + i, _labels.Units[i / _terms.Length], _terms[i % _terms.Length], 0))],
            Tests = [.. figures.Tests.Select((test, i) => Test(test, figures.Estimates.Length + i))],
            FailedDraws = draws - (tally?.Count ?? 0),
        };
    }

    /// <summary>Coefficients with no statistics, for data that leave no error to measure.</summary>
    public EstimationResult BuildExact(PurgedPanel purged, double[] slopes, List<string> warnings) => Frame(null, 0, warnings) with
    {
        Coefficients = [.. slopes.Select((slope, s) => new Coefficient { Unit = Owner(s), Term = _labels.Regressors[s % purged.K], Estimate = slope })],
        Deterministic = [..
            from unit in Enumerable.Range(0, purged.Units)
            from term in Enumerable.Range(0, _terms.Length)
            where DeterministicFit.IsIdentified(purged, unit, term)
            select new Coefficient { Unit = _labels.Units[unit], Term = _terms[term], Estimate = DeterministicFit.Estimate(purged, slopes, unit, term) }],
    };

    private string? Owner(int slope) => options.Method.IsPooled() ? null : _labels.Units[slope / hypothesis.Length];

    private EstimationResult Frame(LongRunEstimator? longRun, int draws, List<string> warnings)
    {
        var layout = plan.Layout;
        var requested = options with { Threads = null };
        return new EstimationResult
        {
            Method = options.Method,
            Model = _labels.Formula,
            Sample = new EstimationSample
            {
                Units = layout.Shape.Units,
                Periods = layout.Rows,
                First = panel.Header.Periods[layout.FirstRow],
                Last = panel.Header.Periods[layout.FirstRow + layout.Rows - 1],
                Origin = panel.Origin,
            },
            Settings = new EstimationSettings
            {
                Requested = requested,
                Used = requested with
                {
                    Leads = layout.Longest.Leads,
                    Lags = layout.Longest.Lags,
                    Controls = layout.Controls,
                    LongRun = plan.LongRun.Method,
                    Factors = longRun?.ForDraws.Factors,
                    Kernel = plan.LongRun.Method == LongRunMethod.Kernel ? plan.LongRun.Kernel : null,
                    Bandwidth = longRun?.Bandwidth,
                    Null = hypothesis,
                    Bootstrap = draws,
                },
                Deterministic = _labels.Dummies,
                Units = [.. plan.UnitShifts.Select((shifts, i) => new UnitSettings
                {
                    Unit = _labels.Units[i],
                    Leads = shifts.Leads,
                    Lags = shifts.Lags,
                    ArOrder = longRun?.Autoregressions?.Orders[i],
                })],
            },
            Coefficients = [],
            Pooled = [],
            Deterministic = [],
            Tests = [],
            Warnings = warnings,
        };
    }
}
