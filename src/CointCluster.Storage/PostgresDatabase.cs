using System.Data.Common;
using Npgsql;

namespace CointCluster.Storage;

internal sealed class PostgresDatabase : Database
{
    /// <summary>The key of our advisory lock: "CointClu" in ASCII.</summary>
    private const long LockKey = 0x436F696E74436C75;

    /// <summary>The most connections of one silo. A default server allows 97 in all, which a dozen silos then share.</summary>
    private const int Connections = 8;

    private readonly NpgsqlDataSource _source, _unpooled;

    /// <param name="connection">Npgsql's <c>Host=...;Database=...</c>, or a <c>postgres://</c> URL.</param>
    public PostgresDatabase(string connection)
    {
        try
        {
            var settings = connection.Contains("://", StringComparison.Ordinal) && !connection.Split("://")[0].Contains('=')
                ? PostgresUrl.Read(new Uri(connection))
                : new NpgsqlConnectionStringBuilder(connection);

            if (!settings.ShouldSerialize("Maximum Pool Size"))
                settings.MaxPoolSize = Connections;
            Description = $"PostgreSQL at {settings.Host}:{settings.Port}";
            _source = NpgsqlDataSource.Create(settings.ConnectionString);
            settings.Pooling = false;
            _unpooled = NpgsqlDataSource.Create(settings.ConnectionString);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The text is not repeated, since it may hold a password.
            throw new InvalidInputException(
                "`--postgres` cannot be read. Write \"Host=HOST;Port=5432;Database=NAME;Username=USER;Password=SECRET\", or postgres://USER:SECRET@HOST/NAME.");
        }
    }

    public override string Description { get; }

    public override string Bytes => "BYTEA";

    /// <remarks>
    /// A server may be set to acknowledge before its log is flushed, which would break our promise; stricter settings stay.
    /// A silo that is paused or cut off inside a transaction must lose its locks by the time that it is voted out.
    /// </remarks>
    public override Task<T> Write<T>(Func<Transaction, Task<T>> work) => base.Write(async transaction =>
    {
        await transaction.Execute(
            """
            SELECT set_config('idle_in_transaction_session_timeout', '6s', true), set_config('tcp_keepalives_idle', '2', true),
                set_config('tcp_keepalives_interval', '2', true), set_config('tcp_keepalives_count', '3', true);
            SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'
            """);
        return await work(transaction);
    });

    public override Task Exclude(Transaction transaction) => transaction.Execute("SELECT pg_advisory_xact_lock(@LockKey)", new { LockKey });

    /// <summary>The database's identity, which no host name or standby changes, and no other database has.</summary>
    public async Task<string> Identity() => (await Query<string>("SELECT system_identifier || '/' || current_database() FROM pg_control_system()"))[0];

    /// <summary>Succeeds if the server answers a new connection at all, even to refuse it.</summary>
    public async Task Knock()
    {
        try
        {
            await (await _unpooled.OpenConnectionAsync()).DisposeAsync();
        }
        catch (PostgresException)
        {
        }
    }

    public override async ValueTask DisposeAsync()
    {
        await _source.DisposeAsync();
        await _unpooled.DisposeAsync();
    }

    protected override async Task<DbConnection> Open()
    {
        try
        {
            return await _source.OpenConnectionAsync();
        }
        catch (Exception error) when (error is System.Net.Sockets.SocketException or TimeoutException)
        {
            throw new NpgsqlException(error.Message, error);
        }
    }
}
