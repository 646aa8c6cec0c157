namespace CointCluster.Studies;

/// <summary>The size and power of DSUR's Wald tests on the designs of Mark, Ogaki and Sul.</summary>
internal static class WaldStudy
{
    /// <summary>The size, in percent, of a bootstrap Wald test.</summary>
    public static readonly Bounds BootstrapSize = new(3.5, 9);

    public static readonly string[] Cases = ["I", "II", "III", "IV", "V", "VI"];

    public static readonly int[] Lengths = [50, 100, 300];

    public static readonly string[] Tests = ["homogeneity", "joint"];

    public static Study Study => new(
        "wald",
        new Table(
            "Size and power of DSUR's Wald tests (docs/monte-carlo.md)",
            "Case | T | Homogeneity: asymptotic size | Bootstrap size | Power | Joint: asymptotic size | Bootstrap size | Power",
            10_000,
            [.. from name in Cases from periods in Lengths select new Row($"{name} | {periods}", samples => Cells(name, periods, samples))]));

    public static SimulationDesign Design(string name, IReadOnlyList<double>? slopes) => SimulationDesign.MarkOgakiSul(Array.IndexOf(Cases, name) + 1, slopes);

    /// <summary>Tests that both slopes are 1, and that they are equal, with one bootstrap draw for each sample.</summary>
    public static SimulationResult Run(string name, int periods, double[] slopes, int samples)
    {
        var options = new SimulationOptions { Periods = periods, Replications = samples, Estimators = ["dsur"], BootstrapSize = true, Null = [1] };
        return Design(name, slopes).Simulate(options);
    }

    private static IEnumerable<Cell> Cells(string name, int periods, int samples)
    {
        var size = Run(name, periods, [1, 1], samples);
        var power = Run(name, periods, [1.2, 0.8], samples);
        return Tests.SelectMany(test => new[]
        {
            Cell.Percent(size.Test(test).Size.Value),
            Cell.Percent(size.Rejections(test), BootstrapSize),
            Cell.Percent(power.Rejections(test), Bounds.AtLeast(100 * size.Rejections(test))),
        });
    }
}
