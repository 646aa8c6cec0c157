using CointCluster.Core.Hierarchy;
using MathNet.Numerics.Statistics;
using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Simulation;

/// <summary>The long-run relation that all twins of a panel have: known mean slopes, their spread, and each unit's deterministic part.</summary>
internal sealed class TwinRelation
{
    /// <summary>About half of the variance of the units' DOLS slopes is noise, so their distances from the median shrink to this share.</summary>
    private const double Signal = 0.7;

    /// <summary>No unit lies further from the median than so many median distances, which are 2.5 standard deviations of a normal.</summary>
    private const double Furthest = 3.7;

    private readonly PanelSample _real;
    private readonly int _trendTerms;

    public TwinRelation(PanelSample real, int trendTerms)
    {
        _real = real;
        _trendTerms = trendTerms;
        var k = real.Shape.Regressors;
        int[] units = [.. Enumerable.Range(0, real.Shape.Units)];

        // Medians and distances are taken on the standard scale, where they do not depend on how the regressors are written.
        var toGiven = StandardScale.Of(real).ToGivenSlopes;
        var standard = toGiven.SolveGeneral(Join(Array.ConvertAll(units, Dols))).T;
        var centre = Build(k, 1, (j, _) => standard.Span(j).ToArray().Median());
        var distances = Build(units.Length, k, (unit, j) => standard[unit, j] - centre[j]);
        double[] bounds = [.. Enumerable.Range(0, k).Select(j => Furthest * distances.Span(j).ToArray().Select(Math.Abs).Median())];

        MeanSlopes = toGiven * centre;
        Departures = toGiven * Build(k, units.Length, (j, unit) => Signal * Math.Clamp(distances[unit, j], -bounds[j], bounds[j]));
        OwnSlopes = Array.ConvertAll(units, unit => MeanSlopes + (Signal * toGiven * distances.RowRange(unit, 1).T));
    }

    /// <summary>The truth in every twin: the medians of the units' DOLS slopes.</summary>
    public Matrix MeanSlopes { get; }

    /// <summary>How far slopes lie from those, with a column for each real unit. A twin's units draw from these, with random signs.</summary>
    public Matrix Departures { get; }

    /// <summary>Each real unit's slopes, less their noise.</summary>
    public Matrix[] OwnSlopes { get; }

    /// <summary>Splits what some slopes leave of a real unit's response into its deterministic part and its errors, which are NaN in its gaps.</summary>
    public (Matrix Deterministic, Matrix Errors) Split(int unit, Matrix slopes)
    {
        var series = _real.Unit(unit);
        var rows = new RowSet().Select(_real.Shape.RunsOf(unit));
        var rest = series.Column(slopes.Rows) - (series.ColumnRange(0, slopes.Rows) * slopes);
        var terms = Terms(series);
        var deterministic = terms * new LeastSquares(rows.Of(terms)).Coefficients(rows.Of(rest));
        return (deterministic, rest - deterministic);
    }

    private Matrix Terms(Matrix series) =>
        Join(TrendColumns(series.Rows, _trendTerms), series.ColumnRange(_real.Shape.Regressors + 1, _real.Shape.Dummies));

    /// <summary>A unit's slopes with one lead and lag of the regressors' changes, or with none if its rows cannot carry those.</summary>
    private Matrix Dols(int unit)
    {
        var k = _real.Shape.Regressors;
        var series = _real.Unit(unit);
        var x = series.ColumnRange(0, k);
        var shifted = new RowSet().Select(_real.Shape.RunsOf(unit), before: 2, after: 1);
        var shifts = shifted.Count >= 2 * (Terms(series).Columns + (4 * k)) ? new[] { -1, 0, 1 } : [];
        var rows = shifts.Length > 0 ? shifted : new RowSet().Select(_real.Shape.RunsOf(unit));
        var columns = Join([rows.Of(x), rows.Of(Terms(series)), .. shifts.Select(shift => rows.Of(x, shift) - rows.Of(x, shift - 1))]);
        return new LeastSquares(columns).Coefficients(rows.Of(series.Column(k))).RowRange(0, k);
    }
}
