using CointCluster.Core.Numerics;
using CsCheck;
using static CointCluster.Core.Tests.Matrices;

namespace CointCluster.Core.Tests.Numerics;

public class EigenTests
{
    [Fact]
    public void Eigenvalues_and_leading_vectors_match_MathNet() => Gen.Select(Gen.Int[1, 70], Gen.Int[1, 70], Gen.Bool).ForAll(60, shape =>
    {
        // Fewer rows than columns give many zero eigenvalues, and the identity makes them a cluster at one.
        var (size, rows, shifted) = shape;
        var z = Random(rows, size, size + rows);
        var a = z.TransposeThisAndMultiply(z) + (Peer.Build.DenseIdentity(size) * (shifted ? 1 : 0));
        var expected = a.Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Symmetric).EigenValues.Select(value => value.Real).OrderDescending().ToList();
        var eigen = new SymmetricEigen(Dense.Serial);
        eigen.Decompose(a.Ours());
        for (var rank = 0; rank < size; rank++)
            Expect.Near(expected[rank], eigen[rank], 1e-13, expected[0]);

        var count = Math.Min(size, 8);
        var vectors = eigen.Leading(count).ToPeer();
        Same(Peer.Build.DenseIdentity(count), vectors.TransposeThisAndMultiply(vectors), 1e-13);
        Same(vectors * Peer.Build.DiagonalOfDiagonalArray([.. expected.Take(count)]), a * vectors, 1e-13);
    });

    [Fact]
    public void The_spectral_radius_matches_MathNet() => Gen.Select(Gen.Int[1, 12], Gen.Int[0, 1000]).ForAll(60, shape =>
    {
        var a = Random(shape.Item1, shape.Item1, shape.Item2) / Math.Sqrt(shape.Item1);
        Expect.Near(Math.Max(a.Evd().EigenValues.Max(value => value.Magnitude), 0.99), new SpectralRadius().AtLeast(0.99, a.Ours()), 1e-11);
    });

    [Fact]
    public void Columns_that_are_multiples_are_grouped_under_the_first()
    {
        var z = Random(50, 7, 1);
        z.SetColumn(3, -2e9 * z.Column(1));
        z.SetColumn(4, z.Column(0) + (1e-4 * z.Column(4)));
        z.SetColumn(5, z.Column(1) + (1e-9 * z.Column(5)));
        z.ClearColumn(6);
        Assert.Equal([0, 1, 2, 1, 4, 1, 6], ProportionalColumns.Originals(z.Ours()));
    }

    [Theory]
    [InlineData(63, 3)]
    [InlineData(64, 4)]
    [InlineData(125, 5)]
    [InlineData(1_000_000, 100)]
    public void Cube_roots_are_exact(int n, int root) => Assert.Equal(root, Roots.Cube(n));
}
