namespace CointCluster.Reports;

/// <summary>One period of one unit's long-run relation.</summary>
internal sealed record ResidualRow(string Unit, string Time, string Response, double Fitted, double Error)
{
    public static IEnumerable<ResidualRow> Of(Residuals residuals) =>
        residuals.Series.SelectMany(series => residuals.Periods.Select(
            (period, t) => new ResidualRow(series.Unit, period, series.Response, series.Fitted[t], series.Errors[t])))
        .Where(row => !double.IsNaN(row.Error));
}
