namespace CointCluster.Data;

/// <summary>The formats that data can be written in.</summary>
public enum DataFormat
{
    /// <summary>CSV, with commas and in UTF-8. Text that a spreadsheet would run as a formula gets a leading apostrophe.</summary>
    Csv,

    /// <summary>JSON, as a list of records.</summary>
    Json,

    /// <summary>Arrow's IPC file format, also called Feather.</summary>
    Arrow,

    /// <summary>Arrow's IPC stream format.</summary>
    ArrowStream,

    /// <summary>Parquet, in one row group.</summary>
    Parquet,
}
