using static CointCluster.Core.Method;

namespace CointCluster.Core;

/// <summary>The choices that estimation and simulation have in common.</summary>
public abstract record ModelOptions
{
    /// <summary>As <see cref="Leads"/> or <see cref="Lags"/>: choose by the <see cref="LagRule"/>.</summary>
    public const int Auto = -1;

    /// <summary>Leads of the differenced regressors. Unset: <see cref="Auto"/>, or a simulation design's own.</summary>
    [Option("--leads", Topic.FirstStep,
        "Leads of the differenced regressors; auto follows --lag-rule. Default auto, or a design's own.", Syntax.OrExplicitAuto)]
    [TakenBy(Dsur, RestrictedDsur, SystemDols, PanelDols, Dols, Dgls, PhillipsLoretan)]
    public int? Leads { get; init; }

    /// <summary>Lags of the differenced regressors. Unset: <see cref="Auto"/>, or a simulation design's own.</summary>
    [Option("--lags", Topic.FirstStep, "Lags of the differenced regressors. Default auto, or a design's own.", Syntax.OrExplicitAuto)]
    [TakenBy(Dsur, RestrictedDsur, SystemDols, PanelDols, Dols, Dgls, PhillipsLoretan, Johansen, CsDl, Hierarchical)]
    public int? Lags { get; init; }

    /// <summary>Leaves the current and lagged differences out of the controls.</summary>
    [Option("--leads-only", Topic.FirstStep, "Leave the current and lagged differences out.")]
    [TakenBy(Dsur, RestrictedDsur, SystemDols, PanelDols, Dols, Dgls, PhillipsLoretan)]
    public bool LeadsOnly { get; init; }

    /// <summary>Whose differences enter each unit's first step.</summary>
    [Option("--controls", Topic.FirstStep, "Whose differences enter each unit's first step. Default auto.")]
    [TakenBy(Dsur, RestrictedDsur, SystemDols, PanelDols, Dols)]
    public ControlSet Controls { get; init; }

    /// <summary>Estimates the controls' coefficients inside the GLS system. Only the DSUR methods change.</summary>
    [Option("--one-step", Topic.FirstStep, "Estimate the controls' coefficients inside the GLS system.")]
    [TakenBy(Dsur, RestrictedDsur, SystemDols, PanelDols, Dols)]
    public bool OneStep { get; init; }

    /// <summary>Each unit's deterministic terms.</summary>
    [Option("--trend", Topic.Terms, "Each unit's deterministic terms. Default constant.")]
    public Trend Trend { get; init; }

    /// <summary>Whether to take each period's mean over units out of the variables.</summary>
    [Option("--time-effects", Topic.Terms, "Take each period's mean over units out of the variables.")]
    public bool TimeEffects { get; init; }

    /// <summary>Whether the means over units of y and x, in levels, are controls, for trends that all units share.</summary>
    [Option("--common-trends", Topic.Terms, "For the DOLS family and hierarchical: the means over units of y and x are controls, for shared trends.")]
    [TakenBy(Dsur, RestrictedDsur, SystemDols, PanelDols, Dols, Hierarchical)]
    public bool CommonTrends { get; init; }

    /// <summary>The ARDL orders: the response's, then each regressor's or one for all of them. Unset: one order for all, by BIC.</summary>
    [Option("--ardl P,Q,...", Topic.FirstStep, "For pmg, mg, dfe and cs-ardl: the lags of y, then of each regressor or of all. Default auto.", Syntax.OrAuto)]
    [TakenBy(PooledMeanGroup, MeanGroup, DynamicFixedEffects, CsArdl)]
    public IReadOnlyList<int>? Ardl { get; init; }

    /// <summary>For CS-ARDL and CS-DL: the lags of the means over units. Unset: the cube root of the periods, or fewer in a short sample.</summary>
    [Option("--mean-lags", Topic.FirstStep, "For cs-ardl and cs-dl: the lags of the means over units. Default auto.", Syntax.OrAuto)]
    [TakenBy(CsArdl, CsDl)]
    public int? MeanLags { get; init; }

    /// <summary>The long-run covariance. The automatic choice follows any option that only one kind has, such as <see cref="Factors"/>.</summary>
    /// <remarks>The methods that do not take it measure their errors' variances themselves, and use it only for the correlations across units.</remarks>
    [Option("--lrv", Topic.LongRun, "The long-run covariance. Default auto.")]
    [TakenBy(Dsur, RestrictedDsur, SystemDols, PanelDols, Dols, Ols, CceMeanGroup, CcePooled, CsDl)]
    public LongRunMethod LongRun { get; init; }

