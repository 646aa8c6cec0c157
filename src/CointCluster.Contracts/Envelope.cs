using System.Text.Json;
using System.Text.Json.Serialization;

namespace CointCluster.Contracts;

/// <summary>Carries a record of Core, which knows nothing of Orleans: by reference within a silo, and as JSON between silos.</summary>
[GenerateSerializer, Immutable, Alias("envelope`1")]
internal sealed class Envelope<T>(T value)
    where T : class
{
    [field: NonSerialized]
    public T Value { get; private set; } = value;

    [Id(0)]
    internal byte[] Json
    {
        get => JsonSerializer.SerializeToUtf8Bytes(Value, Envelope.Format);
        set => Value = JsonSerializer.Deserialize<T>(value, Envelope.Format) ?? throw new JsonException("The envelope is empty.");
    }
}

internal static class Envelope
{
    public static JsonSerializerOptions Format => field ??= new()
    {
        IgnoreReadOnlyProperties = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static Envelope<T> Of<T>(T value)
        where T : class => new(value);
}
