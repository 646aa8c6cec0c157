namespace CointCluster.Core.Simulation;

/// <summary>The mean of a stream of numbers, with its standard error.</summary>
internal struct RunningMean
{
    private double _sum, _squares;
    private int _count;

    public readonly Simulated Result
    {
        get
        {
            var mean = _sum / _count;
            return new Simulated(mean, Math.Sqrt(Math.Max((_squares / _count) - (mean * mean), 0) / Math.Max(_count - 1, 1)));
        }
    }

    public void Add(double value) => (_sum, _squares, _count) = (_sum + value, _squares + (value * value), _count + 1);
}

/// <summary>The ratio of the means of two paired streams, with its standard error by the delta method.</summary>
internal struct RunningRatio
{
    private double _top, _bottom, _topSquares, _bottomSquares, _products;

    public readonly Simulated Result
    {
        get
        {
            var ratio = _top / _bottom;
            return new Simulated(ratio, Math.Sqrt(Math.Max(_topSquares - (2 * ratio * _products) + (ratio * ratio * _bottomSquares), 0)) / _bottom);
        }
    }

    public void Add(double top, double bottom)
    {
        _top = _top + top;
        _bottom = _bottom + bottom;
        _topSquares = _topSquares + (top * top);
        _bottomSquares = _bottomSquares + (bottom * bottom);
        _products = _products + (top * bottom);
    }
}
