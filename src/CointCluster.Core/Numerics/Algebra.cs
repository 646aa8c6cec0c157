using MathNet.Numerics.LinearAlgebra;
using Doubles = System.Numerics.Vector<double>;

namespace CointCluster.Core.Numerics;

/// <summary>Matrix expressions that allocate their results, for work on one unit's few columns.</summary>
internal static class Algebra
{
    public static Matrix Identity(int size)
    {
        var identity = new Matrix(size, size);
        identity.SetIdentity();
        return identity;
    }

    public static Matrix Build(int rows, int columns, Func<int, int, double> entry)
    {
        var result = new Matrix(rows, columns);
        for (var j = 0; j < columns; j++)
        {
            for (var i = 0; i < rows; i++)
                result[i, j] = entry(i, j);
        }

        return result;
    }

    /// <summary>The constant, and a trend that starts at <paramref name="first"/>: none, one or both.</summary>
    public static Matrix TrendColumns(int rows, int terms, int first = 1) => Build(rows, terms, (t, term) => term == 0 ? 1 : first + t);

    /// <summary>The mean of the values that are not missing.</summary>
    public static double MeanOfPresent(ReadOnlySpan<double> values)
    {
        double sum = 0, count = 0;
        foreach (var value in values)
        {
            sum += double.IsNaN(value) ? 0 : value;
            count += double.IsNaN(value) ? 0 : 1;
        }

        return sum / count;
    }

    public static Matrix FromRows(double[][] rows) => Build(rows.Length, rows[0].Length, (i, j) => rows[i][j]);

    /// <summary>Some matrices side by side.</summary>
    public static Matrix Join(params ReadOnlySpan<Matrix> blocks)
    {
        var columns = 0;
        foreach (var block in blocks)
            columns += block.Columns;
        var (result, next) = (new Matrix(blocks[0].Rows, columns), 0);
        foreach (var block in blocks)
        {
            block.CopyTo(result.ColumnRange(next, block.Columns));
            next += block.Columns;
        }

        return result;
    }

    public static Matrix Kronecker(Matrix a, Matrix b) =>
        Build(a.Rows * b.Rows, a.Columns * b.Columns, (i, j) => a[i / b.Rows, j / b.Columns] * b[i % b.Rows, j % b.Columns]);

    private static Matrix Combine(in Matrix a, double weight, in Matrix b, double otherWeight) =>
        Combine(new Matrix(a.Rows, a.Columns), a, weight, b, otherWeight);

    private static Matrix Combine(in Matrix result, in Matrix a, double weight, in Matrix b, double otherWeight)
    {
        Matrix.Require(a.Rows == b.Rows && a.Columns == b.Columns);
        for (var j = 0; j < a.Columns; j++)
        {
            Span<double> left = a.Span(j), right = b.Span(j), target = result.Span(j);
            var i = 0;
            for (; i <= target.Length - Doubles.Count; i += Doubles.Count)
                ((weight * new Doubles(left[i..])) + (otherWeight * new Doubles(right[i..]))).CopyTo(target[i..]);
            for (; i < target.Length; i++)
                target[i] = (weight * left[i]) + (otherWeight * right[i]);
        }

        return result;
    }

    extension(Matrix a)
    {
        public Matrix T
        {
            get
            {
                var result = new Matrix(a.Columns, a.Rows);
                a.TransposeTo(result);
                return result;
            }
        }

        /// <summary>The sum of all squared entries.</summary>
        public double Squares
        {
            get
            {
                double sum = 0;
                for (var j = 0; j < a.Columns; j++)
                    sum += Dense.Serial.Dot(a.Column(j), a.Column(j));
                return sum;
            }
        }

        public static Matrix operator +(Matrix left, Matrix right) => Combine(left, 1, right, 1);

        public static Matrix operator -(Matrix left, Matrix right) => Combine(left, 1, right, -1);

        public static Matrix operator *(double factor, Matrix right) => Combine(right, factor, right, 0);

        public static Matrix operator /(Matrix left, double divisor) => 1 / divisor * left;

        public static Matrix operator *(Matrix left, Matrix right)
        {
            var result = new Matrix(left.Rows, right.Columns);
            if (left.Rows > 0 && left.Columns > 0 && right.Columns > 0)
                Dense.Serial.AddProduct(result, left, right, 1);
            return result;
        }

        /// <summary>Adds a multiple of b, in place.</summary>
        public void Add(double factor, Matrix b) => Combine(a, a, 1, b, factor);

        /// <summary>a'b.</summary>
        public Matrix Cross(Matrix b)
        {
            var result = new Matrix(a.Columns, b.Columns);
            if (a.Rows > 0 && a.Columns > 0 && b.Columns > 0)
                Dense.Serial.Cross(result, a, b);
            return result;
        }

        /// <summary>a'a over the number of rows.</summary>
        public Matrix Moments() => a.Cross(a) / a.Rows;

        public Matrix Copy() => Join(a);

        /// <summary>The columns, one below the other.</summary>
        public Matrix Stacked() => Build(a.Rows * a.Columns, 1, (i, _) => a[i % a.Rows, i / a.Rows]);

        /// <summary>Each column less its mean.</summary>
        public Matrix Centred()
        {
            var result = new Matrix(a.Rows, a.Columns);
            for (var j = 0; j < a.Columns; j++)
            {
                double sum = 0;
                foreach (var value in a.Span(j))
                    sum += value;
                Dense.Serial.Subtract(result.Column(j), a.Column(j), sum / a.Rows);
            }

            return result;
        }

        /// <summary>The lower Cholesky factor of a symmetric matrix. A column that adds nothing is zero.</summary>
        public Matrix Root()
        {
            var root = a.Copy();
            Dense.Serial.Factor(root);
            for (var j = 1; j < root.Columns; j++)
                root.Span(j)[..j].Clear();
            return root;
        }

        public bool IsPositiveDefinite() => Cholesky.FirstDropped(a.Root()) < 0;

        /// <summary>inv(a) b for a symmetric a; a generalized inverse if a is singular.</summary>
        public Matrix Solve(Matrix b)
        {
            var result = b.Copy();
            Cholesky.Solve(a.Root(), result);
            return result;
        }

        /// <summary>The inverse of a symmetric matrix; a generalized inverse if the matrix is singular.</summary>
        public Matrix Inverse() => a.Solve(Identity(a.Rows));

        /// <summary>inv(a) b for any square a.</summary>
        public Matrix SolveGeneral(Matrix b)
        {
            static Matrix<double> Convert(Matrix m) => Matrix<double>.Build.Dense(m.Rows, m.Columns, (i, j) => m[i, j]);
            var solution = Convert(a).LU().Solve(Convert(b));
            return Build(b.Rows, b.Columns, (i, j) => solution[i, j]);
        }

        public double LogDeterminant() => Cholesky.LogDeterminant(a.Root());

        public double[][] ToRows() => [.. Enumerable.Range(0, a.Rows).Select(i => Enumerable.Range(0, a.Columns).Select(j => a[i, j]).ToArray())];
    }
}
