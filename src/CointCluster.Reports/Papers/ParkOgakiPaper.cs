using CointCluster.Core.Simulation;
using static CointCluster.Reports.Page;

namespace CointCluster.Reports.Papers;

internal sealed class ParkOgakiPaper : Paper
{
    protected override string Authors => "Park and Ogaki";

    protected override string[] Cases => ParkOgakiCases.Names;

    protected override int[] Periods => [100, 300];

    /// <summary>The paper's runs. Only its VAR(2) tables have the estimators of order 2.</summary>
    protected override IEnumerable<SimulationJob> Runs(string[] cases, SimulationOptions[] lengths) =>
        from options in lengths
        from design in cases.Select(ParkOgakiCases.Spec)
        let names = ParkOgakiCases.Estimators.Select(variant => variant.Name).Where(name => Model(design.Case) == "var2" || !name.EndsWith('2'))
        select new SimulationJob(design, options with { Estimators = [.. names] });

    protected override void WriteTables(Page page, IReadOnlyList<SimulationResult> runs)
    {
        page.Line($"As in the paper, bias is multiplied by T/100 and MSE by its square. ML has no moments, so its figures need not settle.");
        foreach (var table in runs.GroupBy(run => (run.Settings.Periods, Model: Model(run.Case))))
        {
            var ((periods, model), names) = (table.Key, table.First().Settings.Estimators ?? []);
            var title = Periods.Contains(periods) ? $"Table {(3 * Array.IndexOf(Periods, periods)) + Array.IndexOf(ParkOgakiCases.Models, model) + 1}" : model;
            IEnumerable<string[]> Rows(Func<SimulatedEstimate, double> figure) =>
                table.Select(run => Row(run, run.Estimates.Where(estimate => estimate.Term == "beta1").Select(estimate => Fixed(figure(estimate), 4))));
            page.Table($"{title}: bias", ["Case", "T", .. names], labels: 2, Rows(estimate => estimate.Bias.Value * periods / 100));
            page.Table($"{title}: MSE", ["Case", "T", .. names], labels: 2, Rows(estimate => estimate.Mse.Value * periods / 100 * periods / 100));
        }
    }

    private static string? Model(string? name) => name?.Split('-')[0];
}
