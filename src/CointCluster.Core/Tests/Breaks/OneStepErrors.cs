namespace CointCluster.Core.Tests;

/// <summary>All units' standardized errors in a <see cref="OneStepModel"/>, whole or cleared of the other units' mean, on one reusable workspace.</summary>
/// <param name="fitted">How many periods, from the first, they are fitted on.</param>
internal sealed class OneStepErrors(OneStepModel model, int fitted)
{
    /// <summary>The most standard deviations that an outlier counts for, or any error in the mean that is passed on to the other units.</summary>
    private const int Largest = 3;

    private Scratch _whole, _totals, _others, _cleared;

    /// <summary>The regression of the unit that was fitted last.</summary>
    public OneStepRegression Regression { get; } = new();

    /// <summary>The standardized errors, not cleared of the mean: a column for each unit, with NaN where it has none.</summary>
    public Matrix Whole { get; private set; }

    /// <summary>Each period's sum of the units' bounded errors, and then their count.</summary>
    public Matrix Totals { get; private set; }

    public static double Bounded(double error) => Math.Clamp(error, -Largest, Largest);

    public void Measure(PanelSample sample)
    {
        Whole = _whole.Shape(sample.Shape.Periods, sample.Shape.Units);
        Totals = _totals.Zeros(sample.Shape.Periods, 2);
        for (var unit = 0; unit < Whole.Columns; unit++)
        {
            Regression.Load(sample, model, unit);
            Standardize(Whole.Span(unit));
            for (var row = 0; row < Regression.Rows.Count; row++)
            {
                var t = Regression.Rows[row];
                Totals[t, 0] += Bounded(Whole[t, unit]);
                Totals[t, 1]++;
            }
        }
    }

    /// <summary>After <see cref="Measure"/>, fits a unit again with the other units' mean error as its last column. Valid until the next call.</summary>
    public Span<double> Cleared(PanelSample sample, int unit)
    {
        var others = _others.Shape(Whole.Rows, 1);
        for (var t = 0; t < others.Rows; t++)
            others[t] = Totals[t, 1] > 1 ? (Totals[t, 0] - Bounded(Whole[t, unit])) / (Totals[t, 1] - 1) : 0;
        Regression.Load(sample, model, unit);
        Regression.Add(others, 0);
        var cleared = _cleared.Shape(Whole.Rows, 1).Span(0);
        Standardize(cleared);
        return cleared;
    }

    /// <summary>Fits the regression, and writes its errors by period.</summary>
    private void Standardize(Span<double> errors)
    {
        Regression.Fit(fitted);
        var scale = Math.Sqrt((Regression.Fitted - Regression.Rank) / Regression.Squares);
        ModelOptions.Require(scale is > 0 and < double.PositiveInfinity, "A unit's response follows exactly from its past. Leave that unit out.");
        errors.Fill(double.NaN);
        double last = 0, beforeLast = 0;
        for (var row = 0; row < Regression.Rows.Count; row++)
        {
            // A third large error in one direction is no outlier, and counts for as much as the smaller of the two before it.
            var error = scale * Regression.Errors[row];
            var bound = Math.Max(Largest, error > 0 ? Math.Min(last, beforeLast) : -Math.Max(last, beforeLast));
            errors[Regression.Rows[row]] = Math.Clamp(error, -bound, bound);
            beforeLast = last;
            last = error;
        }
    }
}
