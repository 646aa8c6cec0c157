using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Workflows;

/// <summary>One analysis from start to finish: the checks, the estimators that suit them, and the answer.</summary>
internal sealed class Analysis
{
    private readonly Panel _panel;
    private readonly AnalysisOptions _options;
    private readonly StepRunner _steps;

    public Analysis(Panel panel, AnalysisOptions options, RunContext context)
    {
        _panel = panel;
        _options = options with { Bootstrap = options.Bootstrap ?? Math.Max(EstimationOptions.AutomaticDraws(panel.Sample.Shape), Bootstrap.FewDraws) };
        _steps = new StepRunner(panel, _options, context);
    }

    public AnalysisResult Run()
    {
        var diagnosis = Diagnosis.Run(_panel, _options, _steps);
        var (plain, leading) = (diagnosis.Plain, diagnosis.Leading);
        List<ComparedEstimator> estimators = [Compared(leading, diagnosis.MeanLeads)];
        if (plain.Sample.Units > 1)
            estimators.Add(Compared(plain, mean: diagnosis.HasCommonTrend || !diagnosis.MeanLeads));

        var others = _options.Estimation with { Checks = false, Bootstrap = Math.Min(_options.Bootstrap ?? 0, Bootstrap.FewDraws) };
        foreach (var method in Companions(diagnosis))
        {
            // Only a pooled slope has a robust interval to show.
            var inference = method == Method.PanelDols ? InferenceMethod.Robust : InferenceMethod.Wald;
            if (_steps.TryEstimate(method.Title(), others with { Method = method, Inference = inference }) is { } estimate)
                estimators.Add(Compared(estimate, mean: !method.IsPooled()));
        }

        return new AnalysisResult
        {
            Settings = _options with { Threads = null },
            Support = diagnosis.Support,
            Summary = AnalysisSummary.Of(diagnosis, _options),
            Slopes = diagnosis.Slopes,
            Checks = diagnosis.Findings.ConvertAll(finding => finding.AsCheck(FindingText.Brief(finding))),
            Estimators = estimators,
            Estimate = leading,
            Steps = _steps.Steps,
            Warnings = [.. leading.Sample.Origin.Warnings, .. _steps.Refusals],
        };
    }

    /// <summary>Estimators that rest on other assumptions than DSUR's, and allow for what was found.</summary>
    private static Method[] Companions(Diagnosis diagnosis) =>
        diagnosis.Plain.Sample.Units == 1 ? [Method.FmOls, Method.MeanGroup]
        : diagnosis.HasCommonTrend ? [Method.CsDl]
        : diagnosis.Fails<IntegrationFinding>() ? [Method.PooledMeanGroup, Method.MeanGroup]
        : diagnosis.MeanLeads ? [Method.Dols, Method.MeanGroup]
        : [Method.PanelDols, Method.PooledMeanGroup];

    private static ComparedEstimator Compared(EstimationResult result, bool mean)
    {
        var slopes = Diagnosis.OverAllUnits(result, mean);
        var title = result.Method.Title() + (result.Settings.Used.CommonTrends ? " with common trends" : "");
        var summary = result.Sample.Units == 1 || result.Method is Method.MeanGroup or Method.PooledMeanGroup ? "" : mean ? ", mean" : ", pooled";
        return new ComparedEstimator(title + summary, slopes[0].IntervalKind.Name(), Diagnosis.Intervals(slopes));
    }
}
