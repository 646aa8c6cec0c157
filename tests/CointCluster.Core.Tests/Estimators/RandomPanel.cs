using CsCheck;

namespace CointCluster.Core.Tests.Estimators;

/// <summary>A small cointegrated panel with correlated, persistent errors, held as plain arrays.</summary>
/// <param name="Units">How many units.</param>
/// <param name="Periods">How many periods.</param>
/// <param name="K">Regressors for each unit.</param>
/// <param name="Dummy">0 for none, 1 for a step common to all units, 2 for a step at each unit's own date.</param>
/// <param name="Seed">The seed.</param>
internal sealed record RandomPanel(int Units, int Periods, int K, int Dummy, int Seed)
{
    public static readonly Gen<RandomPanel> Small = Gen.Select(Gen.Int[1, 4], Gen.Int[70, 110], Gen.Int[1, 2], Gen.Int[0, 2], Gen.Int[0, 100_000])
        .Select((units, periods, k, dummy, seed) => new RandomPanel(units, periods, k, dummy, seed));

    /// <summary>Indexed by unit; columns are the regressors, y, and the dummy if any.</summary>
    public Peer[] Data => field ??= Draw();

    public Panel ToPanel(Func<int, int, double, double>? change = null)
    {
        Variable Column(string name, int j) =>
            new(name, [.. Data.Select((unit, i) => unit.Column(j).Select(value => change?.Invoke(i, j, value) ?? value).ToArray())]);
        return new Panel(
            [.. Enumerable.Range(0, Units).Select(i => $"U{i}")],
            [.. Enumerable.Range(1, Periods).Select(t => $"{t}")],
            Column("y", K),
            [.. Enumerable.Range(0, K).Select(j => Column($"x{j}", j))],
            Dummy > 0 ? [Column("step", K + 1)] : []);
    }

    /// <param name="lacks">Given a unit and a period, whether y is missing there.</param>
    public Panel ToUnbalanced(Func<int, int, bool> lacks)
    {
        var whole = ToPanel();
        Variable[] Columns(string[] names) => Array.ConvertAll(names, name => new Variable(name, [.. whole.Units.Select(unit => whole.Series(unit, name))]));
        var y = new Variable("y", [.. Data.Select((unit, i) => unit.Column(K).Select((value, t) => lacks(i, t) ? double.NaN : value).ToArray())]);
        return Panel.Unbalanced(whole.Units, whole.Periods, [y], Columns(whole.Labels.Regressors), Columns(whole.Labels.Dummies));
    }

    /// <summary>One unit on some of its periods.</summary>
    public Panel Alone(int unit, Range periods)
    {
        var whole = ToPanel();
        var name = whole.Units[unit];
        Variable Column(string variable) => new(variable, [whole.Series(name, variable)[periods]]);
        var labels = whole.Labels;
        return new Panel([name], whole.Header.Periods[periods], Column("y"), [.. labels.Regressors.Select(Column)], [.. labels.Dummies.Select(Column)]);
    }

    public override string ToString() => $"RandomPanel({Units}, {Periods}, {K}, {Dummy}, {Seed})";

    private Peer[] Draw()
    {
        var common = Matrices.Random(Periods, 3, Seed);
        return [.. Enumerable.Range(0, Units).Select(i =>
        {
            var shocks = Matrices.Random(Periods + 4, K + 1, Seed + (1000 * (i + 1)));
            var data = Peer.Build.Dense(Periods, K + (Dummy > 0 ? 2 : 1));
            double error = 0;
            for (var t = 0; t < Periods; t++)
            {
                // Units differ in which lead or lag of the first regressor's shock enters their error.
                error = (0.2 * (1 + (i % 3)) * error) + shocks[t + 2, K] + common[t, i % 3] + common[t, 0] + (1.5 * shocks[t + (i % 5), 0]);
                data[t, K] = error + 3;
                for (var j = 0; j < K; j++)
                {
                    data[t, j] = (t == 0 ? 10 : data[t - 1, j]) + shocks[t + 2, j] + 0.1;
                    data[t, K] += (1 + (0.1 * i) - j) * data[t, j];
                }

                if (Dummy > 0)
                    data[t, K + 1] = t > 30 + (Dummy == 2 ? 3 * i : 0) ? 1 : 0;
            }

            return data;
        })];
    }
}
