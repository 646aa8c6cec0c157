using Apache.Arrow;
using Apache.Arrow.Ipc;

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
        using var reader = new ArrowStreamReader(surrogate.Bytes);
        return reader.ReadNextRecordBatch();
    }

    public ArrowStream ConvertToSurrogate(in RecordBatch value)
    {
        using var stream = new MemoryStream();
        using (var writer = new ArrowStreamWriter(stream, value.Schema, leaveOpen: true))
        {
            writer.WriteRecordBatch(value);
            writer.WriteEnd();
        }

        return new ArrowStream(stream.ToArray());
    }
}
