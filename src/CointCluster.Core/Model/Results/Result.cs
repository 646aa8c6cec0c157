using System.Text.Json.Serialization;

namespace CointCluster.Core;

/// <summary>What a job gives.</summary>
[JsonDerivedType(typeof(EstimationResult), "estimate")]
[JsonDerivedType(typeof(SimulationResult), "simulate")]
[JsonDerivedType(typeof(TestResult), "test")]
[JsonDerivedType(typeof(MonitorResult), "monitor")]
[JsonDerivedType(typeof(AnalysisResult), "analyze")]
public abstract record Result
{
    /// <summary>What a reader of the result should know.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }
}
