using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CointCluster.Core.Hierarchy;

/// <summary>Draws each date's volatility, and then its factors by a regression across all units' shocks.</summary>
internal sealed class DateStep
{
    private readonly ModelForm _form;
    private readonly ChainState _state;
    private readonly int _factors, _periods, _cells;
    private readonly Eights _sums, _shocks, _window, _loadings, _products, _date, _current, _draws, _freedom;

    public DateStep(ModelForm form, UnitBatch[] batches, ChainState state)
    {
        _form = form;
        _state = state;
        _factors = form.Columns.Factors;
        _periods = state.Weights.Rows;

        // A date's sums are those of a Gaussian in its factors, and then its sum of squares.
        _cells = BatchGaussian.Cells(_factors) + 1;
        _sums = new Eights(_cells * _periods);
        _loadings = new Eights(_factors);
        _products = new Eights(_cells);
        _date = new Eights(_cells);
        _current = new Eights(_factors);
        _draws = new Eights(_factors);
        _shocks = new Eights(_periods);
        _window = new Eights(form.Columns.Variables * (form.Columns.Presample + 1));
        _freedom = new Eights(ChainState.Batches(_periods));
        _freedom.Numbers.Fill(form.Priors.Calm + _factors);
        for (var t = 0; t < _periods; t++)
            _freedom.Numbers[t] += form.Columns.Equations * batches.Sum(batch => Eights.Sum(batch.IsRow(t)));
    }

    /// <summary>Adds a batch's shocks, with their factors put back, to each date's sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(UnitBatch batch, UnitParameters units, UnitEquations equations)
    {
        var products = new BatchGaussian(_products, _factors);
        products.Clear();
        var shocks = _shocks.Slice(0, batch.End - batch.First);
        for (var equation = 0; equation < _form.Equations.Length; equation++)
        {
            equations.OnTerms(equation, batch, units);
            equations.UpdateShock(equation, units);
            var weights = equations.Shock(equation);
            for (var factor = 0; factor < _factors; factor++)
                _loadings[factor] = -weights[_form.Columns.Factor(factor)];
            batch.Combine(weights, _window, shocks);
            products.AddObservations(_loadings, Eight.Zero, Eight.One, units.Precisions[equation]);
            AddShocks(batch, shocks, units.Precisions[equation]);
        }

        AddLoadings(batch);
    }

    /// <summary>Draws eight dates at a time, once all batches are collected.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(SequentialRandom random)
    {
        var posterior = new BatchGaussian(_date, _factors);
        for (var first = 0; first < _periods; first += Eights.Units)
        {
            var dates = Math.Min(Eights.Units, _periods - first);
            SumOverUnits(first, dates);
            for (var factor = 0; factor < _factors; factor++)
                posterior.AddPrior(factor, 0, 1);
            for (var date = 0; date < dates; date++)
            {
                for (var factor = 0; factor < _factors; factor++)
                    _current[factor, date] = _state.Factors[factor, first + date];
            }

            // The shocks' and the factors' squares are Q - 2 h'f + f'Pf, and a step from f turns h into h - Pf.
            var squares = _date[_cells - 1] - Eights.Dot(_current, posterior.Pull);
            posterior.StepFrom(_current);
            squares -= Eights.Dot(_current, posterior.Pull);
            var weights = Vector512.Sqrt(random.ChiSquares(_freedom[first / Eights.Units]) / (squares + Eights.Of(_form.Priors.Calm)));
            for (var factor = 0; factor < _factors; factor++)
                posterior.Pull[factor] *= weights;
            posterior.Eliminate(0, _factors);
            posterior.Draw(_factors, _draws, Overrelaxation.Usual, random);
            _current.Add(Eight.One / weights, _draws);
            for (var date = 0; date < dates; date++)
            {
                _state.Weights[first + date] = weights[date];
                for (var factor = 0; factor < _factors; factor++)
                    _state.Factors[factor, first + date] = _current[factor, date];
            }
        }

        _sums.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumOverUnits(int first, int dates)
    {
        _date.Clear();
        var totals = _date.Numbers;
        for (var cell = 0; cell < _cells; cell++)
        {
            for (var date = 0; date < dates; date++)
                totals[(cell * Eights.Units) + date] = Eights.Sum(_sums[(cell * _periods) + first + date]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddShocks(UnitBatch batch, Eights shocks, Eight precision)
    {
        for (var factor = 0; factor < _factors; factor++)
            SumsOf(_cells - 1 - _factors + factor, batch).Add(precision * _loadings[factor], shocks);
        var squares = SumsOf(_cells - 1, batch);
        for (var t = 0; t < shocks.Length; t++)
            squares[t] = Eights.Fma(precision * shocks[t], shocks[t], squares[t]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLoadings(UnitBatch batch)
    {
        for (var cell = 0; cell < _cells - 1 - _factors; cell++)
            SumsOf(cell, batch).Add(_products[cell], batch.IsRows);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Eights SumsOf(int cell, UnitBatch batch) => _sums.Slice((cell * _periods) + batch.First, batch.End - batch.First);
}
