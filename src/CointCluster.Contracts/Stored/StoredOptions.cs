using System.Text.Json.Serialization;

namespace CointCluster.Contracts.Stored;

internal abstract record StoredModelOptions
{
    public int? Leads { get; init; }

    public int? Lags { get; init; }

    public bool LeadsOnly { get; init; }

    public required string Trend { get; init; }

    public required string Controls { get; init; }

    public bool OneStep { get; init; }

    public required string LongRun { get; init; }

    public int? ArOrder { get; init; }

    public int? Factors { get; init; }

    public string? Kernel { get; init; }

    public double? Bandwidth { get; init; }

    public int Prewhiten { get; init; }

    public bool Drift { get; init; }

    public int? VarOrder { get; init; }

    public long Seed { get; init; }

    public int? Threads { get; init; }

    // The first release stored none of the following, and its records keep the methods that it had.
    public string LagRule { get; init; } = "Bic";

    public string Resample { get; init; } = "Dates";

    public string Inference { get; init; } = "Wald";

    public bool TimeEffects { get; init; }

    public bool CommonTrends { get; init; }

    public IReadOnlyList<int>? Ardl { get; init; }

    public int? MeanLags { get; init; }
}

internal sealed record StoredEstimationOptions(
    string Method,
    IReadOnlyList<double>? Null,
    string? Restrict,
    int? Bootstrap,
    double Level,
    bool Checks,
    int? Horizon,
    int? Rolling,
    bool Recursive,
    bool Exhibits,
    bool Seasonal,
    bool Residuals) : StoredModelOptions;

internal sealed record StoredSimulationOptions(
    int Periods, int Replications, IReadOnlyList<string>? Estimators, bool BootstrapSize, IReadOnlyList<double>? Null, int? Bootstrap) : StoredModelOptions;

internal sealed record StoredTestOptions(
    string Kind,
    int? Lags,
    string Trend,
    bool Drift,
    IReadOnlyList<string>? Tests,
    int? Bootstrap,
    long Seed,
    int? Threads,
    string Resample = "Dates",
    string CriticalValues = "Table",
    int Leads = 0,
    int? Bandwidth = null,
    bool TimeEffects = false,
    bool Seasonal = false,
    string LagCriterion = "Bic");

internal sealed record StoredDataOptions(
    string? Unit,
    string? Time,
    IReadOnlyList<string> Units,
    IReadOnlyList<string> ExcludeUnits,
    string? From,
    string? To,
    IReadOnlyList<string> Where,
    IReadOnlyList<string> Deterministic,
    IReadOnlyList<string> System,
    string Balance,
    string DecimalMark,
    string? Sheet,
    string Layout,
    string? Indicator,
    string Dates,
    string? Frequency,
    string? Encoding,
    bool Aggregates)
{
    public IReadOnlyList<string> Stationary { get; init; } = [];

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? HeaderRows { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Range { get; init; }
}
