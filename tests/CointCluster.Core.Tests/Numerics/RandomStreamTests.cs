using CointCluster.Core.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CointCluster.Core.Tests.Numerics;

public class RandomStreamTests
{
    /// <summary>The known answers that Random123 publishes for Philox 4x32-10.</summary>
    [Theory]
    [InlineData(0UL, 0u, 0u, 0u, 0u, 0x6627e8d5e169c58dUL, 0xbc57ac4c9b00dbd8UL)]
    [InlineData(ulong.MaxValue, uint.MaxValue, uint.MaxValue, uint.MaxValue, uint.MaxValue, 0x408f276d41c83b0eUL, 0xa20bc7c66d5451fdUL)]
    [InlineData(0x299f31d0a4093822UL, 0x243f6a88u, 0x85a308d3u, 0x13198a2eu, 0x03707344u, 0xd16cfe0994fdccebUL, 0x5001e42024126ea1UL)]
    public void Philox_gives_its_known_answers(ulong key, uint c0, uint c1, uint c2, uint c3, ulong first, ulong second) =>
        Assert.Equal((first, second), RandomStream.Philox(key, c0, c1, c2, c3));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Vector_normals_are_Box_Muller_of_the_scalar_generator_on_every_path(bool across)
    {
        var stream = new RandomStream(-123456789012, 99_999_992, StreamPurpose.Bootstrap);
        var results = Array.ConvertAll(Matrices.Paths, path =>
        {
            var draws = new Matrix(16 * 700, 1);
            if (across)
                stream.NormalsOfEight(path, draws);
            else
                stream.Normals(path, draws);
            return draws.Span(0).ToArray();
        });
        Assert.All(results, draws => Assert.Equal(results[0], draws));

        for (uint i = 0; i < 8 * 700; i++)
        {
            var (pair, lane) = Math.DivRem(i, 8);
            var (first, second) = RandomStream.Philox((ulong)stream.Seed, across ? pair : i, (uint)stream.Replication + (across ? lane : 0), 1, 0);
            var radius = Math.Sqrt(-2 * Math.Log(1 - ((first >> 12) / Math.Pow(2, 52))));
            var angle = Math.PI * (((second >> 12) / Math.Pow(2, 52)) - 0.5);
            Expect.Near(radius * Math.Cos(angle) * (second % 2 == 0 ? 1 : -1), results[0][(16 * pair) + lane], 4e-15, 1);
            Expect.Near(radius * Math.Sin(angle), results[0][(16 * pair) + 8 + lane], 4e-15, 1);
        }
    }

    [Fact]
    public void Normals_pass_a_Kolmogorov_Smirnov_test_and_have_normal_tails()
    {
        var draws = new Matrix(1 << 20, 1);
        new RandomStream(1, 0, StreamPurpose.Sample).Normals(VectorPath.Active, draws);
        var sorted = draws.Span(0).ToArray().Order().ToArray();
        Assert.InRange(sorted.Select((z, i) => Math.Abs(Normal.CDF(0, 1, z) - ((i + 0.5) / sorted.Length))).Max() * 1024, 0, 1.63);
        Assert.InRange(sorted.Kurtosis(), -0.02, 0.02);
    }

    [Fact]
    public void Indices_cover_their_range_evenly()
    {
        var indices = new int[70_001];
        new RandomStream(1, 5, StreamPurpose.Bootstrap).Indices(indices, 7);
        Assert.Equal(Enumerable.Range(0, 7), indices.Distinct().Order());
        Assert.All(indices.CountBy(index => index), count => Assert.InRange(count.Value, 9_650, 10_350));
    }
}
