using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using CointCluster.Benchmarks;

if (args is ["streaming", .. var urls])
{
    await Streaming.Run(urls);
    return;
}

if (args is ["latency", .. var servers])
{
    await Streaming.Latency(servers);
    return;
}

if (args is ["holding", var units, var gateway, .. var silos])
{
    await Holding.Run(int.Parse(units, System.Globalization.CultureInfo.InvariantCulture), gateway, silos);
    return;
}

if (args is ["adf", var file])
{
    // For tests/peers: the best of three in seconds, and then sums to check by.
    var panel = CointCluster.Data.PanelFile.Read(file, "~ y");
    var (seconds, tests) = Enumerable.Range(0, 3).Select(_ =>
    {
        var clock = System.Diagnostics.Stopwatch.StartNew();
        var result = panel.Test(new TestOptions(TestKind.UnitRoot) { Tests = ["adf"], Threads = 1 });
        return (Seconds: clock.Elapsed.TotalSeconds, result.Tests);
    }).MinBy(run => run.Seconds);
    Console.WriteLine(FormattableString.Invariant($"{seconds} {tests.Sum(test => test.Statistic)} {tests.Sum(test => test.Lags)}"));
    return;
}

if (args is ["fit", var method, var data])
{
    MeanGroupTimes.Print(Enum.Parse<Method>(method), CointCluster.Data.PanelFile.Read(data, "y ~ x"));
    return;
}

if (args is ["sampler", var seeds, .. var source])
{
    SamplerTimes.Print(int.Parse(seeds, null), source);
    return;
}

// In process, so that no second copy of the solution is built.
var job = BenchmarkDotNet.Jobs.Job.Default
    .WithToolchain(new InProcessEmitToolchain(TimeSpan.FromMinutes(10), logOutput: true))
    .WithWarmupCount(2)
    .WithIterationCount(7)
    .AsDefault();
BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args, DefaultConfig.Instance.AddJob(job));
