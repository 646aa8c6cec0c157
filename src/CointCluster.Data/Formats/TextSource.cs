using System.Text;
using System.Text.Unicode;

namespace CointCluster.Data.Formats;

/// <summary>A source as text, with its encoding worked out.</summary>
internal sealed class TextSource
{
    public const string Legacy = "windows-1252";

    private readonly Source _source;
    private readonly Encoding _encoding;

    public TextSource(Source source, string? encoding)
    {
        _source = source;
        var marked = Marked(source.Bytes);
        ModelOptions.Require(
            marked is not null || !IsBinary(source.Bytes), $"{Name} is not a text file, nor in any other format that can be read. Save the data as CSV.");
        EncodingAssumed = marked is null && encoding is null && !Utf8.IsValid(source.Bytes);
        _encoding = marked ?? (encoding is not null ? Named(encoding) : EncodingAssumed ? Named(Legacy) : Encoding.UTF8);
    }

    public string Name => _source.Name;

    /// <summary>Whether the file marks no encoding and is not UTF-8, so that Windows-1252 was assumed.</summary>
    public bool EncodingAssumed { get; private init; }

    /// <summary>The number of lines, near enough to reserve memory by.</summary>
    public int Lines => field = field > 0 ? field : _source.Bytes.AsSpan().Count((byte)'\n') + 1;

    public static Encoding Named(string name) =>
        (int.TryParse(name.ToUpperInvariant().Replace("CP", "", StringComparison.Ordinal), out var page) && page is > 0 and < 65_536
            ? CodePagesEncodingProvider.Instance.GetEncoding(page)
            : CodePagesEncodingProvider.Instance.GetEncoding(name))
        ?? new[] { Encoding.UTF8, Encoding.Unicode, Encoding.Latin1 }.FirstOrDefault(
            known => Tables.Headers.Plain(name) is var plain && (plain == Tables.Headers.Plain(known.WebName) || (plain == "latin1" && known.IsSingleByte)))
        ?? throw new InvalidInputException($"`--encoding {name}` is not known. Use a name such as utf-8, windows-1250 or shift_jis.");

    /// <summary>Whether an archive's entry is text, and neither markup nor a document.</summary>
    public static bool MayBeTable(ReadOnlySpan<byte> bytes) =>
        Marked(bytes) is not null || !(IsBinary(bytes) || bytes.TrimStart("\uFEFF \r\n\t"u8) is [] or [(byte)'<' or (byte)'%', ..]);

    public TextReader Open() => new StreamReader(_source.Open(), _encoding, detectEncodingFromByteOrderMarks: true, 1 << 16);

    public IEnumerable<string> ReadLines()
    {
        using var reader = Open();
        while (reader.ReadLine() is { } line)
            yield return line;
    }

    /// <summary>A copy of the text in which each line has been changed, in order.</summary>
    public TextSource Rewritten(Func<string, string> change)
    {
        var bytes = new MemoryStream(_source.Bytes.Count);
        using (var writer = new StreamWriter(bytes, leaveOpen: true))
        {
            foreach (var line in ReadLines())
                writer.Write(change(line) + '\n');
        }

        return new TextSource(_source with { Bytes = new(bytes.GetBuffer(), 0, (int)bytes.Length) }, "utf-8") { EncodingAssumed = EncodingAssumed };
    }

    /// <summary>The text in UTF-8, with no byte order mark.</summary>
    public ReadOnlySpan<byte> AsUtf8()
    {
        ReadOnlySpan<byte> utf8 = _encoding.Equals(Encoding.UTF8) ? _source.Bytes
            : Encoding.Convert(_encoding, Encoding.UTF8, _source.Bytes.Array ?? [], _source.Bytes.Offset, _source.Bytes.Count);
        return utf8.StartsWith(Encoding.UTF8.Preamble) ? utf8[3..] : utf8;
    }

    private static bool IsBinary(ReadOnlySpan<byte> bytes) => bytes[..Math.Min(bytes.Length, 1024)].Contains((byte)0);

    private static Encoding? Marked(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };
}
