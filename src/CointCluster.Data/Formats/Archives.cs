using System.IO.Compression;
using System.IO.Hashing;

namespace CointCluster.Data.Formats;

/// <summary>Opens gzip and zip files. The unpacked size is known, and within the limit, before memory is taken for it.</summary>
internal static class Archives
{
    private const int MostEntries = 10_000;

    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes.StartsWith("PK\u0003\u0004"u8) || bytes.StartsWith("PK\u0005\u0006"u8);

    /// <summary>The files inside an archive that may hold data; null if the source is no archive. A workbook is none, though its entries are checked.</summary>
    public static List<(Source Source, string? Entry)>? Unpack(Source source)
    {
        var isZip = IsZip(source.Bytes);
        try
        {
            return isZip ? Unzip(source) : source.Bytes is [0x1F, 0x8B, ..] ? [(Gunzip(source), null)] : null;
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw source.Damaged(isZip ? "zip or Excel" : "gzip");
        }
    }

    private static Source Gunzip(Source source)
    {
        Stream Open() => new GZipStream(source.Open(), CompressionMode.Decompress);
        var length = Measure(source, Open()).Length;

        // A cut-off archive unpacks without complaint, so its recorded length is the check.
        return source.Bytes.Count >= 18 && BitConverter.ToUInt32(source.Bytes.AsSpan(^4)) is var recorded && recorded <= length
            && (recorded > 0 || IsWhole(source))
            ? source with { Bytes = Take(Open(), length) }
            : throw new InvalidDataException();
    }

    /// <summary>Whether a gzip file's last eight bytes are zero, as they are in a whole file whose last member is empty.</summary>
    private static bool IsWhole(Source source) => !source.Bytes.AsSpan(^8).ContainsAnyExcept((byte)0);

    private static List<(Source, string?)>? Unzip(Source source)
    {
        using var zip = new ZipArchive(source.Open());
        Limits.Check(zip.Entries.Count, MostEntries, $"entries of {source.Name}", "Unpack the file that you need.");
        var total = 0L;
        foreach (var entry in zip.Entries)
        {
            ModelOptions.Require(!entry.IsEncrypted, $"{source.Name} is protected by a password. Unpack it first.");
            Source.CheckSize(source.Name, total += Math.Clamp(entry.Length, 0, 1L << 40), source.Limit);
        }

        if (zip.Entries.Any(entry => Measure(source, entry.Open()) != (entry.Length, entry.Crc32)))
            throw new InvalidDataException();
        if (zip.Entries.Any(entry => entry.FullName.StartsWith("xl/workbook.", StringComparison.OrdinalIgnoreCase)))
            return null;
        ModelOptions.Require(zip.GetEntry("mimetype") is null, $"{source.Name} is an OpenDocument file. Save it as xlsx or CSV.");

        // What the entries unpack to in their turn shares the limit.
        List<(Source, string?)> parts =
        [
            .. from entry in zip.Entries
               where entry.Length > 0
               let part = new Source($"{source.Name}/{entry.FullName}", Take(entry.Open(), entry.Length), (long)((double)source.Limit * entry.Length / total))
               where MayHoldData(part.Bytes)
               select (part, entry.FullName),
        ];
        return parts.Count > 0 ? parts : throw new InvalidInputException($"{source.Name} holds no data file. Check the download.");
    }

    private static bool MayHoldData(ReadOnlySpan<byte> bytes) =>
        bytes is [0x1F, 0x8B, ..] || Workbook.Recognizes(bytes) || ArrowTable.Recognizes(bytes) || ParquetTable.Recognizes(bytes)
        || StataTable.Recognizes(bytes) || TextSource.MayBeTable(bytes);

    private static (long Length, uint Checksum) Measure(Source source, Stream content)
    {
        using (content)
        {
            var (buffer, length, checksum) = (new byte[1 << 16], 0L, new Crc32());
            for (int read; (read = content.Read(buffer)) > 0;)
            {
                Source.CheckSize(source.Name, length += read, source.Limit);
                checksum.Append(buffer.AsSpan(0, read));
            }

            return (length, checksum.GetCurrentHashAsUInt32());
        }
    }

    private static byte[] Take(Stream content, long length)
    {
        using (content)
        {
            var bytes = GC.AllocateUninitializedArray<byte>((int)length);
            content.ReadExactly(bytes);
            return bytes;
        }
    }
}
