using System.IO.Compression;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Formats;

/// <summary>A file in memory, unpacked. All input comes through here, and its format is told by its content.</summary>
internal sealed class Source(string name, ArraySegment<byte> bytes)
{
    public string Name => name;

    public ArraySegment<byte> Bytes => bytes;

    public static Source FromFile(string path)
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

    public static Source FromStream(string name, Stream stream) => FromBytes(name, Drain(name, stream, Limits.FileBytes), Limits.FileBytes);

    /// <param name="name">For messages.</param>
    /// <param name="bytes">The content, packed or not.</param>
    /// <param name="limit">The most bytes that it may unpack to.</param>
    public static Source FromBytes(string name, ArraySegment<byte> bytes, long limit)
    {
        var source = new Source(name, bytes);
        if (bytes is not [0x1F, 0x8B, ..])
            return source;
        try
        {
            using var unpacked = new GZipStream(source.Open(), CompressionMode.Decompress);
            var content = Drain(name, unpacked, limit);

            // A cut-off archive unpacks without complaint, so its recorded length is the check.
            if (bytes.Count >= 18 && BitConverter.ToUInt32(bytes.AsSpan(bytes.Count - 4)) <= content.Count)
                return new Source(name, content);
            throw new InvalidDataException();
        }
        catch (InvalidDataException)
        {
            throw new InvalidInputException($"{name} is a damaged or incomplete gzip file. Get a fresh copy.");
        }
    }

    public MemoryStream Open() => new(bytes.Array ?? [], bytes.Offset, bytes.Count, writable: false);

    /// <param name="wanted">Names that the header is expected to hold, by which it is found below any title.</param>
    public Table ReadTable(IReadOnlyCollection<string> wanted)
    {
        if (ArrowTable.Recognizes(bytes))
            return ArrowTable.Read(name, bytes);
        var text = new TextSource(this);
        return JsonTable.Recognizes(text) ? JsonTable.Read(text) : CsvTable.Find(text, wanted);
    }

    private static ArraySegment<byte> Drain(string name, Stream stream, long limit)
    {
        void Check(long length)
        {
            if (length > Math.Min(limit, Array.MaxLength))
                throw new InvalidInputException($"{name} holds more than the limit of {Wording.Bytes(limit)}, unpacked. Split it.");
        }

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
