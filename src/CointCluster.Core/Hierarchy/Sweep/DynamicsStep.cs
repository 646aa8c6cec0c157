using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CointCluster.Core.Hierarchy;

/// <summary>Draws each unit's short-run coefficients, shock variances and drifts, and the population that the coefficients come from.</summary>
internal sealed class DynamicsStep(ModelForm form, StandardPanel panel, ChainState state, UnitEquations equations)
{
    /// <summary>Overrelaxed draws can stick at the edge of a closing gap. So one sweep in so many makes plain ones, and tries that often.</summary>
    private const int Tries = 8;

    /// <summary>The degrees of freedom of the priors on a shock's variance, and on a coefficient's variance across units.</summary>
    private const double VarianceFreedom = 2, SpreadFreedom = 1;

    private readonly Eights _gaussian = new(BatchGaussian.Cells(form.Coefficients));
    private readonly Eights _kept = new(form.Coefficients), _step = new(form.Columns.Regressors);
    private readonly Eights _effects = new(form.Columns.Equations * form.Columns.Regressors);
    private readonly Eights _sums = new(form.Coefficients), _squares = new(form.Coefficients);
    private readonly Eights _typicalSlopes = Eights.Repeating(panel.TypicalSlopes);
    private int _sweeps;

    /// <summary>Whether this sweep's draws of the coefficients are plain ones.</summary>
    private bool IsPlain => _sweeps % Tries == 0;

    /// <param name="moments">The batch's columns, weighted by the dates' volatility.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawUnits(UnitBatch batch, UnitParameters units, BatchMoments moments, SequentialRandom random)
    {
        for (var equation = 0; equation < form.Equations.Length; equation++)
        {
            equations.OnTerms(equation, batch, units);
            DrawCoefficients(equation, batch, units, moments, random);
            equations.UpdateShock(equation, units);

            var floor = batch.Sizes[equation] * batch.Sizes[equation] * form.Priors.VarianceFloor;
            var squares = moments.Squares(equations.Shock(equation));
            units.Precisions[equation] = random.ChiSquares(batch.Rows + Eights.Of(VarianceFreedom)) / (floor + squares);
        }

        DrawDrifts(units, moments, random);
    }

    /// <summary>Draws each coefficient's mean and variance across units, given the units' draws of this sweep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawPopulation(SequentialRandom random)
    {
        var units = panel.Units.Length;
        var index = 0;
        foreach (var terms in form.Equations)
        {
            foreach (var term in terms)
            {
                double sum = Eights.Sum(_sums[index]), squares = Eights.Sum(_squares[index]);
                var precision = (units * state.Precisions[index]) + (1 / (form.Priors.ShortRunMean * form.Priors.ShortRunMean));
                var toMean = (state.Precisions[index] * sum / precision) - state.Means[index];
                var mean = state.Means[index] + (Overrelaxation.Usual.Step(toMean * Math.Sqrt(precision), random) / Math.Sqrt(precision));
                var aboutMean = squares - (2 * mean * sum) + (units * mean * mean);
                state.Means[index] = mean;
                state.Precisions[index++] = random.ChiSquare(units + SpreadFreedom) / (aboutMean + (term.Spread * term.Spread));
            }
        }

        _sums.Clear();
        _squares.Clear();
        _sweeps++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawCoefficients(int equation, UnitBatch batch, UnitParameters units, BatchMoments moments, SequentialRandom random)
    {
        var coefficients = units.Coefficients[equation];
        var first = form.FirstCoefficient(equation);
        var posterior = new BatchGaussian(_gaussian, coefficients.Length);
        posterior.Clear();
        equations.Regression.AddTo(posterior, moments, units.Precisions[equation]);
        for (var term = 0; term < coefficients.Length; term++)
            posterior.AddPrior(term, state.Means[first + term], state.Precisions[first + term]);
        posterior.StepFrom(coefficients);
        posterior.Eliminate(0, coefficients.Length);

        // A unit takes its first draw under which the gap closes, and otherwise keeps the coefficients that it has.
        coefficients.CopyTo(_kept);
        var open = Vector512.Equals(batch.IsUnit, Eight.One);
        for (var tries = 0; tries < (IsPlain ? Tries : 1) && open.ExtractMostSignificantBits() != 0; tries++)
        {
            posterior.Draw(coefficients.Length, coefficients, IsPlain ? Overrelaxation.None : Overrelaxation.Usual, random);
            coefficients.Add(Eight.One, _kept.Slice(0, coefficients.Length));
            var takes = open & Vector512.LessThan(equations.Speed(units, _typicalSlopes).All, Eight.Zero);
            for (var term = 0; term < coefficients.Length; term++)
                _kept[term] = Vector512.ConditionalSelect(takes, coefficients[term], _kept[term]);
            open &= ~takes;
        }

        for (var term = 0; term < coefficients.Length; term++)
        {
            coefficients[term] = _kept[term];
            _sums[first + term] += batch.IsUnit * _kept[term];
            _squares[first + term] += batch.IsUnit * _kept[term] * _kept[term];
        }
    }

    /// <summary>A step in the drifts shifts each equation's shocks by a constant, so only their weighted means matter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawDrifts(UnitParameters units, BatchMoments moments, SequentialRandom random)
    {
        var k = form.Columns.Regressors;
        var ofOne = moments.SumsOf(ModelColumns.One);
        var posterior = new BatchGaussian(_gaussian, k);
        posterior.Clear();
        for (var equation = 0; equation <= k; equation++)
        {
            var effects = _effects.Slice(equation * k, k);
            for (var regressor = 0; regressor < k; regressor++)
                effects[regressor] = equations.DriftEffect(equation, regressor, units);
            posterior.AddObservations(effects, Eights.Dot(equations.Shock(equation), ofOne), ofOne[ModelColumns.One], units.Precisions[equation]);
        }

        posterior.AddPriorOfStep(0, units.Drifts, 1 / (form.Priors.Vague * form.Priors.Vague));
        posterior.Eliminate(0, k);
        posterior.Draw(k, _step, Overrelaxation.Usual, random);
        for (var regressor = 0; regressor < k; regressor++)
            units.Drifts[regressor] += _step[regressor];
        for (var equation = 0; equation <= k; equation++)
            equations.Shock(equation)[ModelColumns.One] -= Eights.Dot(_effects.Slice(equation * k, k), _step);
    }
}
