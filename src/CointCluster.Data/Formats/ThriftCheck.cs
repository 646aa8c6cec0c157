using static CointCluster.Data.Formats.ByteCursor;

namespace CointCluster.Data.Formats;

/// <summary>Walks a structure in Thrift's compact protocol, in which Parquet keeps its metadata.</summary>
/// <remarks>The Parquet library reserves whatever a list claims and follows any nesting, so a wrong byte could end the whole process.</remarks>
internal static class ThriftCheck
{
    private const int Deepest = 32;

    /// <returns>Its whole numbers by field, with those of the structures inside under 100 times their field plus their own.</returns>
    /// <exception cref="InvalidDataException">It does not fit in the bytes.</exception>
    public static Dictionary<long, long> Verify(ByteCursor bytes)
    {
        Dictionary<long, long> numbers = [];
        Structure(bytes, 0, 0, numbers);
        return numbers;
    }

    private static void Structure(ByteCursor bytes, int depth, long key, Dictionary<long, long> numbers)
    {
        for (long field = 0, head; (head = bytes.Whole(1)) != 0;)
        {
            field = head >> 4 == 0 ? Signed(bytes) : field + (head >> 4);
            if ((head & 15) > 2)
                Value(bytes, head & 15, depth, (100 * key) + field, numbers);
        }
    }

    private static void Value(ByteCursor bytes, long type, int depth, long key, Dictionary<long, long> numbers)
    {
        Require(depth < Deepest);
        switch (type)
        {
            case 1 or 2 or 3 or 7 or 8:
                bytes.Take(type == 8 ? Unsigned(bytes) : type == 7 ? 8 : 1);
                break;
            case 4 or 5 or 6:
                numbers[depth < 2 ? key : 0] = Signed(bytes);
                break;
            case 9 or 10 when bytes.Whole(1) is var head:
                for (var left = head >> 4 == 15 ? Unsigned(bytes) : head >> 4; left != 0; left--)
                    Value(bytes, head & 15, depth + 2, key, numbers);
                break;
            case 12:
                Structure(bytes, depth + 1, key, numbers);
                break;
            default:
                throw new InvalidDataException();
        }
    }

    private static long Signed(ByteCursor bytes) => Unsigned(bytes) is var folded ? (folded >>> 1) ^ -(folded & 1) : 0;

    private static long Unsigned(ByteCursor bytes)
    {
        long value = 0, part;
        var shift = 0;
        do
        {
            Require(shift < 64);
            part = bytes.Whole(1);
            (value, shift) = (value | ((part & 127) << shift), shift + 7);
        }
        while (part >= 128);
        return value;
    }
}
