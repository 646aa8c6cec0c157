using CointCluster.Core.Numerics;
using CsCheck;
using static CointCluster.Core.Tests.Matrices;

namespace CointCluster.Core.Tests.Numerics;

public class KernelTests
{
    /// <summary>Sizes on either side of the vector, tile, leaf and panel boundaries.</summary>
    private static readonly Gen<int> Awkward = Gen.OneOf(1, 2, 3, 5, 7, 8, 9, 15, 17, 23, 25, 31, 33, 63, 64, 65, 97, 129);

    private static readonly Gen<(int, int, int, int)> Shapes = Gen.Select(Awkward, Awkward, Awkward, Gen.Int[0, 1000]);

    [Fact]
    public void Products_match_MathNet() => Shapes.ForAll(60, shape => CheckProducts(shape.Item1, shape.Item2, shape.Item3, shape.Item4));

    [Theory]
    [InlineData(97, 257, 101)]
    [InlineData(485, 30, 197)]
    public void Packed_products_match_MathNet(int rows, int depth, int columns) => CheckProducts(rows, depth, columns, seed: 1);

    [Fact]
    public void Cholesky_and_its_solves_match_MathNet() => Shapes.ForAll(30, shape => CheckCholesky(shape.Item1, shape.Item2, shape.Item4));

    [Fact]
    public void Blocked_cholesky_matches_MathNet() => CheckCholesky(301, 131, seed: 1);

    [Fact]
    public void Factorization_drops_exactly_the_redundant_columns_whatever_their_scale() => Shapes.ForAll(30, shape =>
    {
        var (size, seed) = (shape.Item1 + 2, shape.Item4);
        var random = new Random(seed);
        var z = Random(2 * size, size, seed);
        var redundant = Enumerable.Range(1, size - 1).Where(_ => random.Next(4) == 0).ToList();
        foreach (var j in redundant)
            z.SetColumn(j, z.Column(random.Next(j)) - (0.3 * z.Column(j - 1)));
        var target = Random(2 * size, 2, seed + 1);
        var kept = Peer.Build.DenseOfColumnVectors(Enumerable.Range(0, size).Except(redundant).Select(z.Column));
        var residuals = target - (kept * kept.QR().Solve(target));
        z *= Peer.Build.DiagonalOfDiagonalArray([.. Enumerable.Range(0, size).Select(_ => Math.Pow(10, random.Next(-8, 9)))]);

        OnEveryPath(z.TransposeThisAndMultiply(z), (dense, gram) =>
        {
            Assert.Equal(size - redundant.Count, dense.Factor(gram));
            Assert.Equal(redundant, Enumerable.Range(0, size).Where(j => gram[j, j] == 0));
        });
        Same(residuals, OnEveryPath(target, (dense, columns) =>
        {
            var (projection, basis) = (new Projection(dense), z.Ours());
            projection.Orthonormalize(basis, basis.Rows, [.. z.ColumnNorms(2).Select(norm => Cholesky.RankTolerance * norm * norm)]);
            projection.Remove(basis, columns, basis.Rows);
        }), 1e-11);
    });

    [Fact]
    public void A_nearly_collinear_basis_still_comes_out_orthonormal()
    {
        var z = Random(80, 4, 1);
        z.SetColumn(3, z.Column(0) + (2e-5 * z.Column(3)));
        var basis = z.Ours();
        new Projection(Dense.Serial).Orthonormalize(basis, 80, new double[4]);
        Same(Peer.Build.DenseIdentity(4), basis.ToPeer().TransposeThisAndMultiply(basis.ToPeer()), 1e-14);
    }

    [Fact]
    public void Dots_and_differences_match_plain_loops() => Gen.Int[2, 140].ForAll(40, rows =>
    {
        var a = Random(rows, 2, rows);
        var expected = (a.SubMatrix(1, rows - 1, 0, 1) - a.SubMatrix(0, rows - 1, 0, 1)) - 0.25;
        Same(expected, OnEveryPath(expected * 0, (dense, target) =>
        {
            Expect.Near(a.Column(0) * a.Column(1), dense.Dot(a.Ours(), a.Ours().Column(1)), 1e-14, rows);
            Expect.Near(Math.Pow(expected.FrobeniusNorm(), 2), dense.Difference(target, a.Ours(), 0.25), 1e-13);
        }), 0);
    });

