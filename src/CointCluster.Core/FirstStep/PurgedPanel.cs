namespace CointCluster.Core.FirstStep;

/// <summary>What a unit's own regression records beside its slopes; zero where it has none.</summary>
internal enum UnitNote
{
    Variance,
    Bandwidth,
    Order,
}

/// <summary>The first step's output: regressors and errors cleared of the controls, with each unit's least-squares fit.</summary>
/// <remarks>
/// It is one matrix, so that it travels as one batch: all regressors' columns, then all errors'. Below the
/// data come the deterministic terms' records (see <see cref="DesignMatrix"/>), then k rows with a unit's
/// moment root or its slopes, then the deterministic terms' inverse moments, then the notes.
/// </remarks>
internal readonly struct PurgedPanel
{
    private const int Notes = 3;

    private readonly int _terms;

    public PurgedPanel(Specification spec, Matrix store)
    {
        (Store, Rows, K, _terms) = (store, spec.Rows, spec.SlopesPerUnit, spec.TermsPerUnit);
        Units = store.Columns / (K + 1);
        Matrix.Require(store.Rows == StoreRows(spec) && store.Columns == Units * (K + 1));
    }

    public Matrix Store { get; }

    public int Units { get; }

    public int Rows { get; }

    /// <summary>Regressors for each unit.</summary>
    public int K { get; }

    public int Slopes => Units * K;

    /// <summary>The purged regressors, unit by unit.</summary>
    public Matrix X => Store.Block(0, 0, Rows, Slopes);

    /// <summary>The residuals of purged y on purged x; all zero for a unit that fits exactly.</summary>
    public Matrix Errors => Store.Block(0, Slopes, Rows, Units);

    /// <summary>Each unit's least-squares slopes, as columns.</summary>
    public Matrix OlsSlopes => Store.Block(Rows + _terms, Slopes, K, Units);

    /// <summary>Minus the deterministic coefficients of each regressor on the controls.</summary>
    public Matrix XRecords => Store.Block(Rows, 0, _terms, Slopes);

    /// <summary>Minus the deterministic coefficients of y - x b on the controls, at the least-squares b.</summary>
    public Matrix ErrorRecords => Store.Block(Rows, Slopes, _terms, Units);

    /// <summary>The deterministic terms' diagonal of the controls' inverse moments; zero for a redundant term, and -1 for one not reported.</summary>
    public Matrix InverseMoments => Store.Block(Rows + _terms + K, Slopes, _terms, Units);

    public static int StoreRows(Specification spec) => spec.Rows + (2 * spec.TermsPerUnit) + spec.SlopesPerUnit + Notes;

    public static PurgedPanel Allocate(Specification spec, int units) =>
        new(spec, new Matrix(StoreRows(spec), units * (spec.SlopesPerUnit + 1)));

    /// <summary>One row, with a column for each unit.</summary>
    public Matrix Note(UnitNote note) => Store.Block(Store.Rows - Notes + (int)note, Slopes, 1, Units);

    public Matrix UnitX(int unit) => Store.Block(0, unit * K, Rows, K);

    /// <summary>The Cholesky factor of a unit's x'x, with zeros above the diagonal.</summary>
    public Matrix Root(int unit) => Store.Block(Rows + _terms, unit * K, K, K);

    /// <summary>Copies in the output of a unit that was purged on its own.</summary>
    public void SetUnit(int unit, in Matrix single)
    {
        single.ColumnRange(0, K).CopyTo(Store.ColumnRange(unit * K, K));
        single.Column(K).CopyTo(Store.Column(Slopes + unit));
    }
}
