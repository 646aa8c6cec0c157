using System.Buffers.Binary;
using Apache.Arrow;
using Apache.Arrow.Types;
using static CointCluster.Data.Formats.ByteCursor;

namespace CointCluster.Data.Formats;

/// <summary>Walks an Arrow stream's metadata with checked reads.</summary>
/// <remarks>
/// The Arrow library trusts the lengths of names and the nesting of fields, so one wrong byte can end the whole process.
/// The field numbers here are those of the format's Message.fbs and Schema.fbs.
/// </remarks>
internal ref struct ArrowCheck
{
    private const int SchemaHeader = 1, DictionaryHeader = 2, BatchHeader = 3, TimestampType = 10, UnionType = 14, DeepestField = 16;

    private readonly ReadOnlySpan<byte> _message;

    /// <summary>The work that a check may still do. Tables may point to one another many times over, so the stream's size bounds the work.</summary>
    private long _budget;

    private ArrowCheck(ReadOnlySpan<byte> message)
    {
        _message = message;
        _budget = 16L * message.Length;
    }

    /// <returns>The bytes that its buffers unpack to.</returns>
    /// <exception cref="ArgumentException">A read left the stream.</exception>
    /// <exception cref="InvalidDataException">The metadata are unsound in another way.</exception>
    public static long Verify(ReadOnlySpan<byte> stream)
    {
        var size = 0L;
        while (!stream.IsEmpty)
        {
            Require(BinaryPrimitives.ReadInt32LittleEndian(stream) == -1);
            var length = BinaryPrimitives.ReadInt32LittleEndian(stream[4..]);
            if (length == 0)
                break;
            var body = new ArrowCheck(stream.Slice(8, length)).Message(stream[(8 + length)..], ref size);
            Require(body >= 0 && body <= stream.Length - 8 - length);
            stream = stream[(8 + length + (int)body)..];
        }

        return size;
    }

    /// <summary>Refuses an array whose buffers are too short for its length.</summary>
    public static void Verify(ArrayData array)
    {
        Require(array is { Length: >= 0, NullCount: >= 0, Offset: 0 });
        if (array.DataType is NullType)
            return;
        Require(array.NullCount == 0 || 8L * array.Buffers[0].Length >= array.Length);
        Require(array.DataType is not FixedWidthType type || 8L * array.Buffers[1].Length >= (long)array.Length * type.BitWidth);
    }

    /// <returns>The length of the message's body.</returns>
    private long Message(ReadOnlySpan<byte> body, ref long size)
    {
        var message = Follow(0);
        var (kind, header) = (Byte(message, 1), Follow(Field(message, 2)));
        Pairs(message, 4);
        if (kind == SchemaHeader)
        {
            Fields(header, 1, 0);
            Pairs(header, 2);
        }
        else
        {
            Require(kind is DictionaryHeader or BatchHeader);
            var batch = kind == BatchHeader ? header : Follow(Field(header, 1));
            Vector(batch, 1, 16);
            Vector(batch, 4, 8);
            for (var (buffer, count) = Vector(batch, 2, 16); count > 0; count--, buffer += 16)
            {
                // A packed buffer starts with its true length, or with -1 if it was stored as it is.
                var bytes = body.Slice(Int(buffer), Int(buffer + 8));
                var claimed = Field(batch, 3) > 0 && !bytes.IsEmpty ? BinaryPrimitives.ReadInt64LittleEndian(bytes) : -1;
                Require(Int(buffer + 4) == 0 && Int(buffer + 12) == 0 && claimed >= -1 && claimed <= InputLimits.Compression * bytes.Length);
                size += Math.Max(claimed, bytes.Length);
            }
        }

        return Field(message, 3) is > 0 and var at ? BinaryPrimitives.ReadInt64LittleEndian(_message[at..]) : 0;
    }

    private void Fields(int table, int number, int depth)
    {
        for (var (at, count) = Vector(table, number, 4); count > 0; count--, at += 4)
        {
            var field = Follow(at);
            Require(depth < DeepestField && Byte(field, 2) != UnionType);
            Vector(field, 0, 1);
            if (Byte(field, 2) == TimestampType)
                Vector(Follow(Field(field, 3)), 1, 1);
            Fields(field, 5, depth + 1);
            Pairs(field, 6);
        }
    }

    private void Pairs(int table, int number)
    {
        for (var (at, count) = Vector(table, number, 4); count > 0; count--, at += 4)
        {
            Vector(Follow(at), 0, 1);
            Vector(Follow(at), 1, 1);
        }
    }

    private (int Start, int Count) Vector(int table, int number, int width)
    {
        if (Field(table, number) is var at && at == 0)
            return default;
        var (start, count) = (Follow(at) + 4, Int(Follow(at)));
        Require(count >= 0 && (long)count * width <= _message.Length - start && (_budget -= 4 + ((long)count * width)) >= 0);
        return (start, count);
    }

    /// <summary>Where a table's field lies, or 0 if it is absent.</summary>
    private readonly int Field(int table, int number)
    {
        var layout = _message[(table - Int(table))..];
        var offset = 4 + (2 * number) < BinaryPrimitives.ReadInt16LittleEndian(layout)
            ? BinaryPrimitives.ReadInt16LittleEndian(layout[(4 + (2 * number))..])
            : 0;
        Require(offset >= 0);
        return offset == 0 ? 0 : table + offset;
    }

    private readonly int Byte(int table, int number) => Field(table, number) is > 0 and var at ? _message[at..][0] : 0;

    private readonly int Follow(int at) => at + Int(at);

    private readonly int Int(int at) => BinaryPrimitives.ReadInt32LittleEndian(_message[at..]);
}
