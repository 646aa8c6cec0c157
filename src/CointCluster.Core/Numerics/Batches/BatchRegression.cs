using System.Runtime.CompilerServices;

namespace CointCluster.Core.Numerics;

/// <summary>A regression in eight units at once, whose regressors and response are each a weighted sum of a few columns.</summary>
/// <remarks>Add each regressor's parts and call <see cref="Next"/>, in turn. The last such series is the response.</remarks>
internal sealed unsafe class BatchRegression(int columns, int mostSeries, int mostParts)
{
    private readonly Eights _weights = new(mostParts), _products = new(columns);
    private readonly int[] _columns = new int[mostParts], _ends = new int[mostSeries + 1];
    private int _parts, _series;

    public void Clear() => (_parts, _series) = (0, 0);

    /// <summary>Adds a multiple of a column to the series that is being built.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int column, Eight weight)
    {
        _columns[_parts] = column;
        _weights[_parts++] = weight;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Next() => _ends[++_series] = _parts;

    /// <summary>Adds the regression's likelihood to a Gaussian in its coefficients.</summary>
    /// <param name="precision">That of the regression's errors.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(BatchGaussian target, BatchMoments moments, Eight precision)
    {
        var regressors = _series - 1;
        Matrix.Require(regressors <= target.Size && moments.Columns == columns);
        fixed (Eight* weights = _weights, sums = moments.SumsOf(0), products = _products)
        fixed (int* parts = _columns, ends = _ends)
        {
            for (var i = 0; i <= regressors; i++)
            {
                WriteProducts(weights + ends[i], parts + ends[i], ends[i + 1] - ends[i], sums, moments.Stride, precision);
                var row = i < regressors ? target.PrecisionRow(i) : target.Pull.Slice(0, regressors);
                for (int j = 0, part = 0; j < row.Length; j++)
                {
                    var cross = row[j];
                    for (var end = ends[j + 1]; part < end; part++)
                        cross = Eights.Fma(weights[part], products[parts[part]], cross);
                    row[j] = cross;
                }
            }
        }
    }

    /// <summary>Writes the weights on the columns that give the response less the regressors times their coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Residual(Eights coefficients, Eights target)
    {
        target.Clear();
        for (var series = 0; series < _series; series++)
        {
            var factor = series < _series - 1 ? -coefficients[series] : Eight.One;
            for (var part = _ends[series]; part < _ends[series + 1]; part++)
                target[_columns[part]] = Eights.Fma(factor, _weights[part], target[_columns[part]]);
        }
    }

    /// <summary>Finds one series' products with every column, times a factor. Its parts are taken two at a time, since most series have two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteProducts(Eight* weights, int* parts, int count, Eight* sums, int stride, Eight factor)
    {
        fixed (Eight* products = _products)
        {
            for (var part = 0; part < count; part += 2)
            {
                var other = Math.Min(part + 1, count - 1);
                Eight first = factor * weights[part], second = other > part ? factor * weights[other] : Eight.Zero;
                Eight* ofFirst = sums + (parts[part] * stride), ofSecond = sums + (parts[other] * stride);
                for (var column = 0; column < columns; column++)
                    products[column] = Eights.Fma(first, ofFirst[column], Eights.Fma(second, ofSecond[column], part > 0 ? products[column] : Eight.Zero));
            }
        }
    }
}
