using CointCluster.Core.Estimators;
using CointCluster.Core.Hierarchy;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Workflows;

/// <summary>Repeats an estimate on rolling or growing stretches of its panel, each exactly as if it were all the data.</summary>
internal sealed class Windows
{
    public const int DefaultDraws = 199;
    private const long DefaultDrawsUpTo = 1_000_000, MostSlopes = 1_000_000;

    private readonly Panel _panel;
    private readonly EstimationOptions _options;
    private readonly int _shortest, _count;
    private readonly bool _grows, _lacksDraws;

    public Windows(Panel panel, EstimationOptions options)
    {
        var shape = panel.Sample.Shape;
        _panel = panel;
        _grows = options.Recursive;
        _shortest = options.Rolling ?? ((shape.Periods + 2) / 3);
        ModelOptions.Require(
            _shortest <= shape.Periods, $"`--rolling {_shortest}` is longer than the {shape.Periods:N0} periods of the data. Give a shorter window.");
        _count = shape.Periods - _shortest + 1;
        Limits.Check(
            (long)_count * shape.Units * shape.Regressors, MostSlopes, "slopes over all windows", "Use a longer `--rolling`, or fewer units or periods.");
        var affordable = (long)_count * shape.Units * (_grows ? shape.Periods : _shortest) <= DefaultDrawsUpTo && options.Draws(shape) > 0;
        _lacksDraws = options.Bootstrap is null && !affordable && options.Draws(shape) > 0;
        _options = options with
        {
            Rolling = null,
            Recursive = false,
            Checks = false,
            Exhibits = false,
            Residuals = false,
            Sweeps = options.Sweeps ?? SamplerSettings.ShortChain,
            Bootstrap = options.Bootstrap ?? (affordable ? DefaultDraws : 0),
        };
    }

    public EstimationResult AddTo(EstimationResult whole, RunContext context)
    {
        List<WindowEstimate> windows = [];
        List<string> refusals = [];
        HashSet<(ControlSet, LongRunMethod)> choices = [];
        for (var i = 0; i < _count; i++)
        {
            var first = _grows ? 0 : i;
            var end = i + _shortest;
            var header = _panel.Header with { Periods = _panel.Header.Periods[first..end] };
            try
            {
                // The whole panel has been transformed already.
                var window = _panel.Part(header, _panel.Sample.Values.RowRange(first, end - first).Copy());
                var part = EstimationPanel.Prepare(window, _options, PanelTransforms.None);
                var result = new Estimation(new EstimationRequest(part, _options), new LocalUnitWork(part), context).Run();
                windows.Add(new WindowEstimate(header.Periods[0], header.Periods[^1], result.Coefficients, result.Pooled, result.Tests) { Mean = result.Mean });
                choices.Add((result.Settings.Used.Controls, result.Settings.Used.LongRun));
            }
            catch (InvalidInputException error)
            {
                refusals.Add($"{header.Periods[0]} to {header.Periods[^1]}: {error.Message}");
            }
        }

        ModelOptions.Require(
            windows.Count > 0, $"No window of {Wording.Count(_shortest, "period")} can be estimated. Use a longer `--rolling`. {refusals.FirstOrDefault()}");
        var warnings = EstimationWarnings.OfWindows(_count, refusals, choicesDiffer: choices.Count > 1, _lacksDraws);
        return whole with { Windows = windows, Warnings = [.. whole.Warnings, .. warnings] };
    }
}
