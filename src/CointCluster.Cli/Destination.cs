using CointCluster.Data.Formats;

namespace CointCluster.Cli;

/// <summary>Where a result goes. It is checked before the work, and touched only after it.</summary>
internal sealed class Destination
{
    /// <summary>Files that their programs could not open if they held text.</summary>
    private static readonly string[] BinaryEndings =
        [".xlsx", ".xls", ".docx", ".doc", ".pdf", ".png", ".dta", ".parquet", ".arrow", ".feather", ".zip", ".gz"];

    private readonly string? _path;
    private readonly string _option;

    public Destination(string? path, IEnumerable<string> inputs, string option = "--output", bool isText = true)
    {
        (_path, _option) = (path, option);
        if (path is null)
            return;

        ModelOptions.Require(
            !isText || !BinaryEndings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase),
            $"`{option} {path}` names a format that this command cannot write. Use the ending of one that `--help` lists.");
        ModelOptions.Require(
            path.Length > 0 && !Directory.Exists(path) && Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))),
            $"`{_option} {path}` is not a file in an existing folder. Create the folder, or give another path.");
        ModelOptions.Require(
            !inputs.Any(input => IsSameFile(Source.Expand(Source.Split(input).Path), path)),
            $"`{_option} {path}` would overwrite an input file. Give another path.");
    }

    public static Flag<string?> AddFlag(OptionSet options) => options.Text("--output", "FILE", "Write here instead of standard output.");

    /// <summary>The format that a file's ending names, or else the first.</summary>
    public static T FormatByEnding<T>(string? path)
        where T : struct, Enum => Array.Find(Enum.GetValues<T>(), format => $".{format}".Equals(Path.GetExtension(path), StringComparison.OrdinalIgnoreCase));

    public void Write(Terminal terminal, Action<TextWriter> write)
    {
        if (_path is null)
        {
            write(terminal.Output);
            terminal.Output.Flush();
            return;
        }

        WriteFile(file =>
        {
            using var text = new StreamWriter(file);
            write(text);
        });
    }

    public void WriteFile(Action<Stream> write)
    {
        try
        {
            using var file = File.Create(_path ?? throw new InvalidOperationException("No file was named."));
            write(file);
        }
        catch (UnauthorizedAccessException)
        {
            throw new InvalidInputException($"`{_option} {_path}` may not be written. Give another path, or change its permissions.");
        }
    }

    private static bool IsSameFile(string one, string other) => File.Exists(one) && File.Exists(other) && Resolve(one) == Resolve(other);

    private static string Resolve(string path) => File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);
}
