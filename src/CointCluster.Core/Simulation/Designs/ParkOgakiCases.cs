using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Simulation;

/// <summary>The 36 bivariate designs of Park and Ogaki (section 4), such as <c>var2-iiic</c>.</summary>
internal static class ParkOgakiCases
{
    public static readonly string[] Models = ["var1", "var2", "arma"];

    private static readonly string[] Speeds = ["i", "ii", "iii", "iv"];

    /// <summary>The cases' names, in the order of the rows in the paper's tables.</summary>
    public static readonly string[] Names = [.. from model in Models from correlation in "abc" from speed in Speeds select $"{model}-{speed}{correlation}"];

    public static readonly EstimatorVariant[] Estimators =
    [
        new("ols", Method.Ols),
        new("ccr-fixed", Method.Ccr, options => options with { Kernel = Kernel.Parzen, Bandwidth = 4, Prewhiten = 0 }),
        new("ccr-auto", Method.Ccr, options => options with { Kernel = Kernel.Parzen, Bandwidth = null, Prewhiten = 0 }),
        new("ccr-prewhitened", Method.Ccr, options => options with { Kernel = Kernel.Parzen, Bandwidth = null, Prewhiten = 1 }),
        .. from order in (int[])[1, 2, 4] select new EstimatorVariant($"ccr-var{order}", Method.CcrVar, options => options with { VarOrder = order }),
        .. from order in (int[])[1, 2, 4] select new EstimatorVariant($"ml{order}", Method.Johansen, options => options with { VarOrder = order, Lags = null }),
    ];

    public static DesignSpec Spec(string name)
    {
        var index = Array.IndexOf(Names, name.ToLowerInvariant());
        ModelOptions.Require(
            index >= 0, $"`{DesignSpec.ParkOgaki}` has no case '{name}'. Join var1, var2 or arma to i, ii, iii or iv and a, b or c, as in var1-iib.");
        var model = index / 12;
        var speed = 0.2 * (index % 4);
        var correlation = 0.3 * ((index / 4 % 3) - 1);
        var shortRun = model == 1 ? FromRows([[-0.4, 0], [0, 0.2]]) : new Matrix(2, 2);
        var first = Identity(2) + FromRows([[-0.2, 0.2], [speed, -speed]]) + shortRun;
        return new DesignSpec(DesignSpec.ParkOgaki, Names[index], Regressors: 1, [1], null, null, DesignSpec.DefaultBurnIn, null, null)
        {
            Levels = new LevelsProcess(
                [first.ToRows(), (-1 * shortRun).ToRows()], model == 2 ? [[1, 0.2], [-0.4, 1]] : null, [[1, correlation], [correlation, 1]]),
        };
    }
}
