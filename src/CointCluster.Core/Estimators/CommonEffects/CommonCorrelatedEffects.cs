using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Estimators;

/// <summary>Pesaran (2006): least squares of each unit's y on its x, given the means over units of y and x.</summary>
/// <remarks>Those means span the common factors as the units grow many, even factors with unit roots (Kapetanios, Pesaran and Yamagata).</remarks>
internal abstract class CommonCorrelatedEffects : Estimator
{
    /// <summary>A unit that is much shorter than the others may stay, since no weight follows from its variance.</summary>
    public override SampleNeeds Sample { get; } = new() { Gaps = true, SpareRowsAmongOthers = SampleNeeds.FewestSpareRows };

    public override bool HasMeanControls => true;

    public override void Check(IAssumptions assumptions) => assumptions.IndependentErrors();

    /// <summary>No leads and no lags leave no differences, and so no period is lost.</summary>
    public override Specification Specify(Specification draft, Method method, ModelOptions options, Labels labels) =>
        draft with { Controls = ControlSet.Own, LeadsOnly = true, Presample = -1, Means = new MeanControls(0, 0) };

    public override long WidestRegression(Plan plan)
    {
        var spec = plan.Spec;
        return spec.DeterministicTerms + spec.MeanColumns(spec.Longest) + (spec.Shape.Regressors * (1L + spec.ShiftCount(spec.Longest)));
    }

    public override IUnitFirstStep CreateFirstStep(Dense dense) => new LeadLagRegression(dense);

    public override SlopeFit CreateUnitFit(Dense dense, Labels labels) => new DolsFit(dense, labels);
}

/// <summary>CCEMG: the mean of the units' slopes.</summary>
internal class CceMeanGroup : CommonCorrelatedEffects
{
    public override UnitSummary Summary { get; } = new MeanBySpread();

    public override SlopeFit CreateFit(Dense dense, Labels labels) => CreateUnitFit(dense, labels);
}
