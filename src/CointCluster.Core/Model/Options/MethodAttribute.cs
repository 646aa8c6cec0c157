namespace CointCluster.Core;

/// <summary>The options and kinds of model that only some methods take.</summary>
[Flags]
internal enum Takes
{
    Nothing = 0,
    Leads = 1 << 0,
    Lags = 1 << 1,
    Controls = 1 << 2,

    /// <summary>A kernel of its own, apart from the one that <c>--lrv</c> may use across units.</summary>
    Kernel = 1 << 3,
    Bandwidth = 1 << 4,
    Prewhiten = 1 << 5,
    Drift = 1 << 6,
    VarOrder = 1 << 7,
    Horizon = 1 << 8,

    /// <summary>Its errors' long-run variances from <c>--lrv</c>. The other methods measure their own, and take only the correlations.</summary>
    LongRunVariance = 1 << 9,

    /// <summary>An autoregression of its own errors, apart from the one that <c>--lrv</c> may use.</summary>
    ArOrder = 1 << 10,
    SeveralResponses = 1 << 11,
    StructuralVar = 1 << 12,
    RestrictedTrend = 1 << 13,
    CommonTrends = 1 << 14,
    Ardl = 1 << 15,
    MeanLags = 1 << 16,

    Shifts = Leads | Lags,
    DolsOptions = Shifts | Controls | LongRunVariance | CommonTrends,
    Nonparametric = Kernel | Bandwidth | Prewhiten | Drift,
}

/// <summary>What users see of a <see cref="Method"/>.</summary>
/// <param name="name">Its name on the command line and in results.</param>
/// <param name="title">Its name in sentences.</param>
/// <param name="takes">The options that it uses.</param>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class MethodAttribute(string name, string title, Takes takes) : Attribute
{
    public string Name => name;

    public string Title => title;

    public Takes Takes => takes;
}
