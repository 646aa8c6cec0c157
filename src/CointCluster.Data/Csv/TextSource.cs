using System.IO.Compression;
using System.Text;
using System.Text.Unicode;

namespace CointCluster.Data.Csv;

/// <summary>A text file in memory, unpacked, with its encoding worked out. All input is decoded here.</summary>
internal sealed class TextSource
{
    private readonly ArraySegment<byte> _bytes;
    private readonly Encoding _encoding;

    private TextSource(string name, ArraySegment<byte> bytes)
    {
        (Name, _bytes) = (name, bytes);
        ReadOnlySpan<byte> all = bytes, head = all[..Math.Min(all.Length, 1024)];
        _encoding = head switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when head.Contains((byte)0) => throw new InvalidInputException(
                $"{name} is not a text file; it may be a workbook, an archive or a Stata file. Save the data as CSV."),
            _ when Utf8.IsValid(all) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1,
        };
    }

    public string Name { get; }

    /// <summary>Whether the file marks no encoding and is not UTF-8, so that Windows-1252 was assumed.</summary>
    public bool EncodingAssumed => _encoding.IsSingleByte;

    /// <summary>Near enough to reserve memory by.</summary>
    public int Lines => _bytes.AsSpan().Count((byte)'\n') + 1;

    public static TextSource FromFile(string path)
    {
        try
        {
            using var stream = File.OpenRead(path);
            return FromStream(path, stream);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = Directory.Exists(path) ? "it is a folder" : File.Exists(path) ? error.Message.TrimEnd('.') : "there is no such file";
            throw new InvalidInputException($"Cannot read '{path}': {cause}. Check the path and its permissions.");
        }
    }

    public static TextSource FromStream(string name, Stream stream)
    {
        var bytes = Drain(name, stream);
        if (bytes is not [0x1F, 0x8B, ..])
            return new TextSource(name, bytes);

        try
        {
            using var unpacked = new GZipStream(AsStream(bytes), CompressionMode.Decompress);
            var text = Drain(name, unpacked);

            // A cut-off archive unpacks without complaint, so its recorded length is the check.
            if (bytes.Count >= 18 && BitConverter.ToUInt32(bytes.AsSpan(bytes.Count - 4)) <= text.Count)
                return new TextSource(name, text);
            throw new InvalidDataException();
        }
        catch (InvalidDataException)
        {
            throw new InvalidInputException($"{name} is a damaged or incomplete gzip file. Get a fresh copy.");
        }
    }

    public TextReader Open() => new StreamReader(AsStream(_bytes), _encoding, detectEncodingFromByteOrderMarks: true, 1 << 16);

    private static MemoryStream AsStream(ArraySegment<byte> bytes) => new(bytes.Array ?? [], bytes.Offset, bytes.Count, writable: false);

    private static ArraySegment<byte> Drain(string name, Stream stream)
    {
        void Check(long length) =>
            Limits.Check(length, Math.Min(Limits.FileBytes, Array.MaxLength), $"bytes of {name} (2 GiB a file, unpacked)", "Split the file.");

        var known = stream.CanSeek ? stream.Length : 0;
        Check(known);
        using var memory = new MemoryStream((int)known);
        var buffer = new byte[1 << 16];
        for (int read; (read = stream.Read(buffer)) > 0;)
        {
            Check(memory.Length + read);
            memory.Write(buffer, 0, read);
        }

        return new ArraySegment<byte>(memory.GetBuffer(), 0, (int)memory.Length);
    }
}
