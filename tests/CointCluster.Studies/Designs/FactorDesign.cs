namespace CointCluster.Studies;

/// <summary>A case of the design <c>factor-panel</c>, at one size.</summary>
internal sealed record FactorDesign(string Case, int Units = 20, int Periods = 60)
{
    /// <summary>Every case, at the size that <c>simulate</c> gives it.</summary>
    public static readonly FactorDesign[] Cases =
    [
        new("plain"), new("persistent"), new("calming"), new("stirring"), new("short", 100, 28), new("different-slopes"), new("global-trend"),
        new("drifting"), new("neighbours"), new("moving-average"), new("crisis"), new("spurious"), new("stationary-x"),
    ];

    public int Regressors { get; init; } = 1;

    public MissingPattern Missing { get; init; }

    /// <summary>Whether the slope is identified: x is integrated, and the errors are not random walks of their own.</summary>
    public bool IsIdentified => Case is not ("spurious" or "stationary-x");

    public string Label => $"`{Case}`";

    private SimulationDesign Design => SimulationDesign.FactorPanel(Units, Case, Regressors).WithMissing(Missing);

    public static FactorDesign Named(string name) => Cases.Single(design => design.Case == name);

    /// <summary>Runs the library's Monte Carlo, in which all samples share the units' parameters.</summary>
    public SimulationResult Simulate(SimulationOptions options) => Design.Simulate(options);

    /// <summary>The options that simulate one estimator at this size.</summary>
    public SimulationOptions Options(string estimator, int samples) => new() { Periods = Periods, Replications = samples, Estimators = [estimator] };

    /// <summary>A panel with parameters of its own.</summary>
    public Panel Generate(int seed) => Design.Generate(Periods, seed);

    /// <summary>Measures panels that each have parameters of their own. The measure gets a panel, and a seed for its draws.</summary>
    public List<T> Measure<T>(int samples, Func<Panel, int, T> measure, int firstSample = 0) =>
        [.. Enumerable.Range(firstSample, samples).AsParallel().AsOrdered().Select(sample => measure(Generate(sample + 1), sample))];
}
