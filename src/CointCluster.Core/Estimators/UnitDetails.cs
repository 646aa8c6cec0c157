namespace CointCluster.Core.Estimators;

/// <summary>What an estimator has to say of one unit, beyond its slopes.</summary>
internal sealed record UnitDetails
{
    /// <summary>The slopes and their covariance with the restrictions imposed.</summary>
    public (Matrix Slopes, Matrix Covariance)? Restricted { get; init; }

    /// <summary>Chi-square tests.</summary>
    public (EstimateTest Kind, double Statistic, int Df)[] Tests { get; init; } = [];

    public ErrorCorrectionModel? Model { get; init; }
}
