using CointCluster.Storage;

namespace CointCluster.Server.Tests;

/// <summary>One contract, which both databases must meet.</summary>
public class StoreTests
{
    private const Progress Point = Progress.PointEstimate, Done = Progress.Complete;

    [Fact]
    public async Task SQLite_meets_the_storage_contract()
    {
        using var folder = new TempFolder();
        await Contract(() =>
        {
            var path = folder.PathOf(Guid.NewGuid().ToString());
            return Task.FromResult<Func<Database>>(() => new SqliteDatabase(path));
        });
    }

    [NeedsFact("postgres")]
    public async Task PostgreSQL_meets_the_storage_contract()
    {
        await using var postgres = await Postgres.Create();
        await Contract(async () =>
        {
            var url = await postgres.NewDatabase();
            return () => new PostgresDatabase(url);
        });
    }

    [NeedsFact("postgres")]
    public async Task A_silo_that_hangs_inside_a_transaction_loses_its_locks()
    {
        await using var postgres = await Postgres.Create();
        await using PostgresDatabase paused = new(postgres.Connection), healthy = new(postgres.Connection);
        TaskCompletionSource locked = new(), resumed = new();
        var hanging = paused.Write(async transaction =>
        {
            await paused.Exclude(transaction);
            locked.SetResult();
            await resumed.Task;
            return await transaction.Execute("SELECT 1");
        });

        await locked.Task;
        await healthy.Write(async transaction =>
        {
            await transaction.Execute("SET LOCAL lock_timeout = '15s'");
            await healthy.Exclude(transaction);
            return true;
        });
        resumed.SetResult();
        Assert.True((await Assert.ThrowsAnyAsync<Exception>(() => hanging)).IsOutage());
    }

    /// <param name="create">Makes an empty database, and gives a way to open it.</param>
    private static async Task Contract(Func<Task<Func<Database>>> create)
    {
        await The_schema_migrates_once_under_a_lock_and_a_newer_one_is_refused(await create());
        var open = await create();
        await using Store one = await Store.Open(open()), other = await Store.Open(open());
        await Of_rival_appends_one_makes_each_version(one, other);
        await Only_a_newer_result_of_the_present_definition_is_published(one);
        await A_repeated_estimate_is_read_from_its_original(one);
        await A_late_bootstrap_completes_its_own_version_and_retention_spares_it(one);
        await A_model_counts_its_starts_until_it_comes_to_an_end(one);
        await A_snapshot_is_found_only_when_it_is_whole(one, other);
        await A_job_is_queued_once_and_ends_once(one, other);

        Assert.True(await one.Panels.Delete("p"));
        Assert.Equal((0, 0, 0), ((await other.Panels.List()).Count, (await other.Models.List("p")).Count, (await other.Panels.Read("id", 0, 9)).Count));
        Assert.Null(await other.Snapshots.Find("id", 9));
    }

