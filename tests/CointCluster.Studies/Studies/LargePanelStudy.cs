namespace CointCluster.Studies;

/// <summary>The efficiency of DSUR's form for many units, and the size of its Wald tests.</summary>
internal static class LargePanelStudy
{
    public static Study Study => new(
        "large-panels",
        new Table(
            "Efficiency and size of the large form (docs/large-panels.md)",
            "N | T | MSE of `dsur` | MSE of `rdsur` | `dsur` t | `dsur` homogeneity | `pdols` t | `rdsur` t",
            10_000,
            [RowOf(20, 60), RowOf(100, 60), RowOf(100, 200), RowOf(1_000, 60, shareOfSamples: 0.4)]));

    private static Row RowOf(int units, int periods, double shareOfSamples = 1) => new($"{units:N0} | {periods}", samples =>
    {
        var result = SimulationDesign.FactorPanel(units).Simulate(new SimulationOptions
        {
            Periods = periods,
            Replications = (int)Math.Ceiling(shareOfSamples * samples),
            Estimators = ["dols", "dsur", "pdols", "rdsur"],
            BootstrapSize = true,
        });
        Cell Mse(string estimator, string term) => Cell.Of(result.Estimate(estimator, term).RelativeMse?.Value ?? double.NaN, "F2", Bounds.AtMost(0.7));
        Cell Sizes(string estimator, string test) =>
            Cell.Join(" / ", Cell.Percent(result.Test(test, estimator).Size.Value), Cell.Percent(result.Rejections(test, estimator), WaldStudy.BootstrapSize));
        return [Mse("dsur", "all"), Mse("rdsur", "beta"), Sizes("dsur", "t"), Sizes("dsur", "homogeneity"), Sizes("pdols", "t"), Sizes("rdsur", "t")];
    });
}
