namespace CointCluster.Storage;

/// <summary>A tracked model, and how far it has come.</summary>
/// <param name="Id">A model that is deleted and made again has another.</param>
/// <param name="Name">Its name within the panel.</param>
/// <param name="Revision">Counts its definitions.</param>
/// <param name="Sequence">Counts its publications.</param>
/// <param name="DataVersion">What this definition's latest result saw; 0 if it has none.</param>
/// <param name="Settled">1 if no bootstrap is to follow that result.</param>
/// <param name="Sample">A digest of what that result was estimated from; empty if that is not known.</param>
/// <param name="Definition">The options.</param>
/// <param name="Panel">The panel's id.</param>
/// <param name="PanelVersion">The panel's latest version.</param>
internal sealed record ModelRow(
    string Id, string Name, long Revision, long Sequence, long DataVersion, long Settled, string Sample, byte[] Definition, string Panel, long PanelVersion);

/// <summary>How far a model has come, under the names of its panel and itself.</summary>
internal sealed record ModelStanding(string Id, string Panel, string Name, long Sequence, long DataVersion, long PanelVersion);

/// <summary>A publication. One that repeats an earlier estimate does not hold it again, and comes with the content of that original.</summary>
internal sealed record ResultRow(long Sequence, long Revision, long DataVersion, long Settled, byte[] Content, byte[]? Original);

/// <summary>What a model has made of one version.</summary>
/// <param name="Version">That of the panel.</param>
/// <param name="IsSettled">Whether no bootstrap is to follow.</param>
/// <param name="Sample">As in <see cref="ModelRow"/>.</param>
/// <param name="Repeats">Whether the estimate is that of the model's last publication.</param>
internal sealed record Publication(long Version, bool IsSettled, string Sample = "", bool Repeats = false);

/// <summary>Tracked models and their results.</summary>
internal sealed class ModelStore(Database database)
{
    private const string Models =
        """
        SELECT m.id, m.name, revision, sequence, data_version AS DataVersion, settled, sample, definition, panel, p.version AS PanelVersion
        FROM models m JOIN panels p ON p.id = m.panel
        """;

    private const long PageBytes = 8 << 20;

    public Task<List<ModelRow>> List(string panel) => database.Query<ModelRow>($"{Models} WHERE p.name = @panel", new { panel });

    public async Task<ModelRow?> Find(string panel, string name) =>
        (await database.Query<ModelRow>($"{Models} WHERE p.name = @panel AND m.name = @name", new { panel, name })).FirstOrDefault();

    /// <summary>The panels that have a model with work left to do.</summary>
    public Task<List<string>> PanelsBehind() =>
        database.Query<string>("SELECT DISTINCT p.name FROM models m JOIN panels p ON p.id = m.panel WHERE data_version < p.version OR settled = 0");

    /// <summary>All panels' models, those furthest behind first.</summary>
    public Task<List<ModelStanding>> Standings(int limit) => database.Query<ModelStanding>(
        """
        SELECT m.id, p.name AS Panel, m.name, sequence, data_version AS DataVersion, p.version AS PanelVersion
        FROM models m JOIN panels p ON p.id = m.panel ORDER BY data_version - p.version, m.id LIMIT @limit
        """,
        new { limit });

    /// <summary>Creates or redefines a model. The same definition again changes nothing.</summary>
    public Task Put(string panel, string name, byte[] definition) => database.Execute(
        """
        INSERT INTO models (id, panel, name, revision, sequence, data_version, settled, definition)
        SELECT @id, id, @name, 1, 0, 0, 0, @definition FROM panels WHERE name = @panel
        ON CONFLICT (panel, name) DO UPDATE
        SET revision = models.revision + 1, data_version = 0, settled = 0, sample = '', definition = excluded.definition
        WHERE models.definition <> excluded.definition
        """,
        new { id = Guid.NewGuid().ToString("N"), panel, name, definition });

    public Task<bool> Delete(string panel, string name) =>
        database.Execute("DELETE FROM models WHERE name = @name AND panel IN (SELECT id FROM panels WHERE name = @panel)", new { panel, name });

    /// <summary>Adds a result. A settled one replaces the unsettled one for the same data.</summary>
    /// <returns>False if the model has been redefined or has got further, and nothing was stored.</returns>
    public Task<bool> Publish(ModelRow model, Publication publication, byte[] content) => database.Write(async transaction =>
    {
        var (id, revision, version, settled) = (model.Id, model.Revision, publication.Version, publication.IsSettled ? 1L : 0L);
        var sequence = await transaction.Scalar<long>(
            $"""
            UPDATE models SET sequence = sequence + 1, data_version = @version, settled = @settled, sample = @Sample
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
