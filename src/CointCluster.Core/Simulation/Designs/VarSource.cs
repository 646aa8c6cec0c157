namespace CointCluster.Core.Simulation;

/// <summary>Samples of a VAR design. Eight replications are drawn at once, one in each vector lane.</summary>
internal sealed class VarSource : ISampleSource
{
    private const int Width = LaneAutoregression.Width;

    private readonly LaneAutoregression _lanes;
    private readonly PanelSample _sample;
    private readonly Matrix _coefficients, _root, _path, _slopes;
    private readonly int _firstDate, _dates;
    private readonly long _seed;
    private int _firstDrawn = -1;

    public VarSource(DesignSpec spec, PanelShape shape, long seed)
    {
        var transition = spec.Transition ?? throw new ArgumentException("The design has no VAR.", nameof(spec));
        _seed = seed;
        _sample = new PanelSample(shape);
        _root = Algebra.FromRows(spec.Covariance ?? []).Root();
        _lanes = new LaneAutoregression(transition.Length, Order: 1);
        _firstDate = 1 + spec.BurnIn;
        _dates = _firstDate + shape.Periods;
        _path = RandomStream.Room(_dates * _lanes.CellsPerDate);
        _slopes = new Matrix(spec.Slopes.Length, 1);
        spec.Slopes.CopyTo(_slopes.Span(0));
        _coefficients = Scratch.Aligned(_lanes.CoefficientCells, 1);
        for (var i = 0; i < transition.Length; i++)
        {
            for (var j = 0; j < transition.Length; j++)
                _coefficients.Span(0).Slice(_lanes.Coefficient(i, 1, j, 0), Width).Fill(transition[i][j]);
        }
    }

    public PanelSample Draw(int replication)
    {
        var dense = Dense.Serial;
        var lane = replication % Width;
        var path = _path.Span(0);
        if (_firstDrawn != replication - lane)
        {
            _firstDrawn = replication - lane;
            new RandomStream(_seed, _firstDrawn, StreamPurpose.Sample).NormalsOfEight(dense.Path, _path);
            path[.._lanes.CellsPerDate].Clear();
            _lanes.Correlate(dense.Path, _path, _dates, _root);
            _lanes.Run(dense.Path, _path, _dates, _coefficients);
        }

        var units = _sample.Shape.Units;
        var k = _sample.Shape.Regressors;
        for (var unit = 0; unit < units; unit++)
        {
            var target = _sample.Unit(unit);
            for (var j = 0; j < k; j++)
            {
                var differences = path[_lanes.Cell(_firstDate, units + (unit * k) + j, lane)..];
                _lanes.Cumulate(target.Span(j), differences, differences[0], 0);
            }

            _lanes.Extract(target.Span(k), path[_lanes.Cell(_firstDate, unit, lane)..]);
            dense.AddProduct(target.Column(k), target.ColumnRange(0, k), _slopes.RowRange(unit * k, k), 1);
        }

        return _sample;
    }
}
