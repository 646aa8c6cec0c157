using CointCluster.Core.FirstStep;
using CointCluster.Core.Numerics;

namespace CointCluster.Contracts;

/// <summary>The few numbers of one unit's first step, which travel beside its series.</summary>
[GenerateSerializer, Immutable, Alias("unit-estimates")]
internal sealed record UnitEstimates(
    [property: Id(0)] double[] Numbers,
    [property: Id(1)] double Bandwidth,
    [property: Id(2)] int Order,
    [property: Id(3)] (int First, int Count)? ReportedTerms);

/// <summary>Turns one unit's first step into a message, and puts it back among the other units'.</summary>
internal static class FirstStepPacking
{
    /// <summary>The purged regressors, the errors, and in an unbalanced panel the marks of its rows.</summary>
    public static Matrix Series(FirstSteps single) => Algebra.Join(single.X, single.Errors, single.Present);

    public static UnitEstimates Estimates(FirstSteps single)
    {
        List<double> numbers = [];
        foreach (var block in single.SmallBlocks(0))
        {
            for (var j = 0; j < block.Columns; j++)
                numbers.AddRange(block.Span(j));
        }

        var choices = single.Choices[0];
        return new UnitEstimates([.. numbers], choices.Bandwidth, choices.Order, choices.ReportedTerms);
    }

    public static void Unpack(in Matrix series, UnitEstimates estimates, FirstSteps all, int unit)
    {
        var regressors = all.X.Columns / all.Units;
        series.ColumnRange(0, regressors).CopyTo(all.X.ColumnRange(unit * regressors, regressors));
        series.Column(regressors).CopyTo(all.Errors.Column(unit));
        if (all.Present.Columns > 0)
            series.Column(regressors + 1).CopyTo(all.Present.Column(unit));

        var next = 0;
        foreach (var block in all.SmallBlocks(unit))
        {
            for (var j = 0; j < block.Columns; j++, next += block.Rows)
                estimates.Numbers.AsSpan(next, block.Rows).CopyTo(block.Span(j));
        }

        all.Choices[unit] = new UnitChoices(estimates.Bandwidth, estimates.Order, estimates.ReportedTerms);
    }
}
