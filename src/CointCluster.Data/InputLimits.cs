namespace CointCluster.Data;

/// <summary>The sizes past which a file, a batch or a formula is refused, before its memory is taken.</summary>
internal static class InputLimits
{
    public const long FileBytes = 2L << 30;
    public const long RequestBytes = 256 << 20;

    /// <summary>No codec of Arrow or Parquet packs tighter, so a greater claim is damage.</summary>
    public const long Compression = 40_000;
    public const int Variables = 10_000;

    /// <summary>A batch is one value in the database, which must stay under a gigabyte.</summary>
    public const long BatchCells = 50_000_000;
    public const int FormulaDepth = 32;

    public static string InWords(long bytes) => bytes >= 1 << 30 ? $"{bytes >> 30} GiB" : $"{bytes >> 20} MiB";
}
