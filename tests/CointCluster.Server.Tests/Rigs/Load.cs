using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;

namespace CointCluster.Server.Tests;

/// <summary>Writers, readers, two tracked models and a job at a time. It keeps what they saw as a <see cref="History"/>.</summary>
internal sealed class Load(List<Node> nodes) : IDisposable
{
    /// <summary>A short run's job lasts into the fault that follows its start. A long run's also outlasts many faults.</summary>
    private static readonly int Replications = Programs.Setting("FAULT_ROUNDS", 0) > 0 ? 150_000 : 25_000;

    private static readonly string Job = $$"""{"design": "mark-ogaki-sul", "case": "III", "periods": 100, "replications": {{Replications}}}""";

    private static readonly Lazy<Task<Outcome>> Undisturbed = new(() => Tool.Run(Simulation(Replications)));

    private readonly CancellationTokenSource _calm = new();
    private readonly ConcurrentQueue<string> _jobs = [];
    private readonly List<Task> _clients = [];
    private volatile string _lastRefusal = "";

    public History History { get; } = new();

    public int Jobs => _jobs.Count;

    /// <summary>The command line of the job, with any number of replications.</summary>
    public static string Simulation(int replications) => $"simulate mark-ogaki-sul --case III --periods 100 --replications {replications} --format json";

    public async Task Start()
    {
        await Retry(0, api => api.Append("p", File.ReadAllText(Repository.Panel3), "first"));
        foreach (var (name, draws) in History.Models)
            await Retry(0, api => api.Track("p", name, $$"""{"model": "y ~ x", "bootstrap": {{draws}}, "from": 1, "to": 60}"""));
        _clients.AddRange([.. Enumerable.Range(0, History.Units.Length).Select(Write), .. History.Models.Keys.Select(Read)]);
    }

    /// <summary>Submits the job again if the last has ended.</summary>
    public async Task KeepJobRunning()
    {
        if (_jobs.IsEmpty || (await Retry(0, api => api.Get($"/v1/jobs/{_jobs.Last()}"))).Text("status") is not ("queued" or "running"))
            _jobs.Enqueue(await Retry(0, api => api.Submit(Job)));
    }

    /// <summary>Waits until each writer has had a batch acknowledged that it began after now.</summary>
    public async Task EveryWriterGoesOn(Func<string>? explain = null)
    {
        var now = History.Now;
        bool GoesOn(int writer) => History.Appends.Any(append => append.Writer == writer && append.Began > now);
        List<int> Stuck() => [.. Enumerable.Range(0, History.Units.Length).Where(writer => !GoesOn(writer))];
        while (Stuck().Count > 0 && !_clients.Exists(client => client.IsFaulted))
        {
            if (History.Now - now > TimeSpan.FromMinutes(2))
                Assert.Fail($"Writers {string.Join(", ", Stuck())} are stuck. The last refusal: {_lastRefusal}\n{explain?.Invoke()}");
            await Task.Delay(50);
        }

        await Task.WhenAll(_clients.Where(client => client.IsFaulted));
    }

    /// <summary>Stops the clients, and checks the history against what is stored.</summary>
    public async Task Verify()
    {
        await _calm.CancelAsync();
        await Task.WhenAll(_clients);
        var last = History.Appends.Count + 1;
        foreach (var model in History.Models.Keys)
        {
            await Retry(0, api => api.Settled("p", model));
            var final = await Look(0, model, "");
            Assert.Equal((last, last, true), (final?.PanelVersion, final?.DataVersion, final?.IsComplete));
        }

        History.Check(await Retry(0, api => api.Get("/v1/panels/p/observations?format=json")));
        foreach (var job in _jobs)
        {
            var result = await Retry(0, async api => (await api.Send("GET", $"/v1/jobs/{job}/result")) is { Json: not null } answer ? answer.Text : "");
            Assert.Equal((await Undisturbed.Value).Output, result);
        }
    }

    public void Dispose()
    {
        _calm.Cancel();
        _calm.Dispose();
    }

    /// <summary>Tries one silo, and after a failure the next.</summary>
    private async Task<T> Retry<T>(int silo, Func<Api, Task<T>> call)
    {
        for (var clock = Stopwatch.StartNew(); ; silo++, await Task.Delay(50))
        {
            try
            {
                return await call(nodes[silo % nodes.Count].Api);
            }
            catch (HttpRequestException error) when (error.StatusCode is null or HttpStatusCode.ServiceUnavailable && clock.Elapsed.TotalMinutes < 4)
            {
                _lastRefusal = $"{error.Message} at {History.Now}";
            }
        }
    }

    /// <summary>A batch is repeated under its key until it is acknowledged.</summary>
    private async Task Write(int writer)
    {
        for (var number = 1; !_calm.IsCancellationRequested; number++, await Task.Delay(300))
        {
            var append = new Append(writer, number, History.Now);
            var version = await Retry(writer, api => api.Append("p", append.Rows, append.Mark));
            History.Appends.Enqueue(append with { Version = version, Ended = History.Now });
        }
    }

    /// <summary>Reads from each silo in turn, the latest result and the newest complete one.</summary>
    private async Task Read(string model)
    {
        for (var turn = 0; !_calm.IsCancellationRequested; turn++, await Task.Delay(500))
            await Look(turn, model, turn % 2 == 0 ? "" : "/inference");
    }

    private async Task<Reading?> Look(int silo, string model, string route)
    {
        var began = History.Now;
        var state = await Retry(silo, async api =>
            await api.Send("GET", $"/v1/panels/p/models/{model}{route}") is var answer && route != "" && answer.Status == HttpStatusCode.NotFound
                ? null
                : answer.Json);
        if (state is null || state.Text("status") == "pending")
            return null;
        Assert.Null(state.Text("error"));
        var version = (long)state.Number("data_version");
        var asOf = await Retry(silo, api => api.Get($"/v1/panels/p/observations?format=json&version={version}"));
        var isComplete = History.Models[model] == 0 || state.Rows("coefficients").First()["bootstrap_p_value"] is not null;
        var reading = new Reading(model, route, began, (long)state.Number("panel_version"), version, isComplete, state["coefficients"]!, History.Sample(asOf));
        History.Readings.Enqueue(reading);
        return reading;
    }
}
