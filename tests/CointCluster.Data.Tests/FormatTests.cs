using System.IO.Compression;
using Apache.Arrow.Compression;
using Apache.Arrow.Ipc;
using CointCluster.Data.Formats;

namespace CointCluster.Data.Tests;

public class FormatTests : FileTest
{
    private static readonly Panel Expected = PanelFile.Read(Repository.Panel3, "y ~ x");

    public static TheoryData<string> Fixtures => [.. Directory.GetFiles(Fixture("")).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];

    public static string Fixture(string name) => Path.Combine(Repository.Root, "tests", "data", "formats", name);

    public static byte[] Zip(params (string Name, byte[] Content)[] entries)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in entries)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(content);
            }
        }

        return packed.ToArray();
    }

    public static byte[] Gzip(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.Optimal))
            zip.Write(content);
        return packed.ToArray();
    }

    public static byte[] Feather(CompressionCodecType codec)
    {
        var batch = ArrowMatrix.Decode(
            ArrowTable.Write(Stored.BatchReader.Read([Source.FromFile(Repository.Panel3)], new(), [], false).Observations.AsTable("")));
        using var file = new MemoryStream();
        using (var writer = new ArrowFileWriter(
            file, batch.Schema, true, new IpcOptions { CompressionCodec = codec, CompressionCodecFactory = new CompressionCodecFactory() }))
        {
            writer.WriteRecordBatch(batch);
            writer.WriteEnd();
        }

        return file.ToArray();
    }

    [Theory]
    [MemberData(nameof(Fixtures))]
    public void Other_programs_files_read_alike_under_any_name_and_in_any_archive(string name)
    {
        var bytes = File.ReadAllBytes(Fixture(name));
        foreach (var content in new[]
        {
            bytes,
            Gzip(bytes),
            Zip(("read me.txt", "About these data\nNothing."u8.ToArray()), ("logo", [137, 80, 0, 0]), ("data", bytes)),
        })
        {
            var panel = PanelFile.Read(Folder.Write(content), "y ~ x");
            AssertSame(panel);
            Assert.Equal(60, panel.Periods.Count);
            Assert.Matches("^1990(Q1|-01)$", panel.Periods[0]);
        }
    }

    [Theory]
    [InlineData(CompressionCodecType.Lz4Frame)]
    [InlineData(CompressionCodecType.Zstd)]
    public void Compressed_Feather_reads_alike(CompressionCodecType codec) => AssertSame(PanelFile.Read(Folder.Write(Feather(codec)), "y ~ x"));

    [Theory]
    [InlineData("panel3-113.dta")]
    [InlineData("panel3-119.dta")]
    [InlineData("panel3-zstd.parquet")]
    public void Missing_codes_are_missing(string name) =>
        Assert.Equal(177, PanelFile.Inspect([Fixture(name)]).Variables.Single(variable => variable.Name == "gap").Observations);

    [Fact]
    public async Task What_convert_writes_reads_back_alike()
    {
        foreach (var format in Enum.GetValues<DataFormat>())
        {
            using var output = new MemoryStream();
            await PanelFile.ConvertAsync([Fixture("panel3.xlsx")], output, format);
            AssertSame(PanelFile.Read(Folder.Write(output.ToArray()), "y ~ x"));
        }
    }

    [Fact]
    public void A_sheet_is_chosen_by_name_or_number()
    {
        string[] named = [$"z={Fixture("panel3.xlsx")}"];
        Assert.Equal(Expected.Series("B", "x"), PanelFile.ReadAll(named, "~ z", new() { Sheet = "X" }).Series("B", "z"), Alike);
        Assert.Equal(Expected.Series("B", "y"), PanelFile.ReadAll(named, "~ z", new() { Sheet = "1" }).Series("B", "z"), Alike);
        Expect.Refusal(() => PanelFile.ReadAll(named, "~ z"), "several tables", "'y', 'x'", "`--sheet`");
        Expect.Refusal(() => PanelFile.ReadAll(named, "~ z", new() { Sheet = "w" }), "'w'", "'y', 'x'");
    }

    [Fact]
    public void A_code_page_can_be_named() =>
        Assert.Equal(
            ["Česko"], PanelFile.Read(Folder.Write([.. "unit,t,y,x\n"u8, 0xC8, .. "esko,1,1,2"u8]), "y ~ x", new() { Encoding = "windows-1250" }).Units);

    /// <summary>An xlsx file keeps 16 digits.</summary>
    private static bool Alike(double one, double other) => Math.Abs(one - other) <= 1e-15 * Math.Abs(one);

    private static void AssertSame(Panel panel)
    {
        Assert.Equal(Expected.Units, panel.Units);
        Assert.Empty(panel.Origin.DroppedUnits);
        foreach (var (unit, variable) in from unit in Expected.Units from variable in Expected.Variables select (unit, variable))
            Assert.Equal(Expected.Series(unit, variable), panel.Series(unit, variable), Alike);
    }
}
