namespace CointCluster.Core.LongRun;

/// <summary>A matrix stored entry by entry.</summary>
internal sealed class FullUnitMatrix(Dense dense) : UnitMatrix
{
    private Scratch _store, _root;
    private Matrix _values;
    private FullUnitMatrix? _inverse;
    private FullPeriodWeights? _byPeriod;

    public override double this[int row, int column] => _values[row, column];

    public static InvalidInputException Singular(Labels labels, int unit) => new(
        $"The long-run covariance is singular at unit {labels.Units[unit]}: its errors are a combination of other units', or the " +
        "sample is too short for this many units. Use `--lrv factor`, a smaller `--bandwidth` with a kernel, or leave the unit " +
        $"out with {new Exclusion([labels.Units[unit]], labels.Units.Length).Option}.");

    /// <summary>The storage, for the caller to fill in full.</summary>
    public Matrix Reset(int units)
    {
        Forget();
        return _values = _store.Shape(units, units);
    }

    public override void Weigh(in Matrix result, in Matrix series) => dense.Multiply(result, series, _values);

    protected override UnitMatrix Invert(Labels labels)
    {
        var root = _root.CopyOf(_values);
        if (dense.Factor(root) < root.Rows)
            throw Singular(labels, Cholesky.FirstDropped(root));
        _inverse ??= new FullUnitMatrix(dense);
        dense.Invert(_inverse.Reset(root.Rows), root);
        return _inverse;
    }

    protected override IUnitWeights InvertByPeriod(in Matrix present, Labels labels)
    {
        _byPeriod ??= new FullPeriodWeights(dense);
        _byPeriod.Invert(_values, present, labels);
        return _byPeriod;
    }

    protected override void Scale(double[] factors)
    {
        for (var j = 0; j < factors.Length; j++)
        {
            for (var i = 0; i < factors.Length; i++)
                _values[i, j] *= factors[i] * factors[j];
        }
    }
}
