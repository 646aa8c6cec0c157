namespace CointCluster.Core.LongRun;

/// <summary>The inverses of a full covariance's submatrices: one for each stretch of periods with one set of units, and zero for other units.</summary>
internal sealed class FullPeriodWeights(Dense dense) : IUnitWeights
{
    private readonly List<Stretch> _stretches = [];
    private Scratch _store, _byDate, _root, _gram;
    private Matrix _inverses;

    public void Invert(in Matrix omega, in Matrix present, Labels labels)
    {
        var units = omega.Rows;
        var byDate = _byDate.Shape(units, present.Rows);
        present.TransposeTo(byDate);
        FindStretches(byDate);
        _inverses = _store.Shape(units, units * _stretches.Count);
        for (var s = 0; s < _stretches.Count; s++)
        {
            // An absent unit gets a row of the identity, which leaves the others' inverse alone.
            var marks = byDate.Span(_stretches[s].Start);
            var root = _root.Shape(units, units);
            for (var j = 0; j < units; j++)
            {
                for (var i = j; i < units; i++)
                    root[i, j] = marks[i] * marks[j] * omega[i, j];
                root[j, j] += 1 - marks[j];
            }

            if (dense.Factor(root) < units)
                throw FullUnitMatrix.Singular(labels, Cholesky.FirstDropped(root));
            dense.Invert(Inverse(s), root);
        }
    }

    public void Weigh(in Matrix result, in Matrix series)
    {
        for (var s = 0; s < _stretches.Count; s++)
            dense.Multiply(_stretches[s].Of(result), _stretches[s].Of(series), Inverse(s));
    }

    public void LowerMoments(Dense kernels, in Matrix result, in Matrix x, int k)
    {
        var gram = _gram.Shape(x.Columns, x.Columns);
        result.Clear();
        for (var s = 0; s < _stretches.Count; s++)
        {
            kernels.LowerGram(gram, _stretches[s].Of(x));
            var inverse = Inverse(s);
            for (var column = 0; column < x.Columns; column++)
            {
                Span<double> sums = result.Span(column), products = gram.Span(column), weights = inverse.Span(column / k);
                for (int unit = column / k, row = column; row < sums.Length; unit++)
                {
                    for (; row < (unit + 1) * k; row++)
                        sums[row] += weights[unit] * products[row];
                }
            }
        }
    }

    private Matrix Inverse(int stretch) => _inverses.ColumnRange(stretch * _inverses.Rows, _inverses.Rows);

    private void FindStretches(in Matrix byDate)
    {
        _stretches.Clear();
        for (int start = 0, end = 1; end <= byDate.Columns; end++)
        {
            if (end < byDate.Columns && byDate.Span(end).SequenceEqual(byDate.Span(start)))
                continue;
            _stretches.Add(new Stretch(start, end));
            start = end;
        }

        Limits.Check((long)_stretches.Count * byDate.Rows * byDate.Rows, Limits.Cells, "cells of weights", "Use `--lrv factor`.");
    }
}
