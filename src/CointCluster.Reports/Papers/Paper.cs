using CointCluster.Core.Simulation;
using static CointCluster.Reports.Page;

namespace CointCluster.Reports.Papers;

/// <summary>A paper's Monte Carlo tables: which runs they take, and their layout.</summary>
internal abstract class Paper
{
    protected abstract string Authors { get; }

    protected abstract string[] Cases { get; }

    protected abstract int[] Periods { get; }

    public static Paper? Of(string design) => design switch
    {
        DesignSpec.MarkOgakiSul => new MarkOgakiSulPaper(),
        DesignSpec.ParkOgaki => new ParkOgakiPaper(),
        DesignSpec.HsiaoWang => new HsiaoWangPaper(),
        _ => null,
    };

    /// <summary>The paper's runs, narrowed to one case or length if given.</summary>
    public List<SimulationJob> Grid(string? onlyCase, int? onlyPeriods, SimulationOptions options) =>
        [.. Runs(
            onlyCase is null ? Cases : [onlyCase], [.. (onlyPeriods is { } only ? [only] : Periods).Select(periods => options with { Periods = periods })])];

    public void Write(Page page, IReadOnlyList<SimulationResult> runs)
    {
        var settings = runs[0].Settings;
        page.Heading($"{Authors}: {settings.Replications:N0} replications a cell, {runs.Sum(run => run.Failed):N0} failed, seed {settings.Seed}");
        WriteTables(page, runs);
    }

    protected static string[] Row(SimulationResult run, IEnumerable<string> cells) => [run.Case ?? "", Fixed(run.Settings.Periods, 0), .. cells];

    protected abstract IEnumerable<SimulationJob> Runs(string[] cases, SimulationOptions[] lengths);

    protected abstract void WriteTables(Page page, IReadOnlyList<SimulationResult> runs);
}
