namespace CointCluster.Core.Simulation;

/// <summary>Samples of the factor panel; docs/large-panels.md gives its equations.</summary>
/// <remarks>The units' parameters follow from the seed alone, and stay fixed over replications.</remarks>
internal sealed class FactorPanelSource : ISampleSource
{
    private const int CommonShocks = 3;

    private readonly PanelSample _sample;
    private readonly Matrix _shocks;
    private readonly (double First, double Second, double Regressor, double Rho, double Scale)[] _units;
    private readonly int _burnIn;
    private readonly long _seed;

    public FactorPanelSource(PanelShape shape, int burnIn, long seed)
    {
        _sample = new PanelSample(shape);
        _burnIn = burnIn;
        _seed = seed;
        _shocks = RandomStream.Room((burnIn + shape.Periods) * (CommonShocks + (2 * shape.Units)));
        var stream = new RandomStream(seed, 0, StreamPurpose.DesignParameters);
        var normals = RandomStream.Room(3 * shape.Units);
        stream.Normals(VectorPath.Active, normals);
        _units = [.. Enumerable.Range(0, shape.Units).Select(i => (
            1 + (0.5 * normals[3 * i]),
            (0.5 + (0.25 * normals[(3 * i) + 1])) * (stream.Uniform(3 * i) < 0.5 ? -1 : 1),
            0.5 + (0.25 * normals[(3 * i) + 2]),
            0.3 + (0.4 * stream.Uniform((3 * i) + 1)),
            0.5 + stream.Uniform((3 * i) + 2)))];
    }

    public PanelSample Draw(int replication)
    {
        new RandomStream(_seed, replication, StreamPurpose.Sample).Normals(VectorPath.Active, _shocks);
        var dates = _burnIn + _sample.Shape.Periods;
        Span<double> Series(int index) => _shocks.Span(0).Slice(index * dates, dates);

        Span<double> first = Series(0), second = Series(1), common = Series(2);
        for (var i = 0; i < _units.Length; i++)
        {
            var unit = _units[i];
            Span<double> own = Series(CommonShocks + (2 * i)), noise = Series(CommonShocks + (2 * i) + 1);
            Span<double> x = _sample.Unit(i).Span(0), y = _sample.Unit(i).Span(1);
            double change = 0, error = 0, level = 0;
            for (var t = 0; t < dates; t++)
            {
                change = (0.25 * change) + (own[t] + (unit.Regressor * common[t]));
                error = (unit.Rho * error)
                    + ((unit.First * first[t]) + (unit.Second * second[t]) + (unit.Scale * noise[t]) + (0.5 * (own[t] + common[t])));
                if (t >= _burnIn)
                    y[t - _burnIn] = (x[t - _burnIn] = level += change) + error;
            }
        }

        return _sample;
    }
}
