namespace CointCluster.Tests;

/// <summary>A folder for one test's files.</summary>
internal sealed class TempFolder : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("cointcluster-");
    private int _files;

    public string PathOf(string name) => Path.Combine(_folder.FullName, name);

    public string Write(IEnumerable<string> lines) => Write(System.Text.Encoding.UTF8.GetBytes(string.Join('\n', lines) + "\n"));

    public string Write(byte[] bytes)
    {
        var path = PathOf($"file{++_files}.csv");
        File.WriteAllBytes(path, bytes);
        return path;
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