    private static async Task The_schema_migrates_once_under_a_lock_and_a_newer_one_is_refused(Func<Database> open)
    {
        async Task<long> Migrate(string[] steps)
        {
            await using var database = open();
            return await Schema.Migrate(database, steps);
        }

        string[] later = [.. Schema.Steps, "ALTER TABLE panels ADD COLUMN note TEXT"];
        var present = Schema.Steps.Length;
        Assert.Equal(0, await Migrate(Schema.Steps));
        await Assert.ThrowsAnyAsync<System.Data.Common.DbException>(() => Migrate([.. later, "NOT A STATEMENT"]));
        Assert.Equal(
            [present, present + 1, present + 1, present + 1], (await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(() => Migrate(later))))).Order());
        Expect.Parts(
            (await Assert.ThrowsAsync<InvalidInputException>(() => Store.Open(open()))).Message, $"format version {present + 1}", "newer CointCluster");
    }

    private static async Task Of_rival_appends_one_makes_each_version(Store one, Store other)
    {
        for (var version = 1; version <= 5; version++)
        {
            var won = await Task.WhenAll(Enumerable.Range(0, 6).Select(writer => Task.Run(() => (writer % 2 == 0 ? one : other).Panels.Append(
                "id", "p", new BatchRow(version, 0, 7, [(byte)writer]), $"'{version}-{writer}", new ReceiptRow("print", [1])))));
            Assert.Single(won, yes => yes);
            Assert.Equal(Array.IndexOf(won, true), Assert.Single(await other.Panels.Read("id", version - 1, version)).Content[0]);
            Assert.Equal("print", (await one.Panels.Receipt("id", $"'{version}-{Array.IndexOf(won, true)}"))?.Fingerprint);
            Assert.Null(await one.Panels.Receipt("id", $"'{version}-{Array.IndexOf(won, false)}"));
        }

        Assert.Equal(new PanelRow("id", "p", 5), await other.Panels.Find("p"));
        Assert.Equal([2L, 3, 4], (await one.Panels.Read("id", 1, 4)).Select(batch => batch.Version));
    }

    private static async Task Only_a_newer_result_of_the_present_definition_is_published(Store store)
    {
        var models = store.Models;
        await models.Put("p", "m", [1]);
        var model = Assert.Single(await models.List("p"));
        (long Version, bool Settled, bool Taken)[] attempts =
            [(3, false, true), (5, false, true), (4, true, false), (5, false, false), (5, true, true), (5, true, false)];
        foreach (var (i, (version, settled, taken)) in attempts.Index())
            Assert.Equal(taken, await models.Publish(model, new Publication(version, settled ? Done : Point), [(byte)(i + 1)]));
        Assert.Equal([(1L, 1), (3L, 5)], (await models.Results(model.Id, 0, 10)).Select(row => (row.Sequence, (int)row.Content[0])));
        Assert.Single(await models.Results(model.Id, 0, 1));

        await models.Put("p", "m", [1]);
        Assert.Empty(await models.PanelsBehind());
        await models.Put("p", "m", [2]);
        Assert.Equal(["p"], await models.PanelsBehind());
        Assert.False(await models.Publish(model, new Publication(6, Done), [7]));
        Assert.Equal(2, (await models.Results(model.Id, 0, 10)).Count);
    }

    private static async Task A_repeated_estimate_is_read_from_its_original(Store store)
    {
        var models = store.Models;
        await models.Put("p", "r", [1]);
        async Task<ModelRow> Now() => await models.Find("p", "r") ?? throw new InvalidDataException();
        var stale = await Now();
        Publication[] publications = [new(1, Point, "a"), new(2, Point, "a", Repeats: true), new(3, Point, "a", Repeats: true), new(3, Done, "a")];
        foreach (var (i, publication) in publications.Append(new(4, Done, "a", Repeats: true)).Index())
            Assert.True(await models.Publish(await Now(), publication, [(byte)(i + 1)]));
        Assert.False(await models.Publish(stale, new Publication(5, Done, "a", Repeats: true), [9]));

        Assert.Equal(["1 ", "2 1", "4 ", "5 4"], (await models.Results(stale.Id, 0, 10)).Select(row => $"{row.Content[0]} {row.Original?[0]}"));
        Assert.Equal("a", (await Now()).Sample);
        await models.Put("p", "r", [2]);
        Assert.Equal("", (await Now()).Sample);
    }

    private static async Task A_late_bootstrap_completes_its_own_version_and_retention_spares_it(Store store)
    {
        var models = store.Models;
        await models.Put("p", "late", [1]);
        async Task<ModelRow> Now() => await models.Find("p", "late") ?? throw new InvalidDataException();
        async Task<ModelRow> Publish(long version, string sample, bool repeats = false)
        {
            Assert.True(await models.Publish(await Now(), new Publication(version, Point, sample, repeats), [(byte)version]));
            return await Now();
        }

        async Task<string> Kept(int keep)
        {
            var id = (await Now()).Id;
            while (await models.Trim(id, keep))
                await Task.Yield();
            return string.Join(' ', (await models.Results(id, 0, 10)).Select(row => $"{row.DataVersion}{(row.Settled == 1 ? "!" : "")}"));
        }

        var first = await Publish(1, "a");
        await Publish(2, "a", repeats: true);
        var third = await Publish(3, "b");
        Assert.Equal((false, true, false), (await models.Complete(third, [9]), await models.Complete(first, [9]), await models.Complete(first, [8])));
        Assert.Equal("1! 2! 3", await Kept(9));

        await Publish(4, "c");
        await Publish(5, "c", repeats: true);
        Assert.Equal("1! 4 5", await Kept(1));
        Assert.True(await models.Complete(third, [7]));
        Assert.Equal(("3! 4 5", 5, 3), (await Kept(1), (await Now()).DataVersion, (await Now()).InferenceVersion));
    }

    private static async Task A_model_counts_its_starts_until_it_comes_to_an_end(Store store)
    {
        var models = store.Models;
        await models.Put("p", "s", [1]);
        var model = await models.Find("p", "s") ?? throw new InvalidDataException();
        List<long> starts = [await models.Start(model)];
        foreach (var (i, progress) in new[] { Point, Done, Point, Progress.Failed, Progress.Barred }.Index())
        {
            await models.Publish(model, new Publication(i + 1, progress), [1]);
            starts.Add(await models.Start(model));
        }

        await models.Put("p", "s", [1]);
        starts.Add(await models.Start(model));
        Assert.Equal([1, 2, 1, 2, 1, 2, 1], starts);
    }

    private static async Task A_snapshot_is_found_only_when_it_is_whole(Store one, Store other)
    {
        var abandoned = await one.Snapshots.Add(new SnapshotRow("id", 2, "slow", 0, [1]), [1]);
        var whole = await other.Snapshots.Add(await other.Snapshots.Add(new SnapshotRow("id", 4, "quick", 0, [2]), [2]), [3]);
        Assert.Null(await one.Snapshots.Find("id", 5));
        await other.Snapshots.Complete(whole);
        Assert.Null(await one.Snapshots.Read(abandoned, 0));
        await one.Snapshots.Complete(abandoned);

        Assert.Null(await one.Snapshots.Find("id", 3));
        Assert.True(await one.Snapshots.Find("id", 5) is { Version: 4, Id: "quick", Parts: 2, Outline: [2] });
        Assert.Equal([3], await one.Snapshots.Read(whole, 1));
    }

    private static async Task A_job_is_queued_once_and_ends_once(Store one, Store other)
    {
        var (jobs, large) = (one.Jobs, Enumerable.Range(0, 9 << 20).Select(i => (byte)(i % 251)).ToArray());
        Assert.True(await jobs.Submit("a", "simulate", "null\0 and half \ud800", [1], large, 3));
        Assert.True(await jobs.Submit("a", "simulate", "again", [2], [], 3));
        var accepted = await Task.WhenAll(
            Enumerable.Range(0, 6).Select(i => Task.Run(() => (i % 2 == 0 ? one : other).Jobs.Submit($"{i}", "estimate", "", [1], [], 3))));
        Assert.Equal(2, accepted.Count(yes => yes));
        Assert.Equal("a", (await jobs.Open())[0].Id);
        Assert.True(Enumerable.SequenceEqual(large, await jobs.Read("a", JobStore.Panel)));

        Assert.Equal(1, await jobs.Start("a", "build"));
        Assert.True(await jobs.Checkpoint("a", "build", 0, [new(0, null, [1, 2]), new(0, null, [1]), new(2, "why", [3])], 3, 9));
        Assert.Equal(1, await jobs.Start("a", "build"));
        Assert.Equal("010203", Convert.ToHexString(await jobs.Read("a", 0)));

        // Going over the same ground again is no progress, and a start after an outage of the database does not count.
        Assert.True(await jobs.Checkpoint("a", "build", 1, [.. Enumerable.Range(0, 100).Select(i => new JobPart(i, null, [1]))], 3, 9));
        Assert.Equal((2, 2), (await jobs.Start("a", "build"), await jobs.Start("a", "build", counts: false)));
        Assert.Equal(3, await jobs.Start("a", "another build"));
        Assert.Empty(await jobs.Read("a", 1));
        Assert.False(await jobs.Checkpoint("a", "build", 0, [new(3, null, [4])], 4, 9));
        Assert.Empty(await jobs.Read("a", 0));

        Assert.Equal(
            (true, false, 0L),
            (await jobs.Finish("a", "done", null, [8]), await other.Jobs.Finish("a", "cancelled", null, []), await jobs.Start("a", "build")));
        Assert.NotEmpty(await jobs.Parts("a", JobStore.Panel, 1));
        await jobs.Clean();
        Assert.Single(await jobs.Read((await jobs.Open())[0].Id, JobStore.Request));
        Assert.Equal(8, Assert.Single(await jobs.Read("a", JobStore.Result)));
        Assert.Empty(await jobs.Read("a", JobStore.Panel));
        Assert.True(await jobs.Find("a") is { Status: "done", Done: 9 });
    }
}
