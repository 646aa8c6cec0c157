using System.Collections.Concurrent;
using System.Diagnostics;

namespace CointCluster.Server.Tests;

/// <summary>A process that a test started, and all that it has printed.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _lines = [];

    public Child(string[] command, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(Programs.Find(command[0]) ?? command[0], command[1..])
        {
            WorkingDirectory = Path.GetTempPath(),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var name in start.Environment.Keys.Where(
            name => name.StartsWith("OTEL_", StringComparison.Ordinal) || name.StartsWith("COINTCLUSTER_", StringComparison.Ordinal)).ToList())
            start.Environment.Remove(name);
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        _process = new Process { StartInfo = start };
        _process.OutputDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        _process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        _process.Start();
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public string Log => string.Join('\n', _lines);

    public bool HasExited => _process.HasExited;

    /// <summary>Runs a command that must succeed.</summary>
    public static async Task<string> Run(string[] command, params (string Name, string Value)[] environment)
    {
        using var child = new Child(command, environment);
        Assert.True(await child.Exit() == 0, child.Log);
        return child.Log;
    }

    public async Task<int> Exit()
    {
        await _process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(3));
        return _process.ExitCode;
    }

    public async Task<Child> Printing(string text)
    {
        await Programs.Until(() => Task.FromResult(Log.Contains(text) || HasExited), $"'{text}' was printed", seconds: 240);
        Assert.False(HasExited, Log);
        return this;
    }

    /// <summary>Sends a signal, and waits for the exit code.</summary>
    public async Task<int> Stop(string signal = "TERM")
    {
        await Run(["sh", "-c", $"kill -{signal} {_process.Id}"]);
        return await Exit();
    }

    /// <summary>Stops the process and its own children for a while.</summary>
    public async Task Pause(TimeSpan length)
    {
        Task Signal(string signal, string ids) => Run(["sh", "-c", $"kill -{signal} {ids} || true"]);
        await Signal("STOP", $"{_process.Id}");
        var list = $"/proc/{_process.Id}/task/{_process.Id}/children";
        var all = $"{(File.Exists(list) ? await File.ReadAllTextAsync(list) : "")} {_process.Id}";
        await Signal("STOP", all);
        await Task.Delay(length);
        await Signal("CONT", all);
    }

    /// <summary>As <c>kill -9</c> does, to the process and its own children.</summary>
    public void Kill()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit(TimeSpan.FromSeconds(30));
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }
}
