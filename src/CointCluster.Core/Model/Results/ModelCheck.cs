namespace CointCluster.Core;

/// <summary>A test of one of the model's assumptions, at 5%.</summary>
public sealed record ModelCheck
{
    /// <summary>The check: <c>cointegration</c>, <c>integration</c>, <c>homogeneity</c> or <c>dependence</c>. An analysis has a few more.</summary>
    public required string Name { get; init; }

    /// <summary>The p-value of no cointegration, unit roots in the regressors, equal slopes or independence. Only the first passes by being small.</summary>
    public required double PValue { get; init; }

    /// <summary>For <c>dependence</c>: Pesaran's CD.</summary>
    public double? Statistic { get; init; }

    /// <summary>Whether the p-value is from bootstrap draws.</summary>
    public required bool Bootstrap { get; init; }

    /// <summary>Whether the data agree with the assumption.</summary>
    public required bool Passed { get; init; }

    /// <summary>The outcome in a sentence, and after a failure what to do. A failed check's is also among the warnings.</summary>
    public required string Message { get; init; }

    /// <summary>The units whose own test speaks against the assumption. Units' tests have little power, and some reject by chance.</summary>
    public IReadOnlyList<string> Units { get; init; } = [];

    internal CheckKind? Kind => Wording.Named<CheckKind>(Name);

    /// <summary>The finding that the message tells of, in the process that made the check. Only the check itself is stored or sent.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    internal Finding? Finding { get; init; }
}
