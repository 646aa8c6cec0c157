namespace CointCluster.Storage;

/// <summary>Tracked models and their results.</summary>
internal sealed class ModelStore(Database database)
{
    private const string Models =
        """
        SELECT m.id, m.name, revision, sequence, data_version AS DataVersion, settled, sample, definition, panel, p.version AS PanelVersion,
            inference, inference_version AS InferenceVersion
        FROM models m JOIN panels p ON p.id = m.panel
        """;

    private const long PageBytes = 8 << 20, ResultsInStep = 100;

    public Task<List<ModelRow>> List(string panel) => database.Query<ModelRow>($"{Models} WHERE p.name = @panel", new { panel });

    public async Task<ModelRow?> Find(string panel, string name) =>
        (await database.Query<ModelRow>($"{Models} WHERE p.name = @panel AND m.name = @name", new { panel, name })).FirstOrDefault();

    /// <summary>The panels that have a model with work left to do.</summary>
    public Task<List<string>> PanelsBehind() =>
        database.Query<string>("SELECT DISTINCT p.name FROM models m JOIN panels p ON p.id = m.panel WHERE data_version < p.version OR settled = 0");

    /// <summary>All panels' models, those furthest behind first.</summary>
    public Task<List<ModelStanding>> Standings(int limit) => database.Query<ModelStanding>(
        """
        SELECT m.id, p.name AS Panel, m.name, sequence, data_version AS DataVersion, p.version AS PanelVersion, inference
        FROM models m JOIN panels p ON p.id = m.panel ORDER BY data_version - p.version, m.id LIMIT @limit
        """,
        new { limit });

    /// <summary>Creates or redefines a model. The same definition again changes nothing, unless its latest result is a failure.</summary>
    public Task Put(string panel, string name, byte[] definition) => database.Execute(
        """
        INSERT INTO models (id, panel, name, revision, sequence, data_version, settled, definition)
        SELECT @id, id, @name, 1, 0, 0, 0, @definition FROM panels WHERE name = @panel
        ON CONFLICT (panel, name) DO UPDATE
        SET revision = models.revision + 1, data_version = 0, settled = 0, sample = '', definition = excluded.definition,
            inference = 0, inference_version = 0, failed = 0, starts = 0
        WHERE models.definition <> excluded.definition OR models.failed = 1
        """,
        new { id = Guid.NewGuid().ToString("N"), panel, name, definition });

    /// <summary>Removes a model. Its results can be gigabytes, so the statement gets as long as the grain's call does.</summary>
    public Task<bool> Delete(string panel, string name) => database.Execute(
        "DELETE FROM models WHERE name = @name AND panel IN (SELECT id FROM panels WHERE name = @panel)", new { panel, name }, seconds: 300);

    /// <summary>Notes that a silo has taken the model up.</summary>
    /// <returns>How often the model has been taken up since it last came to an end.</returns>
    public Task<long> Start(ModelRow model) => database.Write(transaction =>
        transaction.Scalar<long>("UPDATE models SET starts = starts + 1 WHERE id = @Id RETURNING starts", new { model.Id }));

    /// <summary>Adds a result. A settled one replaces the unsettled one for the same data.</summary>
    /// <returns>False if the model has been redefined or has got further, and nothing was stored.</returns>
    public Task<bool> Publish(ModelRow model, Publication publication, byte[] content) => database.Write(async transaction =>
    {
        var (id, revision, version) = (model.Id, model.Revision, publication.Version);
        var settled = publication.Progress == Progress.PointEstimate ? 0L : 1L;
        var standing = publication.Progress switch
        {
            Progress.PointEstimate => "failed = 0",
            Progress.Complete => "failed = 0, starts = 0, inference = sequence + 1, inference_version = @version",
            Progress.Failed => "failed = 1, starts = 0",
            _ => "failed = 1",
        };
        var sequence = await transaction.Scalar<long>(
            $"""
            UPDATE models SET sequence = sequence + 1, data_version = @version, settled = @settled, sample = @Sample, {standing}
            WHERE id = @id AND revision = @revision AND (data_version < @version OR (data_version = @version AND settled < @settled))
            {(publication.Repeats ? "AND sequence = @Sequence" : "")} RETURNING sequence
            """,
            new { id, revision, version, settled, publication.Sample, model.Sequence });
        if (sequence == 0)
            return false;
        await transaction.Execute(
            """
            DELETE FROM results WHERE model = @id AND sequence = @sequence - 1 AND revision = @revision AND data_version = @version;
            INSERT INTO results (model, sequence, revision, data_version, settled, content) VALUES (@id, @sequence, @revision, @version, @settled, @content)
            """,
            new { id, sequence, revision, version, settled, content });
        return !publication.Repeats || await transaction.Execute(
            """
            INSERT INTO repeats (model, sequence, original)
            VALUES (@id, @sequence, COALESCE((SELECT original FROM repeats WHERE model = @id AND sequence = @sequence - 1), @sequence - 1))
            """,
            new { id, sequence });
    });

