using CointCluster.Core.Numerics.Kernels;

namespace CointCluster.Core.Numerics;

/// <summary>Dense products. The kernel is chosen by shape alone, so the thread count never changes a bit.</summary>
internal readonly unsafe record struct Dense(VectorPath Path, int Threads)
{
    /// <summary>This processor's best kernels, on the calling thread.</summary>
    public static Dense Serial => new(VectorPath.Active, 1);

    /// <summary>This processor's best kernels, on several threads; by default, one for each core.</summary>
    public static Dense On(int? threads) => new(VectorPath.Active, threads ?? Environment.ProcessorCount);

    /// <summary>The inner product of the first columns.</summary>
    public double Dot(in Matrix a, in Matrix b)
    {
        Matrix.Require(a.Rows == b.Rows && a.Columns > 0 && b.Columns > 0);
        fixed (double* pa = a, pb = b)
            return Path.Dot(pa, pb, a.Rows);
    }

    /// <summary>target = source - shift, in the first column. Returns the target's sum of squares.</summary>
    public double Subtract(in Matrix target, in Matrix source, double shift)
    {
        Matrix.Require(target.Rows == source.Rows && target.Columns > 0 && source.Columns > 0);
        fixed (double* to = target, from = source)
            return Path.Subtract(to, from, null, shift, target.Rows);
    }

    /// <summary>target = first differences of levels, less a drift. Returns the target's sum of squares.</summary>
    public double Difference(in Matrix target, in Matrix levels, double drift)
    {
        Matrix.Require(target.Rows == levels.Rows - 1 && target.Columns > 0 && levels.Columns > 0);
        fixed (double* to = target, from = levels)
            return Path.Subtract(to, from + 1, from, drift, target.Rows);
    }

    /// <summary>c = a'b.</summary>
    public void Cross(in Matrix c, in Matrix a, in Matrix b) => Cross(c, a, b, lower: false);

    /// <summary>c = a'a.</summary>
    public void Gram(in Matrix c, in Matrix a)
    {
        Cross(c, a, a, lower: true);
        c.Mirror();
    }

    /// <summary>The lower triangle of c = a'a; the rest is left undefined.</summary>
    public void LowerGram(in Matrix c, in Matrix a) => Cross(c, a, a, lower: true);

    /// <summary>c = a b.</summary>
    public void Multiply(in Matrix c, in Matrix a, in Matrix b)
    {
        c.Clear();
        AddProduct(c, a, b, 1);
    }

    /// <summary>c += factor a b.</summary>
    public void AddProduct(in Matrix c, in Matrix a, in Matrix b, double factor)
    {
        Matrix.Require(c.Rows == a.Rows && a.Columns == b.Rows && c.Columns == b.Columns);
        Add(c, a, new Factor(b, SumsOverRows: true), factor, lower: false);
    }

    /// <summary>c += factor a b'.</summary>
    public void AddOuter(in Matrix c, in Matrix a, in Matrix b, double factor)
    {
        Matrix.Require(c.Rows == a.Rows && a.Columns == b.Columns && c.Columns == b.Rows);
        Add(c, a, new Factor(b, SumsOverRows: false), factor, lower: false);
    }

    /// <summary>The lower triangle of c += factor a a'; the rest is left undefined.</summary>
    public void AddLowerOuter(in Matrix c, in Matrix a, double factor)
    {
        Matrix.Require(c.Rows == a.Rows && c.Columns == a.Rows);
        Add(c, a, new Factor(a, SumsOverRows: false), factor, lower: true);
    }

    private static bool PackingPays(in Matrix c, int depth) =>
        c.Rows >= 24 && c.Columns >= 24 && depth >= 16 && (long)c.Rows * c.Columns * depth > 400_000;

    private void Cross(in Matrix c, in Matrix a, in Matrix b, bool lower)
    {
        Matrix.Require(a.Rows == b.Rows && c.Rows == a.Columns && c.Columns == b.Columns);
        if (Math.Min(c.Rows, c.Columns) < 96 || !PackingPays(c, a.Rows))
        {
            Path.Cross(a, b, c, lower);
            return;
        }

        c.Clear();
        Path.AddPackedProduct(c, new Factor(a, SumsOverRows: true), new Factor(b, SumsOverRows: true), 1, lower, Threads);
    }

    private void Add(in Matrix c, in Matrix a, in Factor b, double factor, bool lower)
    {
        if (PackingPays(c, a.Columns))
        {
            Path.AddPackedProduct(c, new Factor(a, SumsOverRows: false), b, factor, lower, Threads);
            return;
        }

        fixed (double* pb = b.Values)
            Path.AddProduct(c, a, pb, b.DepthStep, b.OuterStep, factor);
    }
}
