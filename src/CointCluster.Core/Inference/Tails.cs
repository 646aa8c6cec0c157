using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace CointCluster.Core.Inference;

/// <summary>Asymptotic p-values and critical values. Tails are computed directly, so tiny ones keep their digits.</summary>
internal static class Tails
{
    public static double NormalTwoSided(double t) => SpecialFunctions.Erfc(Math.Abs(t) / Math.Sqrt(2));

    public static double NormalCritical(double level) => -Normal.InvCDF(0, 1, (1 - level) / 2);

    public static double ChiSquare(double statistic, int df) =>
        statistic <= 0 ? 1 : Math.Clamp(SpecialFunctions.GammaUpperRegularized(df / 2.0, statistic / 2), 0, 1);

    /// <summary>By bisection on <see cref="ChiSquare"/>, which holds for any degrees of freedom.</summary>
    public static double ChiSquareCritical(double size, int df)
    {
        double low = 0, high = (3.0 * df) + 100;
        for (var step = 0; step < 80; step++)
        {
            var middle = (low + high) / 2;
            (low, high) = ChiSquare(middle, df) > size ? (middle, high) : (low, middle);
        }

        return high;
    }
}
