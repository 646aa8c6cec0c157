using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Estimators;

/// <summary>Each unit's long-run relation with its coefficients. It outlives the fit, and gives the equilibrium errors of any periods.</summary>
/// <remarks>A relation's columns are the constant and any trend, the regressors, the dummies, and any means over units.</remarks>
internal sealed class FittedRelation
{
    /// <summary>Marks a coefficient that the estimator leaves open, and that least squares settles at its slopes.</summary>
    private const double Free = double.NaN;

    private readonly PanelSample _sample;
    private readonly Lazy<Matrix> _means;
    private readonly Func<int, int, Matrix> _estimated;

    private FittedRelation(PanelSample sample, int trendTerms, MeanControls? means, Func<int, int, Matrix> estimated)
    {
        _sample = sample;
        _means = new(() => PeriodMeans.OfLevels(sample, means));
        _estimated = estimated;
        TrendTerms = trendTerms;
    }

    /// <summary>The dimensions of the panel that the relation was fitted to.</summary>
    public PanelShape Shape => _sample.Shape;

    /// <summary>How many of the constant and the trend there are.</summary>
    public int TrendTerms { get; }

    /// <summary>How the units return to the relation; null unless the estimator fits an error-correction equation.</summary>
    public Dynamics? Dynamics { get; private init; }

    /// <summary>The long-run covariance of the units' errors; null for an exact fit and for static least squares.</summary>
    public UnitMatrix? Covariance { get; private init; }

    /// <summary>The relation of an estimate. Stationary regressors have no part in it.</summary>
    public static FittedRelation Of(Panel panel, FitInput input, SlopeFit fit)
    {
        var slopes = fit.Slopes.Span(0).ToArray();
        var spec = input.Plan.Spec;
        Matrix Estimated(int unit, int equation) => Reported(panel, spec, input.Purged, slopes, panel.Origin.Stationary, unit, equation);
        return new(panel.Sample, spec.TrendTerms, spec.Means, Estimated) { Dynamics = fit.DescribeDynamics(input, panel.Labels), Covariance = input.Omega };
    }

    /// <summary>The relation of an exact fit, which includes any stationary regressors, so that it leaves no errors.</summary>
    public static FittedRelation Exact(Panel panel, Specification spec, FirstSteps steps, double[] slopes) =>
        new(panel.Sample, spec.TrendTerms, spec.Means, (unit, equation) => Reported(panel, spec, steps, slopes, [], unit, equation));

    /// <summary>The relation at given slopes, unit by unit, with its other terms by least squares. Stationary regressors have no part in it.</summary>
    public static FittedRelation AtSlopes(Panel panel, Specification spec, double[] slopes)
    {
        var k = spec.Shape.Regressors;
        double[] dummies = Array.ConvertAll(panel.Labels.Dummies, name => panel.Origin.Stationary.Contains(name) ? 0 : Free);
        var means = Enumerable.Repeat(Free, spec.Means is null ? 0 : k + 1);
        double[] Coefficients(int unit) => [.. Enumerable.Repeat(Free, spec.TrendTerms), .. slopes.AsSpan(unit * k, k), .. dummies, .. means];
        return new(panel.Sample, spec.TrendTerms, spec.Means, (unit, _) => Algebra.FromRows([Coefficients(unit)]).T);
    }

    /// <summary>Each unit's static regression of its one response.</summary>
    /// <exception cref="InvalidInputException">In some unit a regressor is redundant, or the fit is exact.</exception>
    public static FittedRelation ByLeastSquares(Panel panel, int trendTerms)
    {
        var k = panel.Sample.Shape.Regressors;
        var coefficients = new Matrix[panel.Units.Count];
        var relation = new FittedRelation(panel.Sample, trendTerms, means: null, (unit, _) => coefficients[unit]);
        List<(string Unit, string Reason)> faults = [];
        foreach (var (unit, name) in panel.Units.Index())
        {
            var series = panel.Sample.Unit(unit);
            var rows = Coverage.CompleteRows(Algebra.Join(relation.Columns(series), series.Column(k)));
            var fit = new LeastSquares(rows.ColumnRange(0, rows.Columns - 1));
            var response = rows.Column(rows.Columns - 1);
            if (fit.FirstDropped is >= 0 and var dropped && dropped < trendTerms + k)
                faults.Add((name, $"'{panel.Labels.Regressors[dropped - trendTerms]}' is constant, or repeats the other terms. Remove it"));
            else if (LeastSquares.IsNoise(fit.Residuals(response).Squares, response, LeastSquares.ExactFitShare))
                faults.Add((name, "the fit is exact, which leaves no errors to test. Remove a variable"));
            coefficients[unit] = fit.Coefficients(response);
        }

        return faults.Count == 0 ? relation : throw Exclusion.Refusal(faults, coefficients.Length, (place, why) => $"In {place}, {why}");
    }

