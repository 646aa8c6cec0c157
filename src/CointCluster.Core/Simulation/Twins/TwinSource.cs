namespace CointCluster.Core.Simulation;

/// <summary>Samples of a design that is fitted to a real panel. They have its units, periods, gaps and dummies, and known slopes.</summary>
internal sealed class TwinSource : ISampleSource
{
    private readonly TwinRelation _relation;
    private readonly PanelSample _sample;
    private readonly DrawUnit[] _units;
    private readonly Matrix[] _deterministic;
    private readonly Matrix _departures;
    private readonly long _seed;

    public TwinSource(PanelSample real, Twin kind, Trend trend, long seed)
    {
        var shape = real.Shape;
        _relation = new TwinRelation(real, trend.Terms());
        _sample = new PanelSample(shape, real.Values.Copy());
        _seed = seed;

        // A collage's errors hold what the real slopes differ by, so its units all have the mean slopes.
        var isCollage = kind == Twin.Collage;
        _departures = isCollage ? new Matrix(shape.Regressors, 1) : _relation.Departures;
        var parts = _relation.OwnSlopes.Select((own, unit) => _relation.Split(unit, isCollage ? _relation.MeanSlopes : own)).ToArray();
        _deterministic = Array.ConvertAll(parts, part => part.Deterministic);

        bool Covers(int donor, int unit) => Array.TrueForAll(shape.RunsOf(unit), run => shape.RunsOf(donor).Any(own => own.Covers(run)));
        Matrix[] errors = Array.ConvertAll(parts, part => part.Errors);
        Matrix[] Donors(int unit) => shape.Coverage is null ? errors : [.. errors.Where((_, donor) => Covers(donor, unit))];
        DrawUnit Fit(Matrix x, int unit) => kind switch
        {
            Twin.Echo => TwinUnits.Echo(x, errors[unit]),
            Twin.Collage => TwinUnits.Collage(x, Donors(unit)),
            Twin.Adrift => TwinUnits.Adrift(x, errors[unit]),
            _ => TwinUnits.Fitted(x, errors[unit]),
        };
        _units = [.. Enumerable.Range(0, shape.Units).Select(unit => Fit(real.Unit(unit).ColumnRange(0, shape.Regressors), unit))];
        Slopes = new double[shape.Slopes];
    }

    /// <summary>The population's mean slopes.</summary>
    public double[] MeanSlopes => _relation.MeanSlopes.Span(0).ToArray();

    public double[] Slopes { get; }

    public PanelSample Draw(int replication)
    {
        var k = _sample.Shape.Regressors;
        var stream = new RandomStream(_seed, replication, StreamPurpose.Sample);
        var dates = new DateDraws(stream, _sample.Shape.Periods);
        foreach (var (unit, draw) in _units.Index())
        {
            var (pick, side) = Math.DivRem((int)(stream.Uniform(dates.Used + (2 * unit)) * 2 * _departures.Columns), 2);
            var slopes = _relation.MeanSlopes + ((side == 0 ? 1 : -1) * _departures.Column(pick));
            slopes.Span(0).CopyTo(Slopes.AsSpan(unit * k));

            var (x, errors) = draw(dates, stream.Uniform(dates.Used + (2 * unit) + 1));
            x.CopyTo(_sample.Unit(unit).ColumnRange(0, k));
            ((x * slopes) + _deterministic[unit] + errors).CopyTo(_sample.Unit(unit).Column(k));
        }

        _sample.BlankGaps();
        return _sample;
    }
}
