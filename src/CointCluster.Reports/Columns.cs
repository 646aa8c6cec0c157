namespace CointCluster.Reports;

/// <summary>The named fields of one kind of row. JSON and CSV use the same names.</summary>
internal sealed record Columns<T>((string Name, Func<T, string?> Value)[] Texts, (string Name, Func<T, double?> Value)[] Numbers)
{
    public IEnumerable<string> Names => [.. Texts.Select(column => column.Name), .. Numbers.Select(column => column.Name)];
}

internal static class Columns
{
    /// <summary>The columns of a coefficient that follow those of the other rows in CSV, whose places never change.</summary>
    public static readonly string[] Robust = ["robust_p_value", "robust_ci_low", "robust_ci_high"];

    public static readonly Columns<Coefficient> Coefficient = new(
        [("unit", c => c.Unit), ("term", c => c.Term)],
        [
            ("estimate", c => c.Estimate), ("std_error", c => c.StdError), ("t", c => c.T), ("p_value", c => c.PValue),
            ("ci_low", c => c.CiLow), ("ci_high", c => c.CiHigh), ("bootstrap_p_value", c => c.BootstrapPValue),
            ("bootstrap_ci_low", c => c.BootstrapCiLow), ("bootstrap_ci_high", c => c.BootstrapCiHigh),
            ("robust_p_value", c => c.RobustPValue), ("robust_ci_low", c => c.RobustCiLow), ("robust_ci_high", c => c.RobustCiHigh),
        ]);

    public static readonly Columns<Adjustment> Adjustment = new(
        [.. Coefficient.Texts.Select(column => (column.Name, new Func<Adjustment, string?>(row => column.Value(row.Speed))))],
        [
            .. Coefficient.Numbers.Select(column => (column.Name, new Func<Adjustment, double?>(row => column.Value(row.Speed)))),
            ("half_life", row => row.HalfLife),
        ]);

    public static readonly Columns<ModelCheck> Check = new(
        [("name", c => c.Name), ("message", c => c.Message)],
        [("p_value", c => double.IsNaN(c.PValue) ? null : c.PValue), ("statistic", c => c.Statistic)]);

    public static readonly Columns<WaldTest> Test = new(
        [("name", t => t.Name), ("unit", t => t.Unit)],
        [("statistic", t => t.Statistic), ("df", t => t.Df), ("p_value", t => t.PValue), ("bootstrap_p_value", t => t.BootstrapPValue)]);

    public static readonly Columns<UnitSettings> UnitSettings = new(
        [("unit", u => u.Unit)],
        [("leads", u => u.Leads), ("lags", u => u.Lags), ("ar_order", u => u.ArOrder), ("var_order", u => u.VarOrder), ("bandwidth", u => u.Bandwidth)]);

    public static readonly Columns<UnitSpan> Span = new(
        [("unit", s => s.Unit), ("term", s => s.Term), ("first", s => s.First), ("last", s => s.Last)], [("rows", s => s.Rows)]);

    public static readonly Columns<SimulatedEstimate> SimulatedEstimate = new(
        [("estimator", e => e.Estimator), ("term", e => e.Term)],
        WithErrors<SimulatedEstimate>(
            ("mean", e => e.Mean), ("bias", e => e.Bias), ("mse", e => e.Mse), ("relative_mse", e => e.RelativeMse),
            ("q05", e => e.Q05), ("median", e => e.Median), ("q95", e => e.Q95)));

    public static readonly Columns<SimulatedTest> SimulatedTest = new(
        [("estimator", t => t.Estimator), ("name", t => t.Name)],
        WithErrors<SimulatedTest>(
            ("size", t => t.Size), ("bootstrap_size", t => t.BootstrapSize), ("q90", t => t.Q90), ("q95", t => t.Q95), ("q99", t => t.Q99)));

    private static (string, Func<T, double?>)[] WithErrors<T>(params (string Name, Func<T, Simulated?> Figure)[] figures) =>
        [.. figures.SelectMany(
            f => new (string, Func<T, double?>)[] { (f.Name, row => f.Figure(row)?.Value), (f.Name + "_mc_error", row => f.Figure(row)?.McError) })];
}
