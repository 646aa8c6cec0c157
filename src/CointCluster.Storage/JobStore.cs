namespace CointCluster.Storage;

internal sealed record JobRow(string Id, string Kind, string Title, string Status, long Done, long Total, long SubmittedAt, string? Error);

/// <summary>A piece of a job's request, panel or result; or a chunk of replications, whose position is its first one's number.</summary>
internal sealed record JobPart(long Position, string? Failure, byte[] Content);

/// <summary>The queue of jobs, with their checkpoints and results.</summary>
internal sealed class JobStore(Database database)
{
    /// <summary>The slots of a job's parts. Slots from 0 up hold the job's runs of replications.</summary>
    public const long Request = -1, Panel = -2, Result = -3;

    private const int FinishedKept = 1_000, PieceBytes = 8 << 20, PartsInStep = 32;
    private const string Jobs = "SELECT id, kind, title, status, done, total, submitted_at AS SubmittedAt, error FROM jobs";
    private const string IsOpen = "status IN ('queued', 'running')";

    /// <summary>The jobs, newest first.</summary>
    public Task<List<JobRow>> List() => database.Query<JobRow>($"{Jobs} ORDER BY number DESC");

    /// <summary>The jobs not yet finished, oldest first.</summary>
    public Task<List<JobRow>> Open() => database.Query<JobRow>($"{Jobs} WHERE {IsOpen} ORDER BY number");

    public async Task<JobRow?> Find(string id) => (await database.Query<JobRow>($"{Jobs} WHERE id = @id", new { id })).FirstOrDefault();

    /// <summary>Queues a job, unless one has this id already.</summary>
    /// <returns>False if <paramref name="capacity"/> jobs are open.</returns>
    public Task<bool> Submit(string id, string kind, string title, byte[] request, byte[] panel, int capacity) => database.Write(async transaction =>
    {
        await database.Exclude(transaction);
        if (await transaction.Scalar<long>("SELECT COUNT(*) FROM jobs WHERE id = @id", new { id }) > 0)
            return true;
        if (await transaction.Scalar<long>($"SELECT COUNT(*) FROM jobs WHERE {IsOpen}") >= capacity)
            return false;
        await transaction.Execute(
            $"""
            DELETE FROM jobs WHERE id IN (SELECT id FROM jobs WHERE NOT {IsOpen} ORDER BY number DESC LIMIT {FinishedKept} OFFSET {FinishedKept});
            INSERT INTO jobs (id, number, kind, title, status, done, total, starts, submitted_at, build)
            SELECT @id, COALESCE(MAX(number), 0) + 1, @kind, @title, 'queued', 0, 0, 0, @now, '' FROM jobs
            """,
            new { id, kind, title = Storable(title), now = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() });
        await Put(transaction, id, Request, Pieces(request));
        await Put(transaction, id, Panel, Pieces(panel));
        return true;
    });

    /// <summary>Marks the job as running. Checkpoints of another build are dropped, since its draws might differ.</summary>
    /// <param name="id">The job.</param>
    /// <param name="build">This silo's.</param>
    /// <param name="counts">False if the last attempt was ended by the database, which says nothing about the job.</param>
    /// <returns>How often the job has been started since it last got further than ever before; 0 if it is finished.</returns>
    public async Task<long> Start(string id, string build, bool counts = true)
    {
        const string Stale = "slot >= 0 AND EXISTS (SELECT 1 FROM jobs WHERE id = @id AND build <> @build)";
        await DeleteInSteps(Stale, new { id, build });
        return await database.Write(async transaction =>
        {
            const string Counted = "CASE WHEN starts = 0 THEN 1 ELSE starts + @step END";
            var starts = await transaction.Scalar<long>(
                $"UPDATE jobs SET status = 'running', starts = {Counted} WHERE id = @id AND {IsOpen} RETURNING starts",
                new { id, step = counts ? 1L : 0L });
            if (starts > 0 && await transaction.Execute("UPDATE jobs SET build = @build, done = 0 WHERE id = @id AND build <> @build", new { id, build }))
                await transaction.Execute("DELETE FROM job_parts WHERE job = @id AND slot >= 0", new { id });
            return starts;
        });
    }

