namespace CointCluster.Core.Numerics;

/// <summary>Orders numbered matrices of one shape by their values, so that neither names nor places decide.</summary>
internal static class ColumnOrder
{
    public static Comparer<int> Of(Func<int, Matrix> block) => Comparer<int>.Create((one, other) =>
    {
        Matrix left = block(one), right = block(other);
        var order = 0;
        for (var j = 0; j < left.Columns && order == 0; j++)
            order = left.Span(j).SequenceCompareTo(right.Span(j));
        return order;
    });
}
