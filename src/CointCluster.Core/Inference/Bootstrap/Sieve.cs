using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Inference;

/// <summary>The sieve bootstrap's world: a VAR for each unit's error and differenced regressors, driven by its own residuals.</summary>
/// <remarks>
/// A draw's response is its error alone. Every estimator here moves one for one with the true slopes and
/// deterministic terms, so measuring a draw from zero is measuring it from the original estimate.
/// </remarks>
internal sealed class Sieve
{
    private const int BurnIn = 50, FewestEarlyDates = 8;
    private const int Start = SieveVar.LongestOrder;
    private const int Width = LaneAutoregression.Width;

    private readonly Dense _dense;
    private readonly Specification _spec;
    private readonly bool[] _shared;
    private readonly bool _timeEffects;
    private readonly LaneAutoregression _lanes;
    private readonly SieveVar _var;
    private readonly DesignMatrix _design;
    private readonly Projection _projection;
    private readonly PanelSample _draw;
    private readonly Resampling _resample;
    private readonly RootBias _bias;
    private readonly int[] _dates, _signs;
    private readonly int _longest, _innovationRows;
    private readonly Matrix _coefficients, _innovations, _path, _series, _slopes, _starts;
    private Scratch _periodMeans;

    /// <param name="dense">The kernels.</param>
    /// <param name="spec">The model's shape and trend.</param>
    /// <param name="settings">How to draw.</param>
    /// <param name="rules">How to fit.</param>
    public Sieve(Dense dense, Specification spec, DrawSettings settings, SieveRules rules)
    {
        var shape = spec.Shape;
        _dense = dense;
        _shared = settings.SharedRegressors;
        _timeEffects = settings.TimeEffects;
        _resample = settings.Resample;
        _bias = _resample == Resampling.Wild ? rules.Bias : default;
        _spec = spec with { Longest = default, Presample = 0, Trend = spec.HasConstant ? spec.Trend : Trend.Constant };
        _lanes = new LaneAutoregression(shape.Regressors + shape.Responses, SieveVar.LongestOrder);
        _var = new SieveVar(dense, rules, restoreLeverage: _resample == Resampling.Wild);
        _design = new DesignMatrix(dense);
        _projection = new Projection(dense);
        _draw = new PanelSample(shape);
        _dates = new int[BurnIn + shape.Periods];
        _longest = SieveVar.Affordable(_spec.Rows, _lanes.Variables);
        _innovationRows = _spec.Rows - _longest;
        _signs = new int[_resample == Resampling.Wild ? _dates.Length : 0];
        if (_resample == Resampling.Wild)
            KeepOwnDates();

        var groups = (shape.Units + Width - 1) / Width;
        _coefficients = Scratch.Aligned(_lanes.CoefficientCells, groups);
        _innovations = Scratch.Aligned(_innovationRows * _lanes.CellsPerDate, groups);
        _path = Scratch.Aligned((Start + _dates.Length) * _lanes.CellsPerDate, 1);
        _series = new Matrix(_spec.Rows, _lanes.Variables);
        _slopes = new Matrix(shape.Regressors, 1);
        _starts = new Matrix(shape.Slopes, 1);
    }

    /// <summary>Which regressors some other unit has too, up to level and scale.</summary>
    public static bool[] SharedRegressors(int[] originals)
    {
        var shared = new bool[originals.Length];
        for (var j = 0; j < originals.Length; j++)
        {
            if (originals[j] != j)
                shared[j] = shared[originals[j]] = true;
        }

        return shared;
    }

    /// <summary>Fits the VARs to a sample, given its slopes: for each unit, or pooled; none if it has no response.</summary>
    public void Fit(PanelSample sample, ReadOnlySpan<double> slopes)
    {
        var k = sample.Shape.Regressors;
        var variables = _lanes.Variables;

        _coefficients.Clear();
        Span<int> own = stackalloc int[variables];
        for (var unit = 0; unit < sample.Shape.Units; unit++)
        {
            Difference(sample.Unit(unit), unit);
            if (variables > k)
                Detrend(sample.Unit(unit), slopes.Slice(unit * k % slopes.Length, k));
            var count = 0;
            for (var j = 0; j < variables; j++)
            {
                if (j == k || !_shared[(unit * k) + j])
                {
                    own[count++] = j;
                    continue;
                }

                // The same series gives the same autoregression in every unit that has it, and so the same draws.
                _var.Fit(_series.Column(j), _longest, [0]);
                Store(unit, [j], firstVariable: j, variables: 1);
            }

            if (count == 0)
                continue;
            _var.Fit(_series, _longest, own[..count], _bias);
            Store(unit, own[..count], firstVariable: 0, variables);
        }
    }

