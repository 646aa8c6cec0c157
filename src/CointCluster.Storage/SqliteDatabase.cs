using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;

namespace CointCluster.Storage;

/// <summary>One file in a folder, which several processes may use at once.</summary>
internal sealed class SqliteDatabase : Database
{
    /// <summary>The queue of this process's writers, which would otherwise poll for SQLite's one lock.</summary>
    private readonly Turn _writer = new();
    private readonly string _connection;

    public SqliteDatabase(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException($"`--data {folder}` cannot be made a folder ({error.Message.TrimEnd('.')}). Give another path.");
        }

        Description = FileIn(folder);
        _connection = new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(Description), ForeignKeys = true }.ToString();
    }

    public override string Description { get; }

    public override string Bytes => "BLOB";

    public static string FileIn(string folder) => Path.Combine(folder, "cointcluster.db");

    public override Task<T> Write<T>(Func<Transaction, Task<T>> work) => _writer.Take(() => base.Write(work));

    /// <summary>Does nothing, since an SQLite transaction begins with <c>BEGIN IMMEDIATE</c>, and so excludes all others already.</summary>
    public override Task Exclude(Transaction transaction) => Task.CompletedTask;

    public override ValueTask DisposeAsync()
    {
        using var pooled = new SqliteConnection(_connection);
        SqliteConnection.ClearPool(pooled);
        return ValueTask.CompletedTask;
    }

    protected override async Task<DbConnection> Open()
    {
        var connection = new SqliteConnection(_connection);
        try
        {
            await connection.OpenAsync();

            // With a write-ahead log, anything less than FULL can lose a commit in a power cut.
            await connection.ExecuteAsync("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA journal_size_limit = 67108864");
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }
}
