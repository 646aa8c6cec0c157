using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace CointCluster.Server.Tests;

/// <summary>Hosts in network namespaces of a test's own. They are joined to each other, and to nothing else.</summary>
internal sealed class Network : IAsyncDisposable
{
    private readonly string _name = $"cointcluster-{Guid.NewGuid():N}";

    /// <summary>The first has the bridge.</summary>
    public List<Host> Hosts { get; } = [];

    public async Task<Host> Add()
    {
        var host = new Host($"{_name}-{Hosts.Count}", $"10.77.0.{Hosts.Count + 1}");
        await Child.Run(["ip", "netns", "add", host.Name]);
        Hosts.Add(host);
        var (hub, link) = (Hosts[0], $"link{Hosts.Count}");
        if (host == hub)
        {
            await host.Ip("link add eth0 type bridge");
        }
        else
        {
            await hub.Ip($"link add {link} type veth peer name eth0 netns {host.Name}");
            await hub.Ip($"link set {link} master eth0 up");
        }

        await host.Ip($"address add {host.Address}/24 dev eth0");
        await host.Ip("link set eth0 up");
        await host.Ip("link set lo up");
        return host;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var host in Hosts)
            await Child.Run(["ip", "netns", "delete", host.Name]);
    }
}

/// <summary>One network namespace. A test reaches its loopback through sockets that are made inside it.</summary>
internal sealed class Host(string name, string address)
{
    private const int NetworkNamespace = 0x40000000;

    public string Name => name;

    public string Address => address;

    /// <summary>Put before a command, runs it here under the same process id.</summary>
    public string[] Exec => ["ip", "netns", "exec", name];

    public HttpClient Http => field ??= new(new SocketsHttpHandler { UseProxy = false, ConnectCallback = Connect }) { Timeout = TimeSpan.FromMinutes(4) };

    public Task Ip(string command) => Child.Run(["ip", "-n", name, .. command.Split(' ')]);

    /// <summary>Gives these rules of nftables the packets that come and go, but for those on loopback.</summary>
    public Task Filter(string incoming, string outgoing) => Child.Run(
    [
        .. Exec, "nft",
        $"table inet faults {{ chain incoming {{ type filter hook input priority 0; iif lo accept; {incoming}; }}; " +
        $"chain outgoing {{ type filter hook output priority 0; oif lo accept; {outgoing}; }}; }}",
    ]);

    public Task Heal() => Child.Run([.. Exec, "nft", "delete table inet faults"]);

    [DllImport("libc", EntryPoint = "setns"), DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Enter(SafeFileHandle space, int kind);

    /// <summary>A socket stays in the namespace of the thread that made it. That thread ends, so that nothing else runs there.</summary>
    private async ValueTask<Stream> Connect(SocketsHttpConnectionContext context, CancellationToken cancellation)
    {
        using var space = File.OpenHandle($"/run/netns/{name}");
        Socket? socket = null;
        var maker = new Thread(() =>
            socket = Enter(space, NetworkNamespace) == 0 ? new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true } : null);
        maker.Start();
        maker.Join();
        Assert.NotNull(socket);
        try
        {
            await socket.ConnectAsync(IPAddress.Loopback, context.DnsEndPoint.Port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
