using System.Globalization;
using System.Text.Json;
using CointCluster.Contracts;
using CointCluster.Reports;

namespace CointCluster.Silo.Views;

/// <summary>Stored jobs as JSON and as rows.</summary>
internal static class JobViews
{
    public static readonly Columns<JobInfo> Summary = new(
        [
            ("id", job => job.Id.ToString()), ("kind", job => job.Kind), ("title", job => job.Title), ("status", job => job.Status.Name()),
            ("submitted", job => job.Submitted.UtcDateTime.ToString("yyyy-MM-ddTHH:mm:ssZ", CultureInfo.InvariantCulture)), ("error", job => job.Error),
        ],
        [("done", job => job.Progress.Done), ("total", job => job.Progress.Total)]);

    public static void Write(Utf8JsonWriter json, IEnumerable<JobInfo> jobs) => json.Rows("jobs", jobs, Summary);

    public static void Write(Utf8JsonWriter json, JobInfo job, Result? result)
    {
        json.Row(job, Summary);
        json.WritePropertyName("result");
        if (result is null)
            json.WriteNullValue();
        else
            json.Document(fields => Report.WriteFields(fields, result));
    }
}