    /// <summary>Puts a complete result in the place of a point estimate that newer ones have followed.</summary>
    /// <param name="then">The model as it stood with that point estimate.</param>
    /// <param name="content">The result.</param>
    /// <returns>False if the model has been redefined or has a newer complete result, and nothing was stored.</returns>
    public Task<bool> Complete(ModelRow then, byte[] content) => database.Write(async transaction =>
    {
        var values = new { then.Id, then.Revision, then.Sequence, then.DataVersion, content };
        return await transaction.Execute(
            """
            UPDATE models SET inference = @Sequence, inference_version = @DataVersion, starts = 0
            WHERE id = @Id AND revision = @Revision AND data_version > @DataVersion AND inference < @Sequence
            """,
            values) && await transaction.Execute(
            """
            DELETE FROM repeats WHERE model = @Id AND sequence = @Sequence;
            INSERT INTO results (model, sequence, revision, data_version, settled, content) VALUES (@Id, @Sequence, @Revision, @DataVersion, 1, @content)
            ON CONFLICT (model, sequence) DO UPDATE SET settled = 1, content = excluded.content;
            UPDATE results SET settled = 1 WHERE model = @Id AND sequence IN (SELECT sequence FROM repeats WHERE model = @Id AND original = @Sequence)
            """,
            values);
    });

    /// <summary>Deletes some of the results before the last few. The newest complete one stays, and so does one whose estimate another repeats.</summary>
    /// <returns>Whether any result was found to delete.</returns>
    public Task<bool> Trim(string model, int keep) => database.Execute(
        $"""
        DELETE FROM results WHERE model = @model AND sequence IN (
            SELECT sequence FROM results r WHERE model = @model
            AND sequence <= (SELECT sequence FROM results WHERE model = @model ORDER BY sequence DESC LIMIT 1 OFFSET @keep)
            AND sequence <> (SELECT inference FROM models WHERE id = @model)
            AND NOT EXISTS (SELECT 1 FROM repeats p WHERE p.model = @model AND p.original = r.sequence)
            ORDER BY sequence LIMIT {ResultsInStep})
        """,
        new { model, keep });

    /// <summary>Results after a sequence number, oldest first: up to the limit, as many as fit a page, and at least one if any.</summary>
    public async Task<List<ResultRow>> Results(string model, long after, int limit)
    {
        const string Page =
            """
            FROM results r LEFT JOIN repeats p ON p.model = r.model AND p.sequence = r.sequence
            LEFT JOIN results o ON o.model = p.model AND o.sequence = p.original
            WHERE r.model = @model AND r.sequence > @after ORDER BY r.sequence LIMIT @limit
            """;
        if (limit > 1)
        {
            long bytes = 0;
            var sizes = await database.Query<long>($"SELECT LENGTH(r.content) + COALESCE(LENGTH(o.content), 0) {Page}", new { model, after, limit });
            limit = sizes.TakeWhile(size => (bytes += size) - size < PageBytes).Count();
        }

        return await database.Query<ResultRow>(
            $"SELECT r.sequence, r.revision, r.data_version AS DataVersion, r.settled, r.content, o.content AS Original {Page}", new { model, after, limit });
    }
}
