using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;
using CointCluster.Core.Hierarchy;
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
        return request.Estimator.Conclude(fromStages: () => Test(sample, firstSteps, longRun), bySampling: () => Sample(sample, firstSteps));
    }

    private EstimationResult Test(FittedSample sample, FirstSteps firstSteps, LongRunChoices longRun)
    {
        var options = request.Options;
        var robust = options.Inference == InferenceMethod.Robust;
        var asked = new InferenceRequest(request.Hypothesis, request.Restrictions, robust, options.Level, options.Checks, options.Drift);
        var inference = WithDraws(SlopeInference.MostBootstraps(asked), bootstrap => new SlopeInference(sample, asked, bootstrap, context.Watch));
        var details = request.Estimator.Describe(_panel, sample.Input.Plan, options, request.Restrictions);
        var relation = FittedRelation.Of(_panel, sample.Input, sample.Fit);
        return ResultBuilder.Build(request, new FittedModel(firstSteps, sample.Input, longRun, relation, inference, details));
    }

    /// <remarks>The model takes a relation for granted, so the checks are those of any other method.</remarks>
    private EstimationResult Sample(FittedSample sample, FirstSteps firstSteps)
    {
        var options = request.Options;
        var spec = HierarchicalSpec.Of(sample.Plan.Spec);
        var chains = (context with { Progress = null }).On(options.Threads);
        var posterior = context.Stage("sampler", () => new Posterior(_panel.Sample, spec, SamplerSettings.Of(options), chains));

        AssumptionChecks Check(Bootstrap? bootstrap) => new(sample, bootstrap is null ? null : ErrorCorrectionPlan.Choose(sample), drift: false, bootstrap);
        var checks = options.Checks ? context.Stage("checks", () => WithDraws(mostBootstraps: 1, Check)) : null;
        return ResultBuilder.Sampled(request, sample.Input.Plan, firstSteps, posterior, checks);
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

    /// <summary>Does some work with the sample's bootstrap, or with null if there are no draws.</summary>
    private T WithDraws<T>(int mostBootstraps, Func<Bootstrap?, T> work)
    {
        if (request.Draws == 0)
            return work(null);

        var options = request.Options;
        var progress = new BootstrapProgress(context.Progress, request.Draws, mostBootstraps);
        Failures Replicate(ReplicationJob job, Matrix panel, int draws, IDrawSink sink) =>
            ReplicationEngine.Run(job, panel, draws, options.Threads, sink, context with { Progress = progress.Next() });
        var settings = new DrawSettings(options.Seed, options.Resample, DrawSettings.Shared(request.OriginalRegressors));
        var done = work(new Bootstrap(_panel.Sample, settings, request.Draws, Replicate));
        progress.Finish();
        return done;
    }
}
