using CointCluster.Core.Hierarchy;

namespace CointCluster.Core.Workflows;

/// <summary>What the user must be told about a posterior and its sampler.</summary>
internal static class PosteriorWarnings
{
    /// <summary>The periods of the typical unit from which the intervals' coverage has been measured as sound.</summary>
    private const int SoundPeriods = 30;

    public static IEnumerable<string> Of(EstimationRequest request, Posterior posterior)
    {
        if (!posterior.IsSettled)
        {
            var remedy = request.Options.Sweeps is null ? "Raise `--chains`" : "Raise `--sweeps`, or leave it out";
            yield return $"The sampler has not settled after {posterior.Sweeps:N0} sweeps of each chain: R-hat is {posterior.RHat:F3}, and another seed " +
                $"would move the ends of the mean's interval by about {100 * posterior.EndError:F1}% of its width. {remedy}.";
        }

        var shape = request.Panel.Sample.Shape;
        var typical = Enumerable.Range(0, shape.Units).Select(shape.PeriodsOf).Order().ElementAt(shape.Units / 2);
        if (typical < SoundPeriods)
        {
            yield return $"The typical unit has {typical} periods. Below {SoundPeriods}, the intervals' coverage has been measured on few panels. " +
                "Measure that for these data with `simulate --like`.";
        }

        foreach (var (regressor, name) in request.Panel.Labels.Regressors.Index().Where(_ => posterior.Readings.Length > 1))
        {
            var both = posterior.OfPopulation(DrawLayout.MeanSlope(regressor), Adjusts.Both);
            var alone = posterior.OfPopulation(DrawLayout.MeanSlope(regressor), Adjusts.Y);
            if (both.TailProbability(alone.Median) < 0.05 && alone.TailProbability(both.Median) < 0.05)
            {
                yield return $"The mean slope of '{name}' is {both.Median:G3} if both sides adjust, and {alone.Median:G3} if only " +
                    $"'{request.Panel.Labels.Response}' does. Its interval spans the two. If you know which holds, say so with `--adjusts`.";
            }
        }
    }
}