    /// <summary>The order of the errors' autoregressions. Unset: tested down for each unit.</summary>
    [Option("--ar-order", Topic.LongRun, "The order of the errors' autoregressions. Default auto.", Syntax.OrAuto)]
    [TakenBy(Dgls, PhillipsLoretan)]
    public int? ArOrder { get; init; }

    /// <summary>The number of common factors. Unset: those that stand out from noise, at most 8.</summary>
    [Option("--factors", Topic.LongRun, "Common factors under --lrv factor. Default auto.", Syntax.OrAuto)]
    public int? Factors { get; init; }

    /// <summary>The kernel. Unset: quadratic spectral, but Bartlett for the SUR forms and Parzen for modified 2SLS.</summary>
    [Option("--kernel", Topic.LongRun, "The weights of a kernel method, or of --lrv kernel. Default quadratic-spectral.")]
    [TakenBy(FmOls, PanelFmOls, Ccr, SurCcr, SurFmOls, ModifiedTwoStage)]
    public Kernel? Kernel { get; init; }

    /// <summary>The bandwidth b in the weights K(j/b). Unset: Andrews' AR(1) plug-in.</summary>
    [Option("--bandwidth B", Topic.LongRun, "The kernel's bandwidth. Default auto.", Syntax.OrAuto, Expected = "a positive number")]
    [TakenBy(FmOls, PanelFmOls, Ccr, SurCcr, SurFmOls, Spectral, ModifiedTwoStage)]
    public double? Bandwidth { get; init; }

    /// <summary>The order of the VAR that whitens the errors before a kernel is applied; 0 for none.</summary>
    [Option("--prewhiten", Topic.LongRun, "The order of a VAR filter before the kernel. Default 0.")]
    [TakenBy(FmOls, PanelFmOls, Ccr, SurCcr, SurFmOls)]
    public int Prewhiten { get; init; }

    /// <summary>Whether the regressors drift, so that a method's long-run covariance takes their differences about the mean.</summary>
    [Option("--drift", Topic.Terms, "The regressors drift: take their differences about the mean.")]
    [TakenBy(FmOls, PanelFmOls, Ccr, SurCcr, SurFmOls, CcrVar, ModifiedTwoStage)]
    public bool Drift { get; init; }

    /// <summary>The order of a VAR in levels. Unset: by BIC for each unit; the 2SLS methods need a number.</summary>
    [Option("--var-order", Topic.FirstStep, "The lags of the VAR in levels, for ccr-var, johansen and the 2SLS methods.", Syntax.OrAuto)]
    [TakenBy(CcrVar, Johansen, TwoStage, ModifiedTwoStage, AlternativeTwoStage)]
    public int? VarOrder { get; init; }

    /// <summary>How automatic leads and lags are chosen.</summary>
    [Option("--lag-rule", Topic.FirstStep,
        "For automatic leads and lags: BIC for each unit, or below 50 periods one sparing pair for all. Default sparing.", Earlier = LagRule.Bic)]
    public LagRule LagRule { get; init; }

    /// <summary>How the bootstrap draws its innovations.</summary>
    [Option("--resample", Topic.Inference,
        "Bootstrap draws: each date's shocks with a random sign, or dates at random. Default wild.", Earlier = Resampling.Dates)]
    public Resampling Resample { get; init; }

    /// <summary>Whether the robust tests and intervals are computed, and lead.</summary>
    [Option("--inference", Topic.Inference,
        "Which tests of the slopes lead: those that survive persistent errors, or Wald's. Default robust.", Earlier = InferenceMethod.Wald)]
    public InferenceMethod Inference { get; init; }

    /// <summary>The key of all random draws. One seed gives one result, on any number of threads or silos.</summary>
    [Option("--seed S", Topic.Inference, "The key of all random draws. Default 1.")]
    public long Seed { get; init; } = 1;

    /// <summary>Threads on each machine. Unset: one for each core.</summary>
    [Option("--threads", Topic.Hosting, "Threads to compute on. Default: one for each core.")]
    public int? Threads { get; init; }

    /// <summary>The sampler's chains for each reading. Unset: 2, or 1 in a simulation.</summary>
    [Option("--chains", Topic.Inference, "For hierarchical: chains for each reading. Default 2, or 1 in a simulation.", Syntax.OrAuto)]
    [TakenBy(Hierarchical)]
    public int? Chains { get; init; }

