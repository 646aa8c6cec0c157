namespace CointCluster.Data.Tests;

/// <summary>Reads panels from text written for the test.</summary>
public abstract class FileTest : IDisposable
{
    internal TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Lines are separated by a slash with spaces around it.</summary>
    protected Panel Read(string lines, DataOptions? options = null, string model = "y ~ x") => PanelFile.Read(Write(lines), model, options);

    protected string Write(string lines) => Folder.Write(lines.Split(" / "));
}
