using CointCluster.Core.Simulation;
using static CointCluster.Reports.Page;

namespace CointCluster.Reports.Papers;

internal sealed class HsiaoWangPaper : Paper
{
    private static readonly string[] Estimators = ["2sls", "m2sls", "a2sls", .. HsiaoWangCases.Variants.Select(variant => variant.Name)];

    protected override string Authors => "Hsiao and Wang";

    protected override string[] Cases => HsiaoWangCases.Names;

    protected override int[] Periods => [50, 100, 200, 400];

    protected override IEnumerable<SimulationJob> Runs(string[] cases, SimulationOptions[] lengths) =>
        from name in cases from options in lengths select new SimulationJob(HsiaoWangCases.Spec(name), options with { Estimators = Estimators });

    protected override void WriteTables(Page page, IReadOnlyList<SimulationResult> runs)
    {
        static string Relative(SimulationResult run, string estimator, Func<SimulatedEstimate, double> figure) =>
            Fixed(run.Estimates.Where(e => e.Estimator == estimator).Zip(run.Slopes, (e, truth) => Math.Abs(figure(e) / truth)).Average(), 4);
        page.Line($"Bias and RMSE are shares of the true value, averaged over the five coefficients. A name's last number is the power of T in its bandwidth.");
        page.Table(
            $"Tables 1 to 3: bias, RMSE, and the sizes at 5% of tests A (single) and B (joint)",
            ["DGP", "T", "Estimator", "Bias", "RMSE", "Single", "Joint"],
            labels: 3,
            from run in runs
            from estimator in Estimators
            select Row(
                run,
                [
                    estimator, Relative(run, estimator, e => e.Bias.Value), Relative(run, estimator, e => Math.Sqrt(e.Mse.Value)),
                    .. run.Tests.Where(test => test.Estimator == estimator && test.Kind != EstimateTest.T).Select(test => Fixed(test.Size.Value, 3)),
                ]));
    }
}
