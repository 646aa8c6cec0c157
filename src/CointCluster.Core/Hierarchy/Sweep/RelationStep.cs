using System.Runtime.CompilerServices;

namespace CointCluster.Core.Hierarchy;

/// <summary>Draws the mean slopes with every unit's relation integrated out, and then each relation given them.</summary>
/// <remarks>A unit's unknowns are steps from the current draw: in its controls' coefficients and constant, in its slopes, and in the mean slopes.</remarks>
internal sealed class RelationStep
{
    private readonly ModelForm _form;
    private readonly ChainState _state;
    private readonly UnitEquations _equations;
    private readonly int _k, _own;
    private readonly UnitBatch[] _batches;
    private readonly BatchGaussian _ofMeans;
    private readonly Eights _step, _opening;
    private readonly Matrix _precision, _meanStep;

    public RelationStep(ModelForm form, UnitBatch[] batches, ChainState state, UnitEquations equations)
    {
        _form = form;
        _state = state;
        _equations = equations;
        _batches = batches;
        _k = form.Columns.Regressors;
        _own = form.Levels + _k;
        var each = BatchGaussian.Cells(_own + _k);
        var cells = new Eights(each * state.Units.Length);
        Posteriors = [.. state.Units.Select((_, batch) => new BatchGaussian(cells.Slice(batch * each, each), _own + _k))];
        _ofMeans = new BatchGaussian(new Eights(BatchGaussian.Cells(_k)), _k);
        _step = new Eights(_own + _k);
        _opening = new Eights(_own);
        _precision = new Matrix(_k, _k);
        _meanStep = new Matrix(_k, 1);
    }

    /// <summary>What is known of each batch's steps. After <see cref="Collect"/> that is the likelihood of those in its slopes.</summary>
    public BatchGaussian[] Posteriors { get; }

    /// <summary>Collects what a batch's data say about their relations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(int batch, BatchMoments moments)
    {
        var units = _state.Units[batch];
        var posterior = Posteriors[batch];
        posterior.Clear();
        for (var equation = 0; equation <= _k; equation++)
        {
            _equations.OnRelation(equation, units);
            _equations.Regression.AddTo(posterior, moments, units.Precisions[equation]);
        }

        AddOpening(posterior, _batches[batch], units);
        posterior.AddPriorOfStep(0, units.Relation.Slice(0, _form.Levels), 1 / (_form.Priors.Vague * _form.Priors.Vague));
        posterior.Eliminate(0, _form.Levels);
    }

    /// <summary>Draws the mean slopes and all relations, once all batches are collected.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(SequentialRandom random)
    {
        _ofMeans.Clear();
        for (var batch = 0; batch < _batches.Length; batch++)
        {
            var posterior = Posteriors[batch];
            AddPopulation(posterior, _state.Units[batch]);
            posterior.Eliminate(_form.Levels, _own);
            _ofMeans.Pull.Add(_batches[batch].IsUnit, posterior.Pull.Slice(_own, _k));
            for (var i = 0; i < _k; i++)
                _ofMeans.PrecisionRow(i).Add(_batches[batch].IsUnit, posterior.PrecisionRow(_own + i).Slice(_own, i + 1));
        }

        DrawMeans(random);
        for (var batch = 0; batch < _batches.Length; batch++)
        {
            Posteriors[batch].Draw(_own, _step, Overrelaxation.None, random);
            _state.Units[batch].Relation.Add(_batches[batch].IsUnit, _step.Slice(0, _own));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawMeans(SequentialRandom random)
    {
        var vague = 1 / (_form.Priors.Vague * _form.Priors.Vague);
        for (var i = 0; i < _k; i++)
        {
            _meanStep[i] = Eights.Sum(_ofMeans.Pull[i]) - (vague * _state.MeanSlopes[i]);
            for (var j = 0; j <= i; j++)
                _precision[i, j] = Eights.Sum(_ofMeans.PrecisionRow(i)[j]) + (i == j ? vague : 0);
        }

        Dense.Serial.Factor(_precision);
        Cholesky.SolveLower(_precision, _meanStep.Span(0));

        // With a few units the mean slopes have long tails, in which overrelaxed draws would linger.
        var relaxation = _batches.Length == 1 ? Overrelaxation.None : Overrelaxation.Usual;
        foreach (ref var step in _meanStep.Span(0))
            step = relaxation.Step(step, random);
        Cholesky.SolveUpper(_precision, _meanStep.Span(0));
        for (var i = 0; i < _k; i++)
        {
            _state.MeanSlopes[i] += _meanStep[i];
            _step[_own + i] = Eights.Of(_meanStep[i]);
        }
    }

    /// <summary>The first gap is one more observation on the relation. Without it a slow gap would let the constant wander, and the slopes with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddOpening(BatchGaussian posterior, UnitBatch batch, UnitParameters units)
    {
        batch.Opening.Slice(_k + 1, _form.Columns.Controls).CopyTo(_opening);
        if (_form.HasConstant)
            _opening[_form.Levels - 1] = Eight.One;
        batch.Opening.Slice(0, _k).CopyTo(_opening.Slice(_form.Levels, _k));
        var gap = batch.Opening[_k] - Eights.Dot(_opening, units.Relation);
        posterior.AddObservations(_opening, gap, Eight.One, batch.GapPrecision / _form.Priors.Opening);
    }

    /// <summary>A unit's slopes are normal about the mean slopes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPopulation(BatchGaussian posterior, UnitParameters units)
    {
        for (var i = 0; i < _k; i++)
        {
            Eights ofSlope = posterior.PrecisionRow(_form.Levels + i), ofMean = posterior.PrecisionRow(_own + i);
            for (var j = 0; j < _k; j++)
            {
                var precision = Eights.Of(_state.SlopePrecision[i, j]);
                var towards = precision * (units.Slopes[j] - Eights.Of(_state.MeanSlopes[j]));
                posterior.Pull[_form.Levels + i] -= towards;
                posterior.Pull[_own + i] += towards;
                ofMean[_form.Levels + j] -= precision;
                if (j > i)
                    continue;
                ofSlope[_form.Levels + j] += precision;
                ofMean[_own + j] += precision;
            }
        }
    }
}
