namespace CointCluster.Core;

/// <summary>The sizes past which work is refused, before its memory is taken.</summary>
internal static class Limits
{
    public const int Units = 100_000;
    public const int Periods = 1_000_000;
    public const int Regressors = 16;
    public const long Cells = 200_000_000;
    public const int Replications = 100_000_000;
    public const int KeptDraws = 1_000_000;
    public const int DenseSlopes = 2_000;

    /// <summary>The most units of an unbalanced panel with a full covariance, of which GLS inverts a submatrix for each period.</summary>
    public const int UnbalancedDenseUnits = 100;

    public const int SystemOrder = 8_000;
    public const int Horizon = 1_000;
    public const int TestLags = 200;
    public const int Threads = 1_024;
    public const int Chains = 32;
    public const int Sweeps = 250_000;

    /// <summary>The largest absolute value in data. Fourth powers of the data enter the sandwich covariances, and must stay finite.</summary>
    public const double Magnitude = 1e60;

    public static void Check(long count, long limit, string what, string remedy)
    {
        if (count > limit)
            throw new InvalidInputException($"This needs {count:N0} {what}; the limit is {limit:N0}. {remedy}");
    }

    public static void CheckPanel(long units, long periods, long regressors, long variables)
    {
        Check(units, Units, "units", "Use fewer units.");
        Check(periods, Periods, "periods", "Use a shorter span.");
        Check(regressors, Regressors, "regressors", "Use a smaller model.");
        Check(units * periods * variables, Cells, "cells (units x periods x variables)", "Use fewer units or periods.");
    }
}
