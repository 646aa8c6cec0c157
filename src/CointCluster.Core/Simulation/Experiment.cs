using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Simulation;

/// <summary>A Monte Carlo experiment with its options checked and its defaults filled in.</summary>
internal sealed class Experiment
{
    /// <summary>The default draws in a world of the factor panel. With one less than a multiple of 20, a test at 5% is exact.</summary>
    private const int WorldDraws = 39;

    public Experiment(DesignSpec design, SimulationOptions options)
    {
        options.Validate();
        Shape = PanelTransforms.Of(options).Note(design.Shape(options.Periods));
        ModelOptions.Require(
            options.Null is null || (options.Null.Count == design.SlopesPerUnit && options.Null.All(double.IsFinite)),
            $"`--null` must give {Wording.Count(design.SlopesPerUnit, "number")}, one for each regressor.");

        var measuresBootstrap = options.BootstrapSize || options.Bootstrap is not null;
        var usual = DesignSpec.StockWatsonShifts(options.Periods);
        Design = design;
        Options = options with
        {
            BootstrapSize = measuresBootstrap,
            Bootstrap = measuresBootstrap ? options.Bootstrap ?? (design.World is null ? 1 : WorldDraws) : null,
            Leads = options.Leads ?? design.Leads ?? usual,
            Lags = options.Lags ?? (options.LeadsOnly ? 0 : design.Lags ?? usual),
        };
        DrawSettings.RefuseDates(options.Resample, Shape, Options.Bootstrap ?? 0);
        Estimators = CreateEstimators();
    }

    public DesignSpec Design { get; }

    public SimulationOptions Options { get; }

    public PanelShape Shape { get; }

    public SimulatedEstimator[] Estimators { get; }

    public int Width => Estimators[^1].End;

    private SimulatedEstimator[] CreateEstimators()
    {
        var offered = EstimatorVariant.Offered(Design);
        var names = Options.Estimators ?? [.. EstimatorVariant.Own(Design).Select(variant => variant.Name)];
        var unknown = names.Except(offered.Select(variant => variant.Name)).ToList();
        ModelOptions.Require(
            names.Count > 0 && unknown.Count == 0,
            $"`--estimators` names '{Wording.List(unknown)}', which `{Design.Name}` does not have. " +
            $"Choose among {Wording.List(offered.Select(variant => variant.Name), 40)}.");

        var k = Design.SlopesPerUnit;
        var labels = Design.CreateLabels();
        var mean = Design.MeanSlopes();
        List<SimulatedEstimator> estimators = [];
        foreach (var variant in offered.Where(variant => names.Contains(variant.Name)))
        {
            var method = variant.Method;
            method.Estimator().Sample.Refuse(Design.Missing, variant.Name);
            var truth = variant.Method.IsPooled() ? mean : Design.Slopes;
            var planner = new Planner(Shape, labels, variant.Tune?.Invoke(Options) ?? Options, method, () => Enumerable.Range(0, Shape.Slopes));
            var tested = Options.Null?.ToArray() ?? truth;
            var draws = !variant.KnownOmega && method.Estimator().CanBootstrap(Shape, Options.Resample) ? Options.Bootstrap ?? 0 : 0;
            var offset = estimators.Count == 0 ? 0 : estimators[^1].End;
            estimators.Add(new SimulatedEstimator(variant, planner, truth, tested, [.. Tests(tested, truth.Length)], draws, offset)
            {
                FullDrawTests = draws > 1 ? new FullDrawTests(method.Estimator(), Shape, Options.Inference).All : [],
            });
        }

        return [.. estimators];
    }

    private IEnumerable<SimulatedHypothesis> Tests(double[] tested, int slopes)
    {
        Restriction AtTested(int slope) => new([slope], [1], tested[slope]);
        if (Design.IsStructural)
            return HsiaoWangCases.Tests.Select(test => new SimulatedHypothesis(test.Kind, test.Slopes.Length, Array.ConvertAll(test.Slopes, AtTested)));
        SimulatedHypothesis[] usual = [new(EstimateTest.Homogeneity, slopes - Design.SlopesPerUnit), new(EstimateTest.Joint, slopes)];
        return usual.Where(test => test.Df > 0);
    }
}
