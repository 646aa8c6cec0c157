using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace CointCluster.Core.LongRun;

/// <summary>The weighted sum of uncentred autocovariances, with the errors' rows as divisor, prewhitened or not.</summary>
internal sealed class KernelCovariance(Dense dense)
{
    /// <summary>Past this many lags, smoothing by Fourier transform beats the direct sum.</summary>
    private const int DirectReach = 2_000;

    private readonly FullUnitMatrix _omega = new(dense);
    private Scratch _scaled, _scales, _weights, _padded, _smoothed;
    private Prewhitening? _prewhitening;

    public double Bandwidth { get; private set; }

    public bool PrewhiteningCapped { get; private set; }

    public FullUnitMatrix Estimate(in Matrix errors, LongRunSettings settings)
    {
        // At unit root mean square, neither the bandwidth nor the prewhitening depends on the data's units.
        var units = errors.Columns;
        Matrix series = _scaled.CopyOf(errors), scales = _scales.Shape(units, 1);
        for (var i = 0; i < units; i++)
        {
            var scale = scales[i] = Math.Sqrt(dense.Dot(series.Column(i), series.Column(i)) / series.Rows);
            foreach (ref var value in series.Span(i))
                value /= scale;
        }

        var filter = settings.Prewhiten > 0 ? _prewhitening ??= new Prewhitening(dense) : null;
        series = filter?.Whiten(series, settings.Prewhiten) ?? series;
        PrewhiteningCapped = filter is { Capped: true };
        Bandwidth = settings.Bandwidth ?? settings.Kernel.PlugInBandwidth(dense, series);

        var omega = _omega.Reset(units);
        dense.Cross(omega, series, Smooth(series, settings.Kernel));
        filter?.Recolour(omega);
        for (var j = 0; j < units; j++)
        {
            for (var i = j; i < units; i++)
                omega[i, j] = omega[j, i] = (omega[i, j] + omega[j, i]) / 2 * scales[i] * scales[j] / errors.Rows;
        }

        return _omega;
    }

    private static void SmoothByTransform(in Matrix smoothed, in Matrix series, in Matrix weights, int reach)
    {
        var length = (int)BitOperations.RoundUpToPowerOf2((uint)(series.Rows + reach));
        Complex[] response = new Complex[length], work = new Complex[length];
        for (var lag = -reach; lag <= reach; lag++)
            response[(lag + length) % length] = weights[reach + lag];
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

    /// <summary>Each period's weighted sum of its neighbours, so that one product gives all weighted autocovariances.</summary>
    private Matrix Smooth(in Matrix series, Kernel kernel)
    {
        int rows = series.Rows, reach = kernel.Reach(Bandwidth, rows);
        Matrix weights = _weights.Shape((2 * reach) + 1, 1), smoothed = _smoothed.Shape(rows, series.Columns);
        for (var lag = 0; lag <= reach; lag++)
            weights[reach - lag] = weights[reach + lag] = kernel.Weight(lag / Bandwidth);
        if (reach > DirectReach)
        {
            SmoothByTransform(smoothed, series, weights, reach);
            return smoothed;
        }

        var padded = _padded.Zeros(rows + (2 * reach), 1);
        for (var j = 0; j < series.Columns; j++)
        {
            series.Column(j).CopyTo(padded.RowRange(reach, rows));
            dense.Multiply(smoothed.Column(j), padded.Windows(0, rows), weights);
        }

        return smoothed;
    }
}
