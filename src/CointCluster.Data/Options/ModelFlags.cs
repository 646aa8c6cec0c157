namespace CointCluster.Data.Options;

/// <summary>The model options that <c>estimate</c> and <c>simulate</c> share.</summary>
internal sealed class ModelFlags(OptionSet set, string shiftsDefault)
{
    private readonly Flag<int?> _leads =
        set.CountOrAuto("--leads", $"Leads of the differenced regressors; auto follows --lag-rule. Default {shiftsDefault}.");
    private readonly Flag<int?> _lags = set.CountOrAuto("--lags", "Their lags, likewise.");
    private readonly Flag<LagRule?> _lagRule =
        set.Choice<LagRule>("--lag-rule", "For automatic leads and lags: BIC for each unit, or below 50 periods one sparing pair for all. Default sparing.");

    private readonly Flag<bool> _leadsOnly = set.Switch("--leads-only", "Leave the current and lagged differences out.");
    private readonly Flag<Trend?> _trend = set.Choice<Trend>("--trend", "Each unit's deterministic terms. Default constant.", Wording.Name);
    private readonly Flag<bool> _timeEffects = set.TimeEffects();
    private readonly Flag<bool> _commonTrends =
        set.Switch("--common-trends", "For the DOLS family: take the means over units of y and x as controls, for trends that all units share.");
    private readonly Flag<int[]?> _ardl =
        set.CountsOrAuto("--ardl", "P,Q,...", "For pmg, mg, dfe and cs-ardl: the lags of y, then of each regressor or of all. Default auto.");
    private readonly Flag<int?> _meanLags = set.CountOrAuto("--mean-lags", "For cs-ardl and cs-dl: the lags of the means over units. Default auto.");
    private readonly Flag<ControlSet?> _controls =
        set.Choice<ControlSet>("--controls", "Whose differences enter each unit's first step. Default auto.", Wording.Name);
    private readonly Flag<bool> _oneStep = set.Switch("--one-step", "Estimate the controls' coefficients inside the GLS system.");
    private readonly Flag<LongRunMethod?> _longRun = set.Choice<LongRunMethod>("--lrv", "The long-run covariance. Default auto.", Wording.Name);
    private readonly Flag<int?> _arOrder = set.CountOrAuto("--ar-order", "The order of the errors' autoregressions. Default auto.");
    private readonly Flag<int?> _factors = set.CountOrAuto("--factors", "Common factors under --lrv factor. Default auto.");
    private readonly Flag<Kernel?> _kernel =
        set.Choice<Kernel>("--kernel", "The weights of a kernel method, or of --lrv kernel. Default quadratic-spectral.", Wording.Name);
    private readonly Flag<double?> _bandwidth = set.Value<double>(
        new("--bandwidth", "B|auto", "The kernel's bandwidth. Default auto.", ValueKinds.Real | ValueKinds.Text),
        "a positive number, or `auto`",
        text => text == "auto" ? double.NaN : Flags.Real(text));

    private readonly Flag<int?> _prewhiten = set.Count("--prewhiten", "The order of a VAR filter before the kernel. Default 0.");
    private readonly Flag<bool> _drift = set.Switch("--drift", "The regressors drift: take their differences about the mean.");
    private readonly Flag<int?> _varOrder = set.CountOrAuto("--var-order", "The lags of the VAR in levels, for ccr-var, johansen and the 2SLS methods.");
    private readonly Flag<Resampling?> _resample = set.Resample();
    private readonly Flag<InferenceMethod?> _inference =
        set.Choice<InferenceMethod>("--inference", "Which tests of the slopes lead: those that survive persistent errors, or Wald's. Default robust.");

    private readonly Flag<long?> _seed = set.Seed();
    private readonly Flag<int?> _threads = set.Threads();

    public T Apply<T>(T options, Arguments arguments)
        where T : ModelOptions
    {
        static int? Fixed(int? count) => count == ModelOptions.Auto ? null : count;
        var applied = options with
        {
            Leads = _leads(arguments),
            Lags = _lags(arguments),
            LeadsOnly = _leadsOnly(arguments),
            Trend = _trend(arguments) ?? options.Trend,
            TimeEffects = _timeEffects(arguments),
            CommonTrends = _commonTrends(arguments),
            Ardl = _ardl(arguments),
            MeanLags = Fixed(_meanLags(arguments)),
            Controls = _controls(arguments) ?? options.Controls,
            OneStep = _oneStep(arguments),
            LongRun = _longRun(arguments) ?? options.LongRun,
            ArOrder = Fixed(_arOrder(arguments)),
            Factors = Fixed(_factors(arguments)),
            Kernel = _kernel(arguments),
            Bandwidth = _bandwidth(arguments) is { } bandwidth and not double.NaN ? bandwidth : null,
            Prewhiten = _prewhiten(arguments) ?? options.Prewhiten,
            Drift = _drift(arguments),
            VarOrder = Fixed(_varOrder(arguments)),
            LagRule = _lagRule(arguments) ?? options.LagRule,
            Resample = _resample(arguments) ?? options.Resample,
            Inference = _inference(arguments) ?? options.Inference,
            Seed = _seed(arguments) ?? options.Seed,
            Threads = _threads(arguments),
        };
        applied.Validate();
        return applied;
    }
}
