using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;
using CointCluster.Core.Inference;
using CointCluster.Core.LongRun;
using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Workflows;

/// <summary>One estimate from start to finish. The library and the coordinator grain both run it.</summary>
internal sealed class Estimation(EstimationRequest request, IUnitWork units, RunContext context)
{
    private readonly Panel _panel = request.Panel;
    private readonly Dense _dense = Dense.On(request.Options.Threads);

    public EstimationResult Run()
    {
        var plan = context.Stage("leads and lags", ChoosePlan);
        var firstSteps = context.Stage("first step", () => units.Purge(plan, _dense));
        if (FirstStepChecks.IsExactFit(firstSteps, _panel.Labels))
            return ResultBuilder.Exact(request, plan, firstSteps);
        FirstStepChecks.RefuseCopies(firstSteps, _panel.Labels);

        var check = context.Stage("checks", () => ResidualCheck.Run(_panel, request.Options));
        var (input, longRun) = context.Stage("covariance", () => EstimateCovariance(plan, firstSteps));
        var fit = context.Stage("solve", () => Solve(input, longRun));
        var statistics = Test(input, fit);
        var bootstrap = Bootstrap(plan with { LongRun = longRun.ForDraws }, fit, statistics);
        var details = UnitDetailsBuilder.Build(request, plan);
        return ResultBuilder.Build(request, new FittedModel(firstSteps, input, longRun, statistics, bootstrap, details, check));
    }

    private Plan ChoosePlan() => request.Planner.Search is { } search
        ? request.Planner.Choose(units.ScoreShifts(request.Options.Method, search, _dense))
        : request.Planner.Shortest;

    private (FitInput, LongRunChoices) EstimateCovariance(Plan plan, FirstSteps firstSteps)
    {
        var step = request.Estimator.CreateCovarianceStep(_dense, _panel.Labels);
        var input = step.Run(_panel.Sample, plan, firstSteps, plan.LongRun);
        return (input, step.LongRun.Choices());
    }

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

    private FitStatistics Test(FitInput input, SlopeFit fit)
    {
        var statistics = new FitStatistics(_dense, input.Plan, request.Restrictions);
        statistics.Collect(input, fit, request.Hypothesis);
        ModelOptions.Require(
            statistics.Statistics.All(double.IsFinite),
            "The slopes' covariance is not positive under this long-run covariance. Use another `--lrv` or `--kernel`.");
        return statistics;
    }

    private BootstrapRun? Bootstrap(Plan plan, SlopeFit fit, FitStatistics statistics)
    {
        if (request.Draws == 0)
            return null;
        var draws = new DrawSettings(request.Options.Resample, Sieve.SharedRegressors(request.OriginalRegressors), request.Options.Seed);
        var job = new BootstrapJob(_panel.Labels, plan, fit.Slopes.Span(0).ToArray(), request.Restrictions, draws);
        var tally = new BootstrapTally(statistics, request.Draws);
        var failures = ReplicationEngine.Run(job, _panel.Sample.Values, request.Draws, request.Options.Threads, tally, context);
        return new BootstrapRun(tally, failures);
    }
}
