namespace CointCluster.Core.Estimators;

/// <summary>A local maximum of the likelihood, or the point at which the search for one gave up.</summary>
internal sealed record Peak(Matrix Slopes, double LogLikelihood, Matrix Information, bool Converged);

/// <summary>The Gaussian likelihood of common long-run slopes theta, with all that belongs to single units concentrated out.</summary>
/// <remarks>
/// <code>
///     z = y(t-1) - x theta        phi = z'dy / z'z        e = dy - phi z        s2 = e'e / n
///     log L = -sum of n (log(2 pi s2) + 1) / 2        score = -sum of phi x'e / s2        information = sum of phi^2 x'M(z)x / s2
/// </code>
/// All are cleared of the short-run terms, M(z) clears x of z too, and the sums are over units.
/// </remarks>
internal sealed class PooledLikelihood(ArdlUnit[] units)
{
    private const int MostSteps = 500, MostHalvings = 40;

    /// <summary>A step's squared length, in standard errors, at which the search ends; and below which rounding may hide its gain.</summary>
    private const double Settled = 1e-18, Flat = 1e-9;

    private readonly int _k = units[0].K;

    /// <summary>Gauss-Newton steps, each halved until it raises the likelihood.</summary>
    public Peak Climb(Matrix start)
    {
        Matrix slopes = start.Copy(), score = new(_k, 1), information = new(_k, _k);
        var height = Evaluate(slopes, score, information);
        for (var round = 0; round < MostSteps && information.IsPositiveDefinite(); round++)
        {
            var step = information.Solve(score);
            var length = step.Cross(score)[0];
            if (length < Settled)
                return new Peak(slopes, height, information, Converged: true);

            var next = Evaluate(slopes + step, score, information);
            for (var halving = 0; halving < MostHalvings && length > Flat && !(next > height); halving++)
            {
                step /= 2;
                next = Evaluate(slopes + step, score, information);
            }

            if (length > Flat && !(next > height))
                break;
            slopes += step;
            height = next;
        }

        height = Evaluate(slopes, score, information);
        var converged = information.IsPositiveDefinite() && information.Solve(score).Cross(score)[0] < Flat;
        return new Peak(slopes, height, information, converged);
    }

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (var i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    private double Evaluate(in Matrix slopes, in Matrix score, in Matrix information)
    {
        Span<double> z = stackalloc double[_k + 2], e = stackalloc double[_k + 2], xz = stackalloc double[_k];
        double logLikelihood = 0;
        score.Clear();
        information.Clear();
        foreach (var unit in units)
        {
            var levels = unit.Levels;
            levels.Span(_k).CopyTo(z);
            for (var j = 0; j < _k; j++)
            {
                for (var i = 0; i <= j; i++)
                    z[i] -= levels[i, j] * slopes[j];
            }

            var change = levels.Span(_k + 1);
            var zz = Dot(z, z);
            var phi = Dot(z, change) / zz;
            for (var i = 0; i < e.Length; i++)
                e[i] = change[i] - (phi * z[i]);
            var variance = Dot(e, e) / unit.Rows;
            logLikelihood -= unit.Rows * (Math.Log(2 * Math.PI * variance) + 1) / 2;

            for (var j = 0; j < _k; j++)
            {
                xz[j] = Dot(levels.Span(j), z);
                score[j] -= phi * Dot(levels.Span(j), e) / variance;
                for (var i = 0; i <= j; i++)
                    information[j, i] += phi * phi * (Dot(levels.Span(j), levels.Span(i)) - (xz[j] * xz[i] / zz)) / variance;
            }
        }

        information.Mirror();
        return logLikelihood;
    }
}
