using Spectre.Console;

namespace CointCluster.Cli;

/// <summary>Shows replications done and time left on standard error, once a job has lasted long enough to want it.</summary>
internal static class ProgressBar
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(700), Tick = TimeSpan.FromMilliseconds(100);

    public static async Task<T> Around<T>(Terminal terminal, string label, Func<Action<ReplicationProgress>, Task<T>> job)
    {
        long done = 0, total = 0;
        var work = job(progress => (done, total) = progress);
        if (!terminal.ShowsProgress)
            return await work;

        for (var wait = Patience; await Task.WhenAny(work, Task.Delay(wait)) != work; wait = Tick)
        {
            if (Volatile.Read(ref total) > 0)
                await Show(terminal, label, work, () => new ReplicationProgress(Volatile.Read(ref done), Volatile.Read(ref total)));
        }

        return await work;
    }

    private static Task Show(Terminal terminal, string label, Task work, Func<ReplicationProgress> latest) =>
        AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(terminal.Error), Interactive = InteractionSupport.Yes })
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .StartAsync(async context =>
            {
                // The bar starts where the job stands, so that the time left is judged by its pace from here on.
                var bar = context.AddTask(label, autoStart: false);
                for (var first = latest().Done; await Task.WhenAny(work, Task.Delay(Tick)) != work;)
                {
                    var (done, total) = latest();
                    (bar.Description, bar.MaxValue, bar.Value) = ($"{label} {done:N0} of {total:N0}", total, done);
                    if (!bar.IsStarted && done > first)
                        bar.StartTask();
                }
            });
}

/// <summary>Passes reports straight on, in order.</summary>
internal sealed class Relay(Action<ReplicationProgress> report) : IProgress<ReplicationProgress>
{
    public void Report(ReplicationProgress value) => report(value);
}
