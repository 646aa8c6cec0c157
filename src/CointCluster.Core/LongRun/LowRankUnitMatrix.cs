namespace CointCluster.Core.LongRun;

/// <summary>A positive diagonal, plus or minus L L' for loadings L with few columns. Memory is linear in the units.</summary>
internal sealed class LowRankUnitMatrix(Dense dense, int sign) : UnitMatrix, ILowRankWeights
{
    private Scratch _diagonalStore, _loadingStore, _core, _scores;
    private LowRankUnitMatrix? _inverse;
    private LowRankPeriodWeights? _byPeriod;

    public int Sign => sign;

    public Matrix Diagonal { get; private set; }

    public Matrix Loadings { get; private set; }

    public override double this[int row, int column]
    {
        get
        {
            var loadings = Loadings;
            double sum = 0;
            for (var f = 0; f < loadings.Columns; f++)
                sum += loadings[row, f] * loadings[column, f];
            return (sign * sum) + (row == column ? Diagonal[row] : 0);
        }
    }

    /// <summary>Shapes <see cref="Diagonal"/> and <see cref="Loadings"/>, for the caller to fill.</summary>
    public void Reset(int units, int factors)
    {
        Forget();
        Diagonal = _diagonalStore.Shape(units, 1);
        Loadings = _loadingStore.Shape(units, factors);
    }

    /// <summary>Inverts the matrix. By Woodbury's identity, the inverse has the same form with the other sign.</summary>
    protected override UnitMatrix Invert(Labels labels)
    {
        _inverse ??= new LowRankUnitMatrix(dense, -sign);

        var factors = Loadings.Columns;
        _inverse.Reset(Diagonal.Rows, factors);
        var scaled = _inverse.Loadings;
        for (var i = 0; i < Diagonal.Rows; i++)
        {
            var reciprocal = _inverse.Diagonal[i] = 1 / Diagonal[i];
            for (var f = 0; f < factors; f++)
                scaled[i, f] = Loadings[i, f] * reciprocal;
        }

        var core = _core.Shape(factors, factors);
        dense.Cross(core, Loadings, scaled);
        for (var f = 0; f < factors; f++)
        {
            for (var g = f; g < factors; g++)
                core[g, f] = (f == g ? 1 : 0) + (sign * core[g, f]);
        }

        dense.Factor(core);
        dense.DivideByTranspose(scaled, core);
        return _inverse;
    }

    public override void Weigh(in Matrix result, in Matrix series)
    {
        for (var i = 0; i < series.Columns; i++)
            dense.Multiply(result.Column(i), series.Column(i), Diagonal.RowRange(i, 1));
        var scores = _scores.Shape(series.Rows, Loadings.Columns);
        dense.Multiply(scores, series, Loadings);
        dense.AddOuter(result, scores, Loadings, sign);
    }

    public void WriteCore(in Matrix core) => core.SetIdentity();

    protected override IUnitWeights InvertByPeriod(in Matrix present, Labels labels)
    {
        _byPeriod ??= new LowRankPeriodWeights(dense);
        _byPeriod.Invert(this, present);
        return _byPeriod;
    }

    protected override void Scale(double[] factors)
    {
        for (var i = 0; i < factors.Length; i++)
        {
            Diagonal[i] *= factors[i] * factors[i];
            for (var f = 0; f < Loadings.Columns; f++)
                Loadings[i, f] *= factors[i];
        }
    }
}
