using System.CommandLine;

namespace CointCluster.Cli;

/// <summary>The model options that <c>estimate</c> and <c>simulate</c> share.</summary>
internal sealed class ModelFlags(Command command, string shiftsDefault)
{
    private readonly Flag<int?> _leads = command.CountOrAuto("--leads", $"Leads of the differenced regressors; auto is BIC for each unit. Default {shiftsDefault}.");
    private readonly Flag<int?> _lags = command.CountOrAuto("--lags", "Their lags, likewise.");
    private readonly Flag<bool> _leadsOnly = command.Switch("--leads-only", "Leave the current and lagged differences out.");
    private readonly Flag<Trend?> _trend = command.Choice<Trend>("--trend", "Each unit's deterministic terms. Default constant.", Wording.Name);
    private readonly Flag<ControlSet?> _controls = command.Choice<ControlSet>("--controls", "Whose differences enter each unit's first step. Default auto.", Wording.Name);
    private readonly Flag<bool> _oneStep = command.Switch("--one-step", "Estimate the controls' coefficients inside the GLS system.");
    private readonly Flag<LongRunMethod?> _longRun = command.Choice<LongRunMethod>("--lrv", "The long-run covariance. Default auto.", Wording.Name);
    private readonly Flag<int?> _arOrder = command.CountOrAuto("--ar-order", "The order of the errors' autoregressions. Default auto.");
    private readonly Flag<int?> _factors = command.CountOrAuto("--factors", "Common factors under --lrv factor. Default auto.");
    private readonly Flag<Kernel?> _kernel = command.Choice<Kernel>("--kernel", "The weights under --lrv kernel. Default quadratic-spectral.", Wording.Name);
    private readonly Flag<double?> _bandwidth = command.Value<double>(
        "--bandwidth", "B|auto", "The kernel's bandwidth. Default auto.", "a positive number, or `auto`", text => text == "auto" ? double.NaN : Flags.Real(text));

    private readonly Flag<int?> _prewhiten = command.Count("--prewhiten", "The order of a VAR filter before the kernel. Default 0.");
    private readonly Flag<long?> _seed = command.Seed();
    private readonly Flag<int?> _threads = command.Count("--threads", "Threads to compute on. Default: one for each core.");

    public T Apply<T>(T options, ParseResult arguments)
        where T : ModelOptions
    {
        static int? Fixed(int? count) => count == ModelOptions.Auto ? null : count;
        var applied = options with
        {
            Leads = _leads(arguments),
            Lags = _lags(arguments),
            LeadsOnly = _leadsOnly(arguments),
            Trend = _trend(arguments) ?? options.Trend,
            Controls = _controls(arguments) ?? options.Controls,
            OneStep = _oneStep(arguments),
            LongRun = _longRun(arguments) ?? options.LongRun,
            ArOrder = Fixed(_arOrder(arguments)),
            Factors = Fixed(_factors(arguments)),
            Kernel = _kernel(arguments),
            Bandwidth = _bandwidth(arguments) is { } bandwidth and not double.NaN ? bandwidth : null,
            Prewhiten = _prewhiten(arguments) ?? options.Prewhiten,
            Seed = _seed(arguments) ?? options.Seed,
            Threads = _threads(arguments),
        };
        applied.Validate();
        return applied;
    }
}
