using System.Text;
using System.Text.Unicode;

namespace CointCluster.Data.Formats;

/// <summary>A source as text, with its encoding worked out.</summary>
internal sealed class TextSource
{
    private readonly Source _source;
    private readonly Encoding _encoding;

    public TextSource(Source source)
    {
        _source = source;
        ReadOnlySpan<byte> all = source.Bytes, head = all[..Math.Min(all.Length, 1024)];
        _encoding = head switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when head.Contains((byte)0) => throw new InvalidInputException(
                $"{Name} is not a text file; it may be a workbook, an archive or a Stata file. Save the data as CSV."),
            _ when Utf8.IsValid(all) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1,
        };
    }

    public string Name => _source.Name;

    /// <summary>Whether the file marks no encoding and is not UTF-8, so that Windows-1252 was assumed.</summary>
    public bool EncodingAssumed => _encoding.IsSingleByte;

    /// <summary>Near enough to reserve memory by.</summary>
    public int Lines => _source.Bytes.AsSpan().Count((byte)'\n') + 1;

    public TextReader Open() => new StreamReader(_source.Open(), _encoding, detectEncodingFromByteOrderMarks: true, 1 << 16);

    /// <summary>The text in UTF-8, with no byte order mark.</summary>
    public ReadOnlySpan<byte> AsUtf8()
    {
        ReadOnlySpan<byte> utf8 = _encoding.Equals(Encoding.UTF8) ? _source.Bytes
            : Encoding.Convert(_encoding, Encoding.UTF8, _source.Bytes.Array ?? [], _source.Bytes.Offset, _source.Bytes.Count);
        return utf8.StartsWith(Encoding.UTF8.Preamble) ? utf8[3..] : utf8;
    }
}
