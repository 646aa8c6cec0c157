using CointCluster.Core.Replication;

namespace CointCluster.Core.Workflows;

/// <summary>Runs the estimates and tests of one analysis exactly as their own commands would, and notes those commands.</summary>
internal sealed class StepRunner(Panel panel, AnalysisOptions options, RunContext context) : IProgress<ReplicationProgress>
{
    /// <summary>Progress is told in percent. The first estimate has this share, and each later step takes a quarter of what is left.</summary>
    private const double FirstShare = 60;

    private double _from, _to;

    public List<AnalysisStep> Steps { get; } = [];

    /// <summary>Why some steps were left out.</summary>
    public List<string> Refusals { get; } = [];

    /// <exception cref="InvalidInputException">The data cannot carry it.</exception>
    public EstimationResult Estimate(string name, EstimationOptions settings)
    {
        string?[] words =
        [
            $"--method {settings.Method.Name()}",
            settings.CommonTrends ? "--common-trends" : null,
            settings.Null is { } slopes ? $"--null {string.Join(',', slopes)}" : null,
            settings.Inference == InferenceMethod.Wald ? "--inference wald" : null,
            settings.Checks ? null : "--no-checks",
            $"--bootstrap {settings.Bootstrap}",
        ];
        return (EstimationResult)Run(name, new EstimationJob(panel.Header, settings), "estimate", words, Citations.Of(settings));
    }

    /// <returns>Null if the data cannot carry it.</returns>
    public EstimationResult? TryEstimate(string name, EstimationOptions settings) => Attempt(name, () => Estimate(name, settings));

    /// <returns>Null if the data cannot carry it.</returns>
    public TestResult? TryTest(string name, TestOptions test, string source)
    {
        var settings = test with
        {
            Trend = options.Trend,
            Seasonal = options.Seasonal,
            TimeEffects = options.TimeEffects,
            Seed = options.Seed,
            Threads = options.Threads,
        };
        string?[] words =
        [
            $"--tests {string.Join(',', test.Tests ?? [])}",
            test.Lags == ModelOptions.Auto ? "--lags auto" : null,
            test.Bootstrap is { } draws ? $"--bootstrap {draws}" : null,
        ];
        return Attempt(name, () => (TestResult)Run(name, new TestJob(panel.Header, settings), $"test {test.Kind.Name()}", words, [source]));
    }

    public void Report(ReplicationProgress value) =>
        context.Progress?.Report(new ReplicationProgress((long)(_from + ((_to - _from) * value.Done / value.Total)), 100));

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

    private Result Run(string name, PanelJob job, string verb, string?[] words, string[] sources)
    {
        _from = _to;
        _to += Steps.Count == 0 ? FirstShare : (100 - _to) / 4;
        var result = job.Run(job.Reach(job.Prepare(panel) ?? panel, blocks: null), context with { Progress = this });
        var inputs = options.Inputs ?? $"FILE --model {Wording.Quoted(panel.Labels.Formula)}";
        Steps.Add(new AnalysisStep(name, string.Join(' ', words.OfType<string>().Prepend($"cointcluster {verb} {inputs}")), sources));
        return result;
    }
}
