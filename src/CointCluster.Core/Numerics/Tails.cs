using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace CointCluster.Core.Numerics;

/// <summary>Asymptotic p-values and critical values. Tails are computed directly, so tiny ones keep their digits.</summary>
internal static class Tails
{
    /// <summary>The degrees of freedom from which Student's distribution is taken as normal.</summary>
    private const double NormalFrom = 1e5;

    public static double NormalTwoSided(double t) => SpecialFunctions.Erfc(Math.Abs(t) / Math.Sqrt(2));

    public static double NormalCritical(double level) => -Normal.InvCDF(0, 1, (1 - level) / 2);

    public static double StudentTwoSided(double t, double df) =>
        df > NormalFrom ? NormalTwoSided(t) : SpecialFunctions.BetaRegularized(df / 2, 0.5, df / (df + (t * t)));

    /// <summary>Student's critical value, by bisection on the logarithm, since few degrees of freedom put it far out.</summary>
    public static double StudentCritical(double level, double df) =>
        Math.Exp(Bisection.FindRoot(log => StudentTwoSided(Math.Exp(log), df) - (1 - level), -50, 50, accuracy: 1e-12));

    /// <summary>The chi-square's right tail. Past a million degrees of freedom, Wilson and Hilferty's cube root is as good as exact.</summary>
    public static double ChiSquare(double statistic, long df) =>
        statistic <= 0 ? 1
        : df > 1_000_000 ? Normal.CDF(0, 1, (1 - (2.0 / 9 / df) - Math.Cbrt(statistic / df)) / Math.Sqrt(2.0 / 9 / df))
        : Math.Clamp(SpecialFunctions.GammaUpperRegularized(df / 2.0, statistic / 2), 0, 1);

    /// <summary>The chi-square's critical value, by bisection on <see cref="ChiSquare"/>, which holds for any degrees of freedom.</summary>
    public static double ChiSquareCritical(double size, long df) =>
        Bisection.FindRoot(statistic => ChiSquare(statistic, df) - size, 0, (3.0 * df) + 100, accuracy: 1e-13 * (df + 10));
}
