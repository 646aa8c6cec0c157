namespace CointCluster.Core.Tests;

/// <summary>Independent Gaussian random walks from zero, on one reusable workspace.</summary>
internal sealed class RandomWalks(int periods, int series)
{
    private readonly Matrix _normals = RandomStream.Room(periods * series), _levels = new(periods, series);

    /// <summary>The last draw's steps. The walks do not use the first row.</summary>
    public Matrix Steps { get; } = new(periods, series);

    public Matrix Draw(RandomStream stream)
    {
        stream.Normals(VectorPath.Active, _normals);
        for (var j = 0; j < series; j++)
        {
            Span<double> steps = Steps.Span(j), levels = _levels.Span(j);
            _normals.Span(0).Slice(j * periods, periods).CopyTo(steps);
            for (var t = 1; t < periods; t++)
                levels[t] = levels[t - 1] + steps[t];
        }

        return _levels;
    }
}
