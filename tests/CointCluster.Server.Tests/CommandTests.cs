namespace CointCluster.Server.Tests;

public class CommandTests(SingleServer server) : IClassFixture<SingleServer>
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_commands_work_alike_on_a_server_and_on_a_folder(bool served)
    {
        using var folder = new TempFolder();
        var where = served ? $"--cluster {server.Topology.Gateways}" : $"--data \"{folder.PathOf("store")}\"";
        Task<Outcome> Run(string line, string input = "") => Tool.Run($"{line} {where}", input);

        Assert.Equal("1\n", (await Run($"append ppp \"{Repository.Parity}\"")).Output);
        Expect.Parts((await Run("track ppp m --model ls~ld --bootstrap 19")).Output, "DSUR: ls ~ ld", "17 units");
        Assert.Equal("ready", (await Run("watch ppp m --until 1")).Output.TrimEnd().Split('\n')[^1].Split("  ")[1]);
        Assert.Equal("2\n", (await Run("append ppp -", "country,quarter,ls,ld\nAUS,1999Q1,0.5,0.4\nAUT,1998Q4,2.5,")).Output);
        Expect.Parts((await Run("watch ppp m --until 2")).Output, "version 2  ready", "awaiting AUT, BEL");

        var fromFile = await Tool.Run($"estimate \"{Repository.Parity}\" --model ls~ld --bootstrap 19 --format json");
        Assert.Equal(fromFile, await Run("estimate --panel ppp --as-of 1 --model ls~ld --bootstrap 19 --format json"));
        var history = (await Run("history ppp m --format json")).Json.Rows("results").ToList();
        Assert.Equal(fromFile.Json["coefficients"]?.ToJsonString(), history[0]["coefficients"]?.ToJsonString());
        Assert.NotEqual(history[0]["coefficients"]?.ToJsonString(), history[1]["coefficients"]?.ToJsonString());
        Assert.Equal(3, (await Run("history ppp m --format csv")).Output.TrimEnd().Split('\n').Length);

        Assert.Equal(0, (await Run("track ppp typo --model ls~price")).Code);
        Assert.Equal(2, (await Run("watch ppp typo --until 2")).Code);
        (await Run("estimate --panel ppp --model ls~ld --decimal comma")).IsRefusal("`--decimal`", "`append`");
        (await Run("watch ppp other")).IsRefusal("no model 'other'");
        (await Run("estimate --panel ppp --model ls~price")).IsRefusal("'price'", "'ld'");
        Expect.Parts((await Run("panels")).Output, "ppp", "1999Q1");
        Assert.Equal(0, (await Run("panels delete ppp")).Code);
        (await Run("history ppp m")).IsRefusal("no panel 'ppp'");
    }

    [Fact]
    public async Task A_detached_job_is_listed_and_gives_the_embedded_result()
    {
        const string Simulate = "simulate factor-panel --units 4 --periods 40 --replications 50 --format json";
        var cluster = $"--cluster {server.Topology.Gateways}";
        var id = (await Tool.Run($"{Simulate} --detach {cluster}")).Output.Trim();
        Assert.Equal(await Tool.Run(Simulate), await Tool.Run($"jobs result {id} --format json {cluster}"));
        Assert.Contains((await Tool.Run($"jobs --format json {cluster}")).Json.Rows("jobs"), job => job.Text("id") == id && job.Number("done") == 50);
        (await Tool.Run($"estimate \"{Repository.Parity}\" --model \"ls ~ ld + I(2 * ld)\" {cluster}")).IsRefusal("'I(2 * ld)'", "17 units (AUS, ");

        id = (await Tool.Run($"estimate \"{Repository.Parity}\" --model ls~ld --bootstrap 19 --detach {cluster}")).Output.Trim();
        Expect.Parts((await Tool.Run($"jobs result {id} --format html {cluster}")).Output, "Long-run correlations");
    }

    [Theory]
    [InlineData("serve --urls http://0.0.0.0:1", "needs a token")]
    [InlineData("serve --urls http://*:1", "needs a token")]
    [InlineData("serve --urls nonsense", "`--urls` cannot be")]
    [InlineData("serve --address 192.0.2.1", "need mutual TLS")]
    [InlineData("serve --redis 127.0.0.1:1", "needs `--postgres`")]
    [InlineData("serve --tls-key a.key", "needs all of")]
    [InlineData("serve --silo-port 0", "from 1 to 65535")]
    [InlineData("history ppp m --data no-such-folder", "Nothing is stored")]
    [InlineData("append ppp", "No data file")]
    [InlineData("track ppp", "`NAME` is missing")]
    [InlineData("jobs stop 1", "`cancel ID`")]
    [InlineData("jobs --cluster http://127.0.0.1:1/", "HOST:PORT")]
    [InlineData("estimate a.csv --model y~x --as-of 1", "`--panel`")]
    [InlineData("simulate factor-panel --periods 50 --detach", "`--cluster`")]
    [InlineData("simulate factor-panel --periods 50 --detach --report a.html --cluster 127.0.0.1:1", "jobs result ID")]
    [InlineData("jobs --format latex --cluster 127.0.0.1:1", "jobs result ID")]
    public async Task An_unsafe_or_incomplete_command_is_refused(string line, string cause) => (await Tool.Run(line)).IsRefusal(cause);

    [Fact]
    public async Task A_port_in_use_and_an_absent_server_are_reported()
    {
        using var folder = new TempFolder();
        var (node, free) = (server.Topology.Nodes[0], Programs.FreePorts(3));
        var serve = $"serve --data \"{folder.PathOf("data")}\" --gateway-port {free}";
        (await Tool.Run($"{serve} --silo-port {node.SiloPort}")).IsRefusal($"`--silo-port {node.SiloPort}` cannot be used");
        (await Tool.Run($"{serve} --silo-port {free + 1} --urls {node.Api.Url}")).IsRefusal("`--urls", "cannot be used");

        var absent = await Tool.Run($"jobs --cluster 127.0.0.1:{free + 2}");
        Assert.Equal(1, absent.Code);
        Expect.Parts(absent.Error, "No silo accepted", "`--gateway-port`");
    }
}
