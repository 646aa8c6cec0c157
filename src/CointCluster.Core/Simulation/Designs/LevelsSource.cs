namespace CointCluster.Core.Simulation;

/// <summary>z(t) = sum of Lags[j] z(t-j-1) + e(t) + MovingAverage e(t-1), for one unit, with the response first.</summary>
/// <param name="Lags">The matrices, by rows.</param>
/// <param name="MovingAverage">Null for none.</param>
internal sealed record LevelsProcess(double[][][] Lags, double[][]? MovingAverage, double[][] Covariance);

/// <summary>Samples of a process in levels, which starts from zero.</summary>
internal sealed class LevelsSource(LevelsProcess process, PanelShape shape, int burnIn, long seed) : ISampleSource
{
    private readonly PanelSample _sample = new(shape);
    private readonly Matrix _root = Algebra.FromRows(process.Covariance).Root().T;
    private readonly Matrix _normals = RandomStream.Room((burnIn + shape.Periods) * shape.Width);

    public PanelSample Draw(int replication)
    {
        int m = shape.Width, dates = burnIn + shape.Periods;
        new RandomStream(seed, replication, StreamPurpose.Sample).Normals(VectorPath.Active, _normals);
        var shocks = Algebra.Join([.. Enumerable.Range(0, m).Select(j => _normals.RowRange(j * dates, dates))]) * _root;
        var z = shocks.Copy();
        for (var t = 1; t < dates; t++)
        {
            for (var i = 0; i < m; i++)
            {
                for (var j = 0; j < m; j++)
                {
                    z[t, i] += (process.MovingAverage?[i][j] ?? 0) * shocks[t - 1, j];
                    for (var lag = 0; lag < process.Lags.Length && lag < t; lag++)
                        z[t, i] += process.Lags[lag][i][j] * z[t - lag - 1, j];
                }
            }
        }

        for (var j = 0; j < m; j++)
            z.Block(burnIn, (j + 1) % m, shape.Periods, 1).CopyTo(_sample.Values.Column(j));
        return _sample;
    }
}
