namespace CointCluster.Core;

/// <summary>A model with every automatic choice made. Bootstrap draws are estimated under the same plan.</summary>
/// <param name="DistinctRegressors">Under <c>all</c> controls, the regressors that do not repeat an earlier one.</param>
/// <param name="OneStep">Whether GLS estimates the controls' coefficients too.</param>
internal sealed record Plan(Method Method, Specification Spec, Shifts[] UnitShifts, int[] DistinctRegressors, LongRunSettings LongRun, bool OneStep)
{
    /// <summary>Whether some unit got fewer leads and lags than it chose, since the system could not carry them.</summary>
    public bool Shortened { get; init; }

    /// <summary>The pairs of leads and lags that occur; units with one pair share their controls.</summary>
    public Shifts[] DistinctShifts { get; } = [.. UnitShifts.Distinct()];

    /// <summary>How many differenced series all units have as controls.</summary>
    public int SharedSeries => Spec.Controls switch
    {
        ControlSet.All => DistinctRegressors.Length,
        ControlSet.Average => Spec.Shape.Regressors,
        _ => 0,
    };

    /// <summary>The leads and lags that every equation has.</summary>
    public Shifts CommonShifts
    {
        get
        {
            var common = Spec.Longest;
            foreach (var shifts in DistinctShifts)
                common = new Shifts(Math.Min(common.Leads, shifts.Leads), Math.Min(common.Lags, shifts.Lags));
            return common;
        }
    }

    /// <summary>The rows of the unit that has fewest.</summary>
    /// <remarks>A structural VAR sets its lags in the specification alone, so one pair for all units is taken from there.</remarks>
    public int FewestRows() => Spec.Shape.Coverage is null
        ? Spec.Rows
        : UnitShifts.Select((shifts, unit) => Spec.RowsOf(unit, DistinctShifts.Length == 1 ? Spec.Longest : shifts)).Min();

    /// <remarks>Errors that are cleared of the means over units all but sum to zero, so their unrestricted covariance is nearly singular.</remarks>
    public Plan WithLongRunChosen()
    {
        if (LongRun.Method != LongRunMethod.Auto)
            return this;
        var method = Spec.Means is null ? LongRunSettings.AutomaticMethod(Spec.Shape.Units, FewestRows()) : LongRunMethod.Factor;
        return this with { LongRun = LongRun with { Method = method } };
    }

    /// <summary>Whether two plans for one sample and one set of options purge alike.</summary>
    public bool HasFirstStepOf(Plan other) => Spec == other.Spec && UnitShifts.AsSpan().SequenceEqual(other.UnitShifts);

    /// <summary>The controls, over all equations, that some other equation lacks.</summary>
    public long UncommonControls()
    {
        long count = 0, common = Spec.ShiftCount(CommonShifts);
        foreach (var shifts in UnitShifts)
            count += Spec.OwnColumns(shifts) + (SharedSeries * (Spec.ShiftCount(shifts) - common));
        return count;
    }
}
