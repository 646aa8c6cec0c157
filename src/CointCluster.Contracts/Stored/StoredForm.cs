using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using CointCluster.Data.Stored;
using Riok.Mapperly.Abstractions;

namespace CointCluster.Contracts.Stored;

/// <summary>The bytes of all that is stored as JSON.</summary>
/// <remarks>
/// Options, results and the other public records are stored as they are declared, under names that a test pins. Internal records are mapped
/// to those of this folder when this is compiled: a member that is added or renamed fails the build until the stored record has it too, or a
/// <see cref="MapPropertyAttribute"/> ties it to its stored name. Give any new member the default that describes earlier releases' records.
/// </remarks>
[Mapper(RequiredMappingStrategy = RequiredMappingStrategy.Target)]
internal static partial class StoredForm
{
    private static JsonSerializerOptions DefinitionFormat =>
        field ??= new(Packing.Format) { TypeInfoResolver = Packing.Format.TypeInfoResolver?.WithAddedModifier(StoredOptions.ArrangeAsDefinition) };

    public static byte[] Write(Job job) => Packing.Pack(Store(job));

    public static Job ReadJob(byte[] bytes) => Load(Packing.Unpack<StoredJob>(bytes));

    public static byte[] Write(Result result) => Packing.Pack(result);

    public static Result ReadResult(byte[] bytes) => Packing.Unpack<Result>(bytes);

    public static byte[] Write(TrackedModel model) => JsonSerializer.SerializeToUtf8Bytes(model, DefinitionFormat);

    public static TrackedModel ReadDefinition(byte[] bytes) => Packing.FromJson<TrackedModel>(bytes);

    public static byte[] Write(ModelOutcome outcome) => Packing.Pack(Store(outcome));

    /// <param name="bytes">The outcome.</param>
    /// <param name="original">The earlier outcome that holds the estimate, if this one repeats it.</param>
    public static ModelOutcome ReadOutcome(byte[] bytes, byte[]? original)
    {
        var outcome = Load(Packing.Unpack<StoredOutcome>(bytes));
        return original is null ? outcome : outcome with { Result = ReadOutcome(original, null).Result };
    }

    public static byte[] Write(PanelOutline outline) => Packing.Pack(Store(outline));

    public static PanelOutline ReadOutline(byte[] bytes) => Load(Packing.Unpack<StoredOutline>(bytes));

    public static byte[] Write(AppendReceipt receipt) => Packing.ToJson(receipt);

    public static AppendReceipt ReadReceipt(byte[] bytes) => Packing.FromJson<AppendReceipt>(bytes);

    [MapDerivedType<EstimationJob, StoredEstimationJob>, MapDerivedType<SimulationJob, StoredSimulationJob>, MapDerivedType<TestJob, StoredTestJob>]
    [MapDerivedType<MonitorJob, StoredMonitorJob>, MapDerivedType<AnalysisJob, StoredAnalysisJob>, MapDerivedType<TwinJob, StoredTwinJob>]
    private static partial StoredJob Store(Job job);

    [MapDerivedType<StoredEstimationJob, EstimationJob>, MapDerivedType<StoredSimulationJob, SimulationJob>, MapDerivedType<StoredTestJob, TestJob>]
    [MapDerivedType<StoredMonitorJob, MonitorJob>, MapDerivedType<StoredAnalysisJob, AnalysisJob>, MapDerivedType<StoredTwinJob, TwinJob>]
    private static partial Job Load(StoredJob job);

    private static partial StoredOutcome Store(ModelOutcome outcome);

    private static partial ModelOutcome Load(StoredOutcome outcome);

    private static partial StoredOutline Store(PanelOutline outline);

    private static partial PanelOutline Load(StoredOutline outline);
}
