using System.IO.Hashing;
using System.Runtime.InteropServices;
using CointCluster.Contracts;
using CointCluster.Core.Numerics;

namespace CointCluster.Grains;

/// <summary>128 bits by which to tell that records and numbers are the same as before.</summary>
internal sealed class Digest
{
    private readonly XxHash128 _hash = new();

    public Digest Add<T>(T record)
    {
        _hash.Append(Packing.ToJson(record));
        return this;
    }

    public Digest AddNumbers(in Matrix numbers)
    {
        _hash.Append(MemoryMarshal.AsBytes([numbers.Rows, numbers.Columns]));
        for (var j = 0; j < numbers.Columns; j++)
            _hash.Append(MemoryMarshal.AsBytes(numbers.Span(j)));
        return this;
    }

    public override string ToString() => Convert.ToHexStringLower(_hash.GetCurrentHash());
}
