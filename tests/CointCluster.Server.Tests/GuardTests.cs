using StackExchange.Redis;

namespace CointCluster.Server.Tests;

[Collection(Programs.Waiting)]
public class GuardTests
{
    private const string Lease = "cointcluster/database";

    [NeedsFact("postgres", "redis-server")]
    public async Task A_silo_with_another_database_or_build_is_refused_and_silos_stop_when_Redis_loses_its_data()
    {
        await using var cluster = new Topology();
        await cluster.Start(2);
        var (redis, other, port) = (cluster.Redis!.Connection, await cluster.Postgres!.NewDatabase(), Programs.FreePorts(3));
        (await Tool.Run($"serve --redis {redis} --postgres {other} --urls http://127.0.0.1:{port} --silo-port {port + 1} --gateway-port {port + 2}"))
            .IsRefusal("another database");

        await cluster.Nodes[0].Api.Append("kept", "t,y\n1,1");
        await using var admin = await ConnectionMultiplexer.ConnectAsync($"{redis},allowAdmin=true");
        var firstRelease = $"{await admin.GetDatabase().StringGetAsync(Lease)}".Split(" build ")[0];
        await admin.GetServers()[0].FlushDatabaseAsync();
        foreach (var node in cluster.Nodes)
        {
            Assert.Equal(1, await node.Process.Exit());
            Expect.Parts(node.Process.Log, "lost the cluster's membership");
        }

        // While a silo of the first release renews its lease, this build is refused. When that has stopped, it waits the lease out.
        var joining = cluster.Nodes[0].Launch().Exit();
        while (!joining.IsCompleted)
        {
            await admin.GetDatabase().StringSetAsync(Lease, firstRelease, TimeSpan.FromSeconds(5));
            await Task.Delay(300);
        }

        Expect.Parts(cluster.Nodes[0].Process.Log, "another build", "Stop all silos");
        await Task.WhenAll(cluster.Nodes.Select(node => node.Start()));
        Assert.Equal(2, await cluster.Nodes[1].Api.Append("kept", "t,y\n2,2"));
    }
}
