using CointCluster.Core.Estimators;

namespace CointCluster.Core.Simulation;

/// <summary>A Monte Carlo experiment with its options checked and its defaults filled in.</summary>
internal sealed class Experiment
{
    public Experiment(DesignSpec design, SimulationOptions options)
    {
        options.Validate();
        Shape = design.Shape(options.Periods);
        ModelOptions.Require(
            options.Null is null || (options.Null.Count == design.SlopesPerUnit && options.Null.All(double.IsFinite)),
            $"`--null` must give {Wording.Count(design.SlopesPerUnit, "number")}, one for each regressor.");

        var usual = DesignSpec.StockWatsonShifts(options.Periods);
        Design = design;
        Options = options with
        {
            Leads = options.Leads ?? design.Leads ?? usual,
            Lags = options.Lags ?? (options.LeadsOnly ? 0 : design.Lags ?? usual),
        };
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
        var mean = Enumerable.Range(0, k).Select(j => Design.Slopes.Where((_, i) => i % k == j).Average()).ToArray();
        List<SimulatedEstimator> estimators = [];
        foreach (var variant in offered.Where(variant => names.Contains(variant.Name)))
        {
            var method = variant.Method;
            var truth = variant.Method.IsPooled() ? mean : Design.Slopes;
            var planner = new Planner(Shape, labels, variant.Tune?.Invoke(Options) ?? Options, method, () => Enumerable.Range(0, Shape.Slopes));
            var tested = Options.Null?.ToArray() ?? truth;
            var bootstrapped = Options.BootstrapSize && !variant.KnownOmega && method.Estimator().CanBootstrap(Shape);
            var offset = estimators.Count == 0 ? 0 : estimators[^1].End;
            estimators.Add(new SimulatedEstimator(variant, planner, truth, tested, [.. Tests(tested, truth.Length)], bootstrapped, offset));
        }

        return [.. estimators];
    }

    private IEnumerable<SimulatedHypothesis> Tests(double[] tested, int slopes)
    {
        Restriction AtTested(int slope) => new([slope], [1], tested[slope]);
        if (Design.IsStructural)
            return HsiaoWangCases.Tests.Select(test => new SimulatedHypothesis(test.Name, test.Slopes.Length, Array.ConvertAll(test.Slopes, AtTested)));
        SimulatedHypothesis[] usual = [new("homogeneity", slopes - Design.SlopesPerUnit), new("joint", slopes)];
        return usual.Where(test => test.Df > 0);
    }
}
