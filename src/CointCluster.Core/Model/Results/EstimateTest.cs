namespace CointCluster.Core;

/// <summary>The tests that an estimate reports or a simulation measures. A test's name in results is its member's, as in <c>likelihood-ratio</c>.</summary>
internal enum EstimateTest
{
    Homogeneity,
    Hausman,
    Joint,
    Restriction,
    LikelihoodRatio,
    Identification,
    Single,
    T,
    PooledT,
    MeanT,
    RobustT,
    RobustTShortest,
    RobustPooledT,
    CointegrationCheck,
    IntegrationCheck,
    DependenceCheck,
}
