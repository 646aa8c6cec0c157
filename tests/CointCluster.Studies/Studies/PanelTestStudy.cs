namespace CointCluster.Studies;

/// <summary>The size and power of the tests of <c>cointcluster test</c>, but for those of a break.</summary>
internal sealed class PanelTestStudy
{
    private const int Samples = 1_000;

    private static readonly Bounds Size = new(1, 10), UnbalancedSize = new(1, 12), Usual = new(2.5, 8);

    private static readonly Group[] PanelTests =
    [
        One("ips", NullKind.UnitRoot), One("fisher", NullKind.UnitRoot), One("phillips-sul", NullKind.UnitRoot), One("cips", NullKind.UnitRoot),
        One("levin-lin-chu", NullKind.UnitRoot), One("hadri", NullKind.Stationarity),
        new("Pedroni's seven", test => test.StartsWith("pedroni", StringComparison.Ordinal), NullKind.NoCointegration),
        new("Westerlund's four", test => test.StartsWith("westerlund", StringComparison.Ordinal), NullKind.NoCointegration),
        One("kao", NullKind.NoCointegration),
        new("`fisher-trace`, `fisher-max-eigen`", test => test is "fisher-trace" or "fisher-max-eigen", NullKind.RankZero, NullKind.RankOne),
        One("dumitrescu-hurlin", NullKind.NoCausality), One("pesaran-yamagata", NullKind.EqualSlopes),
        new("`cd`, `breusch-pagan`", test => test is "cd" or "breusch-pagan", NullKind.Independence),
    ];

    private static readonly Group[] UnitTests =
    [
        One("adf", NullKind.UnitRoot), One("adf-f", NullKind.UnitRoot), One("pp-rho", NullKind.UnitRoot), One("pp-t", NullKind.UnitRoot),
        One("kpss", NullKind.Stationarity), One("engle-granger", NullKind.NoCointegration), One("po-rho", NullKind.NoCointegration),
        One("po-t", NullKind.NoCointegration), One("trace", NullKind.RankZero, NullKind.RankOne), One("max-eigen", NullKind.RankZero, NullKind.RankOne),
        One("granger", NullKind.NoCausality),
    ];

    private static readonly (string Label, Features Features)[] Designs =
    [
        ("Plain", Features.Plain), ("Drift", Features.Drift), ("Drift, with `--drift`", Features.Drift | Features.Declared), ("Trend", Features.Trend),
        ("Factor", Features.Factor), ("Falling variance", Features.Calming), ("All three", PanelTestGrid.AllThree),
        ("Serial correlation", Features.Serial | Features.Factor), ("Dummies", Features.Dummies), ("Time effects", Features.TimeEffects),
    ];

    private readonly PanelTestGrid _grid = new();

    public static Study Study => new("panel-tests", new PanelTestStudy().Tables);

    private Table[] Tables =>
    [
        new(
            "Size and power of the panel tests (docs/simulations.md)",
            "Panel test | Bootstrap, all designs | `p_value`, independent units | With a factor | With falling variance | Power",
            Samples,
            [.. PanelTests.Select(tests => new Row(tests.Label, samples => PanelCells(tests, samples)))]),
        new(
            "The panel tests' figures outside 2.5 to 8 (docs/simulations.md)",
            "Design | Bootstrap | `p_value`",
            Samples,
            [.. Designs.Select(design => new Row(design.Label, samples => OutlierCells(design.Features, samples)))]),
        new(
            "The same on unbalanced panels (docs/simulations.md)",
            "Design | Bootstrap | `p_value`",
            Samples,
            [
                .. from design in Designs
                   let features = design.Features | Features.Unbalanced
                   where PanelTestGrid.Designs(NullKind.UnitRoot).Any(measured => measured.Features == features)
                   select new Row(design.Label, samples => OutlierCells(features, samples)),
            ]) { IsInProse = true },
        new(
            "Each unit's tests (docs/simulations.md)",
            "Test | Plain, trend, dummies or time effects | Drift | Falling variance | Serial correlation | Power",
            Samples,
            [.. UnitTests.Select(tests => new Row(tests.Label, samples => UnitCells(tests, samples)))]) { IsInProse = true },
    ];

