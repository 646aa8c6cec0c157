using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Blocks;

/// <summary>One model's series of some units, with all that its stages have made of them. It serves one task at a time.</summary>
/// <remarks>A unit's lag scores and first step are kept until its series or the task changes.</remarks>
internal sealed class UnitBlock(PanelSample sample)
{
    private bool[] _scored = [], _purged = [];
    private ScoreTask? _search;
    private Matrix _scores, _controls, _shifts;
    private PurgeTask? _plan;

    public PanelSample Sample { get; private set; } = sample;

    /// <summary>The units' first steps. They are new with each plan, since an estimator writes only the parts that it has.</summary>
    public FirstSteps FirstSteps { get; private set; } = new();

    public UnitFault?[] Faults { get; private set; } = [];

    /// <summary>How many first steps the block has run in all.</summary>
    public long FirstStepsRun { get; private set; }

    /// <summary>The units' innovations, kept between the two tasks of the factors.</summary>
    public Matrix Innovations { get; set; }

    /// <summary>The block's rows of the weight in the normal equations.</summary>
    public LowRankUnitMatrix Weight { get; set; } = new(Dense.Serial, 1);

    public WoodburyColumns W { get; } = new(Dense.Serial);

    /// <summary>A vector with an entry for each slope, between the halves of a solve or a product.</summary>
    public Matrix Pending { get; set; }

    private int Units => Sample.Shape.Units;

    /// <summary>Takes over newer series.</summary>
    public void Load(PanelSample next)
    {
        if (next.Shape != Sample.Shape)
            (_search, _plan) = (null, null);
        for (var unit = 0; unit < Units && next.Shape == Sample.Shape; unit++)
        {
            if (next.Unit(unit).IsSameAs(Sample.Unit(unit)))
                continue;
            if (_search is not null)
                _scored[unit] = false;
            if (_plan is not null)
                _purged[unit] = false;
        }

        Sample = next;
    }

    /// <summary>The scores of leads and lags, with a column for each unit, valid until the next call.</summary>
    public Matrix Score(ScoreTask task)
    {
        if (_search is null || !_search.IsLike(task))
        {
            _scores = new Matrix(task.Search.Candidates().Length, Units);
            _scored = new bool[Units];
            _search = task;
        }

        var selector = task.Method.Estimator().CreateLagSelector(Dense.Serial);
        for (var unit = 0; unit < Units; unit++)
        {
            if (!_scored[unit])
                selector.Score(task.Search, Sample.Unit(unit), unit).CopyTo(_scores.Span(unit));
            _scored[unit] = true;
        }

        return _scores;
    }

    /// <summary>Brings <see cref="FirstSteps"/> and <see cref="Faults"/> up to date.</summary>
    public void Purge(PurgeTask task, in Matrix controls, in Matrix shifts)
    {
        if (_plan is null || !_plan.IsLike(task) || !controls.IsSameAs(_controls))
        {
            _plan = null;
            FirstSteps = new FirstSteps().Reset(task.Spec, Units);
            Faults = new UnitFault?[Units];
            _purged = new bool[Units];
            _controls = controls.Copy();
            _shifts = shifts;
            _plan = task;
        }

        for (var unit = 0; unit < Units; unit++)
            _purged[unit] &= shifts.Column(unit).IsSameAs(_shifts.Column(unit));
        _shifts = shifts.Copy();

        var step = task.Method.Estimator().CreateFirstStep(Dense.Serial);
        var basisOf = task.Bases(Sample, controls);
        foreach (var alike in Enumerable.Range(0, Units).Where(unit => !_purged[unit]).GroupBy(unit => PurgeTask.ShiftsOf(_shifts, unit)))
        {
            var basis = basisOf(alike.Key);
            foreach (var unit in alike)
            {
                Faults[unit] = step.Run(task.Spec, alike.Key, Sample.Unit(unit), [], basis, FirstSteps, unit);
                _purged[unit] = true;
                FirstStepsRun++;
            }
        }
    }
}
