using MathNet.Numerics.Statistics;

namespace CointCluster.Core.Inference;

/// <summary>Gives <see cref="NullVars"/> the parameters whose estimates, in their own draws, have the sample's mean and spread over units.</summary>
/// <remarks>
/// A panel test sums over units, so it sums the errors of its generator too. The units' own estimates are biased alike and are too far apart,
/// and neither averages out. Pilot draws measure both. A mean or a spread that BIC cannot tell from that noise is taken as zero.
/// </remarks>
internal static class NullCalibration
{
    private const int MostRounds = 3, PilotDraws = 24;

    public static void Run(NullVars vars, long seed)
    {
        var form = vars.Form;
        var estimates = form.Estimate(form.Series);
        Matrix[] profiles = [.. Enumerable.Range(0, estimates.Rows).Select(place => Profile(form, estimates, place))];
        var observed = Summaries(estimates, profiles);
        var ownShares = Array.ConvertAll(observed, _ => 1.0);

        // The first pilot has no lags, so that it tests for them exactly.
        var driftsAlone = estimates.Copy();
        driftsAlone.RowRange(0, form.Coefficients).Clear();
        vars.Set(driftsAlone, ownShares);
        for (var round = 0; round == 0 || (round < MostRounds && vars.HasLags); round++)
        {
            var streams = Enumerable.Range(round * PilotDraws, PilotDraws).Select(draw => new RandomStream(seed, draw, StreamPurpose.Calibration));
            var errors = streams.Select(stream => Summaries(form.Estimate(vars.DrawStationary(stream)) - vars.Parameters, profiles)).ToList();
            var parameters = new Matrix(estimates.Rows, estimates.Columns);
            foreach (var (place, (mean, spread)) in observed.Index())
            {
                var (bias, meanVariance) = errors.Select(draw => draw[place].Mean).MeanVariance();
                var (noise, noiseVariance) = errors.Select(draw => draw[place].Spread).MeanVariance();
                var penalty = Penalty(form, place);
                var trueMean = Significant(mean - bias, penalty * meanVariance);
                var trueSpread = Significant(Math.Max(spread - noise, 0), penalty * noiseVariance);
                ownShares[place] = trueSpread > 0 ? Math.Sqrt(trueSpread / spread) : 0;
                for (var unit = 0; unit < estimates.Columns; unit++)
                {
                    var profile = profiles[place][unit];
                    parameters[place, unit] = (trueMean * profile) + (ownShares[place] * (estimates[place, unit] - (mean * profile)));
                }
            }

            vars.Set(parameters, ownShares);
        }
    }

    /// <summary>BIC's. It counts one unit's rows for a drift and an own first lag, which most series have, and all rows for the many others.</summary>
    private static double Penalty(StationaryForm form, int place)
    {
        var m = form.Variables;
        var isUsual = place >= form.Coefficients || (place < m * m && place / m == place % m);
        return Math.Log(form.TypicalRows) + (isUsual ? 0 : Math.Log(form.Units));
    }

    private static double Significant(double value, double leastSquare) => value * value > leastSquare ? value : 0;

    /// <summary>What the units' parameters are in proportion to if they are all alike, with a mean square of 1.</summary>
    /// <remarks>Drifts may be alike in standard deviations, or in the data's own measure, as growth rates are. The closer fit is taken.</remarks>
    private static Matrix Profile(StationaryForm form, Matrix estimates, int place)
    {
        var even = Algebra.Build(form.Units, 1, (_, _) => 1);
        if (place < form.Coefficients)
            return even;
        var inverseScales = Algebra.Build(form.Units, 1, (unit, _) => 1 / form.Scales[(unit * form.Variables) + place - form.Coefficients]);
        var inOwnMeasure = inverseScales / Math.Sqrt(inverseScales.Squares / form.Units);
        return Summary(estimates, place, inOwnMeasure).Spread < Summary(estimates, place, even).Spread ? inOwnMeasure : even;
    }

    private static (double Mean, double Spread)[] Summaries(Matrix parameters, Matrix[] profiles) =>
        [.. profiles.Select((profile, place) => Summary(parameters, place, profile))];

    /// <summary>One parameter's coefficient on its profile, and its mean square about that.</summary>
    private static (double Mean, double Spread) Summary(Matrix parameters, int place, Matrix profile)
    {
        var values = parameters.RowRange(place, 1).T;
        var mean = Dense.Serial.Dot(values, profile) / values.Rows;
        return (mean, (values - (mean * profile)).Squares / values.Rows);
    }
}