    private static Group One(string name, params NullKind[] kinds) => new($"`{name}`", test => test == name, kinds);

    private static bool IsBalancedNull(Features features) => (features & (Features.Alternative | Features.Unbalanced)) == 0;

    private static Cell Range(List<double> shares, Bounds? bounds, string format) => shares.Count == 0
        ? Cell.Blank
        : Cell.Join(" to ", Cell.Percent(shares.Min(), bounds, format), Cell.Percent(shares.Max(), bounds, format));

    private List<double> Shares(Group tests, int samples, bool bootstrap, Func<Features, bool> chosen) =>
    [
        .. from figure in _grid.Figures(tests.Kinds, chosen, samples)
           where figure.Rejection.Bootstrap == bootstrap && tests.Holds(figure.Rejection.Test)
           select figure.Rejection.Share,
    ];

    /// <summary>The least power of a group's tests, against the first of its nulls.</summary>
    private Cell Power(Group tests, int samples, bool bootstrap, Features features, Bounds bounds)
    {
        var shares = Shares(tests with { Kinds = tests.Kinds[..1] }, samples, bootstrap, other => other == features);
        return shares.Count == 0 ? Cell.Blank : Cell.Percent(shares.Min(), bounds, "F0");
    }

    private Cell[] PanelCells(Group tests, int samples)
    {
        Features[] alternatives = [Features.Alternative, Features.Alternative | Features.Factor];
        var power = alternatives.Select(features => Power(tests, samples, bootstrap: true, features, Bounds.AtLeast(40)));
        return
        [
            Range(Shares(tests, samples, bootstrap: true, IsBalancedNull), Size, "F1"),
            Range(Shares(tests, samples, bootstrap: false, features => IsBalancedNull(features) && PanelTestGrid.IsIndependent(features)), Size, "F1"),
            Range(Shares(tests, samples, bootstrap: false, features => features == Features.Factor), null, "F1"),
            Range(Shares(tests, samples, bootstrap: false, features => features == Features.Calming), null, "F0"),
            Cell.Join(", ", [.. power.Where(cell => cell != Cell.Blank)]),
        ];
    }

    private Cell[] OutlierCells(Features features, int samples)
    {
        var bounds = features.HasFlag(Features.Unbalanced) ? UnbalancedSize : Size;
        var figures = _grid.Figures(Enum.GetValues<NullKind>(), other => other == features, samples);
        Cell Outliers(bool bootstrap) => Cell.Join(
            ", ",
            [
                .. from figure in figures
                   let test = figure.Rejection
                   where test.Bootstrap == bootstrap && PanelTests.Any(tests => tests.Holds(test.Test)) && !Usual.Hold(100 * test.Share)
                   let name = Cell.Of($"`{test.Test}`{(figure.Design.Kind == NullKind.RankOne ? " of rank 1" : "")}")
                   select Cell.Join(" ", name, Cell.Percent(test.Share, bounds)).Beside(Cell.Of($"{figure.Design.Units:N0} by {figure.Design.Periods}")),
            ]);
        return [Outliers(bootstrap: true), PanelTestGrid.IsIndependent(features) ? Outliers(bootstrap: false) : Cell.Blank];
    }

    private Cell[] UnitCells(Group tests, int samples)
    {
        Cell Sizes(Bounds? bounds, params Features[] designs) => Range(Shares(tests, samples, bootstrap: false, designs.Contains), bounds, "F1");
        return
        [
            Sizes(Usual, Features.Plain, Features.Trend, Features.Dummies, Features.TimeEffects),
            Sizes(null, Features.Drift),
            Sizes(null, Features.Calming),
            Sizes(null, Features.Serial | Features.Factor),
            Power(tests, samples, bootstrap: false, Features.Alternative, Bounds.AtLeast(10)),
        ];
    }

    /// <summary>The tests that share a row: their label, which names are theirs, and their nulls.</summary>
    private sealed record Group(string Label, Func<string, bool> Holds, params NullKind[] Kinds);
}
