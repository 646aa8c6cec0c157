using CointCluster.Core.Estimators;
using CointCluster.Core.Inference;

namespace CointCluster.Core.Workflows;

/// <summary>Puts the checks of an estimate into words.</summary>
internal static class CheckRows
{
    public static List<ModelCheck> Build(EstimationRequest request, SlopeInference inference)
    {
        var labels = request.Panel.Labels;
        List<ModelCheck> checks = [];
        if (inference.Checks?.Cointegration is { } cointegration)
            checks.Add(Cointegration(cointegration, request));
        if (inference.Checks is { Integration: { } integration, LeastIntegrated: var regressor })
            checks.Add(Integration(integration, labels.Regressors[regressor], labels));
        if (request.Options.Checks && inference.Homogeneity is { } homogeneity)
            checks.Add(Homogeneity(homogeneity, request.Estimator));
        if (inference.Checks?.Dependence is { } dependence)
            checks.Add(Dependence(dependence));
        return checks;
    }

    private static ModelCheck Cointegration(AssumptionTest test, EstimationRequest request)
    {
        var labels = request.Panel.Labels;
        var passed = test.PValue <= AssumptionChecks.Size;
        if (passed && request.Estimator.NeedsIntegration && AssumptionChecks.HasStationaryResponse(request.Panel.Sample, request.Options.Trend))
        {
            var finding = $"'{labels.Response}' looks stationary by itself{(labels.Units.Length == 1 ? "" : " in some units")}, so stationary errors " +
                $"({Wording.PValue(test.PValue)}) need not mean cointegration. Run `test unit-root` on it.";
            return Row("cointegration", test, passed: false, finding, labels);
        }

        var where = labels.Units.Length == 1 ? "" : ", in some units at least";
        var message = passed
            ? $"The variables look cointegrated{where} ({Wording.PValue(test.PValue)})."
            : $"There is no clear sign of cointegration ({Wording.PValue(test.PValue)}), so the slopes may be spurious. " +
                "Look for a missing variable or trend, or run `test cointegration`.";
        return Row("cointegration", test, passed, message, labels);
    }

    private static ModelCheck Integration(AssumptionTest test, string regressor, Labels labels)
    {
        var passed = test.PValue > AssumptionChecks.Size;
        var where = labels.Units.Length == 1 ? "" : " in some units";
        var remedy = labels.Regressors.Length > 1 ? "name what is stationary in `--stationary`" : "if it agrees use `--method pmg`, which takes both kinds";
        var message = passed
            ? $"The regressors may be integrated ({Wording.PValue(test.PValue)})."
            : $"'{regressor}' looks stationary{where} ({Wording.PValue(test.PValue)}), and a long-run slope needs an integrated regressor. " +
                $"Run `test unit-root`, and {remedy}.";
        return Row("integration", test, passed, message, labels);
    }

    private static ModelCheck Homogeneity(HomogeneityTest test, Estimator estimator)
    {
        var bootstrap = test.Draws?.Count >= AssumptionChecks.FewestDraws ? test.BootstrapPValue : null;
        var p = bootstrap ?? test.PValue;
        var passed = p > AssumptionChecks.Size;
        var finding = bootstrap is null ? $"may differ between units (asymptotic {Wording.PValue(p)})" : $"differ between units ({Wording.PValue(p)})";
        var remedy = estimator.IsPooled
            ? $"Use `--method {estimator.IfSlopesDiffer.Name()}`, and read the mean of its slopes."
            : "Read their mean, and not the pooled slope.";
        return new ModelCheck
        {
            Name = "homogeneity",
            PValue = p,
            Bootstrap = bootstrap is not null,
            Passed = passed,
            Message = passed ? $"The slopes may be the same in all units ({Wording.PValue(p)})." : $"The slopes {finding}. {remedy}",
        };
    }

    private static ModelCheck Dependence(DependenceCheck test)
    {
        var passed = test.PValue > AssumptionChecks.Size;
        var figures = $"CD = {test.Statistic:F2}, {(test.ByBootstrap ? "" : "asymptotic ")}{Wording.PValue(test.PValue)}";
        var finding = test.ByBootstrap
            ? $"The means over units may miss a common factor ({figures}). Rely on the bootstrap's intervals, which allow for that."
            : $"The means over units may miss a common factor ({figures}), but without draws this test rejects far too often. Use `--bootstrap 199`.";
        return new ModelCheck
        {
            Name = "dependence",
            Statistic = test.Statistic,
            PValue = test.PValue,
            Bootstrap = test.ByBootstrap,
            Passed = passed,
            Message = passed ? $"The CD test finds no dependence beyond the means over units ({figures}), but it has little power." : finding,
        };
    }

    private static ModelCheck Row(string name, AssumptionTest test, bool passed, string message, Labels labels) => new()
    {
        Name = name,
        PValue = test.PValue,
        Bootstrap = test.ByBootstrap,
        Passed = passed,
        Message = message,
        Units = Array.ConvertAll(test.DoubtfulUnits, unit => labels.Units[unit]),
    };
}
