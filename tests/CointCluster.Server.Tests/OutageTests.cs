using CointCluster.Client;
using CointCluster.Contracts;
using CointCluster.Silo.Monitoring;
using CointCluster.Storage;
using Microsoft.Data.Sqlite;
using Npgsql;
using OpenTelemetry;
using OpenTelemetry.Metrics;

namespace CointCluster.Server.Tests;

/// <summary>The parts that decide what to wait for, what to repeat and what to give up.</summary>
public class OutageTests
{
    [Fact]
    public async Task A_statement_that_cannot_succeed_is_no_outage()
    {
        using var folder = new TempFolder();
        await using var database = new SqliteDatabase(folder.PathOf(""));
        await database.Execute("CREATE TABLE t (n BIGINT NOT NULL)");
        foreach (var statement in new[] { "INSERT INTO t VALUES (NULL)", "DELETE FROM absent" })
            Assert.False((await Assert.ThrowsAsync<SqliteException>(() => database.Execute(statement))).IsOutage());

        Assert.True(new PostgresException("could not write init file", "FATAL", "FATAL", "XX000").IsOutage());
        string[] states = ["53100", "53300", "57P01", "40P01", "25006", "23505", "42P01", "54000", "XX001"];
        Assert.Equal(states[..5], states.Where(state => new PostgresException("", "", "", state).IsOutage()));
    }

    [Fact]
    public async Task Writers_that_queued_through_an_outage_do_not_each_wait_it_out()
    {
        var (turn, blocked, tries) = (new Turn(), new TaskCompletionSource<int>(), 0);
        Task<int>[] writers = [turn.Take(() => blocked.Task), .. Enumerable.Range(0, 3).Select(_ => turn.Take(() => Task.FromResult(++tries)))];
        blocked.SetException(new SqliteException("database is locked", 5));
        foreach (var writer in writers)
            await Assert.ThrowsAsync<SqliteException>(() => writer);
        Assert.Equal(1, await turn.Take(() => Task.FromResult(++tries)));
    }

    [Fact]
    public async Task Patience_counts_from_the_call_and_only_a_lost_call_is_sent_again()
    {
        int blocked = 0, slow = 0, lost = 0;
        var arrival = new TaskCompletionSource<int>();
        async Task<int> Blocked()
        {
            blocked++;
            await Task.Delay(200);
            throw new RefusalException(ClusterFault.Unavailable, "The database is locked.");
        }

        Task<int> Slow()
        {
            slow++;
            return arrival.Task;
        }

        await Assert.ThrowsAsync<ClusterException>(() => Caller.Persist(Blocked, default, TimeSpan.FromMilliseconds(100)));
        var underWay = Caller.Persist(Slow, default, isUnderWay: () => Task.FromResult(true));
        await Task.Delay(200);
        await Caller.Persist(() => ++lost == 1 ? arrival.Task : Task.FromResult(0), default, isUnderWay: () => Task.FromResult(false));
        arrival.SetResult(7);
        Assert.Equal((1, 1, 2, 7), (blocked, slow, lost, await underWay));
    }

    [Fact]
    public void A_url_takes_libpq_s_parameters()
    {
        var settings = PostgresUrl.Read(new Uri(
            "postgresql://u:p%40ss@db.test/name?sslmode=verify-full&connect_timeout=7&application_name=a%20b&channel_binding=require&sslrootcert=/ca+1.pem" +
            "&options=-c%20search_path%3Dx&target_session_attrs=read-write&gssencmode=disable&Maximum+Pool+Size=3"));
        Assert.Equal(
            ("p@ss", SslMode.VerifyFull, 7, "a b", ChannelBinding.Require, "/ca+1.pem", "-c search_path=x", 3),
            (settings.Password, settings.SslMode, settings.Timeout, settings.ApplicationName, settings.ChannelBinding, settings.RootCertificate,
                settings.Options, settings.MaxPoolSize));
        Expect.Refusal(() => PostgresUrl.Read(new Uri("postgres://db.test/name?connect_timeout=soon")), "'connect_timeout'");
    }

    [Fact]
    public void Live_models_keep_their_gauges_however_many_names_have_gone()
    {
        var exporter = new Names();
        using var reader = new BaseExportingMetricReader(exporter);
        using var provider = Sdk.CreateMeterProviderBuilder().AddMeter(Telemetry.Name).AddReader(reader).Build();
        using var gauges = new ModelGauges();
        for (var round = 0; round < 40; round++)
        {
            string[] names = ["lasting", .. Enumerable.Range(0, 300).Select(i => $"m{round}-{i}")];
            gauges.Show(Array.ConvertAll(names, name => new ModelReading(new ModelStanding(name, "p", name, 1, 1, 1, 1), false, 1, null)));
            reader.Collect();
            Assert.Equal(names.Order(), exporter.Seen.Order());
        }
    }

    private sealed class Names : BaseExporter<Metric>
    {
        public List<string> Seen { get; } = [];

        public override ExportResult Export(in Batch<Metric> batch)
        {
            Seen.Clear();
            foreach (var metric in batch)
            {
                if (metric.Name != "cointcluster.model.slope")
                    continue;
                foreach (var point in metric.GetMetricPoints())
                {
                    foreach (var (key, value) in point.Tags)
                        Seen.AddRange(key == "panel" ? [] : [$"{value}"]);
                }
            }

            return ExportResult.Success;
        }
    }
}
