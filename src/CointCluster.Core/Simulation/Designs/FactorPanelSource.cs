namespace CointCluster.Core.Simulation;

/// <summary>Samples of the factor panel; docs/large-panels.md gives its equations.</summary>
internal sealed class FactorPanelSource : ISampleSource
{
    private const int Factors = 2;
    private const double ChangeRoot = 0.25, SlopeSpread = 0.3, SpatialRoot = 0.7, MovingAverage = -0.6, CrisisSize = 10, StationaryRoot = 0.9;

    /// <summary>Further round the ring, a shock's weight is below rounding.</summary>
    private const int FurthestNeighbour = 42;

    private readonly FactorWorld _world;
    private readonly PanelSample _sample;
    private readonly FactorUnit[] _units;
    private readonly Matrix _shocks, _noise, _endogenous, _trend;
    private readonly double[] _slopes;
    private readonly int _burnIn, _dates, _k, _series;
    private readonly long _seed;

    public FactorPanelSource(FactorWorld world, PanelShape shape, int burnIn, long seed)
    {
        _world = world;
        _sample = new PanelSample(shape);
        _units = FactorUnit.Draw(world, shape, seed);
        _burnIn = burnIn;
        _dates = burnIn + shape.Periods;
        _k = shape.Regressors;
        _seed = seed;
        _slopes = [.. Enumerable.Repeat(1.0, shape.Slopes)];

        // The factors, each regressor's common shock, and each unit's shocks to its regressors and its error. Then what the world needs.
        _series = Factors + _k + (shape.Units * (_k + 1));
        var further = world switch { FactorWorld.GlobalTrend => shape.Periods, FactorWorld.DifferentSlopes => shape.Slopes, _ => 0 };
        _shocks = RandomStream.Room((_dates * _series) + further);
        _noise = new Matrix(_dates, 1);
        _endogenous = new Matrix(_dates, 1);
        _trend = new Matrix(shape.Periods, 1);
    }

    public double[]? Slopes => _world == FactorWorld.DifferentSlopes ? _slopes : null;

    public PanelSample Draw(int replication)
    {
        new RandomStream(_seed, replication, StreamPurpose.Sample).Normals(VectorPath.Active, _shocks);
        ApplyWorld();
        for (var unit = 0; unit < _units.Length; unit++)
        {
            _endogenous.Clear();
            _sample.Unit(unit).Column(_k).Clear();
            for (var j = 1; j < _k; j++)
                AddRegressor(unit, j);
            AddFirstRegressorAndError(unit);
        }

        return _sample;
    }

    private Span<double> Series(int index) => _shocks.Span(0).Slice(index * _dates, _dates);

    /// <summary>A unit's shocks to regressor j, or for j = k to its error.</summary>
    private Span<double> Own(int unit, int j) => Series(Factors + _k + (unit * (_k + 1)) + j);

    private void ApplyWorld()
    {
        var periods = _sample.Shape.Periods;
        var further = _shocks.Span(0)[(_dates * _series)..];
        switch (_world)
        {
            case FactorWorld.Calming or FactorWorld.Stirring:
                var factor = _world == FactorWorld.Calming ? 1.0 / 3 : 3;
                for (var index = 0; index < _series; index++)
                {
                    foreach (ref var shock in Series(index)[(_burnIn + (periods / 3))..])
                        shock *= factor;
                }

                break;
            case FactorWorld.Crisis:
                Series(0)[_burnIn + (periods / 2)] = CrisisSize;
                break;
            case FactorWorld.DifferentSlopes:
                for (var slope = 0; slope < _slopes.Length; slope++)
                    _slopes[slope] = 1 + (SlopeSpread * further[slope]);
                break;
            case FactorWorld.GlobalTrend:
                for (var t = 0; t < periods; t++)
                    _trend[t] = further[t] + (t == 0 ? 0 : _trend[t - 1]);
                break;
        }
    }

    /// <summary>An integrated regressor starts from zero after the burn-in, and a stationary one runs through it.</summary>
    private (double Root, int Start) Levels => _world == FactorWorld.StationaryX ? (StationaryRoot, 0) : (1, _burnIn);

