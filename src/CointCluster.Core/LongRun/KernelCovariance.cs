using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace CointCluster.Core.LongRun;

/// <summary>Weighted sums of uncentred autocovariances, with the series' rows as divisor, prewhitened or not.</summary>
internal sealed class KernelCovariance(Dense dense)
{
    /// <summary>The number of lags past which smoothing by Fourier transform beats the direct sum.</summary>
    private const int DirectReach = 2_000;

    private readonly FullUnitMatrix _omega = new(dense);
    private Scratch _scaled, _scales, _weights, _padded, _smoothed;
    private Prewhitening? _prewhitening;

    public double Bandwidth { get; private set; }

    public bool PrewhiteningCapped { get; private set; }

    /// <summary>The two-sided sum of autocovariances alone, valid until the next call.</summary>
    public FullUnitMatrix Estimate(in Matrix errors, LongRunSettings settings)
    {
        var omega = _omega.Reset(errors.Columns);
        var units = errors.Columns;
        var (scales, _, _, filter) = Sum(omega, errors, settings, exactErrors: null);
        filter?.Recolour(omega);
        for (var j = 0; j < units; j++)
        {
            for (var i = j; i < units; i++)
                omega[i, j] = omega[j, i] = (omega[i, j] + omega[j, i]) * scales[i] * scales[j] / errors.Rows;
        }

        return _omega;
    }

    public LongRunParts Decompose(Matrix w, LongRunSettings settings) => Decompose(w, settings, null);

    /// <summary>The long-run parts of a w that is exactly an error-correction model's VAR, whose last lag holds only the errors, which come first.</summary>
    public LongRunParts DecomposeExactVar(Matrix w, int order, int errors) =>
        Decompose(w, new LongRunSettings(LongRunMethod.Kernel, null, null, Kernel.Bartlett, Bandwidth: 1, order), errors);

    private static void SmoothByTransform(in Matrix smoothed, in Matrix series, in Matrix weights, int reach)
    {
        var length = (int)BitOperations.RoundUpToPowerOf2((uint)(series.Rows + reach));
        Complex[] response = new Complex[length], work = new Complex[length];
        for (var lag = 0; lag <= reach; lag++)
            response[lag] = weights[reach - lag];
        Fourier.Forward(response, FourierOptions.AsymmetricScaling);
        for (var j = 0; j < series.Columns; j++)
        {
            for (var t = 0; t < length; t++)
                work[t] = t < series.Rows ? series[t, j] : 0;
            Fourier.Forward(work, FourierOptions.AsymmetricScaling);
            for (var t = 0; t < length; t++)
                work[t] *= response[t];
            Fourier.Inverse(work, FourierOptions.AsymmetricScaling);
            for (var t = 0; t < series.Rows; t++)
                smoothed[t, j] = work[t].Real;
        }
    }

    private LongRunParts Decompose(Matrix w, LongRunSettings settings, int? exactErrors)
    {
        var half = new Matrix(w.Columns, w.Columns);
        var (scales, scaled, whitened, filter) = Sum(half, w, settings, exactErrors);
        Matrix Restored(Matrix sum) => Algebra.Build(w.Columns, w.Columns, (i, j) => sum[i, j] * scales[i] * scales[j] / w.Rows);
        Matrix shortRun = scaled.Cross(scaled), gamma = half - (whitened.Cross(whitened) / 2);
        filter?.Recolour(half);
        filter?.RecolourOneSided(gamma, scaled);

        // Omega is recoloured whole, and not summed from its parts, which keeps it positive.
        return new LongRunParts(Restored(shortRun), Restored(shortRun + gamma), Restored(half + half.T), Bandwidth);
    }

    /// <summary>Writes half of the whitened series' moments plus their weighted products with the past.</summary>
    private (Matrix Scales, Matrix Scaled, Matrix Whitened, Prewhitening? Filter) Sum(
        in Matrix half, in Matrix columns, LongRunSettings settings, int? exactErrors)
    {
        // At unit root mean square, neither the bandwidth nor the prewhitening depends on the data's units.
        Matrix scaled = _scaled.CopyOf(columns), scales = _scales.Shape(columns.Columns, 1);
        for (var i = 0; i < columns.Columns; i++)
        {
            var scale = scales[i] = Math.Sqrt(dense.Dot(scaled.Column(i), scaled.Column(i)) / scaled.Rows);
            foreach (ref var value in scaled.Span(i))
                value = scale == 0 ? 0 : value / scale;
        }

        var filter = settings.Prewhiten > 0 ? _prewhitening ??= new Prewhitening(dense) : null;
        var whitened = filter?.Whiten(scaled, settings.Prewhiten, exactErrors) ?? scaled;
        PrewhiteningCapped = filter is { Capped: true };
        Bandwidth = settings.Bandwidth ?? settings.Kernel.PlugInBandwidth(dense, whitened);
        dense.Cross(half, whitened, Smooth(whitened, settings.Kernel));
        return (scales, scaled, whitened, filter);
    }

    /// <summary>Each period's weighted sum of its past, so that one product gives all weighted autocovariances.</summary>
    private Matrix Smooth(in Matrix series, Kernel kernel)
    {
        int rows = series.Rows, reach = kernel.Reach(Bandwidth, rows);
        Matrix weights = _weights.Shape(reach + 1, 1), smoothed = _smoothed.Shape(rows, series.Columns);
        for (var lag = 0; lag <= reach; lag++)
            weights[reach - lag] = lag == 0 ? 0.5 : kernel.Weight(lag / Bandwidth);
        if (reach > DirectReach)
        {
            SmoothByTransform(smoothed, series, weights, reach);
            return smoothed;
        }

        var padded = _padded.Zeros(rows + reach, 1);
        for (var j = 0; j < series.Columns; j++)
        {
            series.Column(j).CopyTo(padded.RowRange(reach, rows));
            dense.Multiply(smoothed.Column(j), padded.Windows(0, rows), weights);
        }

        return smoothed;
    }
}
