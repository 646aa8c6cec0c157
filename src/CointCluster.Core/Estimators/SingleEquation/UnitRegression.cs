using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Estimators;

/// <summary>An estimator for one unit's series. Panels, tests, the bootstrap, grains and simulation are built around it.</summary>
internal abstract class UnitRegression : Estimator, IUnitFirstStep
{
    public override SampleNeeds Sample { get; } = new();

    public override ErrorCovariance Covariance => ErrorCovariance.OwnVariances;

    public override UnitSummary Summary { get; } = new GroupMean();

    protected virtual Kernel DefaultKernel => default;

    /// <exception cref="InvalidInputException">This unit cannot be estimated; the message need not name it.</exception>
    public abstract UnitFit Fit(UnitData data);

    public override void Test(ISlopeTests tests) => tests.GroupT();

    public sealed override Specification Specify(Specification draft, Method method, ModelOptions options, Labels labels)
    {
        var kernel = new LongRunSettings(LongRunMethod.Kernel, options.ArOrder, null, options.Kernel ?? DefaultKernel, options.Bandwidth, options.Prewhiten);
        var settings = new RegressionSettings(method, kernel, options.Drift, options.VarOrder, null);
        return Complete(draft with { Controls = ControlSet.Own, HasSharedControls = false, Regression = settings }, labels);
    }

    /// <summary>The coefficients of the unit's regression, or of the VAR that prewhitens for a kernel if that has more.</summary>
    public sealed override long WidestRegression(Plan plan)
    {
        var order = plan.Method.Takes(nameof(ModelOptions.Prewhiten)) ? plan.Spec.Regression?.Kernel.Prewhiten ?? 0 : 0;
        var prewhitening = order == 0 ? 0 : (order + 1L) * (plan.Spec.Shape.Regressors + 2);
        return Math.Max(Columns(plan.Spec), prewhitening);
    }

    /// <summary>Leads and lags are those that ordinary DOLS would choose.</summary>
    public override LagSearch? Search(Specification shortest, bool leads, bool lags) =>
        LagSearch.For(shortest with { Regression = null, HasSharedControls = true, Presample = 0 }, leads, lags);

    public sealed override IUnitFirstStep CreateFirstStep(Dense dense) => this;

    public override SlopeFit CreateFit(Dense dense, Labels labels) =>
        labels.Responses.Length == 1 ? new DolsFit(dense, labels) : new IndependentSystemsFit(dense);

    public UnitFault? Run(Specification spec, Shifts shifts, in Matrix series, ReadOnlySpan<double> drift, in Matrix sharedBasis, FirstSteps output, int unit)
    {
        try
        {
            var data = UnitData.Of(spec, shifts, series, drift, unit);
            return spec.Shape.Coverage is null ? Write(data, output, unit) : WriteOnOwnRows(data, output, unit);
        }
        catch (InvalidInputException error)
        {
            return new UnitFault(-1, error.Message);
        }
    }

    /// <summary>The specification that a unit would get by itself.</summary>
    public virtual Specification Alone(Specification system, int periods, Shifts shifts) => system.Balanced(periods, shifts);

    /// <summary>Settles what the options leave open, and refuses what it cannot do.</summary>
    protected virtual Specification Complete(Specification spec, Labels labels) => spec;

    /// <summary>How many coefficients the unit's widest regression has.</summary>
    protected virtual long Columns(Specification spec) => spec.DeterministicTerms + (2L * spec.Shape.Regressors);

    /// <summary>The static regression shows a redundant regressor or an exact fit, neither of which leaves anything to correct.</summary>
    protected virtual UnitFault? Write(UnitData data, FirstSteps output, int unit)
    {
        if (data.Static.Redundant >= 0)
            return new UnitFault(data.Static.Redundant, null);
        var exact = data.Static.IsExact && data.Spec.Shape.Responses == 1;
        return (exact ? data.Regress() : Fit(data)).WriteTo(output, unit);
    }

    private UnitFault? WriteOnOwnRows(UnitData data, FirstSteps output, int unit)
    {
        var own = new FirstSteps().Reset(data.Spec, units: 1);
        if (Write(data, own, 0) is { } fault)
            return fault;
        var first = data.Start + data.First;
        output.SetSeries(unit, new RowSet().Select([new Stretch(first, first + data.Rows)]), own.X, own.Errors);
        foreach (var (from, to) in own.SmallBlocks(0).Zip(output.SmallBlocks(unit)))
            from.CopyTo(to);
        output.Choices[unit] = own.Choices[0];
        return null;
    }
}
