namespace CointCluster.Core.Hierarchy;

/// <summary>What a regressor of an error-correction equation is made of.</summary>
internal enum TermKind
{
    /// <summary>The last period's gap between y and its equilibrium.</summary>
    Gap,

    /// <summary>A variable's change less its long-run growth. The response's is net of the controls.</summary>
    Change,

    /// <summary>One column, standardized, and on the scale of the equation's own variable.</summary>
    Column,
}

/// <summary>One regressor of an error-correction equation.</summary>
/// <param name="Index">The variable of a change, or the column.</param>
/// <param name="Spread">The scale of the prior on how far its coefficient differs between units.</param>
internal readonly record struct Term(TermKind Kind, int Index, int Lag, double Spread);

/// <summary>The equations of the hierarchical error-correction model, under one reading of which variables adjust.</summary>
/// <remarks>
/// <code>
///     gap(t) = y(t) - a'controls(t) - b'x(t)
///     change of z(t) - growth = pull gap(t-1) + earlier variables' changes + lagged changes + loadings'f(t) + volatility(t) shock(t)
/// </code>
/// for each z among x and y in turn. A regressor's equation also has a trend and the controls' changes.
/// If the regressors do not adjust it has all their levels, and else those of the plainly stationary ones.
/// </remarks>
internal sealed class ModelForm
{
    /// <summary>The spreads of the other short-run coefficients, over that of a first lag's.</summary>
    private const double OfCurrent = 1.5, OfSlow = 0.5;

    private readonly int[] _starts;

    public ModelForm(StandardPanel panel, bool regressorsAdjust, Priors priors)
    {
        Columns = panel.Columns;
        HasConstant = panel.HasConstant;
        Levels = panel.Levels;
        Priors = priors;
        Equations = [.. Enumerable.Range(0, Columns.Equations).Select(equation => TermsOf(equation, panel, regressorsAdjust).ToArray())];
        _starts = [.. Enumerable.Range(0, Equations.Length + 1).Select(equation => Equations.Take(equation).Sum(terms => terms.Length))];
    }

    public ModelColumns Columns { get; }

    public bool HasConstant { get; }

    public Priors Priors { get; }

    /// <summary>Each equation's regressors: any gap, the earlier variables' current changes, the rest, and last the factors.</summary>
    public Term[][] Equations { get; }

    /// <summary>The coefficients of all equations.</summary>
    public int Coefficients => _starts[^1];

    /// <inheritdoc cref="StandardPanel.Levels"/>
    public int Levels { get; }

    public int FirstCoefficient(int equation) => _starts[equation];

    public bool Adjusts(int equation) => Equations[equation] is [{ Kind: TermKind.Gap }, ..];

    private IEnumerable<Term> TermsOf(int equation, StandardPanel panel, bool regressorsAdjust)
    {
        var isResponse = equation == Columns.Response;
        var spread = Priors.ShortRunSpread;
        if (isResponse || regressorsAdjust)
            yield return new(TermKind.Gap, 0, 0, isResponse ? Priors.PullSpread : Priors.PullSpread / 2);
        for (var earlier = 0; earlier < equation; earlier++)
            yield return new(TermKind.Change, earlier, 0, OfCurrent * spread);
        for (var lag = 1; lag <= Columns.Lags; lag++)
        {
            for (var variable = 0; variable < Columns.Equations; variable++)
                yield return new(TermKind.Change, variable, lag, spread / lag);
        }

        foreach (var column in isResponse ? [] : SlowColumns(panel, regressorsAdjust))
            yield return new(TermKind.Column, column, 0, OfSlow * spread);

        // These free a persistent control's first effects from its effect in the long run, which its level then tells.
        foreach (var control in isResponse ? panel.PersistentControls : [])
        {
            for (var lag = 0; lag <= Columns.Lags; lag++)
                yield return new(TermKind.Column, Columns.Change(control, lag), 0, OfCurrent * spread);
        }

        for (var factor = 0; factor < Columns.Factors; factor++)
            yield return new(TermKind.Column, Columns.Factor(factor), 0, OfCurrent * spread);
    }

    /// <summary>Without these, a regressor's slowing growth, its seasons or its return to its own mean would pass for adjustment to the gap.</summary>
    private IEnumerable<int> SlowColumns(StandardPanel panel, bool regressorsAdjust) =>
    [
        ModelColumns.Time,
        .. (regressorsAdjust ? panel.Stationary : Enumerable.Range(0, Columns.Regressors)).Select(Columns.Level),
        .. panel.MovingControls.Select(control => Columns.Change(control, 0)),
    ];
}
