using CointCluster.Core.Replication;
using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Inference;

/// <summary>Gives the innovations of <see cref="NullVars"/> fresh noise in the directions that fitting the deterministic terms took out of them.</summary>
/// <remarks>
/// Otherwise all units' draws would lack the same direction, which is a common shock to their statistics that no sum over units removes.
/// The terms are fitted again with weights for a variance that changes, or the volatile dates' noise would spread to the calm ones.
/// </remarks>
internal sealed class InnovationRefill(StationaryForm form, DrawSettings settings)
{
    /// <summary>How many squared innovations a date's variance rests on, from all units and from the dates around it.</summary>
    private const int SquaresForADate = 30;

    private const double LeastVariance = 0.01;

    /// <param name="firstFitted">For each variable, the first of its terms that each unit has fitted for itself.</param>
    public void Run(Matrix innovations, int[] firstFitted)
    {
        var m = form.Variables;
        var atEachDate = Join([.. Enumerable.Range(0, m).Select(j => Deviations(innovations.EveryNthColumn(j, m)))]);
        Dictionary<(int Pattern, int Variable), Matrix> bases = [];
        for (var unit = 0; unit < form.Units; unit++)
        {
            var own = form.Unit(innovations, unit);
            var deviations = form.RowsOf(unit).Of(atEachDate);
            var weighted = Build(own.Rows, m, (t, j) => own[t, j] / deviations[t, j]);
            var noise = Noise(unit, weighted);
            for (var j = 0; j < m; j++)
            {
                // A series that units share must stay the same in all.
                if (settings.IsShared((unit * m) + j))
                    continue;
                if (!bases.TryGetValue((form.Pattern(unit), j), out var basis))
                    bases[(form.Pattern(unit), j)] = basis = WeightedBasis(form.Basis(unit, j), firstFitted[j], deviations.Column(j));
                var change = basis * (noise.Block(0, j, basis.Columns, 1) - basis.Cross(weighted.Column(j)));
                for (var t = 0; t < own.Rows; t++)
                    own[t, j] += deviations[t, j] * change[t];
            }
        }
    }

    private static Matrix WeightedBasis(Matrix terms, int first, Matrix deviations) =>
        new LeastSquares(Build(terms.Rows, terms.Columns - first, (t, term) => terms[t, first + term] / deviations[t])).Basis;

    /// <summary>One variable's standard deviation at each date, over units.</summary>
    private Matrix Deviations(Matrix innovations)
    {
        var present = new int[innovations.Rows];
        foreach (var rows in Enumerable.Range(0, form.Units).Select(form.RowsOf))
        {
            for (var t = rows.Start; t < rows.End; t++)
                present[t]++;
        }

        var byDate = innovations.T;
        return Build(innovations.Rows, 1, (t, _) =>
        {
            var halfWidth = SquaresForADate / 2 / Math.Max(present[t], 1);
            var dates = new Stretch(Math.Max(t - halfWidth, 0), Math.Min(t + halfWidth + 1, present.Length));
            var count = Math.Max(present[dates.Start..dates.End].Sum(), 1);
            return Math.Sqrt(Math.Max(byDate.ColumnRange(dates.Start, dates.Length).Squares / count, LeastVariance));
        });
    }

    /// <summary>Normal draws with the covariance of a unit's innovations: a row for each term.</summary>
    private Matrix Noise(int unit, Matrix innovations)
    {
        var m = form.Variables;
        var terms = Enumerable.Range(0, m).Max(j => form.Basis(unit, j).Columns);
        var normals = RandomStream.Room(Math.Max(terms * m, 1));
        new RandomStream(settings.Seed, form.Places[unit], StreamPurpose.Refill).Normals(VectorPath.Active, normals);
        return Build(terms, m, (term, j) => normals[(term * m) + j]) * (innovations.Cross(innovations) / Math.Max(innovations.Rows - terms, 1)).Root().T;
    }
}
