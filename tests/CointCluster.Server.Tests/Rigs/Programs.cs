using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Reflection;

// The tests run whole clusters, and the machine may have two cores. So they take turns in three collections, of about equal length.
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly, MaxParallelThreads = 3)]

namespace CointCluster.Server.Tests;

/// <summary>Finds the outside programs, and free ports for them.</summary>
internal static class Programs
{
    /// <summary>The Aspire dashboard, which the test project downloads for Linux.</summary>
    public const string Aspire = "Aspire.Dashboard";

    /// <summary>Stands in a list of programs for the right to make namespaces and to mount.</summary>
    public const string Root = "root's rights";

    /// <summary>The collection of the tests that mostly wait for timeouts, in processes of their own. They run beside the others.</summary>
    public const string Waiting = "waiting";

    /// <summary>The collection of the tests that start from outside the code: the manual, the deployment script, and the stores of older releases.</summary>
    public const string Outside = "outside";

    private const string DebianPostgres = "/usr/lib/postgresql";

    /// <summary>Below the ports that the system hands out itself, so that none is taken while its server restarts.</summary>
    private static int _nextPort = 12_000 + (Environment.ProcessId % 170 * 100);

    public static string? Find(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Concat(Directory.Exists(DebianPostgres) ? Directory.GetDirectories(DebianPostgres).Select(version => Path.Combine(version, "bin")) : [])
            .Concat(
                typeof(Programs).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Where(data => data.Key == Aspire).Select(data => data.Value ?? ""))
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);

    public static string? SkipReason(string[] names) =>
        names.Where(name => name == Root ? !Environment.IsPrivilegedProcess : Find(name) is null).ToList() is { Count: > 0 } missing
        && !Repository.SkipsNothing
            ? $"Needs {string.Join(" and ", missing)}."
            : null;

    /// <summary>A number from the environment, by which a short test becomes a long one.</summary>
    public static int Setting(string name, int inCi) => int.TryParse(Environment.GetEnvironmentVariable($"COINTCLUSTER_{name}"), out var value) ? value : inCi;

    /// <summary>The first of some consecutive free loopback ports.</summary>
    public static int FreePorts(int count = 1)
    {
        while (true)
        {
            var first = Interlocked.Add(ref _nextPort, count) - count;
            try
            {
                for (var port = first; port < first + count; port++)
                {
                    using var probe = new TcpListener(IPAddress.Loopback, port);
                    probe.Start();
                }

                return first;
            }
            catch (SocketException)
            {
            }
        }
    }

    /// <summary>Waits for a condition, for a bounded time.</summary>
    public static async Task Until(Func<Task<bool>> condition, string what, int seconds = 120)
    {
        for (var clock = Stopwatch.StartNew(); !await condition(); await Task.Delay(50))
            Assert.True(clock.Elapsed.TotalSeconds < seconds, $"This never happened: {what}");
    }
}

/// <summary>A test that needs outside programs. CI has them, and fails without.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class NeedsFactAttribute : FactAttribute
{
    public NeedsFactAttribute(params string[] programs) => Skip = Programs.SkipReason(Names = programs);

    public string[] Names { get; }
}
