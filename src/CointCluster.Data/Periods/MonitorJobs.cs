namespace CointCluster.Data.Periods;

/// <summary>Makes monitoring jobs from users' periods. Core knows periods by their labels alone, and users write them in many ways.</summary>
internal static class MonitorJobs
{
    /// <summary>The job, with the end of its calibration spelled as the panel spells it. A year stands for its last period.</summary>
    public static MonitorJob For(PanelHeader header, MonitorOptions options)
    {
        var given = options.Plan.CalibrateTo;
        var periods = Array.ConvertAll(header.Periods, Period? (label) => Period.TryParse(label, out var period) ? period : null);
        if (header.Periods.Contains(given) || periods.Contains(null))
            return new MonitorJob(header, options);

        var (calendar, indices) = Calendar.Infer([.. periods.OfType<Period>()]);
        var bound = calendar.Bound(given, "--calibrate-to", last: true);
        var last = bound < 0 || bound > indices[^1] ? given : header.Periods[Array.FindLastIndex(indices, index => index <= bound)];
        return new MonitorJob(header, options with { Plan = options.Plan with { CalibrateTo = last } });
    }
}
