using CointCluster.Data.Stored;
using Riok.Mapperly.Abstractions;

namespace CointCluster.Contracts.Stored;

/// <summary>The bytes of all that is stored as JSON. The records of this folder are the format, and name no type of Core.</summary>
/// <remarks>
/// Members are matched by name when this is compiled. One that is added or renamed in Core fails the build until the stored record has it
/// too, or a <see cref="MapPropertyAttribute"/> ties it to its stored name. Never rename a stored member. Give a new one the default that
/// describes earlier releases' records.
/// </remarks>
[Mapper(RequiredMappingStrategy = RequiredMappingStrategy.Target)]
internal static partial class StoredForm
{
    public static byte[] Write(Job job) => Packing.Pack(Store(job));

    public static Job ReadJob(byte[] bytes) => Load(Packing.Unpack<StoredJob>(bytes));

    public static byte[] Write(Result result) => Packing.Pack(Store(result));

    public static Result ReadResult(byte[] bytes) => Load(Packing.Unpack<StoredResult>(bytes));

    public static byte[] Write(TrackedModel model) => Packing.ToJson(Store(model));

    public static TrackedModel ReadDefinition(byte[] bytes) => Load(Packing.FromJson<StoredDefinition>(bytes));

    public static byte[] Write(ModelOutcome outcome) => Packing.Pack(Store(outcome));

    /// <param name="bytes">The outcome.</param>
    /// <param name="original">The one that holds its estimate, if it repeats an earlier one.</param>
    public static ModelOutcome ReadOutcome(byte[] bytes, byte[]? original)
    {
        var outcome = Load(Packing.Unpack<StoredOutcome>(bytes));
        return original is null ? outcome : outcome with { Result = ReadOutcome(original, null).Result };
    }

    public static byte[] Write(PanelOutline outline) => Packing.Pack(Store(outline));

    public static PanelOutline ReadOutline(byte[] bytes) => Load(Packing.Unpack<StoredOutline>(bytes));

    public static byte[] Write(AppendReceipt receipt) => Packing.ToJson(Store(receipt));

    public static AppendReceipt ReadReceipt(byte[] bytes) => Load(Packing.FromJson<StoredReceipt>(bytes));

    [MapDerivedType<EstimationJob, StoredEstimationJob>, MapDerivedType<SimulationJob, StoredSimulationJob>, MapDerivedType<TestJob, StoredTestJob>]
    [MapDerivedType<MonitorJob, StoredMonitorJob>, MapDerivedType<AnalysisJob, StoredAnalysisJob>]
    private static partial StoredJob Store(Job job);

    [MapDerivedType<StoredEstimationJob, EstimationJob>, MapDerivedType<StoredSimulationJob, SimulationJob>, MapDerivedType<StoredTestJob, TestJob>]
    [MapDerivedType<StoredMonitorJob, MonitorJob>, MapDerivedType<StoredAnalysisJob, AnalysisJob>]
    private static partial Job Load(StoredJob job);

    [MapDerivedType<EstimationResult, StoredEstimate>, MapDerivedType<SimulationResult, StoredSimulation>, MapDerivedType<TestResult, StoredTests>]
    [MapDerivedType<MonitorResult, StoredMonitoring>, MapDerivedType<AnalysisResult, StoredAnalysis>]
    private static partial StoredResult Store(Result result);

    [MapDerivedType<StoredEstimate, EstimationResult>, MapDerivedType<StoredSimulation, SimulationResult>, MapDerivedType<StoredTests, TestResult>]
    [MapDerivedType<StoredMonitoring, MonitorResult>, MapDerivedType<StoredAnalysis, AnalysisResult>]
    private static partial Result Load(StoredResult result);

    private static partial StoredDefinition Store(TrackedModel model);

    private static partial TrackedModel Load(StoredDefinition model);

    private static partial StoredOutcome Store(ModelOutcome outcome);

    private static partial ModelOutcome Load(StoredOutcome outcome);

    private static partial StoredOutline Store(PanelOutline outline);

    private static partial PanelOutline Load(StoredOutline outline);

    private static partial StoredReceipt Store(AppendReceipt receipt);

    private static partial AppendReceipt Load(StoredReceipt receipt);
}
