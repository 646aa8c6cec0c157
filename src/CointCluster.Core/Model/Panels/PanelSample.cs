namespace CointCluster.Core;

/// <summary>All of a panel but its numbers.</summary>
internal sealed record PanelHeader(Labels Labels, string[] Periods, PanelOrigin Origin);

/// <summary>A panel's dimensions. Shared dummies are the same series in every unit.</summary>
internal sealed record PanelShape(int Units, int Periods, int Regressors, int Dummies, bool DummiesShared, int Responses = 1)
{
    /// <summary>Columns for each unit.</summary>
    public int Width => Regressors + Responses + Dummies;

    public int Slopes => Units * Regressors;

    /// <summary>The periods that each unit has; null for a balanced panel.</summary>
    public Coverage? Coverage { get; init; }

    /// <summary>What transforms have taken out of the panel. Bootstrap draws have that taken out too.</summary>
    public UsedUp UsedUp { get; init; }

    public Stretch[] RunsOf(int unit) => Coverage?.Runs[unit] ?? [new Stretch(0, Periods)];

    public Stretch LongestRun(int unit) => Coverage is null ? new Stretch(0, Periods) : Stretch.Longest(Coverage.Runs[unit]);

    /// <summary>How many periods a unit has.</summary>
    public int PeriodsOf(int unit) => Coverage is null ? Periods : Coverage.Count(Coverage.Runs[unit]);

    public long Observations() => Enumerable.Range(0, Units).Sum(unit => (long)PeriodsOf(unit));

    /// <summary>The shape with the periods of some units alone, numbered from 0.</summary>
    public PanelShape SeenBy(int[] units) =>
        Coverage is { Runs: var runs } ? this with { Coverage = new Coverage(Array.ConvertAll(units, unit => runs[unit])) } : this;
}

/// <summary>The numbers of a panel, observed or drawn: for each unit its regressors, its responses and its dummies.</summary>
internal sealed class PanelSample(PanelShape shape, Matrix values)
{
    public PanelSample(PanelShape shape)
        : this(shape, new Matrix(shape.Periods, shape.Units * shape.Width))
    {
    }

    public PanelSample(PanelShape shape, IHeldSeries held)
        : this(shape, default(Matrix)) => Held = held;

    public PanelShape Shape => shape;

    /// <summary>The series, where other machines hold them; null if the values are here.</summary>
    public IHeldSeries? Held { get; }

    /// <summary>All numbers, gathered here. Work that a large panel must afford uses <see cref="Measure"/> and <see cref="Pick"/> instead.</summary>
    public Matrix Values => Held is null ? values : Held.Gather();

    /// <summary>
    /// The known drift of each unit's regressors: zero but in bootstrap draws. The reported constant is
    /// the one that goes with differences net of this drift, so in a draw its true value is known.
    /// </summary>
    public double[] Drift { get; } = new double[shape.Slopes];

    /// <summary>In a bootstrap draw whose response is its error alone, the slopes that it leaves out: pooled, or unit by unit. Else no rows.</summary>
    public Matrix OmittedSlopes { get; set; }

    public Matrix Unit(int unit) => Values.ColumnRange(unit * shape.Width, shape.Width);

    public Matrix Measure(UnitMeasure measure) => Held?.Measure(measure) ?? measure.Of(this);

    /// <summary>A copy of some units.</summary>
    public PanelSample Pick(int[] units) =>
        new(shape.SeenBy(units) with { Units = units.Length }, Held?.Pick(units) ?? Algebra.Join(Array.ConvertAll(units, Unit)));

    /// <summary>One regressor, numbered unit by unit as the slopes are.</summary>
    public Matrix Regressor(int slope) => Values.Column((slope / shape.Regressors * shape.Width) + (slope % shape.Regressors));

    /// <summary>For each regressor, the first one with the same differences up to scale: itself unless units share it.</summary>
    public int[] OriginalRegressors()
    {
        var differences = new Matrix(shape.Periods - 1, shape.Slopes);
        for (var j = 0; j < shape.Slopes; j++)
            Coverage.Changes(Regressor(j), differences.Column(j));
        return ProportionalColumns.Originals(differences);
    }

    /// <summary>The first differences of a unit's columns, one after the other, and none across a gap.</summary>
    public Matrix ChangesOf(int unit)
    {
        var rows = new RowSet().Select(shape.RunsOf(unit), before: 1);
        return rows.Of(Unit(unit)) - rows.Of(Unit(unit), -1);
    }

    /// <summary>Makes each unit's values missing outside its runs.</summary>
    public void BlankGaps()
    {
        for (var unit = 0; unit < shape.Units && shape.Coverage is not null; unit++)
            Coverage.FillGaps(Unit(unit), shape.Coverage.Runs[unit], double.NaN);
    }
}
