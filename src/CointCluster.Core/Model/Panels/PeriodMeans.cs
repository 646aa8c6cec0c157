namespace CointCluster.Core;

/// <summary>Each period's mean over units: taken out of a variable as time effects, or kept as a control.</summary>
internal static class PeriodMeans
{
    /// <summary>The fewest units for a mean over units. Two units would each be the other's mirror image.</summary>
    private const int FewestUnits = 3;

    /// <summary>Rounds of fitting the units' effects and the periods' in turn.</summary>
    private const int Passes = 10;

    public static void RefuseFewUnits(int units) => ModelOptions.Require(
        units >= FewestUnits, $"`--time-effects` compares each unit with the mean of at least {FewestUnits}, and the data hold {units}. Remove it.");

    /// <param name="series">One variable, with a column for each unit. It is changed in place.</param>
    /// <returns>The means, valid until the store's next use.</returns>
    public static Matrix Remove(in Matrix series, ref Scratch store)
    {
        var column = store.Shape(series.Rows, 1);
        Write(series, column, netOfUnitLevels: true);
        var means = column.Span(0);
        for (var unit = 0; unit < series.Columns; unit++)
        {
            var values = series.Span(unit);
            for (var t = 0; t < values.Length; t++)
                values[t] -= means[t];
        }

        return column;
    }

    /// <summary>The means of the regressors and the response, valid until the store's next use.</summary>
    public static Matrix OfLevels(PanelSample sample, MeanControls controls, ref Scratch store)
    {
        var shape = sample.Shape;
        var means = store.Shape(shape.Periods, shape.Regressors + 1);
        for (var j = 0; j < means.Columns; j++)
            Write(sample.Values.EveryNthColumn(j, shape.Width), means.Column(j), controls.NetOfUnitLevels);
        return means;
    }

    /// <summary>The means of the regressors and the response, in a new matrix, which has no columns for a model without such controls.</summary>
    public static Matrix OfLevels(PanelSample sample, MeanControls? controls)
    {
        var store = default(Scratch);
        return controls is null ? new Matrix(sample.Shape.Periods, 0) : OfLevels(sample, controls, ref store);
    }

    /// <summary>The running sum of the mean change over the units that have one. Unlike a mean of levels, it does not jump when a unit enters.</summary>
    /// <param name="target">One column, which starts from zero.</param>
    /// <param name="drifts">What to take off each unit's changes; empty for nothing.</param>
    public static void Chain(in Matrix series, in Matrix target, ReadOnlySpan<double> drifts)
    {
        var chain = target.Span(0);
        var counts = chain.Length <= 1_024 ? stackalloc int[chain.Length] : new int[chain.Length];
        chain.Clear();
        for (var unit = 0; unit < series.Columns; unit++)
        {
            var values = series.Span(unit);
            var drift = drifts.IsEmpty ? 0 : drifts[unit];
            for (var t = 1; t < values.Length; t++)
            {
                var change = values[t] - values[t - 1];
                if (double.IsNaN(change))
                    continue;
                chain[t] += change - drift;
                counts[t]++;
            }
        }

        for (var t = 1; t < chain.Length; t++)
            chain[t] = chain[t - 1] + (chain[t] / Math.Max(counts[t], 1));
    }

    private static void Write(in Matrix series, in Matrix target, bool netOfUnitLevels)
    {
        var means = target.Span(0);
        means.Clear();
        for (var unit = 0; unit < series.Columns; unit++)
        {
            var values = series.Span(unit);
            for (var t = 0; t < values.Length; t++)
                means[t] += values[t] / series.Columns;
        }

        if (!Coverage.HasGaps(target))
            return;
        if (netOfUnitLevels)
            FitEffects(series, target);
        else
            AverageThosePresent(series, means);
    }

    /// <summary>Averages the units that each period has. A period with none repeats the one before.</summary>
    private static void AverageThosePresent(in Matrix series, Span<double> means)
    {
        var byPeriod = series.T;
        for (var t = 0; t < means.Length; t++)
            means[t] = Algebra.MeanOfPresent(byPeriod.Span(t)) is var mean && !double.IsNaN(mean) ? mean : t > 0 ? means[t - 1] : 0;
    }

    /// <summary>The periods' effects beside an effect for each unit, since a plain mean would carry the levels of the units that come and go.</summary>
    /// <remarks>The passes approach least squares. Their number is fixed, so every variable goes through the same linear map.</remarks>
    private static void FitEffects(in Matrix series, in Matrix target)
    {
        Chain(series, target, []);
        var effects = target.Span(0);
        var sums = new double[effects.Length];
        var counts = new int[effects.Length];
        double meanLevel = 0;
        for (var pass = 0; pass < Passes; pass++)
        {
            Array.Clear(sums);
            Array.Clear(counts);
            meanLevel = 0;
            for (var unit = 0; unit < series.Columns; unit++)
            {
                var values = series.Span(unit);
                var level = MeanDistance(values, effects);
                meanLevel += level / series.Columns;
                for (var t = 0; t < values.Length; t++)
                {
                    if (double.IsNaN(values[t]))
                        continue;
                    sums[t] += values[t] - level;
                    counts[t]++;
                }
            }

            for (var t = 0; t < effects.Length; t++)
                effects[t] = counts[t] > 0 ? sums[t] / counts[t] : effects[t];
        }

        foreach (ref var effect in effects)
            effect += meanLevel;
    }

    private static double MeanDistance(ReadOnlySpan<double> values, ReadOnlySpan<double> from)
    {
        double sum = 0, count = 0;
        for (var t = 0; t < values.Length; t++)
        {
            if (double.IsNaN(values[t]))
                continue;
            sum += values[t] - from[t];
            count++;
        }

        return sum / count;
    }
}
