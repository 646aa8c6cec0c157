using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using CointCluster.Contracts.Stored;

namespace CointCluster.Contracts;

/// <summary>Records as JSON, between silos and in the store.</summary>
internal static class Packing
{
    public static JsonSerializerOptions Format => field ??= new()
    {
        IgnoreReadOnlyProperties = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new JsonStringEnumConverter() },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { NameKinds, StoredOptions.FillInEarlier, StoredOptions.OmitUnusedAdditions } },
    };

    public static byte[] ToJson<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Format);

    public static T FromJson<T>(byte[] json) => JsonSerializer.Deserialize<T>(json, Format) ?? throw new JsonException("The record is empty.");

    /// <summary>A record as JSON in gzip.</summary>
    public static byte[] Pack<T>(T value)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
            JsonSerializer.Serialize(gzip, value, Format);
        return packed.ToArray();
    }

    public static T Unpack<T>(byte[] packed)
    {
        using var gzip = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        return JsonSerializer.Deserialize<T>(gzip, Format) ?? throw new JsonException("The record is empty.");
    }

    /// <summary>Finds the kinds of job and task that travel, since the engine knows no particular job, and a block no particular task.</summary>
    private static void NameKinds(JsonTypeInfo info)
    {
        if (!info.Type.IsAbstract || !info.Type.IsAssignableTo(typeof(IPortable)))
            return;
        info.PolymorphismOptions = new JsonPolymorphismOptions();
        foreach (var kind in info.Type.Assembly.GetTypes().Where(type => type.IsSubclassOf(info.Type) && !type.IsAbstract))
            info.PolymorphismOptions.DerivedTypes.Add(new JsonDerivedType(kind, kind.Name));
    }
}
