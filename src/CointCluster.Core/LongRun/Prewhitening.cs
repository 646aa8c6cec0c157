namespace CointCluster.Core.LongRun;

/// <summary>Takes most of the serial correlation out of series with a VAR, and puts it back into their long-run covariance.</summary>
internal sealed class Prewhitening(Dense dense)
{
    /// <summary>The cap on the singular values of a first-order filter, which keeps it invertible.</summary>
    public const double Cap = 0.95;

    private readonly SymmetricEigen _eigen = new(dense);
    private readonly Projection _projection = new(dense);
    private Scratch _lagged, _gram, _phiStore, _whitened, _image, _basis, _triangle, _floors;
    private Matrix _phi, _gain;

    public bool Capped { get; private set; }

    /// <summary>The residuals of a VAR without intercept, valid until the next call.</summary>
    /// <param name="exactErrors">If the VAR is the true model: how many columns its last lag holds. It then has no cap.</param>
    public Matrix Whiten(in Matrix series, int order, int? exactErrors)
    {
        int units = series.Columns, rows = series.Rows - order;
        var lagged = _lagged.Shape(rows, units * order);
        for (var lag = 1; lag <= order; lag++)
            series.RowRange(order - lag, rows).CopyTo(lagged.ColumnRange((lag - 1) * units, units));

        lagged = lagged.ColumnRange(0, lagged.Columns - units + (exactErrors ?? units));

        Matrix whitened = _whitened.CopyOf(series.RowRange(order, rows)), root = _gram.Shape(lagged.Columns, lagged.Columns);
        _phi = _phiStore.Shape(units, lagged.Columns);
        dense.LowerGram(root, lagged);
        dense.Factor(root);
        dense.Cross(_phi, whitened, lagged);
        dense.DivideByTranspose(_phi, root);
        dense.Divide(_phi, root);
        Capped = order == 1 && exactErrors is null && CapSingularValues();
        dense.AddOuter(whitened, lagged, _phi, -1);
        return whitened;
    }

    /// <summary>Recolours the two-sided sum: omega = K omega K', with K the inverse of I less the sum of the coefficient matrices.</summary>
    public void Recolour(in Matrix omega)
    {
        // Orthonormalizing the columns of inv(K) with an identity below leaves Q above and inv(R) below; K = inv(R) Q'.
        var units = omega.Rows;
        var stacked = _basis.Shape(2 * units, units);
        Matrix q = stacked.RowRange(0, units), inverse = stacked.RowRange(units, units);
        q.SetIdentity();
        inverse.SetIdentity();
        for (var column = 0; column < _phi.Columns; column++)
        {
            for (var i = 0; i < units; i++)
                q[i, column % units] -= _phi[i, column];
        }

        var floors = _floors.Shape(units, 1).Span(0);
        floors.Fill(Cholesky.RankTolerance);
        _projection.Orthonormalize(stacked, units, floors);
        for (var j = 0; j < units; j++)
        {
            if (inverse[j, j] == 0)
                throw new InvalidInputException("The prewhitening VAR has a unit root, so it cannot be undone. Use `--prewhiten 1`.");
        }

        Matrix k = _gain = _triangle.Zeros(units, units), half = _image.Shape(units, units);
        dense.AddOuter(k, inverse, q, 1);
        dense.Multiply(half, k, omega);
        omega.Clear();
        dense.AddOuter(omega, half, k, 1);
    }

    /// <summary>After <see cref="Recolour"/>: gamma = K gamma K' + K times the sum over i below j of Phi(j) S(i)'.</summary>
    /// <remarks>This is Park and Ogaki's proposition 2, whose printed product is in the wrong order.</remarks>
    public void RecolourOneSided(in Matrix gamma, in Matrix series)
    {
        var units = series.Columns;
        Matrix earlier = new(units, units), sum = gamma * _gain.T;
        for (var lag = 0; lag * units < _phi.Columns; lag++)
        {
            earlier += series.RowRange(0, series.Rows - lag).Cross(series.RowRange(lag, series.Rows - lag));
            var width = Math.Min(units, _phi.Columns - (lag * units));
            sum += _phi.ColumnRange(lag * units, width) * earlier.RowRange(0, width);
        }

        (_gain * sum).CopyTo(gamma);
    }

    private bool CapSingularValues()
    {
        var units = _phi.Rows;
        var gram = _gram.Shape(units, units);
        dense.Gram(gram, _phi);
        _eigen.Decompose(gram);
        var count = 0;
        while (count < units && _eigen[count] > Cap * Cap)
            count++;

        Matrix directions = _eigen.Leading(count), image = _image.Shape(units, count);
        dense.Multiply(image, _phi, directions);
        for (var j = 0; j < count; j++)
            dense.AddOuter(_phi, image.Column(j), directions.Column(j), (Cap / Math.Sqrt(_eigen[j])) - 1);
        return count > 0;
    }
}
