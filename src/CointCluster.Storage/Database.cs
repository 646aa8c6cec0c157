using System.Data.Common;
using System.Diagnostics;
using Dapper;

namespace CointCluster.Storage;

/// <summary>All that differs between SQLite and PostgreSQL. Every statement elsewhere runs on both.</summary>
internal abstract class Database : IAsyncDisposable
{
    /// <summary>How long a refused write is remembered: longer than any pause between retries, since a small write may succeed on a full disk.</summary>
    private static readonly TimeSpan DiskFaultMemory = TimeSpan.FromSeconds(15);

    private long _diskFault;

    /// <summary>Where the database is, without any secret.</summary>
    public abstract string Description { get; }

    /// <summary>The type of a column of bytes.</summary>
    public abstract string Bytes { get; }

    /// <summary>Whether the database's disk has lately refused a write of this process.</summary>
    public bool RefusesWrites => Volatile.Read(ref _diskFault) is var last and not 0 && Stopwatch.GetElapsedTime(last) < DiskFaultMemory;

    public async Task<List<T>> Query<T>(string sql, object? values = null)
    {
        await using var connection = await Open();
        return (await connection.QueryAsync<T>(sql, values)).AsList();
    }

    /// <summary>Runs one transaction. On return, the commit is on disk.</summary>
    public virtual async Task<T> Write<T>(Func<Transaction, Task<T>> work)
    {
        try
        {
            await using var connection = await Open();
            await using var transaction = await connection.BeginTransactionAsync();
            var result = await work(new Transaction(connection, transaction));
            await transaction.CommitAsync();
            return result;
        }
        catch (DbException error) when (error.IsDiskFault())
        {
            Volatile.Write(ref _diskFault, Stopwatch.GetTimestamp());
            throw;
        }
    }

    /// <returns>Whether any row changed.</returns>
    public Task<bool> Execute(string sql, object? values = null, int? seconds = null) => Write(transaction => transaction.Execute(sql, values, seconds));

    /// <summary>Keeps out every other transaction that asks to exclude, until the given one ends.</summary>
    public abstract Task Exclude(Transaction transaction);

    public abstract ValueTask DisposeAsync();

    protected abstract Task<DbConnection> Open();
}

internal readonly struct Transaction(DbConnection connection, DbTransaction transaction)
{
    /// <summary>Runs a statement, which gets 30 seconds, unless the connection or <paramref name="seconds"/> says otherwise.</summary>
    /// <returns>Whether any row changed.</returns>
    public async Task<bool> Execute(string sql, object? values = null, int? seconds = null) =>
        await connection.ExecuteAsync(sql, values, transaction, seconds) > 0;

    /// <summary>A query's first value, or the default if there is no row.</summary>
    public Task<T?> Scalar<T>(string sql, object? values = null) => connection.ExecuteScalarAsync<T>(sql, values, transaction);
}
