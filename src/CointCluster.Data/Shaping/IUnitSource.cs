using CointCluster.Data.Formulas;
using CointCluster.Data.Periods;

namespace CointCluster.Data.Shaping;

/// <summary>What a panel is assembled from: the rows of files, or the series of a stored panel.</summary>
internal interface IUnitSource
{
    string? UnitColumn { get; }

    string? TimeColumn { get; }

    IReadOnlyList<string> Warnings { get; }

    /// <summary>The period of each label that some row has.</summary>
    Period[] Periods(DateStyle style);

    /// <summary>The places, among <see cref="Periods"/>, of the periods in which the model has some value.</summary>
    IEnumerable<int> PeriodsWithValues();

    /// <summary>Each unit's terms, in the order of the units' names.</summary>
    /// <exception cref="InvalidInputException">A term is undefined somewhere.</exception>
    List<UnitSeries> Evaluate(Formula formula, Timeline timeline);

    /// <summary>A balanced selection's series where they lie, if they need not be copied here.</summary>
    IHeldSeries? Hold(Selection selection, Timeline timeline) => null;
}
