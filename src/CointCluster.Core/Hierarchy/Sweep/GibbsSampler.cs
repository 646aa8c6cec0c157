using System.Runtime.CompilerServices;

namespace CointCluster.Core.Hierarchy;

/// <summary>One chain of the hierarchical error-correction model, on one thread.</summary>
internal sealed class GibbsSampler
{
    /// <summary>Where a chain starts: y closes this share of its gap in a period, and the slopes have this variance across units.</summary>
    private const double FirstPull = 0.2, FirstSlopeVariance = 0.1;

    private readonly StandardPanel _panel;
    private readonly ModelForm _form;
    private readonly UnitBatch[] _batches;
    private readonly BatchMoments _moments;
    private readonly UnitEquations _equations;
    private readonly DynamicsStep _dynamics;
    private readonly RelationStep _relations;
    private readonly SpreadStep _spread;
    private readonly DateStep _dates;

    public GibbsSampler(StandardPanel panel, UnitBatch[] batches, ModelForm form)
    {
        _panel = panel;
        _form = form;
        _batches = batches;
        State = new ChainState(form, panel.Units.Length, panel.Periods);
        _moments = new BatchMoments(form.Columns.Count, panel.Periods);
        _equations = new UnitEquations(form);
        _dynamics = new DynamicsStep(form, panel, State, _equations);
        _relations = new RelationStep(form, batches, State, _equations);
        _spread = new SpreadStep(form, batches, panel.Units.Length, State);
        _dates = new DateStep(form, batches, State);
    }

    public ChainState State { get; }

    /// <summary>Starts from each unit's least squares. The mean slopes are scattered, so that chains which agree have forgotten their starts.</summary>
    public void Start(SequentialRandom random)
    {
        State.Load(new double[ChainState.Length(_form, _panel.Units.Length, _panel.Periods)]);
        State.Weights.Span(0).Fill(1);
        for (var t = 0; t < _panel.Periods; t++)
        {
            foreach (ref var factor in State.Factors.Span(t))
                factor = random.Normal();
        }

        foreach (var (regressor, slope) in _panel.TypicalSlopes.Index())
        {
            State.MeanSlopes[regressor] = slope + (Math.Sqrt(FirstSlopeVariance) * random.Normal());
            State.SlopePrecision[regressor, regressor] = 1 / FirstSlopeVariance;
        }

        foreach (var (index, term) in _form.Equations.SelectMany(terms => terms).Index())
            State.Precisions[index] = 1 / (4 * term.Spread * term.Spread);
        State.Means[_form.FirstCoefficient(_form.Columns.Response)] = -FirstPull;
        foreach (var (batch, units) in _batches.Zip(State.Units))
            StartUnits(batch, units);
        foreach (var (index, unit) in _panel.Units.Index())
        {
            for (var i = 0; i < unit.Start.Rows; i++)
                State.Units[index / Eights.Units].Relation[i, index % Eights.Units] = unit.Start[i];
        }
    }

    /// <summary>Draws every parameter once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sweep(SequentialRandom random)
    {
        for (var index = 0; index < _batches.Length; index++)
        {
            var batch = _batches[index];
            batch.WriteRows(_moments, State.Weights.Span(0), State.Factors);
            _moments.Sum(batch.End - batch.First);
            _dynamics.DrawUnits(batch, State.Units[index], _moments, random);
            _relations.Collect(index, _moments);
        }

        _dynamics.DrawPopulation(random);
        _spread.DrawWithoutSlopes(_relations.Posteriors, random);
        _relations.Draw(random);
        _spread.DrawGivenSlopes(random);
        for (var index = 0; index < _batches.Length; index++)
            _dates.Collect(_batches[index], State.Units[index], _equations);
        _dates.Draw(random);
    }

    /// <summary>As <see cref="UnitEquations.Speed"/>, at a batch's own slopes, and with zeros in lanes without a unit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Eight All, Eight ByRegressors) Speed(int batch)
    {
        var (all, byRegressors) = _equations.Speed(State.Units[batch], State.Units[batch].Slopes);
        return (_batches[batch].IsUnit * all, _batches[batch].IsUnit * byRegressors);
    }

    private void StartUnits(UnitBatch batch, UnitParameters units)
    {
        units.Coefficients[_form.Columns.Response][0] = Eights.Of(-FirstPull);
        for (var equation = 0; equation < _form.Equations.Length; equation++)
            units.Precisions[equation] = Eight.One / (batch.Sizes[equation] * batch.Sizes[equation]);
        for (var regressor = 0; regressor < _form.Columns.Regressors; regressor++)
            units.Drifts[regressor] = batch.Centres[_form.Columns.Change(regressor, 0)];
    }
}
