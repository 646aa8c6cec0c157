using System.Runtime.Intrinsics;
using CointCluster.Core.Numerics.Kernels;

namespace CointCluster.Core.Numerics;

/// <summary>The kernels, compiled for one register width. Callers check shapes; see <see cref="Dense"/>.</summary>
internal abstract unsafe class VectorPath
{
    public static readonly VectorPath Bits512 = new Compiled<Lanes512>();
    public static readonly VectorPath Bits256 = new Compiled<Lanes256>();
    public static readonly VectorPath Portable = new Compiled<Lanes128>();

    /// <summary>The widest path that this processor accelerates.</summary>
    public static readonly VectorPath Active =
        Vector512.IsHardwareAccelerated ? Bits512 : Vector256.IsHardwareAccelerated ? Bits256 : Portable;

    public abstract double Dot(double* a, double* b, int rows);

    public abstract double Subtract(double* target, double* a, double* b, double shift, int rows);

    public abstract void Cross(in Matrix a, in Matrix b, in Matrix c, bool lower);

    public abstract void AddProduct(in Matrix c, in Matrix a, double* b, nint stepRow, nint stepColumn, double factor);

    public abstract void AddPackedProduct(Matrix c, Factor a, Factor b, double factor, bool lower, int threads);

    public abstract void Divide(in Matrix x, in Matrix lower, bool transposed);

    public abstract int Factor(in Matrix a, double* floors);

    public abstract void Normals(double* target, int pairs, ulong seed, uint stream, uint purpose, bool acrossStreams);

    public abstract void Recurse(double* path, int dates, int variables, double* coefficients, int order);

    public abstract void Resample(double* path, double* source, ReadOnlySpan<int> dates, int variables);

    public abstract void Correlate(double* path, int dates, int variables, double* lower, nint stride);

    private sealed class Compiled<T> : VectorPath
        where T : struct, ILanes<T>
    {
        public override double Dot(double* a, double* b, int rows) => CrossKernel<T>.Dot(a, b, rows);

        public override double Subtract(double* target, double* a, double* b, double shift, int rows) =>
            ColumnKernel<T>.Subtract(target, a, b, shift, rows);

        public override void Cross(in Matrix a, in Matrix b, in Matrix c, bool lower) => CrossKernel<T>.Cross(a, b, c, lower);

        public override void AddProduct(in Matrix c, in Matrix a, double* b, nint stepRow, nint stepColumn, double factor) =>
            ColumnKernel<T>.AddProduct(c, a, b, stepRow, stepColumn, factor);

        public override void AddPackedProduct(Matrix c, Factor a, Factor b, double factor, bool lower, int threads) =>
            PackedKernel<T>.AddProduct(c, a, b, factor, lower, threads);

        public override void Divide(in Matrix x, in Matrix lower, bool transposed) => ColumnKernel<T>.Divide(x, lower, transposed);

        public override int Factor(in Matrix a, double* floors) => ColumnKernel<T>.Factor(a, floors);

        public override void Normals(double* target, int pairs, ulong seed, uint stream, uint purpose, bool acrossStreams) =>
            NormalKernel<T>.Fill(target, pairs, seed, stream, purpose, acrossStreams);

        public override void Recurse(double* path, int dates, int variables, double* coefficients, int order) =>
            RecursionKernel<T>.Run(path, dates, variables, coefficients, order);

        public override void Resample(double* path, double* source, ReadOnlySpan<int> dates, int variables) =>
            RecursionKernel<T>.Resample(path, source, dates, variables);

        public override void Correlate(double* path, int dates, int variables, double* lower, nint stride) =>
            RecursionKernel<T>.Correlate(path, dates, variables, lower, stride);
    }
}
