using System.Text.Json.Nodes;

namespace CointCluster.Server.Tests;

public class AlarmTests(SingleServer server) : IClassFixture<SingleServer>
{
    [Fact]
    public async Task A_stream_through_a_killed_silo_gives_the_alarm_of_the_whole_file_and_keeps_its_threshold()
    {
        var node = server.Topology.Nodes[0];
        var api = node.Api;
        await api.Append("stream", BreakingPanel.Rows(1, 48));
        await api.Track("stream", "m", BreakingPanel.Model.Replace("\"bootstrap\": 79", "\"bootstrap\": 0"));
        Expect.Parts((await api.Settled("stream", "m"))["alarm"]!.ToJsonString(), "waiting", "from 1 to 48");
        for (var t = 49; t <= 70; t++)
        {
            await api.Append("stream", BreakingPanel.Rows(t, t));
            if (t != 57)
            {
                await api.Settled("stream", "m");
                continue;
            }

            node.Process.Kill();
            await node.Start();
        }

        var whole = (await Tool.Run($"monitor - {BreakingPanel.Flags.Replace("79", "999")} --format json", BreakingPanel.Rows(1, 70))).Json["alarm"]!;
        Assert.InRange(int.Parse(whole.Text("period")!, null), 58, 70);
        Assert.Equal(whole.ToJsonString(), (await api.Settled("stream", "m"))["alarm"]!.ToJsonString());
        Assert.Equal(0, await api.Metric("cointcluster_replications_total"));

        var id = await api.Submit("""{"panel": "stream", "model": "y ~ x", "calibrate_to": 50, "monitor_periods": 20}""");
        Assert.Equal(whole.ToJsonString(), (await api.Get($"/v1/jobs/{id}/result"))["alarm"]!.ToJsonString());
        Expect.Parts((await api.Send("GET", "/metrics")).Text, "cointcluster_model_alarm{", "cointcluster_model_horizon_ended{");
        Expect.Parts((await Tool.Run($"watch stream m --until 23 --cluster {node.Gateway}")).Output, $"ALARM in {whole.Text("period")}");
    }

    [Fact]
    public async Task Revisions_withdraw_an_alarm_or_move_the_threshold_and_the_history_keeps_it()
    {
        var api = server.Api;
        async Task<JsonNode> After(string rows)
        {
            await api.Append("revised", rows);
            return (await api.Settled("revised", "m"))["alarm"]!;
        }

        await api.Append("revised", BreakingPanel.Rows(1, 60));
        await api.Track("revised", "m", BreakingPanel.Model);
        var raised = await After(BreakingPanel.Rows(61, 66));
        Assert.True((bool?)raised["raised"]);

        var withdrawn = await After(BreakingPanel.Rows(56, 66, shift: 0));
        Assert.Equal((false, raised.Number("threshold")), ((bool?)withdrawn["raised"], withdrawn.Number("threshold")));
        Expect.Parts((await Tool.Run($"history revised m --cluster {server.Topology.Gateways}")).Output, $"ALARM in {raised.Text("period")}", "withdrawn");

        var recalibrated = await After($"unit,time,y\n{raised["units"]![0]},20,3");
        Assert.NotEqual(raised.Number("threshold"), recalibrated.Number("threshold"));

        // By now `keep` has deleted the results that had the alarm.
        await After(BreakingPanel.Rows(67, 67, shift: 0));
        var past = (await After(BreakingPanel.Rows(68, 68, shift: 0))).Rows("withdrawn").Single();
        Assert.Equal((raised.Text("period"), 3), (past.Text("period"), past.Number("data_version")));

        (await api.Send("PUT", "/v1/panels/revised/models/cce", BreakingPanel.Model.Replace("\"keep\": 3", "\"method\": \"ccemg\""))).IsProblem(400, "common");
    }
}
