using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Estimators;

/// <summary>The options of a unit's regression, as plain data. What is null is chosen from each unit's data.</summary>
/// <param name="Method">The estimator.</param>
/// <param name="Kernel">Its own kernel, bandwidth and prewhitening, and the order of its errors' autoregression.</param>
/// <param name="Drift">Whether differences are taken about their mean.</param>
/// <param name="VarOrder">The order of the VAR in levels.</param>
/// <param name="Terms">The right-hand side of a structural equation.</param>
internal sealed record RegressionSettings(Method Method, LongRunSettings Kernel, bool Drift, int? VarOrder, LagTerm[]? Terms);

/// <summary>What an estimator has to say of one unit, beyond its slopes.</summary>
internal sealed record UnitDetails
{
    /// <summary>The slopes and their covariance with the restrictions imposed.</summary>
    public (Matrix Slopes, Matrix Covariance)? Restricted { get; init; }

    /// <summary>Chi-square tests.</summary>
    public (string Name, double Statistic, int Df)[] Tests { get; init; } = [];

    public ErrorCorrectionModel? Model { get; init; }
}

/// <summary>An estimator for one unit's series. Panels, tests, the bootstrap, grains and simulation are built around it.</summary>
internal abstract class UnitRegression
{
    /// <summary>Whether it measures its errors' long-run variance itself. If not, <c>--lrv</c> does.</summary>
    public virtual bool HasVariance => true;

    /// <summary>Whether it takes several left-hand variables.</summary>
    public virtual bool IsSystem => false;

    public virtual bool CanBootstrap => true;

    public virtual Kernel DefaultKernel => default;

    /// <summary>Settles what the options leave open, and refuses what it cannot do.</summary>
    public virtual Specification Complete(Specification spec, Labels labels) => spec;

    /// <summary>How many coefficients its widest regression has.</summary>
    public virtual long Columns(Specification spec) => spec.DeterministicTerms + (2L * spec.Shape.Regressors);

    /// <exception cref="InvalidInputException">This unit cannot be estimated; the message need not name it.</exception>
    public abstract UnitFit Fit(UnitData data);

    /// <param name="data">The unit.</param>
    /// <param name="restrictions">Those on this unit's slopes alone, numbered within it.</param>
    /// <param name="labels">The variables' names.</param>
    /// <param name="options">The options.</param>
    public virtual UnitDetails? Describe(UnitData data, Restriction[] restrictions, Labels labels, EstimationOptions options) => null;

    /// <summary>Writes a unit's first step. Returns what kept it from that, if anything.</summary>
    public UnitFault? Run(UnitData data, FirstSteps output, int unit)
    {
        try
        {
            if (data.Spec.Regression?.Terms is null && data.Static is var plain)
            {
                if (plain.Redundant >= 0)
                    return new UnitFault(plain.Redundant, null);
                if (plain.IsExact && data.Spec.Shape.Responses == 1)
                    return data.Regress().WriteTo(output, unit);
            }

            return Fit(data).WriteTo(output, unit);
        }
        catch (InvalidInputException error)
        {
            return new UnitFault(-1, error.Message);
        }
    }
}
