using System.Globalization;
using System.Text.Json;
using CointCluster.Contracts;
using CointCluster.Reports;

namespace CointCluster.Silo.Views;

/// <summary>A stored job's fields, in JSON and in a list of jobs.</summary>
internal sealed record JobRow(string Id, string Kind, string Title, JobStatus Status, string Submitted, string? Error, long Done, long Total)
{
    public static JobRow Of(JobInfo job)
    {
        var submitted = job.Submitted.UtcDateTime.ToString("yyyy-MM-ddTHH:mm:ssZ", CultureInfo.InvariantCulture);
        return new JobRow(job.Id.ToString(), job.Kind, job.Title, job.Status, submitted, job.Error, job.Progress.Done, job.Progress.Total);
    }
}

/// <summary>Stored jobs as JSON.</summary>
internal static class JobViews
{
    public static void Write(Utf8JsonWriter json, IEnumerable<JobInfo> jobs) => json.Named("jobs", jobs.Select(JobRow.Of));

    public static void Write(Utf8JsonWriter json, JobInfo job, Result? result)
    {
        json.Fields(JobRow.Of(job));
        json.Named("result", result);
    }
}
