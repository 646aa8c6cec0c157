namespace CointCluster.Core;

/// <summary>How many leads and lags of the differences an equation has.</summary>
internal readonly record struct Shifts(int Leads, int Lags);

/// <summary>The rows and columns of the first step: all that one unit needs to know of the system.</summary>
internal sealed record Specification(PanelShape Shape, Trend Trend, ControlSet Controls, bool LeadsOnly, Shifts Longest)
{
    /// <summary>The options of a regression that each unit runs on its own.</summary>
    public RegressionSettings? Regression { get; init; }

    /// <summary>Further periods lost at the start.</summary>
    public int Presample { get; init; }

    /// <summary>Whether units are cleared of the deterministic terms, and of any common differences, by one shared basis.</summary>
    public bool HasSharedControls { get; init; } = true;

    /// <summary>The first period used, from 0. One is lost to differencing.</summary>
    public int FirstRow => Longest.Lags + 1 + Presample;

    public int SlopesPerUnit => Regression?.Terms?.Length ?? (Shape.Regressors * Shape.Responses);

    /// <summary>The deterministic coefficients of all of a unit's equations.</summary>
    public int TermsPerUnit => DeterministicTerms * Shape.Responses;

    public int Rows => Shape.Periods - Longest.Leads - FirstRow;

    public bool HasConstant => Trend != Trend.None;

    public int TrendTerms => Trend.Terms();

    public int DeterministicTerms => TrendTerms + Shape.Dummies;

    /// <summary>Dummies that differ between units, and so are not among the shared controls.</summary>
    public int OwnDummies => Shape.DummiesShared ? 0 : Shape.Dummies;

    /// <summary>Whether a unit's own differences come on top of the shared controls.</summary>
    public bool HasOwnShifts => Controls != ControlSet.All;

    public string[] SlopeNames(Labels labels) =>
        Regression?.Terms is { } terms ? Array.ConvertAll(terms, labels.Name) : labels.InEachEquation(labels.Regressors);

    public string[] TermNames(Labels labels) => labels.InEachEquation([.. Labels.TrendNames[..TrendTerms], .. labels.Dummies]);

    public int FirstShift(Shifts shifts) => LeadsOnly ? 1 : -shifts.Lags;

    public int ShiftCount(Shifts shifts) => shifts.Leads - FirstShift(shifts) + 1;

    public int OwnColumns(Shifts shifts) => OwnDummies + (HasOwnShifts ? Shape.Regressors * ShiftCount(shifts) : 0);
}