    /// <summary>A unit's equilibrium errors, with NaN where a value is missing.</summary>
    /// <param name="series">The unit's columns from the fitted panel's first period on. Without means over units, they may go past its last.</param>
    /// <param name="unit">The unit's number in the fitted panel.</param>
    public Matrix Errors(Matrix series, int unit, int equation = 0)
    {
        var coefficients = _estimated(unit, equation);
        return ErrorsAt(series, equation, Coverage.HasGaps(coefficients) ? Settle(_sample.Unit(unit), equation, coefficients) : coefficients);
    }

    /// <summary>A unit's errors at its slopes, with all other coefficients fitted to these series, so that the errors swing about zero.</summary>
    public Matrix CentredErrors(Matrix series, int unit)
    {
        var estimated = _estimated(unit, 0);
        var slopesAlone = Algebra.Build(estimated.Rows, 1, (row, _) => row >= TrendTerms && row < TrendTerms + Shape.Regressors ? estimated[row] : Free);
        return ErrorsAt(series, 0, Settle(series, 0, slopesAlone));
    }

    /// <summary>The terms of an error-correction equation, and the means over units, have no coefficient in the relation, but they move it.</summary>
    private static Matrix Reported(Panel panel, Specification spec, FirstSteps steps, double[] slopes, IReadOnlyList<string> leftOut, int unit, int equation)
    {
        var k = spec.Shape.Regressors;
        var unreported = spec.Means is null && steps.Choices[unit].ReportedTerms is null ? 0 : Free;
        double Term(int place)
        {
            var term = (equation * spec.DeterministicTerms) + place;
            if (place >= spec.TrendTerms && leftOut.Contains(panel.Labels.Dummies[place - spec.TrendTerms]))
                return 0;
            return DeterministicFit.IsIdentified(steps, unit, term) ? DeterministicFit.Estimate(steps, slopes, unit, term) : unreported;
        }

        double[] terms = [.. Enumerable.Range(0, spec.DeterministicTerms).Select(Term)];
        var own = slopes.AsSpan((((unit * spec.Shape.Responses) + equation) * k) % slopes.Length, k);
        double[] all = [.. terms[..spec.TrendTerms], .. own, .. terms[spec.TrendTerms..], .. Enumerable.Repeat(Free, spec.Means is null ? 0 : k + 1)];
        return Algebra.Build(all.Length, 1, (row, _) => all[row]);
    }

    private Matrix Columns(Matrix series)
    {
        var dummies = series.ColumnRange(Shape.Width - Shape.Dummies, Shape.Dummies);
        var own = Algebra.Join(Algebra.TrendColumns(series.Rows, TrendTerms), series.ColumnRange(0, Shape.Regressors), dummies);
        return _means.Value.Columns == 0 ? own : Algebra.Join(own, _means.Value);
    }

    private Matrix ErrorsAt(Matrix series, int equation, Matrix coefficients)
    {
        var errors = series.Column(Shape.Regressors + equation).Copy();
        Dense.Serial.AddProduct(errors, Columns(series), coefficients, -1);
        return errors;
    }

    /// <summary>Replaces the <see cref="Free"/> coefficients by least squares, given the others.</summary>
    private Matrix Settle(Matrix series, int equation, Matrix coefficients)
    {
        var free = Enumerable.Range(0, coefficients.Rows).Where(row => double.IsNaN(coefficients[row])).ToList();
        var settled = Algebra.Build(coefficients.Rows, 1, (row, _) => free.Contains(row) ? 0 : coefficients[row]);
        var errors = ErrorsAt(series, equation, settled);
        var rows = new RowSet().Select(Coverage.RunsOf(errors));
        var columns = Algebra.Join([new Matrix(series.Rows, 0), .. free.Select(Columns(series).Column)]);
        var fitted = new LeastSquares(rows.Of(columns)).Coefficients(rows.Of(errors));
        foreach (var (place, row) in free.Index())
            settled[row] = fitted[place];
        return settled;
    }
}
