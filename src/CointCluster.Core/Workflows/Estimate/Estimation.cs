using CointCluster.Core.Estimators;
using CointCluster.Core.Inference;
using CointCluster.Core.LongRun;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Workflows;

/// <summary>One estimate from start to finish. The library and the coordinator grain both run it.</summary>
internal sealed class Estimation(EstimationRequest request, UnitWork units, RunContext context)
{
    private readonly Panel _panel = request.Panel;
    private readonly Dense _dense = Dense.On(request.Options.Threads);

    public EstimationResult Run()
    {
        var plan = context.Stage("leads and lags", ChoosePlan);
        var firstSteps = context.Stage("first step", () => units.Purge(plan, _dense));
        var errors = units.ErrorSketch(firstSteps);
        if (FirstStepChecks.IsExactFit(errors, _panel.Labels))
            return ResultBuilder.Exact(request, plan, firstSteps);
        FirstStepChecks.RefuseCopies(errors, _panel.Labels);

        var (input, longRun) = context.Stage("covariance", () => units.EstimateCovariance(plan, firstSteps, _dense));
        var fit = context.Stage("solve", () => Solve(input, longRun));
        var lagRule = DrawPlanner.Rule(request.Options, request.Planner, plan);
        var sample = new FittedSample(_panel.Labels, plan with { LongRun = longRun.ForDraws }, lagRule, input, fit, _dense);
        var inference = Infer(sample);
        var details = request.Estimator.Describe(_panel, plan, request.Options, request.Restrictions);
        var relation = FittedRelation.Of(_panel, input, fit);
        return ResultBuilder.Build(request, new FittedModel(firstSteps, input, longRun, relation, inference, details));
    }

    private Plan ChoosePlan() => request.Planner.Search is { } search
        ? request.Planner.Choose(units.ScoreShifts(request.Options.Method, search, _dense))
        : request.Planner.Shortest;

    private SlopeFit Solve(FitInput input, LongRunChoices longRun)
    {
        var fit = request.Estimator.CreateFit(_dense, _panel.Labels);
        try
        {
            fit.Estimate(input);
            return fit;
        }
        catch (InvalidInputException) when (request.Estimator.Doubt(input, longRun) is { } doubt)
        {
            throw new InvalidInputException($"The long-run covariance is singular. {doubt}");
        }
    }

    private SlopeInference Infer(FittedSample sample)
    {
        var options = request.Options;
        var robust = options.Inference == InferenceMethod.Robust;
        var asked = new InferenceRequest(request.Hypothesis, request.Restrictions, robust, options.Level, options.Checks, options.Drift);
        if (request.Draws == 0)
            return new SlopeInference(sample, asked, null, context.Watch);

        var progress = new BootstrapProgress(context.Progress, request.Draws, SlopeInference.MostBootstraps(asked));
        Failures Replicate(ReplicationJob job, Matrix panel, int draws, IDrawSink sink) =>
            ReplicationEngine.Run(job, panel, draws, options.Threads, sink, context with { Progress = progress.Next() });
        var settings = new DrawSettings(options.Seed, options.Resample, DrawSettings.Shared(request.OriginalRegressors));
        var bootstrap = new Bootstrap(_panel.Sample, settings, request.Draws, Replicate);
        var inference = new SlopeInference(sample, asked, bootstrap, context.Watch);
        progress.Finish();
        return inference;
    }
}
