using CointCluster.Core.Numerics;

namespace CointCluster.Core.Tests.Tests;

/// <summary>The breaks of docs/breaks.md.</summary>
public enum Shift
{
    None,

    /// <summary>By 4, in the constants of a quarter of the units.</summary>
    Constants,

    /// <summary>By 0.5, in the slopes of half of them, with no jump.</summary>
    Slopes,

    /// <summary>By 4, in all constants.</summary>
    Shared,
}

/// <summary>Panels of a world, each with parameters of its own, that may break after a period.</summary>
internal sealed record BreakStudy(string World, int Periods)
{
    public int Units { get; init; } = 20;

    public int Regressors { get; init; } = 1;

    public MissingPattern Missing { get; init; }

    public Shift Shift { get; init; }

    /// <summary>The periods of the first regime.</summary>
    public int Before { get; init; }

    /// <summary>The first so many units break.</summary>
    public int Broken => Shift switch { Shift.None => 0, Shift.Constants => Units / 4, Shift.Slopes => Units / 2, _ => Units };

    public Panel Draw(int sample)
    {
        var panel = SimulationDesign.FactorPanel(Units, World, Regressors).WithMissing(Missing).Generate(Periods, seed: sample + 1);
        var shifted = new PanelSample(panel.Sample.Shape, panel.Sample.Values.Copy());
        for (var unit = 0; unit < Broken; unit++)
        {
            var data = shifted.Unit(unit);
            for (var t = Before; t < Periods; t++)
                data[t, Regressors] += Shift == Shift.Slopes ? 0.5 * (data[t, 0] - data[Before - 1, 0]) : 4;
        }

        return new Panel(panel.Header, shifted.Values);
    }

    public List<T> Run<T>(int samples, Func<Panel, int, T> measure) =>
        [.. Enumerable.Range(0, samples).AsParallel().AsOrdered().Select(sample => measure(Draw(sample), sample))];

    public override string ToString() => $"{World}, {Units} x {Periods}, {Regressors} regressors, missing {Missing}, shift {Shift} after {Before}";
}
