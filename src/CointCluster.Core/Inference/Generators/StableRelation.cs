using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Inference;

/// <summary>A panel in which no relation breaks: each unit's errors follow its <see cref="OneStepModel"/>, beside the regressors as they were.</summary>
/// <param name="Model">The regressions of the errors that the generator is fitted to, which are from <see cref="OneStepModel.ErrorsOf"/>.</param>
/// <param name="Horizon">The periods that a draw has after the sample's. All units have them.</param>
internal sealed record StableRelation(OneStepModel Model, int Horizon = 0) : Generator
{
    public override DrawSample Fit(PanelSample sample, DrawSettings settings) => new StableErrors(sample, Model, Horizon).Draw;
}

/// <summary>The workspace of a <see cref="StableRelation"/>.</summary>
/// <remarks>
/// Without a horizon, each date keeps its own innovations, and all units take one random sign for it. With one, a draw goes on past the sample.
/// Its dates are then drawn too, so that a calibration misjudges the later variance as it does in the data.
/// </remarks>
internal sealed class StableErrors
{
    private const int BurnIn = 50, FewestEarlyDates = 8, LongestSeason = 12;
    private const double MostLeverage = 0.9;

    private readonly PanelSample _sample, _draw;
    private readonly UnitDynamics[] _units;
    private readonly Matrix _innovations;
    private readonly int[] _pool, _dates, _signs, _replayFrom = new int[1];
    private readonly double[] _path;

    public StableErrors(PanelSample errors, OneStepModel model, int horizon)
    {
        var shape = errors.Shape;
        var regression = new OneStepRegression();
        _sample = errors;
        _draw = new PanelSample(Extended(shape, horizon));
        _innovations = Innovations(errors, model);
        _units = [.. Enumerable.Range(0, shape.Units).Select(unit => Fit(regression, model, unit))];
        _pool = DatedInnovations.Complete(_innovations);
        _path = new double[BurnIn + _draw.Shape.Periods];
        _signs = new int[_path.Length];

        // Periods without innovations of their own, the burn-in among them, go round the earliest fifth.
        var early = Math.Min(_pool.Length, Math.Max(_pool.Length / 5, FewestEarlyDates));
        _dates = [.. Enumerable.Range(0, _path.Length).Select(t => Array.BinarySearch(_pool, t - BurnIn) is >= 0 and var own ? own : t % early)];
        for (var unit = 0; unit < shape.Units; unit++)
        {
            errors.Unit(unit).CopyTo(_draw.Unit(unit).RowRange(0, shape.Periods));
            ExtendDummies(unit);
        }
    }

    private bool HasHorizon => _draw.Shape.Periods > _sample.Shape.Periods;

    /// <summary>One sample, valid until the next call.</summary>
    public PanelSample Draw(RandomStream stream)
    {
        stream.Indices(_signs, 2);
        if (HasHorizon)
        {
            (stream with { Purpose = StreamPurpose.Calibration }).Indices(_dates, _pool.Length);
            (stream with { Purpose = StreamPurpose.Refill }).Indices(_replayFrom, _sample.Shape.Periods);
        }

        for (var unit = 0; unit < _units.Length; unit++)
        {
            if (HasHorizon)
                ExtendRegressors(unit);
            DrawErrors(unit);
        }

        return _draw;
    }

    private static PanelShape Extended(PanelShape shape, int horizon)
    {
        var end = shape.Periods + horizon;
        Stretch[] Extend(Stretch[] runs) =>
            runs[^1].End == shape.Periods ? [.. runs[..^1], runs[^1] with { End = end }] : [.. runs, new Stretch(shape.Periods, end)];
        return shape with { Periods = end, Coverage = shape.Coverage is { } own && horizon > 0 ? new([.. own.Runs.Select(Extend)]) : shape.Coverage };
    }

    /// <summary>Each unit's share of the mean error, and its own remainder, with NaN where it has none.</summary>
    /// <remarks>
    /// A unit's regression without that mean fits a part of it by chance, which would weaken the dependence between units.
    /// Least squares also fits volatile dates best, so a remainder becomes its leave-one-out error, and the mean gets its variance back.
    /// </remarks>
    private static Matrix Innovations(PanelSample sample, OneStepModel model)
    {
        var all = new Matrix(sample.Shape.Periods, sample.Shape.Units);
        var errors = new OneStepErrors(model, all.Rows);
        var fit = errors.Regression;
        errors.Measure(sample);
        for (var unit = 0; unit < all.Columns; unit++)
        {
            errors.Cleared(sample, unit);
            var mean = fit.Columns.Columns - 1;
            var basis = fit.Basis(fit.Columns.Columns).T;
            var own = new Matrix(fit.Fitted, 1);
            for (var row = 0; row < own.Rows; row++)
            {
                var unfitted = 1 - Math.Min(basis.Column(row).Squares, MostLeverage);
                own[row] = (fit.Errors[row] / unfitted) + (fit.Coefficients[mean] * fit.Columns[row, mean] / Math.Sqrt(unfitted));
            }

            fit.Rows.Scatter(own, all.Column(unit), elsewhere: double.NaN);
        }

        return all;
    }

