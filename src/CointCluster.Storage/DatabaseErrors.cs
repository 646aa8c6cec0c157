using System.Data.Common;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace CointCluster.Storage;

/// <summary>Tells the database's errors that pass from errors that the same statement would meet again.</summary>
internal static class DatabaseErrors
{
    /// <summary>SQLite's result codes.</summary>
    private const int BadStatement = 1, DiskError = 10, Corrupt = 11, Full = 13, TooBig = 18, Constraint = 19, Mismatch = 20, NotADatabase = 26;

    /// <summary>PostgreSQL's classes of bad data, broken constraints, bad statements, exceeded limits and corruption.</summary>
    private static readonly string[] LastingClasses = ["22", "23", "42", "54", "XX"];

    /// <summary>Whether trying again later can succeed, as after a restart of the database or a full disk.</summary>
    /// <remarks>An error that ends the session says nothing of the statement. On a full disk, a new connection gets one of class XX.</remarks>
    public static bool IsOutage(this Exception error) => error switch
    {
        SqliteException sqlite => sqlite.SqliteErrorCode is not (BadStatement or Corrupt or TooBig or Constraint or Mismatch or NotADatabase),
        PostgresException { InvariantSeverity: "FATAL" or "PANIC" } => true,
        PostgresException postgres => postgres.SqlState == PostgresErrorCodes.InsufficientPrivilege || !LastingClasses.Contains(postgres.SqlState[..2]),
        _ => error is DbException,
    };

    /// <summary>Whether the database answers, but its disk takes nothing.</summary>
    public static bool IsDiskFault(this Exception error) =>
        error is SqliteException { SqliteErrorCode: Full or DiskError }
            or PostgresException { SqlState: PostgresErrorCodes.DiskFull or PostgresErrorCodes.IoError or PostgresErrorCodes.ReadOnlySqlTransaction };
}
