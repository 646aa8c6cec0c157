namespace CointCluster.Data.Formats;

/// <summary>Other programs' files, which are known by their first bytes but not read.</summary>
internal static class ForeignFormats
{
    private const string FromR = "`write.csv(readRDS(\"FILE\"), \"data.csv\")`";

    /// <summary>Refuses another program's file, saying what it is and how to export it.</summary>
    public static void Refuse(Source source)
    {
        var (kind, remedy) = source.Bytes.AsSpan() switch
        {
            [(byte)'X' or (byte)'B', (byte)'\n', 0 or 2 or 3, 0, 0, ..] => ("an R object", $"In R, export it with {FromR}"),
            [(byte)'R', (byte)'D', (byte)'X' or (byte)'A' or (byte)'B', (byte)'2' or (byte)'3', (byte)'\n', ..] =>
                ("an R workspace", "In R, export its table with `write.csv(get(load(\"FILE\")[1]), \"data.csv\")`"),
            [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] or [(byte)'B', (byte)'Z', (byte)'h', _, (byte)'1', (byte)'A', (byte)'Y', ..] =>
                ("packed with xz or bzip2", $"Unpack it; or, if it is from R, export it with {FromR}"),
            [(byte)'$', (byte)'F', (byte)'L', (byte)'2' or (byte)'3', ..] =>
                ("an SPSS file", "In SPSS, export it with `SAVE TRANSLATE OUTFILE='data.csv' /TYPE=CSV /FIELDNAMES /CELLS=LABELS.`"),
            var bytes when bytes.StartsWith("New MicroTSP"u8) || bytes.StartsWith("EViews File"u8) =>
                ("an EViews workfile", "In EViews, export it with `wfsave(type=excelxml) data.xlsx`"),
            _ => default((string?, string?)),
        };
        ModelOptions.Require(kind is null, $"{source.Name} is {kind}, which cannot be read. {remedy}.");
    }
}
