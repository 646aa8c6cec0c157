using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Estimators;

/// <summary>An estimator as three stages: each unit's first step, the covariance across units, and the solve.</summary>
/// <remarks>It holds no state. The stages that it creates own their buffers, so a replication reuses them.</remarks>
internal abstract class Estimator
{
    /// <summary>Whether it has one set of slopes for all units.</summary>
    public virtual bool IsPooled => false;

    /// <summary>Whether it weights equations by the inverse long-run covariance.</summary>
    public virtual bool IsGls => false;

    /// <summary>Whether the units' slopes are summed up by their plain mean, and not by their GLS mean.</summary>
    public virtual bool HasGroupMean => false;

    /// <summary>Whether the asymptotic variance of that mean is the spread between the units' slopes, over their number.</summary>
    public virtual bool MeasuresMeanBySpread => false;

    /// <summary>Whether a unit's slopes come from its own series alone.</summary>
    public virtual bool FitsUnitsAlone => HasGroupMean;

    /// <summary>Whether a unit may have several runs of periods. If not, it keeps its longest.</summary>
    public virtual bool TakesGaps => false;

    /// <summary>Whether a unit that is much shorter than the others may stay, since no weight follows from its variance.</summary>
    public virtual bool TakesShortUnits => false;

    /// <summary>Whether its slopes need integrated regressors.</summary>
    public virtual bool NeedsIntegration => true;

    /// <summary>Whether it counts on the means over units to leave the errors independent.</summary>
    public virtual bool RemovesDependence => false;

    /// <summary>Whether a search gives the same lags to all units that can carry them, however long they are.</summary>
    public virtual bool ChoosesLagsTogether => false;

    /// <summary>Whether the shortest units must have those lags too, since their coefficients are common to all.</summary>
    public virtual bool NeedsEqualLags => false;

    /// <summary>For a pooled estimator, the method to turn to if the slopes differ.</summary>
    public virtual Method IfSlopesDiffer => Method.Dsur;

    /// <summary>What the summary over units is called.</summary>
    public virtual string SummaryName => HasGroupMean ? "group mean" : "GLS mean";

    /// <summary>What it assumes that users may not expect, as a warning.</summary>
    public virtual string? Caveat => null;

    public virtual bool CanBootstrap(PanelShape shape, Resampling resample) => shape.Responses == 1;

    /// <summary>The chi-square tests whose statistics its fit gives, in <see cref="SlopeFit.OwnStatistics"/>.</summary>
    public virtual (EstimateTest Kind, int Df)[] OwnTests(PanelShape shape) => [];

    /// <summary>Whether <c>--lrv</c> has a part.</summary>
    public virtual bool NeedsLongRun(PanelShape shape) => true;

    /// <summary>The lags that the options fix, if any.</summary>
    public virtual int? GivenLags(ModelOptions options) => options.Lags;

    /// <summary>Settles what the options leave open, and refuses what it cannot do.</summary>
    public abstract Specification Specify(Specification draft, Method method, ModelOptions options, Labels labels);

    /// <summary>How many coefficients its widest regression has.</summary>
    public abstract long WidestRegression(Plan plan);

    /// <summary>The range of a search on the free sides; null if there is no choice.</summary>
    public virtual LagSearch? Search(Specification shortest, bool leads, bool lags) => LagSearch.For(shortest, leads, lags);

    public virtual ILagSelector CreateLagSelector(Dense dense) => new LagSelector(dense);

    public abstract IUnitFirstStep CreateFirstStep(Dense dense);

    public virtual CovarianceStep CreateCovarianceStep(Dense dense, Labels labels) => new(dense, labels);

    public abstract SlopeFit CreateFit(Dense dense, Labels labels);

    /// <summary>The solve with slopes for each unit, by which a pooled estimator's assumption is tested.</summary>
    public virtual SlopeFit CreateUnitFit(Dense dense, Labels labels) => CreateFit(dense, labels);

    /// <summary>Whether the robust tests, in error-correction form, stand beside its Wald tests.</summary>
    public virtual bool HasRobustTests => false;

    /// <summary>Why its long-run covariance is too poor to rely on, or null.</summary>
    public virtual string? Doubt(in FitInput input, LongRunChoices longRun) => null;

    /// <summary>Whether <see cref="Describe"/> is worth the look at each unit's series.</summary>
    public virtual bool DescribesUnits => false;

    /// <summary>What it has to say of one unit, beyond its slopes.</summary>
    /// <param name="data">The unit.</param>
    /// <param name="restrictions">Those on this unit's slopes alone, numbered within it.</param>
    /// <param name="labels">The variables' names.</param>
    /// <param name="options">The options.</param>
    public virtual UnitDetails? Describe(UnitData data, Restriction[] restrictions, Labels labels, EstimationOptions options) => null;

    /// <summary>For a covariance that comes from the differences between units, of which there must be more than slopes.</summary>
    protected static void RefuseFewClusters(PanelShape shape, Method method) => ModelOptions.Require(
        shape.Units > shape.Regressors,
        $"`--method {method.Name()}` takes its standard errors from the differences between units, and {Wording.Count(shape.Units, "unit")} cannot " +
        $"give them for {Wording.Count(shape.Regressors, "regressor")}. Use more units, or `--method {method.Estimator().IfSlopesDiffer.Name()}`.");
}
