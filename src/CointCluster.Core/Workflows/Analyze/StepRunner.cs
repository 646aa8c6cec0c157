using CointCluster.Core.Replication;

namespace CointCluster.Core.Workflows;

/// <summary>Runs the estimates and tests of one analysis exactly as their own commands would, and notes those commands.</summary>
internal sealed class StepRunner(Panel panel, AnalysisOptions options, RunContext context) : IProgress<ReplicationProgress>
{
    /// <summary>The first estimate's share of the progress, in percent. Each later step takes a quarter of what is left.</summary>
    private const double FirstShare = 60;

    private static readonly string[] LastWords = ["--tests", "--lags", "--null", "--inference", "--no-checks", "--bootstrap"];
    private static readonly string[] SharedFlags = [.. from option in DeclaredOption.Of(typeof(AnalysisOptions)) where option.IsShared select option.Flag];

    private double _from, _to;

    public List<AnalysisStep> Steps { get; } = [];

    /// <summary>Why some steps were left out.</summary>
    public List<string> Refusals { get; } = [];

    /// <exception cref="InvalidInputException">The data cannot carry the estimate.</exception>
    public EstimationResult Estimate(string name, EstimationOptions settings)
    {
        var job = new EstimationJob(panel.Header, settings);
        return (EstimationResult)Run(name, job, "estimate", [$"--method {settings.Method.Name()}", .. Words(settings)], Citations.Of(settings));
    }

    /// <returns>Null if the data cannot carry the estimate.</returns>
    public EstimationResult? TryEstimate(string name, EstimationOptions settings) => Attempt(name, () => Estimate(name, settings));

    /// <returns>Null if the data cannot carry the test.</returns>
    public TestResult? TryTest(string name, TestOptions test, string source)
    {
        var job = new TestJob(panel.Header, DeclaredOption.Share(options, test with { }));
        return Attempt(name, () => (TestResult)Run(name, job, $"test {test.Kind.Name()}", Words(test), [source]));
    }

    public void Report(ReplicationProgress value) =>
        context.Progress?.Report(new ReplicationProgress((long)(_from + ((_to - _from) * value.Done / value.Total)), 100));

    /// <summary>A step's given options as a command line has them, but for those that all steps share, which are among the inputs.</summary>
    private static IEnumerable<string> Words(object settings) =>
        from option in DeclaredOption.GivenIn(settings).ExceptBy(SharedFlags, option => option.Flag)
        orderby Array.IndexOf(LastWords, option.Flag)
        select option.Get(settings) switch
        {
            bool => option.Flag,
            ModelOptions.Auto => $"{option.Flag} auto",
            var value => $"{option.Flag} {Wording.Quoted(Wording.Value(value))}",
        };

    private T? Attempt<T>(string name, Func<T> step)
        where T : Result
    {
        try
        {
            return step();
        }
        catch (InvalidInputException error)
        {
            Refusals.Add($"Left out of the analysis: {name}. {error.Message}");
            return null;
        }
    }

    private Result Run(string name, PanelJob job, string verb, IEnumerable<string> words, string[] sources)
    {
        _from = _to;
        _to += Steps.Count == 0 ? FirstShare : (100 - _to) / 4;
        var result = job.Run(panel, context with { Progress = this });
        var inputs = options.Inputs ?? $"FILE --model {Wording.Quoted(panel.Labels.Formula)}";
        Steps.Add(new AnalysisStep(name, string.Join(' ', words.Prepend($"cointcluster {verb} {inputs}")), sources));
        return result;
    }
}
