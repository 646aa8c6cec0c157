using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CointCluster.Core.Numerics;

/// <summary>A normal distribution for each of eight units, with density exp(h'v - v'Pv / 2). Likelihoods and priors add to P and h.</summary>
/// <param name="cells">Room for <see cref="Cells"/> entries: the rows of P's lower triangle, and then h.</param>
internal readonly unsafe struct BatchGaussian(Eights cells, int size)
{
    public int Size => size;

    /// <summary>h, the precision times the mean.</summary>
    public Eights Pull => cells.Slice(Start(size), size);

    public static int Cells(int size) => Start(size) + size;

    /// <summary>A row of P, up to the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Eights PrecisionRow(int row) => cells.Slice(Start(row), row + 1);

    public void Clear() => cells.Slice(0, Cells(size)).Clear();

    /// <summary>Multiplies the density by a normal one in a single unknown.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddPrior(int unknown, double mean, double precision)
    {
        cells[Start(unknown) + unknown] += Eights.Of(precision);
        cells[Start(size) + unknown] += Eights.Of(precision * mean);
    }

    /// <summary>Multiplies the density by a normal one about zero in each of some values, whose steps the unknowns from the first on are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddPriorOfStep(int first, Eights values, double precision)
    {
        for (var i = 0; i < values.Length; i++)
        {
            cells[Start(first + i) + first + i] += Eights.Of(precision);
            cells[Start(size) + first + i] -= values[i] * precision;
        }
    }

    /// <summary>Adds the likelihood of some observations that all have the same regressors, whose coefficients are the first unknowns.</summary>
    /// <param name="sum">The sum of their responses.</param>
    /// <param name="count">How many they are.</param>
    /// <param name="precision">That of each one's error.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddObservations(Eights regressors, Eight sum, Eight count, Eight precision)
    {
        for (var i = 0; i < regressors.Length; i++)
        {
            var weighted = precision * regressors[i];
            cells[Start(size) + i] += weighted * sum;
            PrecisionRow(i).Add(weighted * count, regressors.Slice(0, i + 1));
        }
    }

    /// <summary>Integrates some unknowns out, by Cholesky's method. The rest of P and h are then the later unknowns' marginal.</summary>
    /// <param name="from">The first such unknown. All before it are integrated out already.</param>
    /// <param name="to">The unknown after the last.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Eliminate(int from, int to)
    {
        Matrix.Require(from >= 0 && to <= size && Cells(size) <= cells.Length);
        fixed (Eight* all = cells)
        {
            for (var j = from; j < size; j++)
            {
                var own = all + Start(j);
                var done = Math.Min(j, to);
                var row = own;
                for (var i = j; i <= size; row += ++i)
                {
                    var rest = row[j];
                    for (var l = from; l < done; l++)
                        rest = Eights.Fma(-row[l], own[l], rest);

                    // The diagonal keeps its reciprocal, since it only ever divides.
                    row[j] = j >= to ? rest : i == j ? Eight.One / Vector512.Sqrt(rest) : rest * own[j];
                }
            }
        }
    }

    /// <summary>The logarithm of the integral of the density, up to a constant, once all unknowns are integrated out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Eight LogIntegral()
    {
        var volume = Eight.One;
        for (var j = 0; j < size; j++)
            volume *= cells[Start(j) + j];
        return Vector512.Log(volume) + (Eights.Dot(Pull, Pull) * 0.5);
    }

    /// <summary>Makes the unknowns steps from some values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StepFrom(Eights values)
    {
        var pull = Pull;
        for (var i = 0; i < size; i++)
        {
            var row = PrecisionRow(i);
            pull[i] -= Eights.Dot(row, values);
            pull.Slice(0, i).Add(-values[i], row.Slice(0, i));
        }
    }

    /// <summary>Draws the steps that were integrated out, given the others.</summary>
    /// <param name="steps">All unknowns. The first <paramref name="count"/> are written.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(int count, Eights steps, Overrelaxation relaxation, SequentialRandom random)
    {
        for (var j = count - 1; j >= 0; j--)
        {
            var rest = (cells[Start(size) + j] * relaxation.Towards) + (random.EightNormals() * relaxation.Noise);
            for (var i = j + 1; i < size; i++)
                rest = Eights.Fma(-cells[Start(i) + j], steps[i], rest);
            steps[j] = rest * cells[Start(j) + j];
        }
    }

    private static int Start(int row) => row * (row + 1) >> 1;
}