    /// <summary>Each chain's sweeps, of which the first fifth is warm-up. Unset: until the intervals have settled, or 1,000 in a simulation.</summary>
    [Option("--sweeps", Topic.Inference, "For hierarchical: sweeps of each chain. Default: until settled, or 1000 in a simulation.", Syntax.OrAuto)]
    [TakenBy(Hierarchical)]
    public int? Sweeps { get; init; }

    /// <summary>Which variables move to close a gap.</summary>
    [Option("--adjusts", Topic.Inference, "For hierarchical: whether both sides close a gap, or y alone. Default auto, which pools the two.")]
    [TakenBy(Hierarchical)]
    public Adjusts Adjusts { get; init; }

    internal static void Require(bool holds, string message)
    {
        if (!holds)
            throw new InvalidInputException(message);
    }

    /// <summary>The choices for the covariance across units, with the method left automatic only if no other option implies one.</summary>
    internal LongRunSettings RequestedLongRun(Method estimator)
    {
        // A method that measures its own variance keeps the kernel for that, unless the kernel is asked for here too.
        if (!estimator.Takes(nameof(LongRun)) && LongRun != LongRunMethod.Kernel && (Kernel, Bandwidth, Prewhiten) != (null, null, 0))
            return (this with { Kernel = null, Bandwidth = null, Prewhiten = 0 }).RequestedLongRun(estimator);

        var kernelOptions = Kernel is not null || Bandwidth is not null || Prewhiten > 0;
        var method = LongRun != LongRunMethod.Auto ? LongRun
            : kernelOptions ? LongRunMethod.Kernel
            : Factors is not null ? LongRunMethod.Factor
            : LongRunMethod.Auto;
        Require(
            !kernelOptions || method == LongRunMethod.Kernel,
            $"`--kernel`, `--bandwidth` and `--prewhiten` do not apply to `--lrv {method.Name()}`. Remove them, or use `--lrv kernel`.");
        Require(
            Factors is null || method == LongRunMethod.Factor,
            $"`--factors` does not apply to `--lrv {method.Name()}`. Remove it, or use `--lrv factor`.");
        Require(
            ArOrder is null || method != LongRunMethod.Kernel,
            "`--ar-order` does not apply to `--lrv kernel`. Remove it, or use `--prewhiten`.");
        return new LongRunSettings(method, ArOrder, Factors, Kernel ?? default, Bandwidth, Prewhiten);
    }

    internal virtual void Validate()
    {
        static void Count(int? value, int least, string option) => Require(
            value is null || (value >= least && value <= Limits.Periods),
            $"`{option}` is {value}. Give a whole number from 0 up, well below the number of periods.");

        Count(Leads, Auto, "--leads");
        Count(Lags, Auto, "--lags");
        Count(ArOrder, 0, "--ar-order");
        Count(Factors, 0, "--factors");
        Count(Prewhiten, 0, "--prewhiten");
        Count(MeanLags, 0, "--mean-lags");
        Require(
            Ardl is null || (Ardl is [>= 1, _, ..] && Ardl.All(order => order is >= 0 and <= Limits.SystemOrder)),
            $"`--ardl` is {string.Join(',', Ardl ?? [])}. Give the response's order, from 1 up, and then the regressors', from 0 up, as in `--ardl 1,1`.");
        Require(
            VarOrder is null or (>= 1 and <= Limits.Periods), $"`--var-order` is {VarOrder}. Give a whole number from 1 up, well below the number of periods.");
        Require(Bandwidth is null or (> 0 and <= Limits.Periods), $"`--bandwidth` is {Bandwidth}. Give a positive number of periods, or `auto`.");
        Require(Chains is null or (>= 1 and <= Limits.Chains), $"`--chains` is {Chains}. Give a number from 1 to {Limits.Chains}.");
        Require(Sweeps is null or (>= 100 and <= Limits.Sweeps), $"`--sweeps` is {Sweeps}. Give a number from 100 to {Limits.Sweeps:N0}, or `auto`.");
        Require(Threads is null or (>= 1 and <= Limits.Threads), $"`--threads` is {Threads}. Give a number from 1 to {Limits.Threads}.");
        Require(
            Enum.IsDefined(Trend) && Enum.IsDefined(Controls) && Enum.IsDefined(LongRun) && Enum.IsDefined(Kernel ?? default)
                && Enum.IsDefined(LagRule) && Enum.IsDefined(Resample) && Enum.IsDefined(Inference) && Enum.IsDefined(Adjusts),
            "An option holds a value that its enumeration does not define. Use one of the named values.");
    }
}
