using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Estimators;

/// <summary>One unit's ARDL columns, cleared of its controls and compressed to a triangle with the same moments.</summary>
/// <remarks>Any regression among them gives what the series would. Below the triangle lies the record of <see cref="DesignMatrix"/>.</remarks>
/// <param name="Columns">The short-run terms, x(t), y(t-1) and the change in y.</param>
/// <param name="MeanColumns">How many of the controls are means over units.</param>
/// <param name="InverseMoments">As in <see cref="FirstSteps.InverseMoments"/>.</param>
internal readonly record struct ArdlUnit(Matrix Columns, int K, int Rows, int MeanColumns, Matrix InverseMoments)
{
    public int Width => Columns.Columns;

    public int ShortRunTerms => Width - K - 2;

    public Matrix ShortRun => Columns.ColumnRange(0, ShortRunTerms);

    public Matrix X => Columns.ColumnRange(ShortRunTerms, K);

    public Matrix LaggedY => Columns.Column(Width - 2);

    public Matrix Change => Columns.Column(Width - 1);

    /// <summary>x(t), y(t-1) and the change in y, cleared of the short-run terms too.</summary>
    public Matrix Levels => Columns.Block(ShortRunTerms, ShortRunTerms, K + 2, K + 2);

    public static ArdlUnit Of(Specification spec, Shifts shifts, FirstSteps steps, int unit)
    {
        var width = steps.Dynamics.Columns / steps.Units;
        var columns = steps.Dynamics.ColumnRange(unit * width, width);
        return new ArdlUnit(columns, steps.K, spec.RowsOf(unit, shifts), spec.MeanColumns(shifts), steps.InverseMoments.Column(unit));
    }

    public static ArdlUnit[] All(FitInput input) => [.. input.Plan.UnitShifts.Select((shifts, unit) => Of(input.Plan.Spec, shifts, input.Purged, unit))];

    /// <summary>The rows less the controls that count.</summary>
    public int RowsLeft() => Rows - MeanColumns - (InverseMoments.Rows - InverseMoments.Span(0).Count(0.0));

    /// <summary>The degrees of freedom: the rows less the controls, the short-run terms and so many levels.</summary>
    public int Freedom(int levels)
    {
        var freedom = RowsLeft() - levels;
        for (var j = 0; j < ShortRunTerms; j++)
            freedom -= Columns[j, j] == 0 ? 0 : 1;
        return freedom;
    }
}
