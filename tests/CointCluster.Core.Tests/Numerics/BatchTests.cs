using CointCluster.Core.Numerics;
using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace CointCluster.Core.Tests.Numerics;

public class BatchTests
{
    [Fact]
    public void A_batch_regression_has_the_posterior_that_MathNet_gives_each_unit() =>
        Gen.Select(Gen.Int[2, 11], Gen.Int[12, 40], Gen.Int).ForAll(30, drawn =>
        {
            var (columns, rows, random) = (drawn.Item1, drawn.Item2, new Random(drawn.Item3));
            var data = Enumerable.Range(0, 8).Select(_ => Matrix<double>.Build.Random(rows, columns, new Normal(random))).ToArray();
            var moments = new BatchMoments(columns, rows);
            foreach (var (lane, unit) in data.Index())
                unit.EnumerateIndexed().ToList().ForEach(cell => moments.Row(cell.Item1)[cell.Item2, lane] = cell.Item3);
            moments.Sum(rows);

            // Each series is its own column, and up to three others at random.
            var weights = Matrix<double>.Build.DenseIdentity(columns);
            var regression = new BatchRegression(columns, columns, 4 * columns);
            for (var series = 0; series < columns; series++, regression.Next())
            {
                regression.Add(series, Eights.Of(1));
                foreach (var column in Enumerable.Range(0, random.Next(4)).Select(_ => random.Next(columns)))
                {
                    regression.Add(column, Eights.Of(0.25));
                    weights[column, series] += 0.25;
                }
            }

            var size = columns - 1;
            var posterior = new BatchGaussian(new Eights(BatchGaussian.Cells(size)), size);
            regression.AddTo(posterior, moments, Eights.Of(2));
            Enumerable.Range(0, size).ToList().ForEach(unknown => posterior.AddPrior(unknown, mean: 1, precision: 3));
            posterior.Eliminate(0, size / 2);
            posterior.Eliminate(size / 2, size);

            // A complete reversal steps to the mean's mirror image, with no noise.
            var steps = new Eights(size);
            posterior.Draw(size, steps, new Overrelaxation(1), new SequentialRandom(1));
            foreach (var (lane, unit) in data.Index())
            {
                var x = (unit * weights).SubMatrix(0, rows, 0, size);
                var precision = (2 * x.TransposeThisAndMultiply(x)) + (3 * Matrix<double>.Build.DenseIdentity(size));
                var pull = (2 * x.TransposeThisAndMultiply((unit * weights).Column(size))) + 3;
                var mean = precision.Solve(pull);
                Assert.All(Enumerable.Range(0, size), i => Assert.Equal(mean[i], steps[i, lane] / 2, 1e-10));
                Assert.Equal(((pull * mean) - precision.Cholesky().DeterminantLn) / 2, posterior.LogIntegral()[lane], 1e-9);
            }
        });

    [Theory]
    [InlineData(2)]
    [InlineData(3.5)]
    [InlineData(200)]
    public void Chi_square_draws_have_their_distribution_one_at_a_time_and_in_eights(double df)
    {
        const int Draws = 40_000;
        var random = new SequentialRandom(7);
        double Distance(IEnumerable<double> draws) => draws.Order().Select((draw, rank) => Math.Abs(ChiSquared.CDF(df, draw) - ((rank + 0.5) / Draws))).Max();
        var inEights = Enumerable.Range(0, Draws / 8).Select(_ => random.ChiSquares(Eights.Of(df)))
            .SelectMany(all => Enumerable.Range(0, 8).Select(i => all[i]));

        // Kolmogorov's critical value at 0.1%.
        Assert.InRange(Distance(Enumerable.Range(0, Draws).Select(_ => random.ChiSquare(df))), 0, 1.95 / Math.Sqrt(Draws));
        Assert.InRange(Distance(inEights), 0, 1.95 / Math.Sqrt(Draws));
    }
}
