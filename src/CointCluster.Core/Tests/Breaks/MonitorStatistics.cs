namespace CointCluster.Core.Tests;

/// <summary>Signs of a break after a calibration: sums of the later one-step errors over recent windows, on one reusable workspace.</summary>
/// <remarks>
/// A unit's own errors are cleared of the other units' mean error. That hides what all units share, so the mean is watched too.
/// Each sum is divided by its standard deviation, which counts the error in the calibrated relation at the later values of x.
/// </remarks>
/// <param name="calibration">How many periods they are fitted on.</param>
/// <param name="horizon">The most periods after those, which sets the longest window.</param>
internal sealed class MonitorStatistics(OneStepModel model, int calibration, int horizon)
{
    /// <summary>A sum of fewer errors is judged as one of this many, so that one outlier is no break.</summary>
    private const int ShortestWindow = 4;

    private readonly int[] _windows = Windows(horizon);
    private readonly OneStepErrors _errors = new(model, calibration);
    private Scratch _running, _ownStore, _sharedStore, _estimation, _sharedSums;

    /// <summary>The own and the shared statistics, with a row for each monitored period and a column for each window.</summary>
    private Matrix _own, _shared;

    /// <summary>The mean of the units' squared ratios in a monitored period, in the window where it is largest.</summary>
    public double Own(int period) => _own[period, Strongest(_own, period)];

    /// <summary>The squared ratio of the units' mean error in a monitored period, in the window where it is largest; 0 for one unit.</summary>
    public double Shared(int period) => _shared[period, Strongest(_shared, period)];

    /// <param name="sample">From <see cref="OneStepModel.ErrorsOf"/>, or a draw like it, to the last monitored period.</param>
    public void Measure(PanelSample sample)
    {
        var units = sample.Shape.Units;
        var periods = sample.Shape.Periods - calibration;
        _errors.Measure(sample);
        _own = _ownStore.Zeros(periods, _windows.Length);
        var estimation = _estimation.Zeros(periods, _windows.Length);
        for (var unit = 0; unit < units; unit++)
        {
            var running = Cumulate(_errors.Cleared(sample, unit));
            for (var w = 0; w < _windows.Length; w++)
            {
                for (var t = 0; t < periods; t++)
                {
                    // A unit without an error in the window counts as an average one.
                    var window = Window(running, t, _windows[w]);
                    _own[t, w] += (window.Count == 0 ? 1 : window.Square) / units;
                    estimation[t, w] += window.Estimation / units;
                }
            }
        }

        _shared = _sharedStore.Zeros(periods, _windows.Length);
        if (units > 1)
            MeasureShared(estimation);
    }

    /// <summary>After <see cref="Measure"/>, each unit's ratios in the strongest window of a period: with the mean error, and cleared of it.</summary>
    public (double Whole, double Cleared)[] Ratios(PanelSample sample, int period, bool ofShared)
    {
        var length = _windows[Strongest(ofShared ? _shared : _own, period)];
        var ratios = new (double, double)[sample.Shape.Units];
        for (var unit = 0; unit < ratios.Length; unit++)
        {
            var cleared = Window(Cumulate(_errors.Cleared(sample, unit)), period, length);
            ratios[unit] = (Window(Cumulate(_errors.Whole.Span(unit)), period, length).Ratio, cleared.Ratio);
        }

        return ratios;
    }

    /// <summary>Each is twice the one before, and the last covers the horizon.</summary>
    private static int[] Windows(int horizon)
    {
        List<int> windows = [ShortestWindow];
        while (windows[^1] < horizon)
            windows.Add(2 * windows[^1]);
        return [.. windows];
    }

    private static int Strongest(in Matrix statistics, int period)
    {
        var strongest = 0;
        for (var w = 1; w < statistics.Columns; w++)
            strongest = statistics[period, w] > statistics[period, strongest] ? w : strongest;
        return strongest;
    }

    private static WindowSum Window(in Matrix running, int period, int length)
    {
        Span<double> end = running.Span(period + 1), start = running.Span(Math.Max(period + 1 - length, 0));
        double estimation = 0;
        for (var i = 2; i < end.Length; i++)
            estimation += (end[i] - start[i]) * (end[i] - start[i]);
        return new WindowSum(end[0] - start[0], end[1] - start[1], estimation);
    }

    /// <summary>Column t sums over the first t monitored periods: the errors, their count, and then the standardized terms of the last regression.</summary>
    private Matrix Cumulate(ReadOnlySpan<double> errors)
    {
        var regression = _errors.Regression;
        var levels = regression.Basis(regression.Levels);
        var running = _running.Packed(2 + levels.Columns, errors.Length - calibration + 1);
        running.Span(0).Clear();
        for (int t = 0, row = regression.Fitted; calibration + t < errors.Length; t++)
        {
            var sums = running.Span(t + 1);
            running.Span(t).CopyTo(sums);
            if (double.IsNaN(errors[calibration + t]))
                continue;
            sums[0] += errors[calibration + t];
            sums[1]++;
            for (var j = 0; j < levels.Columns; j++)
                sums[2 + j] += levels[row, j];
            row++;
        }

        return running;
    }

    private void MeasureShared(in Matrix estimation)
    {
        var scale = Math.Sqrt(calibration / _errors.Totals.Block(0, 0, calibration, 1).Squares);
        var running = _sharedSums.Zeros(_shared.Rows + 1, 1);
        for (var t = 0; t < _shared.Rows; t++)
        {
            running[t + 1] = running[t] + OneStepErrors.Bounded(scale * _errors.Totals[calibration + t, 0]);
            for (var w = 0; w < _windows.Length; w++)
            {
                var length = Math.Min(_windows[w], t + 1);
                _shared[t, w] = new WindowSum(running[t + 1] - running[t + 1 - length], length, estimation[t, w]).Square;
            }
        }
    }

    /// <param name="Count">How many there are, which is the variance of their sum at the true coefficients.</param>
    /// <param name="Estimation">What the error in the calibrated coefficients adds to that variance.</param>
    private readonly record struct WindowSum(double Sum, double Count, double Estimation)
    {
        public double Square => Sum * Sum / (Math.Max(Count, ShortestWindow) + Estimation);

        public double Ratio => Math.CopySign(Math.Sqrt(Square), Sum);
    }
}
