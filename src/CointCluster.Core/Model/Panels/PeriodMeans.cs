namespace CointCluster.Core;

/// <summary>Time effects, removed by taking each period's mean over units out of a variable.</summary>
internal static class PeriodMeans
{
    /// <summary>Two units would each be the other's mirror image.</summary>
    private const int FewestUnits = 3;

    public static void RefuseFewUnits(int units) => ModelOptions.Require(
        units >= FewestUnits, $"`--time-effects` compares each unit with the mean of at least {FewestUnits}, and the data hold {units}. Remove it.");

    /// <summary>From a drawn sample's regressors and responses, in place.</summary>
    public static void Remove(PanelSample sample, ref Scratch store)
    {
        for (var j = 0; j < sample.Shape.Width - sample.Shape.Dummies; j++)
            Remove(sample.Values.EveryNthColumn(j, sample.Shape.Width), ref store);
    }

    /// <param name="series">One variable, with a column for each unit. It is changed in place.</param>
    /// <param name="store">Room for the means.</param>
    /// <returns>The means, valid until the store's next use.</returns>
    public static Matrix Remove(in Matrix series, ref Scratch store)
    {
        var column = store.Zeros(series.Rows, 1);
        var means = column.Span(0);
        for (var unit = 0; unit < series.Columns; unit++)
        {
            var values = series.Span(unit);
            for (var t = 0; t < values.Length; t++)
                means[t] += values[t] / series.Columns;
        }

        for (var unit = 0; unit < series.Columns; unit++)
        {
            var values = series.Span(unit);
            for (var t = 0; t < values.Length; t++)
                values[t] -= means[t];
        }

        return column;
    }
}
