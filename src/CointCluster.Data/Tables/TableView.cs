namespace CointCluster.Data.Tables;

/// <summary>Another table's rows under other columns. All that is known of the source stays.</summary>
internal abstract class TableView : Table
{
    protected TableView(Table inner, string[] names)
        : base(inner.Name, names)
    {
        Inner = inner;
        Format = inner.Format;
        IsFreeForm = inner.IsFreeForm;
        Separator = inner.Separator;
        EncodingAssumed = inner.EncodingAssumed;
        DeclaredKeys = inner.DeclaredKeys;
        OwnUnit = inner.OwnUnit;
        Notices.AddRange(inner.Notices);
        Within(inner.Part, inner.IsSheet);
    }

    public override int ExpectedRows => Inner.ExpectedRows;

    protected Table Inner { get; }
}
