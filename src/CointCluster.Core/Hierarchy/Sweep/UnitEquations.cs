using System.Runtime.CompilerServices;
using static CointCluster.Core.Hierarchy.ModelColumns;

namespace CointCluster.Core.Hierarchy;

/// <summary>The error-correction equations of one batch of units at a time, at their current parameters.</summary>
/// <remarks>An equation's shock is linear in its coefficients, in the relation and in the drifts, so each of those is a regression given the others.</remarks>
internal sealed class UnitEquations
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly ModelForm _form;
    private readonly ModelColumns _columns;
    private readonly Eights _filter, _pulls;
    private readonly Eights[] _shocks;

    public UnitEquations(ModelForm form)
    {
        _form = form;
        _columns = form.Columns;
        _filter = new Eights(_columns.Lags + 1);
        _pulls = new Eights(_columns.Equations);
        _shocks = Array.ConvertAll(form.Equations, _ => new Eights(_columns.Count));
        var mostSeries = form.Equations.Max(terms => terms.Length) + _columns.Variables + 2;
        Regression = new BatchRegression(_columns.Count, mostSeries, (mostSeries + _columns.Count) * (_columns.Controls + 3));
    }

    /// <summary>The regression that the last call wrote.</summary>
    public BatchRegression Regression { get; }

    /// <summary>The weights on the columns that give an equation's shock, as of the last <see cref="UpdateShock"/>.</summary>
    public Eights Shock(int equation) => _shocks[equation];

    /// <summary>Writes the regression of a variable's change on its equation's terms.</summary>
    [MethodImpl(Hot)]
    public void OnTerms(int equation, UnitBatch batch, UnitParameters units)
    {
        Regression.Clear();
        foreach (var term in _form.Equations[equation])
        {
            if (term.Kind == TermKind.Gap)
                AddGap(units);
            else if (term.Kind == TermKind.Change)
                AddChange(term.Index, term.Lag, units);
            else
                AddStandardized(term.Index, batch, batch.Sizes[equation]);
            Regression.Next();
        }

        AddChange(equation, 0, units);
        Regression.Next();
    }

    /// <summary>Sets an equation's <see cref="Shock"/> from the regression that <see cref="OnTerms"/> wrote.</summary>
    public void UpdateShock(int equation, UnitParameters units) => Regression.Residual(units.Coefficients[equation], _shocks[equation]);

    /// <summary>Writes the regression of an equation's shock whose coefficients are a step in the relation's.</summary>
    [MethodImpl(Hot)]
    public void OnRelation(int equation, UnitParameters units)
    {
        var pull = Pull(equation, units);
        var ofResponse = Filter(equation, _columns.Response, units);
        Regression.Clear();
        for (var control = _columns.Equations; control < _columns.Variables; control++)
        {
            Regression.Add(_columns.Level(control), -pull);
            for (var lag = 0; lag <= _columns.Lags; lag++)
                Regression.Add(_columns.Change(control, lag), _filter[lag]);
            Regression.Next();
        }

        if (_form.HasConstant)
        {
            Regression.Add(One, -pull);
            Regression.Next();
        }

        for (var regressor = 0; regressor < _columns.Regressors; regressor++)
        {
            Regression.Add(_columns.Level(regressor), -pull);
            Regression.Add(One, ofResponse * units.Drifts[regressor]);
            Regression.Next();
        }

        AddShock(equation);
    }

    /// <summary>How far an equation's shock falls in every period when a regressor's drift rises by one. The response's growth rises by the slope.</summary>
    [MethodImpl(Hot)]
    public Eight DriftEffect(int equation, int regressor, UnitParameters units) =>
        Filter(equation, regressor, units) + (Filter(equation, _columns.Response, units) * units.Slopes[regressor]);

    /// <summary>The expected change of the gap at some slopes, for each unit of the last period's gap: in all, and through the regressors.</summary>
    [MethodImpl(Hot)]
    public (Eight All, Eight ByRegressors) Speed(UnitParameters units, Eights slopes)
    {
        for (var equation = 0; equation < _columns.Equations; equation++)
        {
            var firstCurrent = _form.Adjusts(equation) ? 1 : 0;
            var pull = Pull(equation, units);
            for (var earlier = 0; earlier < equation; earlier++)
                pull += units.Coefficients[equation][firstCurrent + earlier] * _pulls[earlier];
            _pulls[equation] = pull;
        }

        var byRegressors = Eight.Zero;
        for (var regressor = 0; regressor < _columns.Regressors; regressor++)
            byRegressors -= slopes[regressor] * _pulls[regressor];
        return (_pulls[_columns.Response] + byRegressors, byRegressors);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Eight Pull(int equation, UnitParameters units) => _form.Adjusts(equation) ? units.Coefficients[equation][0] : Eight.Zero;

    /// <summary>Finds the weight of each lag of a variable's change in an equation's shock, and gives their sum.</summary>
    [MethodImpl(Hot)]
    private Eight Filter(int equation, int variable, UnitParameters units)
    {
        var coefficients = units.Coefficients[equation];
        var firstCurrent = _form.Adjusts(equation) ? 1 : 0;
        var sum = _filter[0] = variable < equation ? -coefficients[firstCurrent + variable] : variable == equation ? Eight.One : Eight.Zero;
        for (var lag = 1; lag <= _columns.Lags; lag++)
            sum += _filter[lag] = -coefficients[firstCurrent + equation + ((lag - 1) * _columns.Equations) + variable];
        return sum;
    }

    [MethodImpl(Hot)]
    private void AddGap(UnitParameters units)
    {
        Regression.Add(_columns.Level(_columns.Response), Eight.One);
        for (var control = 0; control < _columns.Controls; control++)
            Regression.Add(_columns.Level(_columns.Equations + control), -units.Relation[control]);
        if (_form.HasConstant)
            Regression.Add(One, -units.Relation[_columns.Controls]);
        for (var regressor = 0; regressor < _columns.Regressors; regressor++)
            Regression.Add(_columns.Level(regressor), -units.Slopes[regressor]);
    }

    [MethodImpl(Hot)]
    private void AddChange(int variable, int lag, UnitParameters units)
    {
        Regression.Add(_columns.Change(variable, lag), Eight.One);
        if (variable != _columns.Response)
        {
            Regression.Add(One, -units.Drifts[variable]);
            return;
        }

        var growth = Eight.Zero;
        for (var regressor = 0; regressor < _columns.Regressors; regressor++)
            growth += units.Slopes[regressor] * units.Drifts[regressor];
        Regression.Add(One, -growth);
        for (var control = 0; control < _columns.Controls; control++)
            Regression.Add(_columns.Change(_columns.Equations + control, lag), -units.Relation[control]);
    }

    [MethodImpl(Hot)]
    private void AddStandardized(int column, UnitBatch batch, Eight size)
    {
        var weight = size * batch.Scales[column];
        Regression.Add(column, weight);
        if (column < _columns.Factor(0))
            Regression.Add(One, -weight * batch.Centres[column]);
    }

    [MethodImpl(Hot)]
    private void AddShock(int equation)
    {
        var shock = _shocks[equation];
        for (var column = 0; column < shock.Length; column++)
            Regression.Add(column, shock[column]);
        Regression.Next();
    }
}
