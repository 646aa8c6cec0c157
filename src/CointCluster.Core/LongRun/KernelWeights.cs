namespace CointCluster.Core.LongRun;

/// <summary>The kernels and their automatic bandwidths (Andrews, 1991).</summary>
internal static class KernelWeights
{
    /// <summary>K(x) for x from 0 up.</summary>
    public static double Weight(this Kernel kernel, double x)
    {
        if (kernel == Kernel.QuadraticSpectral)
        {
            // Near zero the closed form cancels, so its series stands in.
            var z = 6 * Math.PI * x / 5;
            return z < 0.05 ? 1 - (z * z / 10 * (1 - (z * z / 28 * (1 - (z * z / 54)))))
                : z > 1e150 ? 0
                : 3 / (z * z) * ((Math.Sin(z) / z) - Math.Cos(z));
        }

        return x >= 1 ? 0
            : kernel == Kernel.Bartlett ? 1 - x
            : kernel == Kernel.TukeyHanning ? (1 + Math.Cos(Math.PI * x)) / 2
            : x <= 0.5 ? 1 - (6 * x * x * (1 - x))
            : 2 * (1 - x) * (1 - x) * (1 - x);
    }

    /// <summary>The last lag with any weight, among <paramref name="rows"/> periods.</summary>
    public static int Reach(this Kernel kernel, double bandwidth, int rows) =>
        kernel == Kernel.QuadraticSpectral ? rows - 1 : (int)Math.Clamp(Math.Ceiling(bandwidth) - 1, 0, rows - 1);

    /// <summary>How many independent observations the weighted sum is worth: rows over bandwidth times the integral of K^2.</summary>
    public static double DegreesOfFreedom(this Kernel kernel, double bandwidth, int rows) =>
        rows / Math.Max(1, bandwidth * kernel switch { Kernel.Bartlett => 2.0 / 3, Kernel.Parzen => 0.539285, Kernel.TukeyHanning => 0.75, _ => 1 });

    /// <summary>The AR(1) plug-in with equal weights on the columns, at most the number of rows.</summary>
    public static double PlugInBandwidth(this Kernel kernel, Dense dense, in Matrix series)
    {
        var n = series.Rows;
        double numerator = 0, denominator = 0;
        for (var j = 0; j < series.Columns; j++)
        {
            Matrix past = series.Block(0, j, n - 1, 1), now = series.Block(1, j, n - 1, 1);
            var cross = dense.Dot(past, now);
            var rho = cross / dense.Dot(past, past);
            var variance = (dense.Dot(now, now) - (rho * cross)) / (n - 1);
            var spectrum = variance / ((1 - rho) * (1 - rho));
            var bias = 2 * rho * spectrum / ((1 - rho) * (kernel == Kernel.Bartlett ? 1 + rho : 1 - rho));
            numerator += bias * bias;
            denominator += spectrum * spectrum;
        }

        var scaled = numerator / denominator * n;
        var bandwidth = kernel switch
        {
            Kernel.Bartlett => 1.1447 * Math.Cbrt(scaled),
            Kernel.Parzen => 2.6614 * Math.Pow(scaled, 0.2),
            Kernel.TukeyHanning => 1.7462 * Math.Pow(scaled, 0.2),
            _ => 1.3221 * Math.Pow(scaled, 0.2),
        };
        return bandwidth <= n ? Math.Max(bandwidth, 1e-6) : n;
    }
}
