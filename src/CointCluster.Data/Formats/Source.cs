using CointCluster.Data.Framing;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Formats;

/// <summary>A file in memory. All input comes through here, and its format is told by its content.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Bytes">The content, packed or not.</param>
/// <param name="Limit">The most bytes that the file may unpack to.</param>
internal sealed record Source(string Name, ArraySegment<byte> Bytes, long Limit = InputLimits.FileBytes)
{
    /// <summary>What the user calls the file's single variable.</summary>
    public string? Variable { get; init; }

    /// <summary>Reads <c>FILE</c> or <c>NAME=FILE</c>. A file whose own name has that form is taken as it is.</summary>
    public static (string? Variable, string Path) Split(string argument) =>
        argument.Split('=', 2) is [{ Length: > 0 } name, { Length: > 0 } path] && !name.AsSpan().ContainsAny('/', '\\') && !File.Exists(argument)
            ? (name.Trim(), path)
            : (null, argument);

    /// <param name="argument">As for <see cref="Split"/>.</param>
    /// <param name="input">What a dash stands for, if anything.</param>
    public static Source FromArgument(string argument, Func<Stream>? input = null) =>
        Split(argument) is var (variable, path) && path == "-" && input is not null
            ? FromStream("standard input", input()) with { Variable = variable }
            : FromFile(Expand(path)) with { Variable = variable };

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

    public static Source FromStream(string name, Stream stream)
    {
        var known = stream.CanSeek ? stream.Length - stream.Position : 0;
        CheckSize(name, known, InputLimits.FileBytes);
        var bytes = GC.AllocateUninitializedArray<byte>((int)Math.Max(known + 1, 1 << 16));
        var length = 0;
        for (int read; (read = stream.Read(bytes.AsSpan(length))) > 0;)
        {
            CheckSize(name, length += read, InputLimits.FileBytes);
            if (length == bytes.Length)
                Array.Resize(ref bytes, (int)Math.Min(2L * length, Array.MaxLength));
        }

        return new Source(name, new ArraySegment<byte>(bytes, 0, length));
    }

    public static void CheckSize(string name, long length, long limit)
    {
        if (length > Math.Min(limit, Array.MaxLength - 1))
            throw new InvalidInputException($"{name} holds more than the limit of {InputLimits.InWords(limit)}, unpacked. Split it.");
    }

    public MemoryStream Open() => new(Bytes.Array ?? [], Bytes.Offset, Bytes.Count, writable: false);

    public InvalidInputException Damaged(string format) => new($"{Name} is a damaged or incomplete {format} file. Get a fresh copy.");

    /// <summary>A shell leaves a star after <c>NAME=</c> alone, so one that matches a single file is expanded here.</summary>
    public static string Expand(string path) =>
        path.Contains('*') && !File.Exists(path) && Path.GetDirectoryName(path) is { } folder && Path.Combine(folder, ".") is var searched
            && Directory.Exists(searched)
        && Directory.GetFiles(searched, Path.GetFileName(path)) is [var only] ? Path.Combine(folder, Path.GetFileName(only)) : path;

    /// <summary>The file's one table, or those of a workbook or an archive.</summary>
    /// <param name="wanted">Names that a header is expected to hold, by which it is found below any title.</param>
    /// <param name="options">How to read text.</param>
    /// <param name="depth">How many archives the file lies in.</param>
    public List<Table> ReadTables(IReadOnlyCollection<string> wanted, DataOptions options, int depth = 0)
    {
        if (Archives.Unpack(this) is { } parts)
        {
            ModelOptions.Require(depth < 3, $"{Name} is an archive deep inside others. Unpack it first.");
            return [.. parts.SelectMany(part => part.Source.ReadTables(wanted, options, depth + 1).Select(table => table.Within(part.Entry)))];
        }

        ForeignFormats.Refuse(this);
        if (Workbook.Recognizes(Bytes))
            return Framed([.. Workbook.Read(this).Select(sheet => (sheet, (string?)sheet.Title))], wanted, options);
        return ArrowTable.Recognizes(Bytes) ? [ArrowTable.Read(this)]
            : ParquetTable.Recognizes(Bytes) ? [ParquetTable.Read(this)]
            : StataTable.Recognizes(Bytes) ? [StataTable.Read(this, options.Encoding)]
            : new TextSource(this, options.Encoding) is var text && JsonTable.Recognizes(text) ? [JsonTable.Read(text)]
            : Framed([(TextGrid.Of(text, wanted, options), null)], wanted, options);
    }

    /// <summary>The table of each grid that has one.</summary>
    private List<Table> Framed(List<(Grid Grid, string? Sheet)> grids, IReadOnlyCollection<string> wanted, DataOptions options)
    {
        List<Table> tables = [.. from grid in grids let table = new Framer(grid.Grid, wanted, options).Find() where table is not null
            select table.Within(grid.Sheet, isSheet: grid.Sheet is not null)];
        ModelOptions.Require(
            tables.Count > 0,
            (options.Range ?? options.HeaderRows) is null ? $"{Name} is empty. It needs a line of column names, then the rows."
                : $"{Name} has no cell where `--range` and `--header-rows` say. They count rows from 1, as an editor or a spreadsheet does.");
        return tables;
    }
}
