using static CointCluster.Data.Formats.ByteCursor;

namespace CointCluster.Data.Formats;

/// <summary>Walks a structure in Thrift's compact protocol, in which Parquet keeps its metadata.</summary>
/// <remarks>
/// The Parquet library trusts lengths, nesting and the types of fields, so one wrong byte can make it spin for ever or end the process.
/// The shapes here are those of the format's parquet.thrift, field by field.
/// </remarks>
internal static class ThriftCheck
{
    private const int Deepest = 32, Truth = 1, Whole = 4, Text = 8, List = 9, Structure = 12;

    private static readonly Shape B = new(Truth, []), Y = new(3, []), I = new(Whole, []), D = new(7, []), S = new(Text, []), Never = new(-1, []), Empty = Of();
    private static readonly Shape Pairs = ListOf(Of(S, S)), Time = Of(B, Of(Empty, Empty, Empty)), Statistics = Of(S, S, I, I, S, S, B, B);
    private static readonly Shape LogicalType =
        Of(Empty, Empty, Empty, Empty, Of(I, I), Empty, Time, Time, Empty, Of(Y, B), Empty, Empty, Empty, Empty, Empty, Of(Y), Of(S), Of(S, I));
    private static readonly Shape Column = Of(
        I, ListOf(I), ListOf(S), I, I, I, I, Pairs, I, I, I, Statistics, ListOf(Of(I, I, I)), I, I,
        Of(I, ListOf(I), ListOf(I)),
        Of(Of(D, D, D, D, D, D, D, D), ListOf(I)));

    private static readonly Shape RowGroup = Of(ListOf(Of(S, I, Column, I, I, I, I, Never, S)), I, I, ListOf(Of(I, B, B)), I, I, I);
    private static readonly Shape Footer =
        Of(I, ListOf(Of(I, I, I, S, I, I, I, I, I, LogicalType)), I, ListOf(RowGroup), Pairs, S, ListOf(Of(Empty)), Never, S);
    private static readonly Shape PageHeader = Of(I, I, I, I, Of(I, I, I, I, Statistics), Empty, Of(I, I, B), Of(I, I, I, I, I, I, B, Statistics));

    /// <exception cref="InvalidDataException">It is unsound.</exception>
    public static void VerifyFooter(ByteCursor bytes) => Value(bytes, Structure, Footer, 0, 0, []);

    /// <returns>Its whole numbers by field, with those of the structures inside under 100 times their field plus their own.</returns>
    /// <exception cref="InvalidDataException">It is unsound.</exception>
    public static Dictionary<long, long> ReadPageHeader(ByteCursor bytes)
    {
        Dictionary<long, long> numbers = [];
        Value(bytes, Structure, PageHeader, 0, 0, numbers);
        return numbers;
    }

    private static Shape Of(params Shape[] fields) => new(Structure, fields);

    private static Shape ListOf(Shape item) => new(List, [item]);

    private static void Value(ByteCursor bytes, long wire, Shape? shape, int depth, long key, Dictionary<long, long> numbers)
    {
        var type = wire switch { 2 => Truth, 5 or 6 => Whole, _ => wire };
        Require(depth < Deepest && type == (shape?.Type ?? type));
        switch (type)
        {
            case Truth:
                break;
            case 3 or 7 or Text:
                bytes.Take(type == Text ? Unsigned(bytes) : type == 7 ? 8 : 1);
                break;
            case Whole:
                numbers[depth <= 2 ? key : 0] = Signed(bytes);
                break;
            case List when bytes.Whole(1) is var head:
                for (var left = head >> 4 == 15 ? Unsigned(bytes) : head >> 4; left != 0; left--)
                    Value(bytes, (head & 15) <= 2 ? 3 : head & 15, shape?.Parts[0], depth + 2, key, numbers);
                break;
            case Structure:
                for (long field = 0, head; (head = bytes.Whole(1)) != 0;)
                {
                    field = head >> 4 == 0 ? Signed(bytes) : field + (head >> 4);
                    Require(field is > 0 and < 100);
                    Value(bytes, head & 15, shape?.Parts.ElementAtOrDefault((int)field - 1), depth + 1, (100 * key) + field, numbers);
                }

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

    private sealed record Shape(int Type, Shape[] Parts);
}
