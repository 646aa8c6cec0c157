using System.Globalization;
using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Simulation;

/// <summary>The structural VARs of Hsiao and Wang (section 6), with no, one and two cointegrating relations. The first equation is estimated.</summary>
internal static class HsiaoWangCases
{
    public static readonly string[] Names = ["1", "2", "3"];

    public static readonly EstimatorVariant[] Estimators =
    [
        .. from method in (Method[])[Method.TwoStage, Method.ModifiedTwoStage, Method.AlternativeTwoStage]
           select new EstimatorVariant(method.Name(), method, WithOrder),
    ];

    /// <summary>The paper's nine forms of M2SLS, in which the last number is the power of T that gives the bandwidth.</summary>
    public static readonly EstimatorVariant[] Variants =
    [
        .. from kernel in (Kernel[])[Kernel.Parzen, Kernel.TukeyHanning, Kernel.QuadraticSpectral]
           from power in (double[])[0.3, 0.5, 0.66]
           select new EstimatorVariant(
               string.Create(CultureInfo.InvariantCulture, $"m2sls-{kernel.Name()}-{power}"),
               Method.ModifiedTwoStage,
               options => WithOrder(options) with { Kernel = kernel, Bandwidth = Math.Round(Math.Pow(options.Periods, power)) }),
    ];

    /// <summary>The paper's tests A and B, by the slopes that each holds at the truth: those of x, lag(x, 1) and lag(x, 2).</summary>
    public static readonly (EstimateTest Kind, int[] Slopes)[] Tests = [(EstimateTest.Single, [0]), (EstimateTest.Joint, [0, 2, 4])];

    public static DesignSpec Spec(string name)
    {
        Matrix present = FromRows([[1, -0.4, 0], [0, 1, 0.8], [0.6, 0, 1]]), first = FromRows([[0.2, -0.1, 0], [0, 0.7, 0.6], [0.2, 0, 0.4]]);
        var second = present - first + name switch
        {
            "1" => new Matrix(3, 3),
            "2" => FromRows([[0, -0.4, 0]]).Cross(FromRows([[0, 1, 2]])),
            "3" => FromRows([[-0.5, 0, -0.3], [0.25, -0.4, 0]]).Cross(FromRows([[1, 0, 1], [0, 1, 2]])),
            _ => throw new InvalidInputException($"`{DesignSpec.HsiaoWang}` has no case '{name}'. Use 1, 2 or 3."),
        };
        var inverse = present.SolveGeneral(Identity(3));
        var covariance = inverse * FromRows([[1, -0.5, 0.3], [-0.5, 0.9, 0.4], [0.3, 0.4, 2.5]]) * inverse.T;
        return new DesignSpec(
            DesignSpec.HsiaoWang, name, Regressors: 2, [-present[0, 1], first[0, 0], first[0, 1], second[0, 0], second[0, 1]], null, null, 50, null, null)
        {
            Levels = new LevelsProcess([(inverse * first).ToRows(), (inverse * second).ToRows()], null, covariance.ToRows()),
        };
    }

    private static SimulationOptions WithOrder(SimulationOptions options) => options with { VarOrder = 2 };
}