    [Fact]
    public void Shifted_moments_equal_the_plain_gram() => Gen.Select(Gen.Int[1, 9], Gen.Int[1, 6], Gen.Int[5, 70]).ForAll(30, shape =>
    {
        var (series, shifts, rows) = shape;
        var source = Random(rows + shifts, series, rows);
        var z = Peer.Build.Dense(rows, series * shifts, (t, j) => source[t + (j / series), j % series]);
        var gram = new Matrix(z.ColumnCount, z.ColumnCount);
        ShiftedMoments.LowerGram(Dense.Serial, gram, z.Ours(), series);
        Same(z.TransposeThisAndMultiply(z).LowerTriangle(), gram.ToPeer().LowerTriangle(), 1e-14);
    });

    [Fact]
    public void Shapes_that_do_not_fit_are_refused_before_memory_is_touched() =>
        Assert.Throws<ArgumentException>(() => Dense.Serial.Multiply(new Matrix(3, 3), new Matrix(3, 4), new Matrix(5, 3)));

    private static void CheckProducts(int rows, int depth, int columns, int seed)
    {
        Peer a = Random(rows, depth, seed), b = Random(depth, columns, seed + 1), c = Random(rows, columns, seed + 2);
        Peer at = a.Transpose(), square = a * at;
        Same(c - (0.5 * a * b), OnEveryPath(c, (dense, target) => dense.AddProduct(target, a.Ours(), b.Ours(), -0.5)), 1e-13);
        Same(c + (a * b), OnEveryPath(c, (dense, target) => dense.AddOuter(target, a.Ours(), b.Transpose().Ours(), 1)), 1e-13);
        Same(a * b, OnEveryPath(c, (dense, target) => dense.Cross(target, at.Ours(), b.Ours())), 1e-12);
        Same(square, OnEveryPath(square * 3, (dense, target) => dense.Gram(target, at.Ours())), 1e-13);
        Same(square * 2, OnEveryPath(square, (dense, target) =>
        {
            dense.AddLowerOuter(target, a.Ours(), 1);
            target.Mirror();
        }), 1e-13);
    }

    private static void CheckCholesky(int size, int others, int seed)
    {
        Peer z = Random(2 * size, size, seed), x = Random(others, size, seed + 1);
        var a = z.TransposeThisAndMultiply(z);
        var lower = a.Cholesky().Factor;
        Same(lower, OnEveryPath(a, (dense, target) =>
        {
            Assert.Equal(size, dense.Factor(target));
            target.Mirror();
        }).LowerTriangle(), 1e-13);
        Same(x * lower.Inverse(), OnEveryPath(x, (dense, target) => dense.Divide(target, lower.Ours())), 1e-12);
        Same(x * lower.Transpose().Inverse(), OnEveryPath(x, (dense, target) => dense.DivideByTranspose(target, lower.Ours())), 1e-12);
        Same(a.Inverse(), OnEveryPath(a, (dense, target) => dense.Invert(target, lower.Ours())), 1e-12);
        Same(a.Solve(x.Transpose()), OnEveryPath(x.Transpose(), (_, target) => Cholesky.Solve(lower.Ours(), target)), 1e-12);
        Expect.Near(a.Cholesky().DeterminantLn, Cholesky.LogDeterminant(lower.Ours()), 1e-12, 1);
    }

    /// <summary>Runs on each path and on two threads, requires the same bits from all and an untouched border, and returns the result.</summary>
    private static Peer OnEveryPath(Peer start, Action<Dense, Matrix> operation)
    {
        var results = Paths.Select(path => new Dense(path, 1)).Append(Dense.On(2)).Select(dense =>
        {
            var (view, frame) = Framed(start);
            operation(dense, view);
            var border = (frame.Rows * frame.Columns) - (view.Rows * view.Columns);
            Assert.Equal(border, frame.ToPeer().Enumerate().Count(double.IsNaN));
            return view.ToPeer();
        }).ToList();
        var triangular = start.RowCount == start.ColumnCount;
        Assert.All(results, result => Assert.True(triangular ? results[0].LowerTriangle().Equals(result.LowerTriangle()) : results[0].Equals(result)));
        return results[0];
    }
}
