using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Blocks;

/// <summary>The large form with every stage as a sum over blocks. No series leaves its block; a few numbers for each unit do.</summary>
internal sealed class SummedUnitWork(Panel panel, UnitBlocks blocks) : BlockUnitWork(panel, blocks)
{
    /// <summary>The units that a large panel has for each period. With fewer, gathering the series is cheaper than the blocks' square matrices.</summary>
    private const int UnitsForEachPeriod = 40;

    private const int FewestUnits = 1_000;

    private readonly Matrix _sketch = new(FirstStepColumns.SketchRows, panel.Sample.Shape.Units);

    public static bool IsLarge(int units, int periods) => units >= Math.Max(FewestUnits, (long)UnitsForEachPeriod * periods);

    public static bool Serves(EstimationOptions options) =>
        options.Method.Estimator() is DolsFamily
        && options is { LongRun: LongRunMethod.Auto or LongRunMethod.Factor, Controls: not ControlSet.All, OneStep: false, CommonTrends: false };

    public static bool Serves(EstimationOptions options, PanelShape shape) => Serves(options) && shape.Coverage is null && IsLarge(shape.Units, shape.Periods);

    public override FirstSteps Purge(Plan plan, Dense dense)
    {
        var means = plan.SharedSeries == 0 ? default : Means();
        var purged = new FirstSteps().Reset(plan.Spec, plan.Spec.Shape.Units, withSeries: false);
        return Purge(plan, _ => (means, []), purged, [_sketch]);
    }

    public override Matrix ErrorSketch(FirstSteps firstSteps) => _sketch;

    public override (FitInput Input, LongRunChoices Choices) EstimateCovariance(Plan plan, FirstSteps firstSteps, Dense dense)
    {
        var settings = plan.LongRun;
        var rows = firstSteps.Rows - settings.LongestOrder(firstSteps.Rows);
        var innovations = Blocks.All(new InnovationTask(settings), partCells: Triangle.Cells(rows));
        var figures = innovations.ByUnit;
        var gram = Triangle.Unpack(innovations.Part, rows);
        gram.Mirror();

        var scales = Algebra.Build(figures.Columns, 1, (unit, _) => figures[InnovationTask.Scale, unit]);
        var omega = new FactorCovariance(dense).Estimate(gram, scales, settings.Factors, factors => Blocks.All(new LoadingTask(), factors).ByUnit);
        LongRunEstimator.Checked(omega, figures.Columns, settings, Panel.Labels);

        var units = Enumerable.Range(0, figures.Columns);
        var choices = new LongRunChoices(
            settings with { Factors = omega.Loadings.Columns },
            Bandwidth: null,
            [.. units.Select(unit => (int)figures[InnovationTask.Order, unit])],
            [.. units.Where(unit => figures[InnovationTask.Persistence, unit] > UnitAutoregressions.PersistenceCap)],
            PrewhiteningCapped: false);
        var equations = new SummedEquations(dense, Blocks, firstSteps);
        return (new FitInput(Panel.Sample, plan, firstSteps, omega) { Summed = equations.Assemble }, choices);
    }

    private Matrix Means()
    {
        var means = Blocks.All(new RegressorSumTask()).Part / Panel.Sample.Shape.Units;
        var first = Panel.Sample.Pick([0]);
        for (var j = 0; j < means.Columns; j++)
            SharedControls.ClearIfCancelled(means.Column(j), first.Regressor(j));
        return means;
    }
}
