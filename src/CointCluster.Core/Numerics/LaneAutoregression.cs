using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CointCluster.Core.Numerics.Kernels;

namespace CointCluster.Core.Numerics;

/// <summary>The layout of eight vector autoregressions that run side by side, each with its own coefficients.</summary>
/// <remarks>A path is one column, ordered by date, then variable, then lane.</remarks>
internal readonly unsafe record struct LaneAutoregression(int Variables, int Order)
{
    public const int Width = Lanes.Count;

    public int CellsPerDate => Variables * Width;

    public int CoefficientCells => Variables * Order * CellsPerDate;

    public int Cell(int date, int variable, int lane) => (date * CellsPerDate) + (variable * Width) + lane;

    /// <summary>Where an equation's coefficient on a lag (from 1) of a variable lies.</summary>
    public int Coefficient(int equation, int lag, int variable, int lane) =>
        Cell((equation * Order) + Order - lag, variable, lane);

    /// <summary>Copies one lane of one variable out of a path, given from its first cell on.</summary>
    public void Extract(Span<double> target, ReadOnlySpan<double> path)
    {
        for (int t = 0, cell = 0, step = CellsPerDate; t < target.Length; t++, cell += step)
            target[t] = path[cell];
    }

    /// <summary>Sums up one lane of one variable's differences in a path, giving levels that begin at <paramref name="start"/>.</summary>
    public void Cumulate(Span<double> target, ReadOnlySpan<double> path, double start, double drift)
    {
        var level = target[0] = start;
        for (int t = 1, step = CellsPerDate, cell = step; t < target.Length; t++, cell += step)
            target[t] = level += path[cell] + drift;
    }

    /// <summary>Turns the shocks of a path into states; its first <see cref="Order"/> dates are starting values.</summary>
    public void Run(VectorPath kernels, in Matrix path, int dates, in Matrix coefficients)
    {
        Matrix.Require((long)dates * CellsPerDate <= path.Rows && coefficients.Rows == CoefficientCells);
        fixed (double* states = path, weights = coefficients)
            kernels.Recurse(states, dates, Variables, weights, Order);
    }

    /// <summary>Fills a path, after its starting values, with the given dates of a store of shocks.</summary>
    public void Resample(VectorPath kernels, in Matrix path, in Matrix shocks, ReadOnlySpan<int> dates)
    {
        Matrix.Require((long)(Order + dates.Length) * CellsPerDate <= path.Rows && !dates.ContainsAnyExceptInRange(0, (shocks.Rows / CellsPerDate) - 1));
        fixed (double* target = path, source = shocks)
            kernels.Resample(target + (Order * CellsPerDate), source, dates, Variables);
    }

    /// <summary>Turns the sign of a path's shocks, after its starting values, at each date whose flag is 1.</summary>
    public void Negate(in Matrix path, ReadOnlySpan<int> flags)
    {
        var cells = MemoryMarshal.Cast<double, Vector128<double>>(path.Span(0)[(Order * CellsPerDate)..]);
        var perDate = CellsPerDate / Vector128<double>.Count;
        for (var date = 0; date < flags.Length; date++)
        {
            var sign = Vector128.Create(1.0 - (2 * flags[date]));
            foreach (ref var pair in cells.Slice(date * perDate, perDate))
                pair *= sign;
        }
    }

    /// <summary>Gives independent standard shocks the covariance L L'.</summary>
    public void Correlate(VectorPath kernels, in Matrix path, int dates, in Matrix lower)
    {
        Matrix.Require((long)dates * CellsPerDate <= path.Rows && lower.Rows == Variables && lower.Columns == Variables);
        fixed (double* shocks = path, root = lower)
            kernels.Correlate(shocks, dates, Variables, root, lower.Stride);
    }
}
