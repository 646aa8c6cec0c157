namespace CointCluster.Core.FirstStep;

/// <summary>The regression that a unit runs on its own series, on one reusable workspace.</summary>
internal interface IUnitFirstStep
{
    /// <summary>Writes the unit into <paramref name="output"/>. Returns the fault that prevented that, if any.</summary>
    UnitFault? Run(Specification spec, Shifts shifts, in Matrix series, ReadOnlySpan<double> drift, in Matrix sharedBasis, FirstSteps output, int unit);
}
