namespace CointCluster.Core;

/// <summary>Figures of each unit that need no other unit's series. A measure is plain data, and so can go to where the series are.</summary>
internal abstract record UnitMeasure : IPortable
{
    /// <summary>Measures a sample's units, giving a column for each unit.</summary>
    public abstract Matrix Of(PanelSample sample);
}

/// <summary>The series of a sample that lies on other machines. Each call waits until they have answered.</summary>
internal interface IHeldSeries
{
    Matrix Measure(UnitMeasure measure);

    /// <summary>Some units' series, side by side.</summary>
    Matrix Pick(int[] units);

    /// <summary>All series, which brings the whole sample here, and keeps it.</summary>
    Matrix Gather();
}
