using Apache.Arrow;
using CointCluster.Data;

namespace CointCluster.Contracts;

/// <summary>A record batch in Arrow's IPC stream format.</summary>
[GenerateSerializer, Immutable, Alias("arrow-stream")]
internal readonly record struct ArrowStream([property: Id(0)] byte[] Bytes);

/// <summary>Lets record batches cross between silos. Within one silo they pass by reference.</summary>
[RegisterConverter]
internal sealed class RecordBatchConverter : IConverter<RecordBatch, ArrowStream>
{
    public RecordBatch ConvertFromSurrogate(in ArrowStream surrogate)
    {
        Telemetry.ArrowBytes.Add(surrogate.Bytes.Length);
        return ArrowMatrix.Decode(surrogate.Bytes);
    }

    public ArrowStream ConvertToSurrogate(in RecordBatch value) => new(ArrowMatrix.Encode(value));
}