    /// <remarks>A resumed job reports its checkpoints again, which is no progress.</remarks>
    /// <returns>False if the job is no longer running on this build, and nothing was stored.</returns>
    public Task<bool> Checkpoint(string id, string build, long run, IReadOnlyList<JobPart> chunks, long done, long total) => database.Write(async transaction =>
    {
        var running = await transaction.Execute(
            """
            UPDATE jobs SET total = @total, done = CASE WHEN @done > done THEN @done ELSE done END, starts = CASE WHEN @done > done THEN 0 ELSE starts END
            WHERE id = @id AND status = 'running' AND build = @build
            """,
            new { id, build, done, total });
        if (running)
            await Put(transaction, id, run, chunks);
        return running;
    });

    /// <summary>Ends an open job. The job's checkpoints may be gigabytes, and are left to <see cref="Clean"/>.</summary>
    public Task<bool> Finish(string id, string status, string? error, byte[] result) => database.Write(async transaction =>
    {
        var open = await transaction.Execute(
            $"UPDATE jobs SET status = @status, error = @error, done = CASE WHEN @status = 'done' THEN total ELSE done END WHERE id = @id AND {IsOpen}",
            new { id, status, error = Storable(error) });
        if (open)
            await Put(transaction, id, Result, Pieces(result));
        return open;
    });

    /// <summary>Frees all that finished jobs have stored but their results.</summary>
    public async Task Clean()
    {
        var ended = $"SELECT id FROM jobs WHERE NOT {IsOpen} AND EXISTS (SELECT 1 FROM job_parts WHERE job = id AND slot > {Result})";
        foreach (var id in await database.Query<string>(ended))
            await DeleteInSteps($"slot > {Result}", new { id });
    }

    /// <summary>The next few parts of a slot, from a position on.</summary>
    public Task<List<JobPart>> Parts(string id, long slot, long from) => database.Query<JobPart>(
        "SELECT position, failure, content FROM job_parts WHERE job = @id AND slot = @slot AND position >= @from ORDER BY position LIMIT 16",
        new { id, slot, from });

    public async Task<byte[]> Read(string id, long slot)
    {
        using var whole = new MemoryStream();
        for (var from = 0L; await Parts(id, slot, from) is [.., var last] parts; from = last.Position + 1)
            parts.ForEach(part => whole.Write(part.Content));
        return whole.ToArray();
    }

    /// <summary>A text as PostgreSQL can hold it, with no null character and no half of a surrogate pair.</summary>
    private static string? Storable(string? text) => text is null ? null : string.Concat(text.Replace('\0', ' ').EnumerateRunes());

    private static IEnumerable<JobPart> Pieces(byte[] bytes) => bytes.Chunk(PieceBytes).Select((piece, position) => new JobPart(position, null, piece));

    /// <summary>Deletes rows in steps that are each a short transaction, so that other writers get their turns.</summary>
    private async Task DeleteInSteps(string condition, object values)
    {
        var some = $"SELECT job, slot, position FROM job_parts WHERE job = @id AND {condition} LIMIT {PartsInStep}";
        while (await database.Execute($"DELETE FROM job_parts WHERE (job, slot, position) IN ({some})", values))
            await Task.Yield();
    }

    private static async Task Put(Transaction transaction, string id, long slot, IEnumerable<JobPart> parts)
    {
        foreach (var part in parts)
        {
            await transaction.Execute(
                """
                INSERT INTO job_parts (job, slot, position, failure, content) VALUES (@id, @slot, @Position, @failure, @Content)
                ON CONFLICT (job, slot, position) DO UPDATE SET failure = excluded.failure, content = excluded.content
                WHERE LENGTH(excluded.content) > LENGTH(job_parts.content)
                """,
                new { id, slot, part.Position, failure = Storable(part.Failure), part.Content });
        }
    }
}
