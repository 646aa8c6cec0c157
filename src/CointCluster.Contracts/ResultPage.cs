namespace CointCluster.Contracts;

/// <summary>A result with only a slice of its rows, so that any result fits into messages. One of the two is set.</summary>
internal sealed record ResultPage(EstimationResult? Estimation, SimulationResult? Simulation)
{
    private const int Rows = 20_000;

    public static ResultPage[] Split(EstimationResult result) => Paginate(
        Math.Max(result.Coefficients.Count, result.Deterministic.Count),
        page => new(result with { Coefficients = Slice(result.Coefficients, page), Deterministic = Slice(result.Deterministic, page) }, null));

    public static ResultPage[] Split(SimulationResult result) =>
        Paginate(result.Estimates.Count, page => new(null, result with { Estimates = Slice(result.Estimates, page) }));

    public static EstimationResult JoinEstimation(IEnumerable<ResultPage> pages)
    {
        var parts = pages.Select(page => page.Estimation).OfType<EstimationResult>().ToList();
        return parts[0] with { Coefficients = [.. parts.SelectMany(p => p.Coefficients)], Deterministic = [.. parts.SelectMany(p => p.Deterministic)] };
    }

    public static SimulationResult JoinSimulation(IEnumerable<ResultPage> pages)
    {
        var parts = pages.Select(page => page.Simulation).OfType<SimulationResult>().ToList();
        return parts[0] with { Estimates = [.. parts.SelectMany(part => part.Estimates)] };
    }

    private static ResultPage[] Paginate(int rows, Func<int, ResultPage> page) => [.. Enumerable.Range(0, (rows + Rows - 1) / Rows).Select(page)];

    private static T[] Slice<T>(IReadOnlyList<T> rows, int page) => [.. rows.Skip(page * Rows).Take(Rows)];
}
