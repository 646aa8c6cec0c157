using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Blocks;

/// <summary>Scores each unit's leads and lags.</summary>
internal sealed record ScoreTask(Method Method, LagSearch Search) : BlockTask
{
    public override bool IsCostly => true;

    public override bool IsRepeatable => true;

    public bool IsLike(ScoreTask other) => Method == other.Method && Search.Least == other.Search.Least && Search.Spec.IsLike(other.Search.Spec);

    public override BlockReply Run(UnitBlock block, in Matrix shared, in Matrix byUnit) => new(ByUnit: block.Score(this).Copy());
}

/// <summary>Sums each regressor over the units.</summary>
internal sealed record RegressorSumTask : BlockTask
{
    public override bool IsRepeatable => true;

    public override BlockReply Run(UnitBlock block, in Matrix shared, in Matrix byUnit)
    {
        var shape = block.Sample.Shape;
        Matrix sums = new(shape.Periods, shape.Regressors), ones = new(shape.Units, 1);
        ones.Span(0).Fill(1);
        for (var j = 0; j < shape.Regressors; j++)
            Dense.Serial.Multiply(sums.Column(j), block.Sample.Values.EveryNthColumn(j, shape.Width), ones);
        return new BlockReply(sums);
    }
}

/// <summary>Where the basis for one pair of leads and lags lies among a call's shared columns.</summary>
internal sealed record BasisPlace(Shifts Shifts, int First, int Columns);

/// <summary>Runs each unit's first step, given its leads and lags.</summary>
/// <param name="Places">Under <c>all</c> controls, which are factorized once for all blocks. Otherwise none, and the regressors' means are shared.</param>
/// <param name="KeepsSeries">Whether the purged series stay in the block, and a sketch of the errors goes in their place.</param>
internal sealed record PurgeTask(Method Method, Specification Spec, BasisPlace[] Places, bool KeepsSeries) : BlockTask
{
    public override bool IsCostly => true;

    public override bool IsRepeatable => !KeepsSeries;

    public static Matrix Columns(Shifts[] shifts) => Algebra.Build(2, shifts.Length, (row, unit) => row == 0 ? shifts[unit].Leads : shifts[unit].Lags);

    public static Shifts ShiftsOf(in Matrix columns, int unit) => new((int)columns[0, unit], (int)columns[1, unit]);

    public bool IsLike(PurgeTask other) => Method == other.Method && Spec.IsLike(other.Spec) && Places.SequenceEqual(other.Places);

    /// <summary>Gives the basis of the shared controls for some leads and lags, valid until its next call.</summary>
    public Func<Shifts, Matrix> Bases(PanelSample sample, Matrix shared)
    {
        if (Places.Length > 0)
            return shifts => Places.Where(place => place.Shifts == shifts).Select(place => shared.ColumnRange(place.First, place.Columns)).First();
        var controls = new SharedControls(Dense.Serial);
        controls.Load(Spec, shared);
        return shifts => controls.Basis(sample, Spec, shifts);
    }

    public override BlockReply Run(UnitBlock block, in Matrix shared, in Matrix byUnit)
    {
        block.Purge(this, shared, byUnit);
        var steps = block.FirstSteps;
        var series = KeepsSeries ? [FirstStepColumns.Sketch(steps.Errors)] : FirstStepColumns.Series(steps);
        return new BlockReply(ByUnit: FirstStepColumns.Pack(steps, series)) { Faults = block.Faults.Any(fault => fault is not null) ? [.. block.Faults] : [] };
    }
}
