using CointCluster.Core.FirstStep;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>The sieve bootstrap's workspace: a VAR for each unit's error and differenced regressors, driven by its own residuals.</summary>
/// <remarks>
/// A draw's response is its error alone. An estimator that moves one for one with the true slopes and
/// deterministic terms needs no more: measuring a draw from zero is measuring it from the original estimate.
/// </remarks>
internal sealed class Sieve
{
    private const int BurnIn = 50, FewestEarlyDates = 8;
    private const int Start = SieveVar.LongestOrder;
    private const int Width = LaneAutoregression.Width;

    private readonly Dense _dense;
    private readonly Specification _spec;
    private readonly DrawSettings _settings;
    private readonly LaneAutoregression _lanes;
    private readonly SieveVar _var;
    private readonly DesignMatrix _design;
    private readonly Projection _projection;
    private readonly PanelSample _draw;
    private readonly CommonTrend? _commonTrend;
    private readonly RootBias _bias;
    private readonly int[] _dates, _signs, _sources;
    private readonly int _innovationRows;
    private readonly RowSet _explained = new();
    private readonly Stretch[] _allPeriods;
    private readonly Matrix _coefficients, _innovations, _path, _series, _slopes, _starts;
    private Scratch _periodMeans, _error, _omitted;

    public Sieve(Dense dense, Specification spec, DrawSettings settings, SieveRules rules)
    {
        var shape = spec.Shape;
        _dense = dense;
        _settings = settings;
        _bias = IsWild ? rules.Bias : default;
        _spec = spec with { Longest = default, Presample = 0, Trend = spec.HasConstant ? spec.Trend : Trend.Constant };
        _lanes = new LaneAutoregression(shape.Regressors + shape.Responses, SieveVar.LongestOrder);
        _var = new SieveVar(dense, rules, restoreLeverage: IsWild);
        _design = new DesignMatrix(dense);
        _projection = new Projection(dense);
        _draw = new PanelSample(shape);
        _commonTrend = spec.Means is { } means && shape.Responses == 1 ? new CommonTrend(dense, spec, means, settings, rules.UnrelatedErrors) : null;
        _dates = new int[BurnIn + shape.Periods];
        _signs = new int[IsWild ? _dates.Length : 0];
        _allPeriods = [new Stretch(0, shape.Periods)];

        // Units with the same periods share one map from dates to innovations. Otherwise each unit's are stored date by date.
        SelectExplained(_allPeriods);
        _innovationRows = shape.Coverage is null ? _explained.Count : _dates.Length;
        _sources = [.. Enumerable.Range(0, _innovationRows)];
        if (shape.Coverage is null)
            KeepOwnDates(_dates);
        else
            _sources.CopyTo(_dates, 0);

        var groups = (shape.Units + Width - 1) / Width;
        _coefficients = Scratch.Aligned(_lanes.CoefficientCells, groups);
        _innovations = Scratch.Aligned(_innovationRows * _lanes.CellsPerDate, groups);
        _path = Scratch.Aligned((Start + _dates.Length) * _lanes.CellsPerDate, 1);
        _series = new Matrix(shape.Periods, _lanes.Variables);
        _slopes = new Matrix(shape.Regressors, 1);
        _starts = new Matrix(shape.Slopes, 1);
    }

    private bool IsWild => _settings.Resample == Resampling.Wild;

    /// <summary>Fits the VARs to a sample, given its slopes: for each unit, or pooled; none if it has no response.</summary>
    public void Fit(PanelSample sample, ReadOnlySpan<double> slopes)
    {
        var k = sample.Shape.Regressors;
        var variables = _lanes.Variables;
        sample = _commonTrend?.Remove(sample, slopes.ToArray()) ?? sample;

        _draw.OmittedSlopes = _omitted.Shape(slopes.Length, 1);
        slopes.CopyTo(_draw.OmittedSlopes.Span(0));
        _coefficients.Clear();
        Span<int> own = stackalloc int[variables];
        for (var unit = 0; unit < sample.Shape.Units; unit++)
        {
            var runs = _spec.Shape.Coverage?.Runs[unit] ?? _allPeriods;
            var longest = SelectExplained(runs);
            if (_spec.Shape.Coverage is not null)
                KeepOwnDates(_sources);
            Difference(sample.Unit(unit), unit, runs);
            if (variables > k)
                Detrend(sample.Unit(unit), unit, slopes.Slice(unit * k % slopes.Length, k));
            var count = 0;
            for (var j = 0; j < variables; j++)
            {
                if (j == k || !_settings.IsShared((unit * k) + j))
                {
                    own[count++] = j;
                    continue;
                }

                // The same series gives the same autoregression in every unit that has it, and so the same draws.
                _var.Fit(_series.Column(j), _explained, longest, [0]);
                Store(unit, [j], firstVariable: j, variables: 1);
            }

            if (count == 0)
                continue;
            _var.Fit(_series, _explained, longest, own[..count], _bias);
            Store(unit, own[..count], firstVariable: 0, variables);
        }
    }

