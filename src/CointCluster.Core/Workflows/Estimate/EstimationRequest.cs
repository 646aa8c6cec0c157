using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Workflows;

/// <summary>A panel with its options, checked against each other. It refuses whatever can be refused before any work.</summary>
internal sealed class EstimationRequest
{
    public EstimationRequest(Panel panel, EstimationOptions options)
    {
        options.Validate();
        DrawSettings.RefuseDates(options.Resample, panel.Sample.Shape, options.Draws(panel.Sample.Shape));
        Panel = panel;
        Given = options;
        Options = UnusedOptions.Clear(options, options.Method);
        Planner = new Planner(panel.Sample.Shape, panel.Labels, options, options.Method, () => OriginalRegressors);

        var slopes = Planner.Shortest.Spec.SlopeNames(panel.Labels);
        options.CheckNull(slopes);
        Hypothesis = options.Null is null ? new double[slopes.Length] : [.. options.Null];
        var owners = Estimator.Conclude<string[]>(fromStages: () => panel.Labels.Units, bySampling: () => [.. panel.Labels.Units, RestrictionParser.AllUnits]);
        Restrictions = RestrictionParser.Parse(options.Restrict, owners, slopes, Estimator.IsPooled);
        Windows = options.Recursive || options.Rolling is not null ? new Windows(panel, options) : null;
    }

    public Panel Panel { get; }

    /// <summary>The options as they came.</summary>
    public EstimationOptions Given { get; }

    /// <summary>The options without those that the method has no use for.</summary>
    public EstimationOptions Options { get; }

    public Estimator Estimator => Options.Method.Estimator();

    public Planner Planner { get; }

    /// <summary>The slopes under test, one for each regressor.</summary>
    public double[] Hypothesis { get; }

    public Restriction[] Restrictions { get; }

    public Windows? Windows { get; }

    public int Draws => Options.Draws(Panel.Sample.Shape);

    public int[] OriginalRegressors => field ??= Panel.Sample.OriginalRegressors();
}
