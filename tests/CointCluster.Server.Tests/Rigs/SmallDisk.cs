namespace CointCluster.Server.Tests;

/// <summary>A file system in memory, on a temporary folder of its own, that a test can fill.</summary>
internal sealed class SmallDisk : IAsyncDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("cointcluster-disk-").FullName;

    public static async Task<SmallDisk> Mount(int mebibytes)
    {
        var disk = new SmallDisk();
        await Child.Run(["mount", "-t", "tmpfs", "-o", $"size={mebibytes}m", "tmpfs", disk._folder]);
        return disk;
    }

    public string PathOf(string name) => Path.Combine(_folder, name);

    public void Fill()
    {
        using var filler = new FileStream(PathOf("filler"), FileMode.Append, FileAccess.Write, FileShare.None, bufferSize: 0);
        var block = new byte[1 << 20];
        Assert.Throws<IOException>(() =>
        {
            for (var left = new DriveInfo(_folder).TotalSize; left >= 0; left -= block.Length)
                filler.Write(block);
        });
    }

    public void Free() => File.Delete(PathOf("filler"));

    public async ValueTask DisposeAsync()
    {
        await Child.Run(["umount", "--lazy", _folder]);
        Directory.Delete(_folder);
    }
}
