namespace CointCluster.Core.LongRun;

/// <summary>The inverses of each period's submatrix of D + F F', in time and memory linear in the units.</summary>
/// <remarks>By Woodbury's identity each is inv(D) - L inv(C(t)) L', with L = inv(D) F, and C(t) = I + F' inv(D) F over the units present.</remarks>
internal sealed class LowRankPeriodWeights(Dense dense) : ILowRankWeights
{
    private readonly MaskedMoments _cores = new(dense);
    private Scratch _diagonal, _loadings, _scaled, _scores, _small, _spread, _own;

    public int Sign => -1;

    public Matrix Diagonal { get; private set; }

    public Matrix Loadings { get; private set; }

    public void Invert(LowRankUnitMatrix omega, in Matrix present)
    {
        int units = present.Columns, factors = omega.Loadings.Columns;
        Diagonal = _diagonal.Shape(units, 1);
        Loadings = _loadings.Shape(units, factors);
        var scaled = _scaled.Shape(units, factors);
        for (var i = 0; i < units; i++)
        {
            Diagonal[i] = 1 / omega.Diagonal[i];
            for (var f = 0; f < factors; f++)
            {
                Loadings[i, f] = omega.Loadings[i, f] * Diagonal[i];
                scaled[i, f] = omega.Loadings[i, f] * Math.Sqrt(Diagonal[i]);
            }
        }

        _cores.OfEachRow(present, scaled);
    }

    public void Weigh(in Matrix result, in Matrix series)
    {
        for (var i = 0; i < series.Columns; i++)
            dense.Multiply(result.Column(i), series.Column(i), Diagonal.RowRange(i, 1));
        var scores = _scores.Shape(series.Rows, Loadings.Columns);
        dense.Multiply(scores, series, Loadings);
        _cores.Solve(scores);
        dense.AddOuter(result, scores, Loadings, -1);
    }

    public void LowerMoments(Dense kernels, in Matrix result, in Matrix x, int k)
    {
        // Row (t, f) of the spread is x(t) times the loadings over the root of C(t).
        var factors = Loadings.Columns;
        var spread = _spread.Shape(x.Columns, x.Rows * factors);
        for (var t = 0; t < x.Rows && factors > 0; t++)
        {
            var loadings = _small.CopyOf(Loadings);
            kernels.DivideByTranspose(loadings, _cores.Root(t));
            for (var f = 0; f < factors; f++)
            {
                Span<double> column = spread.Span((t * factors) + f), ofUnits = loadings.Span(f);
                for (int unit = 0, slope = 0; unit < ofUnits.Length; unit++)
                {
                    for (var j = 0; j < k; j++, slope++)
                        column[slope] = ofUnits[unit] * x[t, slope];
                }
            }
        }

        result.Clear();
        kernels.AddLowerOuter(result, spread, -1);
        var own = _own.Shape(k, k);
        for (var first = 0; first < x.Columns; first += k)
        {
            kernels.LowerGram(own, x.ColumnRange(first, k));
            for (var j = 0; j < k; j++)
            {
                for (var i = j; i < k; i++)
                    result[first + i, first + j] += Diagonal[first / k] * own[i, j];
            }
        }
    }

    public void WriteCore(in Matrix core)
    {
        int factors = Loadings.Columns, periods = _cores.Count;
        core.Clear();
        for (var g = 0; g < factors; g++)
        {
            for (var f = g; f < factors; f++)
            {
                for (var t = 0; t < periods; t++)
                    core[(f * periods) + t, (g * periods) + t] = _cores[t, f, g];
            }
        }
    }
}
