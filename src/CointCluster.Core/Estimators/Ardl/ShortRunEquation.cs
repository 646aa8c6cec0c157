namespace CointCluster.Core.Estimators;

/// <summary>Fits and names what an error-correction equation has beside its long-run slopes.</summary>
internal sealed class ShortRunEquation(Specification spec, Labels labels)
{
    private readonly string[] _differences = Array.ConvertAll(ArdlFamily.Orders(spec).ShortRun(), term => Name(labels.Variables[term.Variable], term.Lag));
    private readonly string[] _deterministic = spec.TermNames(labels);

    /// <summary>Least squares of the change in y on the short-run terms and some levels, of which the last is y(t-1) or the equilibrium error.</summary>
    public ShortRunFit Fit(ArdlUnit unit, Matrix levels)
    {
        var columns = Algebra.Join(unit.ShortRun, levels);
        var regression = new LeastSquares(columns.RowRange(0, unit.Width));
        var coefficients = regression.Coefficients(unit.Change.RowRange(0, unit.Width));
        var residuals = unit.Change - (columns * coefficients);
        var variance = residuals.RowRange(0, unit.Width).Squares / unit.Freedom(levels.Columns);
        var covariance = variance * regression.InverseMoments();

        var records = columns.RowRange(unit.Width, _deterministic.Length);
        var passedOn = records * covariance * records.T;
        var deterministic = Deterministic(unit, residuals, term => Math.Sqrt((variance * unit.InverseMoments[term]) + passedOn[term, term]));
        return Name(coefficients, covariance, deterministic);
    }

    /// <summary>Names an equation's coefficients, which begin with the differences' and end with the adjustment.</summary>
    public ShortRunFit Name(Matrix coefficients, Matrix covariance, IEnumerable<TermEstimate> deterministic)
    {
        TermEstimate Term(string name, int j) => new(name, coefficients[j], Math.Sqrt(covariance[j, j]));
        var differences = _differences.Select(Term).Where(term => term.StdError > 0);
        return new ShortRunFit(Term("adjustment", coefficients.Rows - 1), [.. differences, .. deterministic]);
    }

    /// <summary>The terms that add something in this unit, from the record below its residuals.</summary>
    public IEnumerable<TermEstimate> Deterministic(ArdlUnit unit, Matrix residuals, Func<int, double> stdError) =>
        from term in Enumerable.Range(0, _deterministic.Length)
        where unit.InverseMoments[term] > 0
        select new TermEstimate(_deterministic[term], -residuals[unit.Width + term], stdError(term));

    private static string Name(string variable, int lag) => lag == 0 ? $"diff({variable})" : $"lag(diff({variable}), {lag})";
}
