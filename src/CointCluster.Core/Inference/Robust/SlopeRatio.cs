using CointCluster.Core.Estimators;

namespace CointCluster.Core.Inference;

/// <summary>One unit's long-run slope as the ratio -theta / phi of two estimates, tested as Fieller tests a ratio.</summary>
/// <remarks>
/// The slope is b if theta + phi b = 0, which is linear however near phi is to zero. That is the coefficient of x(t-1) in the regression
/// of z = y - x b on its own lag. Since errors do not explode, phi is at most zero, which can leave an interval open on one side only.
/// </remarks>
/// <param name="Theta">The coefficient of the regressor's level.</param>
/// <param name="Phi">The speed of adjustment.</param>
internal readonly record struct SlopeRatio(double Theta, double Phi, double ThetaVariance, double Covariance, double PhiVariance)
{
    /// <summary>The t ratio of phi, which is negative if the errors revert.</summary>
    public double Adjustment => Phi / Math.Sqrt(PhiVariance);

    /// <summary>The squared distance from the estimates to the nearest pair that does not explode.</summary>
    private double LeastDistance => Phi > 0 ? Phi * Phi / PhiVariance : 0;

    /// <param name="fit">Of an <see cref="ErrorCorrectionStep"/>.</param>
    /// <param name="slope">Numbered unit by unit, as the long-run slopes are.</param>
    public static SlopeRatio Of(SlopeFit fit, int slope)
    {
        var lagged = fit.K - 1;
        var (unit, j) = Math.DivRem(slope, lagged);
        var first = unit * fit.K;
        return new SlopeRatio(
            fit.Slopes[first + j], fit.Slopes[first + lagged] - 1, fit.Blocks[j, first + j], fit.Blocks[lagged, first + j], fit.Blocks[lagged, first + lagged]);
    }

    /// <summary>How many standard errors further the estimates are from a slope of b than from the best slope.</summary>
    public double Statistic(double b)
    {
        var gap = Theta + (Phi * b);
        var distance = PhiUnder(b) <= 0 ? gap * gap / Variance(b) : DistanceFromOrigin();
        return Math.Sqrt(Math.Max(distance - LeastDistance, 0));
    }

    /// <summary>All slopes whose <see cref="Statistic"/> is at most the critical value. An open end is infinite.</summary>
    public (double Low, double High) Interval(double critical)
    {
        var radius = (critical * critical) + LeastDistance;
        if (DistanceFromOrigin() <= radius)
            return (double.NegativeInfinity, double.PositiveInfinity);

        // The ends solve a b^2 + 2 h b + c = 0.
        var a = (Phi * Phi) - (radius * PhiVariance);
        var h = (Theta * Phi) - (radius * Covariance);
        var root = Math.Sqrt(Math.Max(radius * ((ThetaVariance * PhiVariance) - (Covariance * Covariance)) * (DistanceFromOrigin() - radius), 0));
        if (a > 0)
            return ((-h - root) / a, (-h + root) / a);

        // Otherwise phi may be zero, and the sign of theta there says which end is open.
        var thetaAtZero = Theta - (Covariance / PhiVariance * Phi);
        return thetaAtZero > 0 ? ((-h - root) / a, double.PositiveInfinity) : (double.NegativeInfinity, (-h + root) / a);
    }

    private double Variance(double b) => ThetaVariance + (2 * b * Covariance) + (b * b * PhiVariance);

    private double PhiUnder(double b) => Phi - ((Covariance + (b * PhiVariance)) * (Theta + (Phi * b)) / Variance(b));

    private double DistanceFromOrigin()
    {
        var thetaAtZero = Theta - (Covariance / PhiVariance * Phi);
        return (Phi * Phi / PhiVariance) + (thetaAtZero * thetaAtZero / (ThetaVariance - (Covariance * Covariance / PhiVariance)));
    }
}
