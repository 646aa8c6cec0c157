namespace CointCluster.Contracts;

/// <summary>Carries a record that knows nothing of Orleans: by reference within a silo, and as JSON between silos.</summary>
[GenerateSerializer, Immutable, Alias("envelope`1")]
internal sealed class Envelope<T>(T value)
    where T : class
{
    [field: NonSerialized]
    public T Value { get; private set; } = value;

    [Id(0)]
    internal byte[] Json
    {
        get => Packing.ToJson(Value);
        set => Value = Packing.FromJson<T>(value);
    }
}

internal static class Envelope
{
    public static Envelope<T> Of<T>(T value)
        where T : class => new(value);
}
