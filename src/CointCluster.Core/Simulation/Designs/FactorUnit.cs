namespace CointCluster.Core.Simulation;

/// <summary>One unit's parameters in the factor panel. They follow from the seed alone, and stay fixed over replications.</summary>
/// <param name="First">The error's loading on the first factor.</param>
/// <param name="Regressors">Each regressor's loading on its common shock.</param>
/// <param name="Rho">The error's root.</param>
/// <param name="Scale">Of the error's own shock.</param>
/// <param name="TrendLoadings">Each regressor's loading on the global trend, and then the error's.</param>
internal sealed record FactorUnit(double First, double Second, double[] Regressors, double Rho, double Scale, double[] Drifts, double[] TrendLoadings)
{
    public static FactorUnit[] Draw(FactorWorld world, PanelShape shape, long seed)
    {
        var stream = new RandomStream(seed, 0, StreamPurpose.DesignParameters);
        var normals = RandomStream.Room(3 * shape.Units);
        stream.Normals(VectorPath.Active, normals);

        // What only some worlds need has a stream of its own, so that the others' samples do not depend on it.
        var k = shape.Regressors;
        var further = stream with { Replication = 1 };
        var furtherNormals = RandomStream.Room(shape.Units * 2 * (k + 1));
        further.Normals(VectorPath.Active, furtherNormals);

        return [.. Enumerable.Range(0, shape.Units).Select(i =>
        {
            double Further(int position) => furtherNormals[(i * 2 * (k + 1)) + position];
            double RegressorLoading(int j) => 0.5 + (0.25 * (j == 0 ? normals[(3 * i) + 2] : Further(j)));
            double Drift(int j) => world == FactorWorld.Drifting ? 0.25 + (0.5 * further.Uniform((i * k) + j)) : 0;
            double TrendLoading(int j) => world == FactorWorld.GlobalTrend ? 0.5 + (0.5 * Further(k + j)) : 0;

            var factors = world == FactorWorld.Neighbours ? 0 : 1;
            var sign = stream.Uniform(3 * i) < 0.5 ? -1 : 1;
            var persistence = stream.Uniform((3 * i) + 1);
            return new FactorUnit(
                First: factors * (1 + (0.5 * normals[3 * i])),
                Second: factors * (0.5 + (0.25 * normals[(3 * i) + 1])) * sign,
                Regressors: [.. Enumerable.Range(0, k).Select(RegressorLoading)],
                Rho: world switch { FactorWorld.Persistent => 0.88 + (0.08 * persistence), FactorWorld.Spurious => 1, _ => 0.3 + (0.4 * persistence) },
                Scale: 0.5 + stream.Uniform((3 * i) + 2),
                Drifts: [.. Enumerable.Range(0, k).Select(Drift)],
                TrendLoadings: [.. Enumerable.Range(0, k + 1).Select(TrendLoading)]);
        })];
    }
}
