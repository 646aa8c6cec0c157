using System.Buffers.Binary;

namespace CointCluster.Data.Formats;

/// <summary>Reads forward through bytes. A read past their end throws <see cref="InvalidDataException"/>, so no claimed size is ever trusted.</summary>
internal sealed class ByteCursor(ReadOnlyMemory<byte> bytes)
{
    public int Position { get; set; }

    public bool BigEndian { get; set; }

    public int Left => bytes.Length - Position;

    public static void Require(bool holds)
    {
        if (!holds)
            throw new InvalidDataException();
    }

    public ReadOnlyMemory<byte> Take(long count)
    {
        Require(count >= 0 && count <= Left);
        return bytes[Position..(Position += (int)count)];
    }

    /// <summary>Reads a whole number of up to eight bytes, with no sign.</summary>
    public long Whole(int width)
    {
        Span<byte> wide = stackalloc byte[8];
        Take(width).Span.CopyTo(BigEndian ? wide[(8 - width)..] : wide);
        return BigEndian ? BinaryPrimitives.ReadInt64BigEndian(wide) : BinaryPrimitives.ReadInt64LittleEndian(wide);
    }

    /// <summary>Moves past a mark, if it comes next.</summary>
    public bool Skip(string mark)
    {
        var found = Left >= mark.Length && System.Text.Ascii.Equals(bytes.Span.Slice(Position, mark.Length), mark);
        Position += found ? mark.Length : 0;
        return found;
    }
}
