using CointCluster.Core.Estimators;
using CointCluster.Core.Inference;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Workflows;

internal static class ExhibitBuilder
{
    private const int MostUnits = 200, MostPeriods = 600, MostQuantiles = 999;

    public static Exhibits Build(Panel panel, Plan plan, FittedRelation relation, SlopeInference? inference, EstimationResult result)
    {
        var shape = panel.Sample.Shape;

        int[] units = Pick(shape.Units, MostUnits), periods = Pick(shape.Periods, MostPeriods);
        double[][] correlations = relation.Covariance is not { } omega ? []
            : [.. units.Select(i => Array.ConvertAll(units, j => omega[i, j] / Math.Sqrt(omega[i, i] * omega[j, j])))];
        var shown = panel.Sample.Pick(units);
        double[] Errors(int unit, int place)
        {
            var errors = relation.CentredErrors(shown.Unit(place), unit);
            return Array.ConvertAll(periods, t => errors[t]);
        }

        return new Exhibits(
            Array.ConvertAll(units, unit => panel.Units[unit]),
            correlations.Sum(row => row.Count(value => value != 0)) > units.Length ? correlations : [],
            Array.ConvertAll(periods, t => panel.Periods[t]),
            shape.Responses == 1 && panel.Labels.Equation is null && plan.Spec.SlopesPerUnit == shape.Regressors ? [.. units.Select(Errors)] : [],
            inference?.Draws is { Count: >= 2 } draws ? [.. Distributions(inference, draws, result)] : []);
    }

    private static IEnumerable<DrawExhibit> Distributions(SlopeInference inference, BootstrapTally draws, EstimationResult result)
    {
        var statistics = inference.Statistics;
        if (result.Headline is { } slope)
        {
            var index = result.Pooled.Count > 0 ? statistics.FirstMean : 0;
            yield return new DrawExhibit(slope.Term, null, statistics.Statistics[index], Quantiles(draws, index));
        }

        foreach (var (i, (kind, df)) in statistics.Tests.Index())
        {
            var index = statistics.Estimates.Length + i;
            var quantiles = kind == EstimateTest.Homogeneity && inference.Homogeneity is { Draws: { Count: >= 2 } own } test
                ? Quantiles(own, test.Index)
                : Quantiles(draws, index);
            yield return new DrawExhibit(kind.Name(), df, statistics.Statistics[index], quantiles);
        }
    }

    private static double[] Quantiles(BootstrapTally draws, int statistic)
    {
        var count = Math.Min(draws.Count, MostQuantiles);
        return [.. Enumerable.Range(0, count).Select(i => draws.Quantile(statistic, i / (count - 1.0)))];
    }

    private static int[] Pick(int count, int most) =>
        count <= most ? [.. Enumerable.Range(0, count)] : [.. Enumerable.Range(0, most).Select(i => (int)(i * (count - 1L) / (most - 1)))];
}
