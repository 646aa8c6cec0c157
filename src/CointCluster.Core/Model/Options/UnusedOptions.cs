namespace CointCluster.Core;

/// <summary>Finds and clears the options that an estimator has no use for.</summary>
internal static class UnusedOptions
{
    /// <remarks>The kernel's options always count when a covariance across units, or that of OLS, is taken from them.</remarks>
    private static readonly (string Name, Takes Group, Func<ModelOptions, ModelOptions> Clear)[] Options =
    [
        ("--leads", Takes.Leads, options => options with { Leads = null }),
        ("--lags", Takes.Lags, options => options with { Lags = null }),
        ("--leads-only", Takes.Leads, options => options with { LeadsOnly = false }),
        ("--controls", Takes.Controls, options => options with { Controls = default }),
        ("--one-step", Takes.Controls, options => options with { OneStep = false }),
        ("--common-trends", Takes.CommonTrends, options => options with { CommonTrends = false }),
        ("--ardl", Takes.Ardl, options => options with { Ardl = null }),
        ("--mean-lags", Takes.MeanLags, options => options with { MeanLags = null }),
        ("--kernel", Takes.Kernel, options => options with { Kernel = null }),
        ("--bandwidth", Takes.Bandwidth, options => options with { Bandwidth = null }),
        ("--prewhiten", Takes.Prewhiten, options => options with { Prewhiten = 0 }),
        ("--drift", Takes.Drift, options => options with { Drift = false }),
        ("--var-order", Takes.VarOrder, options => options with { VarOrder = null }),
        ("--horizon", Takes.Horizon, options => options is EstimationOptions estimation ? estimation with { Horizon = null } : options),
    ];

    public static List<string> Names(ModelOptions options, Method method) =>
        [.. Of(options, method).Where(option => option.Clear(options) != options).Select(option => option.Name)];

    /// <param name="options">The options.</param>
    /// <param name="method">The estimator.</param>
    /// <param name="kept">Those to leave as they are.</param>
    public static T Clear<T>(T options, Method method, IEnumerable<string>? kept = null)
        where T : ModelOptions =>
        (T)Of(options, method).ExceptBy(kept ?? [], option => option.Name).Aggregate((ModelOptions)options, (left, option) => option.Clear(left));

    private static IEnumerable<(string Name, Takes Group, Func<ModelOptions, ModelOptions> Clear)> Of(ModelOptions options, Method method)
    {
        var kernelAcrossUnits = options.LongRun == LongRunMethod.Kernel || method.Uses(Takes.LongRunVariance);
        var usedAcrossUnits = kernelAcrossUnits ? Takes.Kernel | Takes.Bandwidth | Takes.Prewhiten : Takes.Nothing;
        return Options.Where(option => !method.Uses(option.Group) && (usedAcrossUnits & option.Group) == 0);
    }
}