    /// <summary>Writes a further regressor, adds its part to y, and keeps the shocks that it shares with the error.</summary>
    private void AddRegressor(int unit, int j)
    {
        Span<double> own = Own(unit, j), common = Series(Factors + j), endogenous = _endogenous.Span(0);
        Span<double> x = _sample.Unit(unit).Span(j), y = _sample.Unit(unit).Span(_k);
        var (root, start) = Levels;
        double change = 0, level = 0;
        for (var t = 0; t < own.Length; t++)
        {
            change = (ChangeRoot * change) + (own[t] + (_units[unit].Regressors[j] * common[t]));
            if (t >= start)
                level = (root * level) + (change + _units[unit].Drifts[j]);
            endogenous[t] += own[t] + common[t];
            if (t < _burnIn)
                continue;
            x[t - _burnIn] = level + (_units[unit].TrendLoadings[j] * _trend[t - _burnIn]);
            y[t - _burnIn] += _slopes[(unit * _k) + j] * x[t - _burnIn];
        }
    }

    private void AddFirstRegressorAndError(int unit)
    {
        RunRecursions(unit);
        Span<double> levels = Own(unit, 0)[_burnIn..], errors = _endogenous.Span(0)[_burnIn..], trend = _trend.Span(0);
        Span<double> x = _sample.Unit(unit).Span(0), y = _sample.Unit(unit).Span(_k);
        var trendInX = _units[unit].TrendLoadings[0];
        var trendInError = _units[unit].TrendLoadings[_k];
        var slope = _slopes[unit * _k];
        for (var t = 0; t < x.Length; t++)
        {
            x[t] = levels[t] + (trendInX * trend[t]);
            y[t] += (slope * x[t]) + (errors[t] + (trendInError * trend[t]));
        }
    }

    /// <summary>Turns the first regressor's shocks into its levels, and the shared shocks into errors. One loop lets the processor overlap the two.</summary>
    private void RunRecursions(int unit)
    {
        var (firstLoading, secondLoading, _, rho, ownScale, _, _) = _units[unit];
        var spatial = _world == FactorWorld.Neighbours;
        var scale = spatial ? 1 : ownScale;
        var share = 0.5 / Math.Sqrt(_k);
        var echo = _world == FactorWorld.MovingAverage ? MovingAverage : 0;
        var loading = _units[unit].Regressors[0];
        var drift = _units[unit].Drifts[0];
        var (root, start) = Levels;

        // Spans of one known length need no bounds checks.
        var first = Series(0);
        var dates = first.Length;
        Span<double> second = Series(1)[..dates], common = Series(Factors)[..dates], own = Own(unit, 0)[..dates];
        Span<double> noise = (spatial ? SpatialNoise(unit) : Own(unit, _k))[..dates], endogenous = _endogenous.Span(0)[..dates];

        double error = 0, last = 0, change = 0, level = 0;
        for (var t = 0; t < dates; t++)
        {
            var factors = (firstLoading * first[t]) + (secondLoading * second[t]);
            var shock = factors + (scale * noise[t]) + (share * (own[t] + common[t] + endogenous[t]));
            error = (rho * error) + (shock + (echo * last));
            last = shock;
            change = (ChangeRoot * change) + (own[t] + (loading * common[t]));
            if (t >= start)
                level = (root * level) + (change + drift);
            own[t] = level;
            endogenous[t] = error;
        }
    }

    /// <summary>v = r W v + s e, where W is the mean of the two neighbours. Its solution weights shocks geometrically by their distance.</summary>
    private Span<double> SpatialNoise(int unit)
    {
        var root = Math.Sqrt(1 - (SpatialRoot * SpatialRoot));
        var decay = (1 - root) / SpatialRoot;
        var noise = _noise.Span(0);
        noise.Clear();
        for (var distance = -FurthestNeighbour; distance <= FurthestNeighbour; distance++)
        {
            var other = (((unit + distance) % _units.Length) + _units.Length) % _units.Length;
            var weight = _units[other].Scale * Math.Pow(decay, Math.Abs(distance)) / root;
            var shocks = Own(other, _k);
            for (var t = 0; t < noise.Length; t++)
                noise[t] += weight * shocks[t];
        }

        return noise;
    }
}
