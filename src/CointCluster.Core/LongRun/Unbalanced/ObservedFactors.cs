namespace CointCluster.Core.LongRun;

/// <summary>Common factors of series with gaps: principal components with zeros for the gaps, and then least squares over the observed cells.</summary>
/// <remarks>Each regression has a ridge of 1, as a prior of unit variance would give. A period with fewer units than factors then does no harm.</remarks>
internal sealed class ObservedFactors(Dense dense)
{
    private const int Passes = 3;

    private readonly SymmetricEigen _eigen = new(dense);
    private readonly MaskedMoments _moments = new(dense);
    private Scratch _weighted, _gram, _start, _factorStore, _loadingStore, _residualStore, _small, _squares;
    private Matrix _factors;

    /// <summary>A row for each unit, on uncorrelated factors of unit variance.</summary>
    public Matrix Loadings { get; private set; }

    /// <summary>Each unit's sum of squared residuals, as a column.</summary>
    public Matrix Squares { get; private set; }

    /// <param name="values">A column for each unit, at a mean square of 1, and zero in the gaps.</param>
    /// <param name="present">1 outside the gaps.</param>
    /// <param name="counts">The number of each unit's rows.</param>
    /// <param name="factors">How many. Null to add one as long as the residuals have a component that pure noise would not reach.</param>
    public void Fit(in Matrix values, in Matrix present, in Matrix counts, int? factors)
    {
        var edge = factors is null ? NoiseEdge(present, counts) : 0;
        var start = factors == 0 ? _start.Shape(values.Rows, 0) : Components(values, counts, factors, edge);

        // Zeros split a factor into several components, one for each span of periods, so their number is only a bound.
        var count = factors ?? Math.Min(1, start.Columns);
        var residuals = Alternate(values, present, start.ColumnRange(0, count));
        while (count < start.Columns && Decompose(AtUnitLength(residuals, counts)) > edge)
            residuals = Alternate(values, present, start.ColumnRange(0, ++count));

        Squares = _squares.Shape(values.Columns, 1);
        for (var unit = 0; unit < values.Columns; unit++)
            Squares[unit] = dense.Dot(residuals.Column(unit), residuals.Column(unit));
    }

    /// <summary>The largest eigenvalue of noise: the square of the longest column's length plus the longest row's.</summary>
    private double NoiseEdge(in Matrix present, in Matrix counts)
    {
        Matrix variances = _small.Shape(counts.Rows, 1), rows = _gram.Shape(present.Rows, 1);
        for (var unit = 0; unit < counts.Rows; unit++)
            variances[unit] = 1 / counts[unit];
        dense.Multiply(rows, present, variances);
        double longest = 0;
        foreach (var squares in rows.Span(0))
            longest = Math.Max(longest, squares);
        return Math.Pow(1 + Math.Sqrt(longest), 2);
    }

    private Matrix Components(in Matrix values, in Matrix counts, int? factors, double edge)
    {
        var weighted = AtUnitLength(values, counts);
        Decompose(weighted);
        var count = factors ?? FactorCovariance.CountAbove(_eigen, Math.Min(values.Rows, values.Columns), edge);
        var components = _start.Shape(values.Rows, count);
        if (count > 0 && values.Columns > values.Rows)
            _eigen.Leading(count).CopyTo(components);
        else if (count > 0)
            dense.Multiply(components, weighted, _eigen.Leading(count));
        return components;
    }

    private Matrix AtUnitLength(in Matrix series, in Matrix counts)
    {
        Matrix weighted = _weighted.Shape(series.Rows, series.Columns), weight = _small.Shape(1, 1);
        for (var unit = 0; unit < series.Columns; unit++)
        {
            weight[0] = 1 / Math.Sqrt(counts[unit]);
            dense.Multiply(weighted.Column(unit), series.Column(unit), weight);
        }

        return weighted;
    }

    /// <summary>Finds the principal components, and returns the largest eigenvalue.</summary>
    private double Decompose(in Matrix series)
    {
        _eigen.Decompose(FactorCovariance.SmallerGram(dense, series, ref _gram));
        return _eigen[0];
    }

    /// <summary>Fits the loadings and the factors in turn. Returns the residuals, which are zero in the gaps.</summary>
    private Matrix Alternate(in Matrix values, in Matrix present, in Matrix start)
    {
        _factors = _factorStore.CopyOf(start);
        Loadings = _loadingStore.Shape(values.Columns, start.Columns);
        if (start.Columns == 0)
            return values;
        FitLoadings(values, present);
        for (var pass = 0; pass < Passes; pass++)
        {
            _moments.OfEachRow(present, Loadings);
            dense.Multiply(_factors, values, Loadings);
            _moments.Solve(_factors);
            FitLoadings(values, present);
        }

        var residuals = _residualStore.CopyOf(values);
        dense.AddOuter(residuals, _factors, Loadings, -1);
        for (var unit = 0; unit < values.Columns; unit++)
        {
            Span<double> own = residuals.Span(unit), marks = present.Span(unit);
            for (var t = 0; t < own.Length; t++)
                own[t] *= marks[t];
        }

        return residuals;
    }

    private void FitLoadings(in Matrix values, in Matrix present)
    {
        var root = _small.Shape(_factors.Columns, _factors.Columns);
        dense.LowerGram(root, _factors);
        for (var f = 0; f < root.Columns; f++)
        {
            foreach (ref var moment in root.Span(f)[f..])
                moment /= _factors.Rows;
        }

        dense.Factor(root);
        dense.DivideByTranspose(_factors, root);
        _moments.OfEachColumn(present, _factors);
        dense.Cross(Loadings, values, _factors);
        _moments.Solve(Loadings);
    }
}
