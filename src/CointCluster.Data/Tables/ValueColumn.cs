namespace CointCluster.Data.Tables;

/// <summary>A column of values, with the parts of their key that its heading gives.</summary>
internal sealed record ValueColumn(int Column, string? Unit = null, string? Time = null, string? Variable = null);
