namespace CointCluster.Core.Tests;

/// <summary>The strongest sign of a break at one date in all units.</summary>
/// <param name="Statistic">The sum of the units' Wald statistics, standardized as that of independent chi-squares.</param>
/// <param name="LastBefore">The last period of the first regime.</param>
internal readonly record struct CommonBreak(double Statistic, double Sum, int LastBefore);

/// <summary>Wald tests of a shift in each unit's <see cref="OneStepModel"/>, summed over units at each date. Each unit has a shift of its own.</summary>
internal sealed class SupWald(OneStepModel model)
{
    /// <summary>The first lets the constants and the slopes shift, and the second the constants alone.</summary>
    public static readonly string[] Names = ["sup-wald", "sup-wald-constants"];

    /// <summary>The share of a shifted column's squares that the model must leave, for it to count.</summary>
    private const double Tolerance = 1e-8;

    private readonly OneStepRegression _regression = new();
    private Scratch _sums, _counts, _moments, _products, _cleared;

    /// <summary>The strongest break under each of the <see cref="Names"/>.</summary>
    public CommonBreak[] Measure(PanelSample errors)
    {
        var shape = errors.Shape;
        var sums = _sums.Zeros(shape.Periods, Names.Length);
        var counts = _counts.Zeros(shape.Periods, 1);
        for (var unit = 0; unit < shape.Units; unit++)
        {
            _regression.Load(errors, model, unit);
            _regression.Fit(shape.Periods);
            AddUnit(shape.Regressors + 1, sums, counts.Span(0));
        }

        return [Largest(sums.Span(0), counts.Span(0), shape.Regressors + 1), Largest(sums.Span(1), counts.Span(0), 1)];
    }

    private static CommonBreak Largest(ReadOnlySpan<double> sums, ReadOnlySpan<double> counts, int shifts)
    {
        var largest = new CommonBreak(double.NegativeInfinity, 0, 0);
        for (var t = 0; t < sums.Length; t++)
        {
            var df = shifts * counts[t];
            var statistic = (sums[t] - df) / Math.Sqrt(2 * df);
            if (statistic > largest.Statistic)
                largest = new CommonBreak(statistic, sums[t], t);
        }

        return largest;
    }

    /// <summary>The second regime grows row by row from the end, and with it the moments of the shifted columns.</summary>
    private void AddUnit(int shifts, in Matrix sums, Span<double> counts)
    {
        var rows = _regression.Fitted;
        var shortest = Math.Max((int)Math.Ceiling(BreakSearch.Trimming * rows), shifts + 1);
        var basis = _regression.Basis(_regression.Columns.Columns);
        var columns = _regression.Columns;

        // The last row of the moments is the products with the errors.
        var moments = _moments.Zeros(shifts + 1, shifts);
        var products = _products.Zeros(basis.Columns, shifts);
        for (var row = rows - 1; row >= shortest; row--)
        {
            for (var j = 0; j < shifts; j++)
            {
                var value = columns[row, j];
                for (var i = j; i < shifts; i++)
                    moments[i, j] += value * columns[row, i];
                moments[shifts, j] += value * _regression.Errors[row];
                for (var i = 0; i < basis.Columns; i++)
                    products[i, j] += value * basis[row, i];
            }

            if (rows - row < shortest)
                continue;
            var (ofAll, ofConstant) = Gains(moments, products);
            var date = _regression.Rows[row - 1];
            sums[date, 0] += Wald(ofAll, shifts);
            sums[date, 1] += Wald(ofConstant, 1);
            counts[date]++;
        }
    }

    /// <summary>What all shifted columns take off the sum of squares, and what the first does alone.</summary>
    private (double All, double First) Gains(in Matrix moments, in Matrix products)
    {
        var shifts = moments.Columns;
        var root = _cleared.Zeros(shifts + 1, shifts + 1);
        Span<double> floors = stackalloc double[shifts + 1];
        for (var j = 0; j < shifts; j++)
        {
            floors[j] = Tolerance * moments[j, j];
            root[shifts, j] = moments[shifts, j];
            for (var i = j; i < shifts; i++)
                root[i, j] = moments[i, j] - Dense.Serial.Dot(products.Column(i), products.Column(j));
        }

        Dense.Serial.Factor(root, floors);
        double all = 0;
        for (var j = 0; j < shifts; j++)
            all += root[shifts, j] * root[shifts, j];
        return (all, root[shifts, 0] * root[shifts, 0]);
    }

    private double Wald(double gain, int shifts) =>
        (_regression.Fitted - _regression.Rank - shifts) * gain / Math.Max(_regression.Squares - gain, Tolerance * _regression.Squares);
}
