namespace CointCluster.Core;

/// <summary>How many leads and lags of the differences an equation has.</summary>
internal readonly record struct Shifts(int Leads, int Lags);

/// <summary>The rows and columns of the first step: all that one unit needs to know of the system.</summary>
internal sealed record Specification(PanelShape Shape, Trend Trend, ControlSet Controls, bool LeadsOnly, Shifts Longest)
{
    /// <summary>The options of a regression that each unit runs on its own.</summary>
    public RegressionSettings? Regression { get; init; }

    /// <summary>The means over units that are among the shared controls; null for none.</summary>
    public MeanControls? Means { get; init; }

    /// <summary>The ARDL orders; null unless the units' regressions are autoregressive distributed lags.</summary>
    public ArdlOrders? Ardl { get; init; }

    /// <summary>Further periods lost at the start.</summary>
    public int Presample { get; init; }

    /// <summary>Whether units are cleared of the deterministic terms, and of any common differences, by one shared basis.</summary>
    public bool HasSharedControls { get; init; } = true;

    /// <summary>The first period of the system's rows, from 0. An unbalanced panel's rows are all its periods, of which each unit has some.</summary>
    public int FirstRow => Shape.Coverage is null ? Before(Longest) : 0;

    public int SlopesPerUnit => Regression?.Terms?.Length ?? (Shape.Regressors * Shape.Responses);

    /// <summary>The deterministic coefficients of all of a unit's equations.</summary>
    public int TermsPerUnit => DeterministicTerms * Shape.Responses;

    public int Rows => Shape.Coverage is null ? Shape.Periods - Longest.Leads - FirstRow : Shape.Periods;

    public bool HasConstant => Trend != Trend.None;

    public int TrendTerms => Trend.Terms();

    public int DeterministicTerms => TrendTerms + Shape.Dummies;

    /// <summary>Dummies that differ between units, and so are not among the shared controls.</summary>
    public int OwnDummies => Shape.DummiesShared ? 0 : Shape.Dummies;

    /// <summary>Whether a unit's own differences come on top of the shared controls.</summary>
    public bool HasOwnShifts => Controls != ControlSet.All;

    /// <summary>The periods lost at the start of a run. One is lost to differencing.</summary>
    public int Before(Shifts shifts) => shifts.Lags + 1 + Presample;

    /// <summary>Selects a unit's rows: the system's in a balanced panel, and otherwise the periods at which the unit has all its own shifts.</summary>
    public RowSet SelectRows(RowSet rows, int unit, Shifts shifts) => Shape.Coverage is { } coverage
        ? rows.Select(coverage.Runs[unit], Before(shifts), shifts.Leads)
        : rows.Select([new Stretch(FirstRow, FirstRow + Rows)]);

    /// <summary>How many rows a unit's regression has.</summary>
    public int RowsOf(int unit, Shifts shifts) => Shape.Coverage is { } coverage ? Coverage.Count(coverage.Runs[unit], Before(shifts), shifts.Leads) : Rows;

    /// <summary>The specification for a balanced panel of some length.</summary>
    public Specification Balanced(int periods, Shifts longest) => this with { Shape = Shape with { Periods = periods, Coverage = null }, Longest = longest };

    /// <summary>The specification with means as controls, and as many more periods lost as their lags need.</summary>
    public Specification With(MeanControls means) =>
        this with { Means = means, Presample = Math.Max(Math.Max(means.ResponseLags, means.RegressorLags) - Longest.Lags - 1, 0) };

    /// <summary>The specification with the periods of some units alone, as in <see cref="PanelShape.SeenBy"/>.</summary>
    public Specification SeenBy(int[] units) => this with { Shape = Shape.SeenBy(units) };

    /// <summary>Whether a unit with the same series would have the same regression under two specifications.</summary>
    public bool IsLike(Specification other)
    {
        static Specification Bare(Specification spec) =>
            spec with { Shape = spec.Shape with { Coverage = null }, Regression = spec.Regression is { } own ? own with { Terms = null } : null };
        return Bare(this) == Bare(other)
            && Shape.Coverage is null == other.Shape.Coverage is null
            && (Regression?.Terms ?? []).SequenceEqual(other.Regression?.Terms ?? []);
    }

    public string[] SlopeNames(Labels labels) =>
        Regression?.Terms is { } terms ? Array.ConvertAll(terms, labels.Name) : labels.InEachEquation(labels.Regressors);

    public string[] TermNames(Labels labels) => labels.InEachEquation([.. Labels.TrendNames[..TrendTerms], .. labels.Dummies]);

    public int FirstShift(Shifts shifts) => LeadsOnly ? 1 : -shifts.Lags;

    public int ShiftCount(Shifts shifts) => shifts.Leads - FirstShift(shifts) + 1;

    public int MeanColumns(Shifts shifts) =>
        Means?.LagsWithin(Before(shifts)) is var (response, regressors) ? response + 1 + (Shape.Regressors * (regressors + 1)) : 0;

    public int OwnColumns(Shifts shifts) => OwnDummies + (HasOwnShifts ? Shape.Regressors * ShiftCount(shifts) : 0);
}
