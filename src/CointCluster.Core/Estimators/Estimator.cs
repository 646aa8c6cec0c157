using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Estimators;

/// <summary>An estimator as three stages (each unit's first step, the covariance across units, the solve), and the parts that act around them.</summary>
/// <remarks>An estimator holds no state. The stages that it creates own their buffers, so a replication reuses them.</remarks>
internal abstract class Estimator
{
    public abstract SampleNeeds Sample { get; }

    public virtual LagChoice Lags => LagChoice.ByUnit;

    public virtual ErrorCovariance Covariance => ErrorCovariance.Joint;

    public abstract UnitSummary Summary { get; }

    /// <summary>Whether the estimator has one set of slopes for all units.</summary>
    public bool IsPooled => Summary is PooledSlopes;

    /// <summary>Whether the estimator weights equations by the inverse long-run covariance.</summary>
    public virtual bool IsGls => false;

    /// <summary>Whether the means over units are controls, whatever the options say.</summary>
    public virtual bool HasMeanControls => false;

    /// <summary>A warning about what the estimator assumes and users may not expect.</summary>
    public virtual string? Caveat => null;

    public virtual bool CanBootstrap(PanelShape shape, Resampling resample) => shape.Responses == 1;

    /// <summary>The lags that the options fix, if any.</summary>
    public virtual int? GivenLags(ModelOptions options) => options.Lags;

    /// <summary>Settles what the options leave open, and refuses what the estimator cannot do.</summary>
    public abstract Specification Specify(Specification draft, Method method, ModelOptions options, Labels labels);

    /// <summary>How many coefficients the estimator's widest regression has.</summary>
    public abstract long WidestRegression(Plan plan);

    /// <summary>The range of a search for leads and lags on the free sides; null if there is no choice.</summary>
    public virtual LagSearch? Search(Specification shortest, bool leads, bool lags) => LagSearch.For(shortest, leads, lags);

    public virtual ILagSelector CreateLagSelector(Dense dense) => new LagSelector(dense);

    public abstract IUnitFirstStep CreateFirstStep(Dense dense);

    public abstract SlopeFit CreateFit(Dense dense, Labels labels);

    /// <summary>Calls for the way from the stages to the answer: tests of their slopes, or a sampler that takes over.</summary>
    public virtual T Conclude<T>(Func<T> fromStages, Func<T> bySampling) => fromStages();

    /// <summary>The solve with slopes for each unit, by which a pooled estimator's assumption is tested.</summary>
    public virtual SlopeFit CreateUnitFit(Dense dense, Labels labels) => CreateFit(dense, labels);

    /// <summary>The chi-square tests whose statistics are the fit's <see cref="SlopeFit.OwnStatistics"/>.</summary>
    public virtual (EstimateTest Kind, int Df)[] OwnTests(PanelShape shape) => [];

    /// <summary>Calls for the tests of the slopes that stand beside Wald's.</summary>
    public virtual void Test(ISlopeTests tests)
    {
    }

    /// <summary>Calls for a check of each thing that the estimator assumes beyond cointegration.</summary>
    public virtual void Check(IAssumptions assumptions) => assumptions.IntegratedRegressors();

    /// <summary>Why the long-run covariance is too poor to rely on, or null.</summary>
    public virtual string? Doubt(in FitInput input, LongRunChoices longRun) => null;

    /// <summary>Fits what the estimator reports of each unit beyond its slopes.</summary>
    public virtual PanelDetails Describe(Panel panel, Plan plan, EstimationOptions options, Restriction[] restrictions) => new();
}
