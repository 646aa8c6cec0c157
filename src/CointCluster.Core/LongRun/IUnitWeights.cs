namespace CointCluster.Core.LongRun;

/// <summary>A symmetric matrix M(t) over units for each period. In a balanced panel one matrix serves all periods.</summary>
internal interface IUnitWeights
{
    /// <summary>Multiplies row t of the series by M(t). Where a unit has no row, its series is zero and its result undefined.</summary>
    void Weigh(in Matrix result, in Matrix series);

    /// <summary>The lower triangle of the matrix whose part (i, j) sums M_ij(t) x_i(t) x_j(t)' over periods, for k regressors in each unit.</summary>
    void LowerMoments(Dense kernels, in Matrix result, in Matrix x, int k);
}

/// <summary>M(t) = diagonal + sign L inv(C(t)) L', for loadings L with few columns and a core C(t) of that order.</summary>
internal interface ILowRankWeights : IUnitWeights
{
    /// <summary>The sign of the low-rank term: 1 or -1.</summary>
    int Sign { get; }

    Matrix Diagonal { get; }

    Matrix Loadings { get; }

    /// <summary>Writes all periods' cores into one matrix, ordered by factor and then by period.</summary>
    void WriteCore(in Matrix core);
}
