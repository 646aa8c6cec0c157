namespace CointCluster.Core;

/// <summary>What the transforms of a panel have taken out of it, and later work therefore cannot use.</summary>
internal enum UsedUp
{
    Nothing,

    /// <summary>Each period's mean over units, which is then zero but for rounding.</summary>
    PeriodMeans,
}

/// <summary>The changes that options make to a panel before any estimate or test. Later work sees only the panel's <see cref="PanelShape.UsedUp"/>.</summary>
/// <param name="TimeEffects">Whether to take each period's mean over units out of the variables.</param>
internal readonly record struct PanelTransforms(bool Seasonal = false, bool TimeEffects = false)
{
    public static PanelTransforms None => default;

    public UsedUp UsesUp => TimeEffects ? UsedUp.PeriodMeans : UsedUp.Nothing;

    public static PanelTransforms Of(ModelOptions options) => new(options is EstimationOptions { Seasonal: true }, options.TimeEffects);

    public static PanelTransforms Of(TestOptions options) => new(options.Seasonal, options.TimeEffects);

    /// <summary>Takes out of a drawn sample, in place, what its shape says was used up.</summary>
    public static void Repeat(PanelSample sample, ref Scratch store)
    {
        var shape = sample.Shape;
        for (var j = 0; j < shape.Width - shape.Dummies && shape.UsedUp == UsedUp.PeriodMeans; j++)
            PeriodMeans.Remove(sample.Values.EveryNthColumn(j, shape.Width), ref store);
    }

    public Panel Apply(Panel panel)
    {
        var withSeasons = Seasonal ? PanelTerms.WithSeasons(panel) : panel;
        return TimeEffects ? PanelTerms.WithoutPeriodMeans(withSeasons) : withSeasons;
    }

    /// <summary>The shape of a panel, with the note that the transforms leave.</summary>
    public PanelShape Note(PanelShape shape)
    {
        if (TimeEffects)
            PeriodMeans.RefuseFewUnits(shape.Units);
        return shape with { UsedUp = UsesUp };
    }
}
