using CointCluster.Core.Estimators;
using CointCluster.Core.Inference;

namespace CointCluster.Core.Workflows;

/// <summary>Turns the tests of an estimate's assumptions into findings, and those into the result's checks.</summary>
internal static class CheckRows
{
    public static List<ModelCheck> Build(EstimationRequest request, SlopeInference inference) =>
        [.. Findings(request, inference).Select(finding => finding.AsCheck(FindingText.Full(finding)))];

    private static IEnumerable<Finding> Findings(EstimationRequest request, SlopeInference inference)
    {
        var labels = request.Panel.Labels;
        if (inference.Checks is { Cointegration: { } cointegration } checks)
            yield return WithUnits(Cointegration(cointegration.PValue, checks, request), cointegration, labels);
        if (inference.Checks is { Integration: { } integration, LeastIntegrated: var regressor })
            yield return WithUnits(new IntegrationFinding(integration.PValue, labels.Regressors[regressor], labels), integration, labels);
        if (request.Options.Checks && inference.Homogeneity is { } homogeneity)
            yield return Homogeneity(homogeneity, request.Estimator);
        if (inference.Checks?.Dependence is { } dependence)
            yield return new RemainingDependenceFinding(dependence.PValue) { Statistic = dependence.Statistic, Bootstrap = dependence.ByBootstrap };
    }

    private static CointegrationFinding Cointegration(double p, AssumptionChecks checks, EstimationRequest request) =>
        new(p, p <= AssumptionChecks.Size && checks.DoubtsResponse(), request.Options.CommonTrends, request.Panel.Labels);

    private static HomogeneityFinding Homogeneity(HomogeneityTest test, Estimator estimator)
    {
        var bootstrap = test.Draws?.Count >= AssumptionChecks.FewestDraws ? test.BootstrapPValue : null;
        return new HomogeneityFinding(bootstrap ?? test.PValue, estimator.Summary.IfSlopesDiffer) { Bootstrap = bootstrap is not null };
    }

    private static Finding WithUnits(Finding finding, AssumptionTest test, Labels labels) =>
        finding with { Bootstrap = test.ByBootstrap, Units = Array.ConvertAll(test.DoubtfulUnits, unit => labels.Units[unit]) };
}
