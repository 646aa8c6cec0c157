using System.Collections.Concurrent;
using System.Diagnostics;
using CointCluster.Client;
using CointCluster.Contracts;
using CointCluster.Reports;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.TestingHost;

// Spans are collected for the whole process, and the machine may have two cores.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace CointCluster.Cluster.Tests;

/// <summary>Silos in this process with an outside client, and the spans that their grains emit.</summary>
internal sealed class Cluster : IAsyncDisposable
{
    private readonly InProcessTestCluster _cluster;
    private readonly ActivityListener _listener;
    private readonly ConcurrentQueue<Activity> _spans = [];

    private Cluster(InProcessTestCluster cluster)
    {
        _cluster = cluster;
        _listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == Telemetry.Name,
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStarted = _spans.Enqueue,
        };
        ActivitySource.AddActivityListener(_listener);
    }

    public CointClusterClient Client => new(_cluster.Client);

    public static async Task<Cluster> Start(short silos)
    {
        var builder = new InProcessTestClusterBuilder(silos);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo((_, silo) => silo.Configure<ClusterMembershipOptions>(membership =>
        {
            (membership.ProbeTimeout, membership.TableRefreshTimeout) = (TimeSpan.FromSeconds(4), TimeSpan.FromSeconds(4));
            (membership.NumMissedProbesLimit, membership.NumVotesForDeathDeclaration) = (2, 1);
        }));
        builder.ConfigureClient(client => client.Services.Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromSeconds(10)));
        var cluster = builder.Build();
        await cluster.DeployAsync();
        return new Cluster(cluster);
    }

    public static string Json(EstimationResult result) => Render(output => Report.Write(result, output, ReportFormat.Json));

    public static string Json(TestResult result) => Render(output => Report.Write(result, output, ReportFormat.Json));

    public static string Json(SimulationResult result) => Render(output => Report.Write(result, output, ReportFormat.Json));

    /// <summary>Waits for a condition, for a bounded time.</summary>
    public static async Task Until(Func<Task<bool>> condition)
    {
        for (var tries = 0; !await condition(); tries++)
        {
            Assert.True(tries < 1_200, "The condition never held.");
            await Task.Delay(50);
        }
    }

    public List<Activity> Spans(string name) => [.. _spans.Where(span => span.OperationName == name)];

    /// <summary>The silos on which spans of this name ran.</summary>
    public List<string> SilosOf(string name) => [.. Spans(name).Select(span => span.GetTagItem("cointcluster.silo")).OfType<string>().Distinct()];

    public Task Kill(Func<string, bool> which) => _cluster.KillSiloAsync(_cluster.Silos.First(silo => which(silo.SiloAddress.ToString())));

    public Task UntilNoGrainIsLeft() => Until(async () =>
        !(await _cluster.Client.GetGrain<IManagementGrain>(0).GetSimpleGrainStatistics()).Any(
            kind => kind.ActivationCount > 0 && kind.GrainType.Contains("CointCluster")));

    public async ValueTask DisposeAsync()
    {
        _listener.Dispose();
        await _cluster.DisposeAsync();
    }

    private static string Render(Action<TextWriter> write)
    {
        using var output = new StringWriter();
        write(output);
        return output.ToString();
    }
}
