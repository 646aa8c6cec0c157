namespace CointCluster.Data.Tables;

/// <summary>A cursor over a table's rows.</summary>
internal abstract class RowReader : IDisposable
{
    /// <summary>The row's place in its source, from 1.</summary>
    public abstract int Line { get; }

    /// <summary>How many fields the current row has, empty ones included.</summary>
    public abstract int Fields { get; }

    /// <summary>How many fields the header has.</summary>
    public virtual int HeaderFields => Fields;

    public abstract bool MoveNext();

    /// <summary>A field, trimmed, and valid until the next row; empty if there is no such column.</summary>
    public abstract ReadOnlySpan<char> Text(int column);

    /// <summary>Whether the field is stored as a number, which no decimal mark affects.</summary>
    public virtual bool IsTyped(int column) => false;

    /// <summary>Reads a field as a finite number, or NaN for a missing value.</summary>
    public virtual bool TryNumber(int column, DecimalMark mark, out double value) => Cell.TryNumber(Text(column), mark, out value);

    public virtual void Dispose()
    {
    }
}