    /// <summary>One bootstrap sample, valid until the next call.</summary>
    public PanelSample Draw(RandomStream stream)
    {
        // All units take the same signs or dates, which keeps the dependence between them.
        if (IsWild)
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

        _commonTrend?.AddTo(_draw, stream);
        if (_spec.Shape.Coverage is { } coverage)
            KeepOwnPeriods(coverage);
        PanelTransforms.Repeat(_draw, ref _periodMeans);
        return _draw;
    }

    /// <summary>Selects the periods that a unit's VAR explains, and returns its longest order. Gaps may cost that a quarter of the rows.</summary>
    private int SelectExplained(Stretch[] runs)
    {
        var rows = Coverage.Count(runs, before: 1);
        var longest = SieveVar.Affordable(rows, _lanes.Variables);
        while (longest > 1 && runs.Length > 1 && 4 * Coverage.Count(runs, 1 + longest) < 3 * rows)
            longest--;
        _explained.Select(runs, before: 1 + longest);
        return longest;
    }

    /// <summary>Each date takes its own innovations. Earlier ones, the burn-in among them, go round the earliest fifth, and a gap the last few.</summary>
    private void KeepOwnDates(int[] sources)
    {
        var count = _explained.Count;
        var early = Math.Min(count, Math.Max(count / 5, FewestEarlyDates));
        for (int date = 0, next = 0; date < sources.Length; date++)
        {
            if (next < count && _explained[next] == date - BurnIn)
                sources[date] = next++;
            else
                sources[date] = next == 0 ? date % early : next - 1 - (date % Math.Min(next, FewestEarlyDates));
        }
    }

    /// <summary>A draw runs through a unit's gaps, and then loses them. Its regressors start where the unit's own do.</summary>
    private void KeepOwnPeriods(Coverage coverage)
    {
        for (var slope = 0; slope < _starts.Rows; slope++)
        {
            var levels = _draw.Regressor(slope);
            _dense.Subtract(levels, levels, levels[coverage.Runs[slope / _draw.Shape.Regressors][0].Start] - _starts[slope]);
        }

        _draw.BlankGaps();
    }

    /// <summary>Forms the differences less their drift, with zeros where there is none.</summary>
    private void Difference(in Matrix data, int unit, Stretch[] runs)
    {
        int k = _spec.Shape.Regressors, rows = Coverage.Count(runs, before: 1);

        // Draws keep the dummies and the regressors' starting values.
        data.CopyTo(_draw.Unit(unit));
        for (var j = 0; j < k; j++)
        {
            double total = 0, squares = 0;
            foreach (var run in runs)
                total += data[run.End - 1, j] - data[run.Start, j];
            var drift = total / rows;
            _series.Column(j).Clear();
            foreach (var run in runs)
                squares += _dense.Difference(_series.Block(run.Start + 1, j, run.Length - 1, 1), run.Of(data.Column(j)), drift);
            _starts[(unit * k) + j] = data[runs[0].Start, j];
            _draw.Drift[(unit * k) + j] = Shrink(drift, _series.Block(1, j, _series.Rows - 1, 1), squares, rows);
        }
    }

    /// <summary>Forms the error less its deterministic part.</summary>
    private void Detrend(in Matrix data, int unit, ReadOnlySpan<double> slopes)
    {
        int k = slopes.Length, terms = _spec.DeterministicTerms;
        _design.Start(_spec, terms + k + 1, unit);
        _design.AddTrend(_spec);
        _design.AddDummies(_spec, data);
        _design.AddSeries(data.ColumnRange(0, k + 1));
        var rows = _design.Rows.Count;
        var columns = _design.Columns.RowRange(0, rows);
        var error = _error.CopyOf(columns.Column(terms + k));
        slopes.CopyTo(_slopes.Span(0));
        _dense.AddProduct(error, columns.ColumnRange(terms, k), _slopes, -1);
        _projection.Orthonormalize(columns.ColumnRange(0, terms), rows, _design.Floors);
        _projection.Remove(columns.ColumnRange(0, terms), error, rows);
        _design.Rows.Scatter(error, _series.Column(k));
    }

    /// <summary>The drift times max(0, 1 - log(rows) / t^2), with its t ratio under an AR(1) long-run variance.</summary>
    /// <remarks>
    /// A drift that is only the mean of a driftless sample would put a trend into every draw. Trending regressors
    /// suffer less endogeneity bias, so the draws would understate it, and pooled tests would over-reject.
    /// </remarks>
    private double Shrink(double drift, in Matrix centred, double squares, int rows)
    {
        var products = _dense.Dot(centred.RowRange(0, centred.Rows - 1), centred.RowRange(1, centred.Rows - 1));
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
            var mean = Algebra.MeanOfPresent(residuals);
            for (var t = 0; t < _sources.Length; t++)
                innovations[_lanes.Cell(t, equations[e], lane)] = residuals[_sources[t]] - mean;
        }
    }
}
