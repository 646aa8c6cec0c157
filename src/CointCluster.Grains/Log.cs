using CointCluster.Contracts;
using Microsoft.Extensions.Logging;

namespace CointCluster.Grains;

internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "Job {Job} is running here.")]
    public static partial void JobStarted(this ILogger log, string job);

    [LoggerMessage(LogLevel.Information, "Job {Job} ended: {Status}. {Reason}")]
    public static partial void JobEnded(this ILogger log, string job, JobStatus status, string reason);

    [LoggerMessage(LogLevel.Warning, "Job {Job} was interrupted, and will resume from its checkpoint: {Reason}")]
    public static partial void JobInterrupted(this ILogger log, string job, string reason);

    [LoggerMessage(LogLevel.Warning, "Model {Panel}/{Model} was interrupted, and will be tried again: {Reason}")]
    public static partial void ModelInterrupted(this ILogger log, string panel, string model, string reason);

    [LoggerMessage(LogLevel.Warning, "Model {Panel}/{Model} failed on version {Version}: {Reason}")]
    public static partial void ModelFailed(this ILogger log, string panel, string model, long version, string reason);

    [LoggerMessage(LogLevel.Warning, "A result could not be stored, and waits for the database: {Reason}")]
    public static partial void NotStored(this ILogger log, string reason);

    [LoggerMessage(LogLevel.Warning, "No snapshot of panel {Panel} was stored, so waking it reads more of its log: {Reason}")]
    public static partial void SnapshotFailed(this ILogger log, string panel, string reason);
}
