using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Estimators;

/// <summary>One-step DSUR (Mark, Ogaki and Sul, eq. 8), reduced to equations in the slopes alone.</summary>
/// <remarks>
/// Controls that every equation has drop out of GLS as they do out of least squares. The others join the
/// system, and are eliminated from it by a Schur complement.
/// </remarks>
internal sealed class OneStepEquations(Dense dense) : FullEquations(dense)
{
    private readonly SharedControls _shared = new(dense);
    private readonly DesignMatrix _design = new(dense);
    private readonly Differences _differences = new(dense);
    private readonly Projection _projection = new(dense);
    private readonly List<int> _owners = [];
    private Scratch _controlStore, _rootStore, _linkStore, _weighted, _scores;
    private Matrix _controls, _root, _link;

    public OneStepEquations Assemble(in FitInput input, UnitMatrix weight)
    {
        var purged = input.Purged;
        Assemble(purged, weight);
        GatherControls(input.Sample, input.Plan);

        var count = _controls.Columns;
        _root = _rootStore.Shape(count, count);
        _link = _linkStore.Shape(purged.Slopes, count);
        Dense.LowerGram(_root, _controls);
        Dense.Cross(_link, purged.X, _controls);
        for (var j = 0; j < count; j++)
        {
            for (var i = j; i < count; i++)
                _root[i, j] *= weight[_owners[i], _owners[j]];
            for (var slope = 0; slope < purged.Slopes; slope++)
                _link[slope, j] *= weight[slope / purged.K, _owners[j]];
        }

        Dense.Factor(_root);
        Dense.DivideByTranspose(_link, _root);
        Dense.AddLowerOuter(Values, _link, -1);
        Values.Mirror();
        return this;
    }

    public override void ErrorScores(in Matrix result, FirstSteps purged, IUnitWeights weight)
    {
        base.ErrorScores(result, purged, weight);
        Matrix weighted = _weighted.Shape(purged.Rows, purged.Units), scores = _scores.Shape(_controls.Columns, 1);
        weight.Weigh(weighted, purged.Errors);
        for (var j = 0; j < scores.Rows; j++)
            scores[j] = Dense.Dot(_controls.Column(j), weighted.Column(_owners[j]));
        Cholesky.SolveLower(_root, scores.Span(0));
        Dense.AddProduct(result, _link, scores, -1);
    }

    /// <summary>For each unit, an orthonormal basis of what its controls add to the common ones.</summary>
    private void GatherControls(PanelSample sample, Plan plan)
    {
        var spec = plan.Spec;
        var common = plan.CommonShifts;
        _shared.Load(sample, plan);
        var basis = _shared.Basis(sample, spec, common).RowRange(0, spec.Rows);
        var controls = _controlStore.Shape(spec.Rows, (int)plan.UncommonControls());
        _owners.Clear();
        for (var i = 0; i < sample.Shape.Units; i++)
        {
            var shifts = plan.UnitShifts[i];
            var shared = shifts == common ? 0 : plan.SharedSeries * spec.ShiftCount(shifts);
            _design.Start(spec, spec.OwnColumns(shifts) + shared);
            _design.AddOwnControls(spec, _differences, sample.Unit(i), [], shifts);
            if (shared > 0)
                _design.AddShifts(spec, _shared.Series, shifts);

            var columns = _design.Columns.RowRange(0, spec.Rows);
            _projection.Remove(basis, columns, spec.Rows);
            _projection.Orthonormalize(columns, spec.Rows, _design.Floors);
            for (var j = 0; j < columns.Columns; j++)
            {
                if (Dense.Dot(columns.Column(j), columns.Column(j)) == 0)
                    continue;
                columns.Column(j).CopyTo(controls.Column(_owners.Count));
                _owners.Add(i);
            }
        }

        _controls = controls.ColumnRange(0, _owners.Count);
    }
}