    private UnitDynamics Fit(OneStepRegression regression, OneStepModel model, int unit)
    {
        var shape = _sample.Shape;
        regression.Load(_sample, model, unit);
        regression.Fit(shape.Periods);

        // Kendall's correction of the root, in which an integrated regressor counts as a deterministic term does.
        var coefficients = regression.Coefficients.Span(0);
        var lags = Algebra.FromRows([coefficients[regression.FirstResponseLag..].ToArray()]);
        var terms = model.TrendTerms + shape.Regressors;
        lags[0] += (terms + ((terms + 2) * lags.ToRows()[0].Sum())) / regression.Fitted;
        new SpectralRadius().Cap(lags, 1);
        var changes = _sample.ChangesOf(unit).ColumnRange(0, shape.Regressors);
        double[] drifts = [.. Enumerable.Range(0, shape.Regressors).Select(j => changes.Span(j).ToArray().Average())];
        return new UnitDynamics(lags.ToRows()[0], coefficients[regression.FirstChange..regression.FirstResponseLag].ToArray(), changes, drifts);
    }

    /// <summary>One that keeps moving repeats itself after a year of months, which keeps seasons. A step or a pulse stays at its last value.</summary>
    private void ExtendDummies(int unit)
    {
        var shape = _sample.Shape;
        var last = shape.RunsOf(unit)[^1].End - 1;
        for (var j = shape.Regressors + 1; j < shape.Width; j++)
        {
            var dummy = _draw.Unit(unit).Span(j);
            var moves = 0;
            for (var t = Math.Max(last - (2 * LongestSeason), 0); t < last; t++)
                moves += Math.Abs(dummy[t + 1] - dummy[t]) > 0 ? 1 : 0;
            for (var t = shape.Periods; t < dummy.Length; t++)
                dummy[t] = moves > 2 && !double.IsNaN(dummy[t - LongestSeason]) ? dummy[t - LongestSeason] : dummy[last];
        }
    }

    /// <summary>The regressors replay their own changes from a random date, which keeps their drift and their serial correlation.</summary>
    private void ExtendRegressors(int unit)
    {
        var changes = _units[unit].Changes;
        var start = _sample.Shape.Periods;
        for (var j = 0; j < changes.Columns; j++)
        {
            var x = _draw.Unit(unit).Span(j);
            var level = x[_sample.Shape.RunsOf(unit)[^1].End - 1];
            for (var t = start; t < x.Length; t++)
                x[t] = level += changes[(_replayFrom[0] + t) % changes.Rows, j];
        }
    }

    /// <summary>Draws a unit's errors. They run through the unit's gaps, where its regression has no rows.</summary>
    private void DrawErrors(int unit)
    {
        var (lags, effects, _, drifts) = _units[unit];
        var data = _draw.Unit(unit);
        var innovations = _innovations.Span(unit);
        var path = _path.AsSpan();
        for (var t = 0; t < path.Length; t++)
            path[t] = (1 - (2 * _signs[t])) * innovations[_pool[_dates[t]]];

        for (var place = 0; place < effects.Length; place++)
        {
            var (lag, j) = Math.DivRem(place, drifts.Length);
            var x = data.Span(j);
            for (var t = 1; t + lag < x.Length; t++)
            {
                var change = x[t] - x[t - 1] - drifts[j];
                path[BurnIn + t + lag] += double.IsNaN(change) ? 0 : effects[place] * change;
            }
        }

        for (var t = lags.Length; t < path.Length; t++)
        {
            for (var lag = 0; lag < lags.Length; lag++)
                path[t] += lags[lag] * path[t - 1 - lag];
        }

        path[BurnIn..].CopyTo(data.Span(drifts.Length));
    }

    /// <param name="Effects">Those of the regressors' changes on the errors, lag by lag.</param>
    /// <param name="Changes">Those changes, with none across a gap.</param>
    private sealed record UnitDynamics(double[] Lags, double[] Effects, Matrix Changes, double[] Drifts);
}
