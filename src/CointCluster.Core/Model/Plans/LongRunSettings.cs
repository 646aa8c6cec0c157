namespace CointCluster.Core;

/// <summary>Which long-run covariance to estimate. What is null is chosen from the data.</summary>
internal readonly record struct LongRunSettings(
    LongRunMethod Method, int? ArOrder, int? Factors, Kernel Kernel, double? Bandwidth, int Prewhiten)
{
    /// <summary>The unrestricted covariance while the sample affords it.</summary>
    public static LongRunMethod AutomaticMethod(int units, int rows) => units <= 50 && 5 * units <= rows ? LongRunMethod.ArSur : LongRunMethod.Factor;

    public int LongestOrder(int rows) => ArOrder ?? Roots.Cube(rows);

    /// <summary>Why the settings cannot serve a panel of this size, or null. GLS inverts the covariance, and a pooled fit solves no large system.</summary>
    public string? Objection(PanelShape shape, int rows, bool inverted, bool pooled)
    {
        if (Method != LongRunMethod.Factor && shape.Slopes > Limits.DenseSlopes)
        {
            return $"`--lrv {Method.Name()}` would handle {shape.Slopes:N0} slopes; its limit is {Limits.DenseSlopes:N0}. " +
                "Use `--lrv factor`.";
        }

        if (shape.Coverage is not null && Method == LongRunMethod.Kernel)
            return "`--lrv kernel` needs a balanced panel. Use `--lrv factor` or `--lrv ar-sur`, or `--balance auto`.";
        if (shape.Coverage is not null && Method == LongRunMethod.ArSur && shape.Units > Limits.UnbalancedDenseUnits)
            return $"On an unbalanced panel, `--lrv ar-sur` takes at most {Limits.UnbalancedDenseUnits} units. Use `--lrv factor`.";

        if (Method == LongRunMethod.Kernel)
        {
            var lagged = (long)shape.Units * Prewhiten;
            if (Prewhiten > 0 && (rows - Prewhiten <= lagged + shape.Units || lagged > Limits.SystemOrder || lagged * rows > Limits.Cells))
            {
                return $"`--prewhiten {Prewhiten}` fits {lagged:N0} coefficients for each unit, too many for {rows:N0} periods " +
                    $"(the limit is {Limits.SystemOrder:N0} in any sample). Lower it, or use `--lrv factor`.";
            }

            return inverted && shape.Units >= rows ? TooManyUnits(shape, rows) : null;
        }

        var order = LongestOrder(rows);
        var usable = rows - order;
        if (usable < order + 2 || order > Limits.SystemOrder)
        {
            return $"Autoregressions of order {order} need {(2L * order) + 2} periods, and {rows} remain after leads and lags " +
                $"(the limit on the order is {Limits.SystemOrder:N0}). Lower `--ar-order`.";
        }

        if (Method == LongRunMethod.ArSur)
            return shape.Units >= usable ? TooManyUnits(shape, usable) : null;

        var smaller = Math.Min(shape.Units, usable);
        return Factors > smaller
            ? $"`--factors {Factors}` is more than {Wording.Count(shape.Units, "unit")} and {usable} periods can have. Use at most {smaller}."
            : pooled ? null : FactorSystemObjection(shape.Slopes, Factors ?? 0, rows);
    }

    /// <summary>Why a factor model's system is too large, or null. The solve factorizes the smaller of two orders: slopes, or factors times periods.</summary>
    public static string? FactorSystemObjection(int slopes, int factors, int rows) =>
        Math.Min(slopes, (long)factors * rows) <= Limits.SystemOrder ? null
        : $"With {slopes:N0} slopes and {Wording.Count(factors, "factor")} over {rows:N0} periods, the smaller of slopes and factors x " +
            $"periods is past its limit of {Limits.SystemOrder:N0}. Use `--factors {Limits.SystemOrder / rows}`, or fewer units or periods.";

    private string TooManyUnits(PanelShape shape, int rows) =>
        $"`--lrv {Method.Name()}` needs more periods than units, but {rows:N0} usable periods remain for {shape.Units:N0} units. " +
        "Use `--lrv factor`, or fewer units.";
}
