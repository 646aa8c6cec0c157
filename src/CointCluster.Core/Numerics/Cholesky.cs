namespace CointCluster.Core.Numerics;

/// <summary>The rank-revealing Cholesky factorization, and solves with its factor.</summary>
/// <remarks>
/// Columns are taken in order. One that adds no more than its floor to the span of those before it is
/// dropped: its column of L is zero, and solves give it a zero coefficient. Keeping the order tells the
/// caller which column was redundant, and gives every nested regression from one factor.
/// Only lower triangles are read, and upper ones are left undefined.
/// </remarks>
internal static unsafe class Cholesky
{
    /// <summary>The share of a column's sum of squares that must be new for the column to count.</summary>
    public const double RankTolerance = 1e-11;

    private const int Leaf = 64;

    /// <summary>Overwrites a with L, judging each pivot against its own diagonal entry. Returns the rank.</summary>
    public static int Factor(this Dense dense, in Matrix a)
    {
        var floors = a.Rows <= 1024 ? stackalloc double[a.Rows] : new double[a.Rows];
        for (var j = 0; j < floors.Length; j++)
            floors[j] = RankTolerance * Math.Abs(a[j, j]);
        return dense.Factor(a, floors);
    }

    /// <summary>Overwrites a with L, dropping the columns whose pivots are not above their floors. Returns the rank.</summary>
    public static int Factor(this Dense dense, in Matrix a, ReadOnlySpan<double> floors)
    {
        var n = a.Rows;
        Matrix.Require(a.Columns == n && floors.Length >= n);
        if (n <= Leaf)
        {
            fixed (double* pivots = floors)
                return dense.Path.Factor(a, pivots);
        }

        var head = Half(n);
        Matrix first = a.Block(0, 0, head, head), below = a.Block(head, 0, n - head, head);
        var rest = a.Block(head, head, n - head, n - head);
        var rank = dense.Factor(first, floors);
        dense.DivideByTranspose(below, first);
        dense.AddLowerOuter(rest, below, -1);
        return rank + dense.Factor(rest, floors[head..]);
    }

    /// <summary>The first column that the factorization dropped, or -1.</summary>
    public static int FirstDropped(in Matrix lower)
    {
        for (var j = 0; j < lower.Rows; j++)
        {
            if (lower[j, j] == 0)
                return j;
        }

        return -1;
    }

    /// <summary>The log determinant of L L', over the columns that were kept.</summary>
    public static double LogDeterminant(in Matrix lower)
    {
        double sum = 0, product = 1;
        for (var j = 0; j < lower.Rows; j++)
        {
            product *= lower[j, j] == 0 ? 1 : lower[j, j];
            if (product is > 1e100 or < 1e-100)
                (sum, product) = (sum + Math.Log(product), 1);
        }

        return 2 * (sum + Math.Log(product));
    }

    /// <summary>x = x inv(L').</summary>
    public static void DivideByTranspose(this Dense dense, in Matrix x, in Matrix lower) => Divide(dense, x, lower, true);

    /// <summary>x = x inv(L).</summary>
    public static void Divide(this Dense dense, in Matrix x, in Matrix lower) => Divide(dense, x, lower, false);

    /// <summary>inverse = inv(L L').</summary>
    public static void Invert(this Dense dense, in Matrix inverse, in Matrix lower)
    {
        inverse.SetIdentity();
        dense.DivideByTranspose(inverse, lower);
        dense.Divide(inverse, lower);
    }

    /// <summary>b = inv(L L') b, column by column.</summary>
    public static void Solve(in Matrix lower, in Matrix b)
    {
        for (var j = 0; j < b.Columns; j++)
        {
            SolveLower(lower, b.Span(j));
            SolveUpper(lower, b.Span(j));
        }
    }

    /// <summary>b = inv(L) b.</summary>
    public static void SolveLower(in Matrix lower, Span<double> b)
    {
        Matrix.Require(b.Length == lower.Rows);
        for (var j = 0; j < b.Length; j++)
        {
            var column = lower.Span(j);
            var value = b[j] = column[j] == 0 ? 0 : b[j] / column[j];
            for (var i = j + 1; i < b.Length; i++)
                b[i] -= column[i] * value;
        }
    }

    /// <summary>b = inv(L') b.</summary>
    public static void SolveUpper(in Matrix lower, Span<double> b)
    {
        Matrix.Require(b.Length == lower.Rows);
        for (var j = b.Length - 1; j >= 0; j--)
        {
            var column = lower.Span(j);
            var value = b[j];
            for (var i = b.Length - 1; i > j; i--)
                value -= column[i] * b[i];
            b[j] = column[j] == 0 ? 0 : value / column[j];
        }
    }

    private static int Half(int n) => ((n / 2) + 23) / 24 * 24;

    private static void Divide(Dense dense, in Matrix x, in Matrix lower, bool transposed)
    {
        var n = lower.Rows;
        Matrix.Require(lower.Columns == n && x.Columns == n);
        if (n <= Leaf)
        {
            // Strips of rows keep the columns being combined in the first-level cache.
            var strip = Math.Max(64, 4096 / Math.Max(n, 1) & ~63);
            for (var top = 0; top < x.Rows; top += strip)
                dense.Path.Divide(x.RowRange(top, Math.Min(strip, x.Rows - top)), lower, transposed);
            return;
        }

        var head = Half(n);
        Matrix left = x.ColumnRange(0, head), right = x.ColumnRange(head, n - head);
        Matrix first = lower.Block(0, 0, head, head), below = lower.Block(head, 0, n - head, head);
        var rest = lower.Block(head, head, n - head, n - head);
        if (transposed)
        {
            Divide(dense, left, first, true);
            dense.AddOuter(right, left, below, -1);
            Divide(dense, right, rest, true);
        }
        else
        {
            Divide(dense, right, rest, false);
            dense.AddProduct(left, right, below, -1);
            Divide(dense, left, first, false);
        }
    }
}
