namespace CointCluster.Core.FirstStep;

/// <summary>Scores one unit's leads and lags by the BIC of its ordinary DOLS regression. A pair that the sample cannot carry scores infinity.</summary>
internal sealed class LagSelector(Dense dense) : ILagSelector
{
    private readonly DesignMatrix _design = new(dense);
    private readonly Differences _differences = new(dense);
    private readonly Projection _projection = new(dense);
    private Scratch _gram, _root;

    public double[] Score(LagSearch search, in Matrix series, int unit)
    {
        var spec = search.Spec;
        var longest = search.LongestOf(unit);

        var gram = Moments(spec, longest, series, unit);
        int n = _design.Rows.Count, k = spec.Shape.Regressors, always = spec.DeterministicTerms + k;
        var response = _design.Scale(always + gram.Rows - 1);

        // Fits that are exact tie at this floor, and the shortest of them wins.
        var floor = (1e-13 * gram[gram.Rows - 1, gram.Rows - 1]) + (LeastSquares.ExactFitShare * response.Squares) + response.Noise + double.Epsilon;
        var leadChoices = spec.Longest.Leads - search.Least.Leads + 1;
        var scores = new double[leadChoices * (spec.Longest.Lags - search.Least.Lags + 1)];
        Array.Fill(scores, double.PositiveInfinity);
        for (var lags = search.Least.Lags; lags <= longest.Lags; lags++)
        {
            // With the leads last, one factorization gives the residual sum of squares for every number of them.
            var skipped = (longest.Lags - lags) * k;
            var size = gram.Rows - skipped;
            var root = _root.CopyOf(gram.Block(skipped, skipped, size, size));
            var squares = root[size - 1, size - 1];
            dense.Factor(root, _design.Floors[(always + skipped)..]);
            for (int leads = search.Least.Leads, column = 0; leads <= longest.Leads; leads++)
            {
                var shifts = new Shifts(leads, lags);
                if (!search.Allows(shifts, n))
                    break;
                for (; column < k * spec.ShiftCount(shifts); column++)
                    squares -= root[size - 1, column] * root[size - 1, column];

                var candidate = ((lags - search.Least.Lags) * leadChoices) + leads - search.Least.Leads;
                scores[candidate] = (n * Math.Log(Math.Max(squares, floor))) + (search.Parameters(shifts) * Math.Log(n));
            }
        }

        return scores;
    }

    /// <summary>The moments of all shifts and y, cleared of the columns that every candidate has.</summary>
    private Matrix Moments(Specification spec, Shifts longest, in Matrix series, int unit)
    {
        int k = spec.Shape.Regressors, always = spec.DeterministicTerms + k, rest = (k * spec.ShiftCount(longest)) + 1;
        _design.Start(spec, always + rest, unit, longest);
        _design.AddTrend(spec);
        _design.AddSeries(series.ColumnRange(0, k));
        _design.AddOwnControls(spec, _differences, series, [], longest);
        _design.AddSeries(series.Column(k));

        var n = _design.Rows.Count;
        var data = _design.Columns.RowRange(0, n);
        Matrix basis = data.ColumnRange(0, always), candidates = data.ColumnRange(always, rest);
        _projection.Orthonormalize(basis, n, _design.Floors);
        _projection.Remove(basis, candidates, n);
        var gram = _gram.Shape(rest, rest);
        dense.LowerGram(gram, candidates);
        return gram;
    }
}