    /// <summary>One bootstrap sample, valid until the next call.</summary>
    public PanelSample Draw(RandomStream stream)
    {
        // All units take the same signs or dates, which keeps the dependence between them.
        if (_resample == Resampling.Wild)
            stream.Indices(_signs, 2);
        else
            stream.Indices(_dates, _innovationRows);
        var k = _draw.Shape.Regressors;
        var path = _path.Span(0);
        for (var group = 0; group < _innovations.Columns; group++)
        {
            _lanes.Resample(_dense.Path, _path, _innovations.Column(group), _dates);
            _lanes.Negate(_path, _signs);
            _lanes.Run(_dense.Path, _path, Start + _dates.Length, _coefficients.Column(group));

            for (var unit = group * Width; unit < Math.Min((group + 1) * Width, _draw.Shape.Units); unit++)
            {
                var target = _draw.Unit(unit);
                for (var j = 0; j < _lanes.Variables; j++)
                {
                    var source = path[_lanes.Cell(Start + BurnIn, j, unit % Width)..];
                    if (j < k)
                        _lanes.Cumulate(target.Span(j), source, _starts[(unit * k) + j], _draw.Drift[(unit * k) + j]);
                    else
                        _lanes.Extract(target.Span(j), source);
                }
            }
        }

        if (_timeEffects)
            PeriodMeans.Remove(_draw, ref _periodMeans);
        return _draw;
    }

    /// <summary>Each date takes its own innovations. Those that have none, the burn-in among them, go round the earliest fifth.</summary>
    private void KeepOwnDates()
    {
        var early = Math.Min(_innovationRows, Math.Max(_innovationRows / 5, FewestEarlyDates));
        var without = _dates.Length - _innovationRows;
        for (var t = 0; t < _dates.Length; t++)
            _dates[t] = t < without ? t % early : t - without;
    }

    /// <summary>Forms the differences less their drift.</summary>
    private void Difference(in Matrix data, int unit)
    {
        int k = _spec.Shape.Regressors, rows = _spec.Rows;

        // Draws keep the dummies and the regressors' starting values.
        data.CopyTo(_draw.Unit(unit));
        for (var j = 0; j < k; j++)
        {
            _starts[(unit * k) + j] = data[0, j];
            var drift = (data[rows, j] - data[0, j]) / rows;
            var squares = _dense.Difference(_series.Column(j), data.Column(j), drift);
            _draw.Drift[(unit * k) + j] = Shrink(drift, _series.Column(j), squares);
        }
    }

    /// <summary>Forms the error less its deterministic part.</summary>
    private void Detrend(in Matrix data, ReadOnlySpan<double> slopes)
    {
        int k = slopes.Length, rows = _spec.Rows, terms = _spec.DeterministicTerms;
        _design.Start(_spec, terms + k + 1);
        _design.AddTrend(_spec);
        _design.AddDummies(_spec, data);
        _design.AddSeries(data.ColumnRange(0, k + 1));
        Matrix columns = _design.Columns.RowRange(0, rows), error = _series.Column(k);
        columns.Column(terms + k).CopyTo(error);
        slopes.CopyTo(_slopes.Span(0));
        _dense.AddProduct(error, columns.ColumnRange(terms, k), _slopes, -1);
        _projection.Orthonormalize(columns.ColumnRange(0, terms), rows, _design.Floors);
        _projection.Remove(columns.ColumnRange(0, terms), error, rows);
    }

    /// <summary>The drift times max(0, 1 - log(rows) / t^2), with its t ratio under an AR(1) long-run variance.</summary>
    /// <remarks>
    /// A drift that is only the mean of a driftless sample would put a trend into every draw. Trending regressors
    /// suffer less endogeneity bias, so the draws would understate it, and pooled tests would over-reject.
    /// </remarks>
    private double Shrink(double drift, in Matrix centred, double squares)
    {
        var rows = centred.Rows;
        var products = _dense.Dot(centred.RowRange(0, rows - 1), centred.RowRange(1, rows - 1));
        var variance = squares == 0 ? 0 : squares * (squares + products) / (squares - products) / rows / rows;
        var doubt = Math.Log(rows) * variance;
        return drift * drift > doubt ? drift - (doubt / drift) : 0;
    }

    private void Store(int unit, ReadOnlySpan<int> equations, int firstVariable, int variables)
    {
        var (group, lane) = Math.DivRem(unit, Width);
        Span<double> coefficients = _coefficients.Span(group), innovations = _innovations.Span(group);
        for (var e = 0; e < equations.Length; e++)
        {
            for (var column = 0; column < _var.Coefficients.Columns; column++)
            {
                var (lag, variable) = Math.DivRem(column, variables);
                coefficients[_lanes.Coefficient(equations[e], lag + 1, firstVariable + variable, lane)] = _var.Coefficients[e, column];
            }

            var residuals = _var.Innovations.Span(e);
            double sum = 0;
            foreach (var residual in residuals)
                sum += residual;
            var mean = sum / residuals.Length;
            for (var t = 0; t < residuals.Length; t++)
                innovations[_lanes.Cell(t, equations[e], lane)] = residuals[t] - mean;
        }
    }
}
