using CointCluster.Data.Formats;

namespace CointCluster.Cli;

/// <summary>Where a result goes. The place is checked before the work, and touched only after it.</summary>
internal sealed class Destination
{
    /// <summary>The endings of files that their programs could not open if they held text.</summary>
    private static readonly string[] BinaryEndings =
        [".xlsx", ".xls", ".docx", ".doc", ".pdf", ".png", ".dta", ".parquet", ".arrow", ".feather", ".zip", ".gz"];

    /// <summary>Every option that names a file to write.</summary>
    private static readonly string[] Writers = ["--output", "--report", "--residuals"];

    private readonly string? _path;
    private readonly string _option;

    /// <param name="path">The file, or null for standard output.</param>
    /// <param name="arguments">The command line, whose other outputs, store and certificates must be other files.</param>
    /// <param name="inputs">The command's data files, as they were typed.</param>
    /// <param name="option">The option that gave the path.</param>
    /// <param name="isText">Whether the command can only write text.</param>
    public Destination(string? path, Arguments arguments, IEnumerable<string> inputs, string option = "--output", bool isText = true)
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
        RefuseInputs(path, inputs.Select(PathOfInput).Concat(SiloFlags.Files(arguments)));
        RefuseOtherOutputs(path, arguments);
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

    /// <summary>The file that an argument reads. A shell may have connected standard input to one.</summary>
    private static string PathOfInput(string argument) => Source.Split(argument).Path switch
    {
        "-" => "/dev/stdin",
        var path => Source.Expand(path),
    };

    private void RefuseInputs(string path, IEnumerable<string> inputs) => ModelOptions.Require(
        !inputs.Any(input => File.Exists(input) && FileIdentity.HasContent(input) && FileIdentity.AreSame(path, input)),
        $"`{_option} {path}` would overwrite an input file. Give another path.");

    private void RefuseOtherOutputs(string path, Arguments arguments)
    {
        foreach (var other in Writers.Where(writer => writer != _option))
        {
            // Both streams may lead to one terminal, on which neither erases the other.
            if (arguments(other)?.Texts is not [{ Length: > 0 } name] || (path, name) is ("/dev/stdout", "/dev/stderr") or ("/dev/stderr", "/dev/stdout"))
                continue;
            ModelOptions.Require(!FileIdentity.AreSame(path, name), $"`{_option}` and `{other}` name the same file. Give each its own.");
        }
    }
}
