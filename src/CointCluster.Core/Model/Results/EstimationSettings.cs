namespace CointCluster.Core;

/// <summary>The choices behind a result.</summary>
public sealed record EstimationSettings
{
    /// <summary>The options as given, less the thread count.</summary>
    public required EstimationOptions Requested { get; init; }

    /// <summary>The options with every automatic choice filled in. Leads and lags are the longest of any unit.</summary>
    public required EstimationOptions Used { get; init; }

    /// <summary>The deterministic columns.</summary>
    public required IReadOnlyList<string> Deterministic { get; init; }

    /// <summary>The choices made for each unit.</summary>
    public required IReadOnlyList<UnitSettings> Units { get; init; }
}

/// <summary>The choices made for one unit.</summary>
public sealed record UnitSettings
{
    /// <summary>The unit.</summary>
    public required string Unit { get; init; }

    /// <summary>The leads in the unit's equation, if the method has any.</summary>
    public int? Leads { get; init; }

    /// <summary>The lags in the unit's equation, if the method has any.</summary>
    public int? Lags { get; init; }

    /// <summary>The order of the unit's errors' autoregression, if one was fitted.</summary>
    public int? ArOrder { get; init; }

    /// <summary>The order of the unit's VAR in levels, if the method has one.</summary>
    public int? VarOrder { get; init; }

    /// <summary>The bandwidth of the method's own kernel, if it has one.</summary>
    public double? Bandwidth { get; init; }
}
