namespace CointCluster.Core;

/// <summary>A panel, ready for one model. A panel copies its numbers and never changes.</summary>
public sealed class Panel
{
    /// <summary>Builds a panel from series in memory.</summary>
    /// <param name="units">The units' names.</param>
    /// <param name="periods">Labels of consecutive, evenly spaced periods.</param>
    /// <param name="response">The left-hand side.</param>
    /// <param name="regressors">The integrated regressors.</param>
    /// <param name="deterministic">Dummies and other terms that get no leads or lags.</param>
    /// <exception cref="InvalidInputException">A name repeats, a length is off, or a value is missing.</exception>
    public Panel(
        IReadOnlyList<string> units,
        IReadOnlyList<string> periods,
        Variable response,
        IReadOnlyList<Variable> regressors,
        IReadOnlyList<Variable>? deterministic = null)
        : this(units, periods, [response], regressors, deterministic ?? [], null)
    {
    }

    private Panel(
        IReadOnlyList<string> units,
        IReadOnlyList<string> periods,
        IReadOnlyList<Variable> responses,
        IReadOnlyList<Variable> regressors,
        IReadOnlyList<Variable> deterministic,
        LagTerm[]? equation,
        bool unbalanced = false)
        : this(
            new PanelHeader(
                new Labels([.. units], Names(responses), Names(regressors), Names(deterministic), equation),
                [.. periods],
                new PanelOrigin { Unbalanced = unbalanced }),
            Gather(units, periods.Count, regressors.Count, [.. regressors, .. responses, .. deterministic]))
    {
    }

    /// <summary>A balanced panel without dummies, whose values are held and checked elsewhere.</summary>
    internal Panel(PanelHeader header, IHeldSeries held)
    {
        Header = header;
        Sample = new PanelSample(ShapeOf(header), held);
    }

    /// <summary>Takes over values laid out as <see cref="PanelSample"/> describes.</summary>
    internal Panel(PanelHeader header, Matrix values, UsedUp usedUp = UsedUp.Nothing)
    {
        Header = header;
        var shape = ShapeOf(header);
        var coverage = header.Origin.Unbalanced ? Coverage.Of(values, shape.Width) : null;
        var dummiesShared = coverage is null ? DummiesAreShared(shape, values) : shape.Dummies == 0;
        Sample = new PanelSample(shape with { DummiesShared = dummiesShared, Coverage = coverage, UsedUp = usedUp }, values);
        CheckValues();
    }

    /// <summary>The units' names.</summary>
    public IReadOnlyList<string> Units => Array.AsReadOnly(Header.Labels.Units);

    /// <summary>The periods' labels.</summary>
    public IReadOnlyList<string> Periods => Array.AsReadOnly(Header.Periods);

    /// <summary>The responses, the regressors and the deterministic columns, by name.</summary>
    public IReadOnlyList<string> Variables => [.. Labels.Responses, .. Labels.Regressors, .. Labels.Dummies];

    /// <summary>How the panel was cut from its source, and what was left out.</summary>
    public PanelOrigin Origin => Header.Origin;

    internal PanelHeader Header { get; }

    internal Labels Labels => Header.Labels;

    internal PanelSample Sample { get; }

    /// <summary>The panel before its time effects were taken out; null if none were.</summary>
    internal Panel? Observed { get; init; }

    /// <summary>Builds a panel with several left-hand variables, for the triangular, spectral and Johansen methods; or with none, for tests.</summary>
    /// <exception cref="InvalidInputException">A name repeats, a length is off, or a value is missing.</exception>
    public static Panel OfSystem(
        IReadOnlyList<string> units,
        IReadOnlyList<string> periods,
        IReadOnlyList<Variable> responses,
        IReadOnlyList<Variable> regressors,
        IReadOnlyList<Variable>? deterministic = null) =>
        new(units, periods, responses, regressors, deterministic ?? [], null);

    /// <summary>Builds a panel for the 2SLS methods: the variables of a structural VAR, of which the equation leaves some out.</summary>
    /// <exception cref="InvalidInputException">A name repeats, a length is off, or a value is missing.</exception>
    public static Panel OfStructuralVar(
        IReadOnlyList<string> units, IReadOnlyList<string> periods, Variable response, IReadOnlyList<Variable> included, IReadOnlyList<Variable> excluded) =>
        included.Count == 0 ? throw new InvalidInputException("The equation needs at least one variable on its right-hand side.")
            : new(units, periods, [response], [.. included, .. excluded], [], [.. included.Select((_, j) => new LagTerm(j, 0))]);

    /// <summary>Builds a panel in which each unit has its own periods, as <c>--balance all</c> does. A missing value is NaN.</summary>
    /// <param name="units">The units' names.</param>
    /// <param name="periods">Labels of consecutive, evenly spaced periods.</param>
    /// <param name="responses">The left-hand side: one variable for most methods, and none for a list of variables to test.</param>
    /// <param name="regressors">The integrated regressors.</param>
    /// <param name="deterministic">Dummies and other terms that get no leads or lags.</param>
    /// <exception cref="InvalidInputException">A name repeats, or a length is off.</exception>
    public static Panel Unbalanced(
        IReadOnlyList<string> units,
        IReadOnlyList<string> periods,
        IReadOnlyList<Variable> responses,
        IReadOnlyList<Variable> regressors,
        IReadOnlyList<Variable>? deterministic = null) =>
        new(units, periods, responses, regressors, deterministic ?? [], null, unbalanced: true);

    /// <summary>A copy of one unit's series, with NaN where a value is missing.</summary>
    /// <exception cref="ArgumentException">The panel has no such unit or variable.</exception>
    public double[] Series(string unit, string variable)
    {
        int i = Array.IndexOf(Labels.Units, unit), j = Array.IndexOf(Labels.Variables, variable);
        return i < 0 || j < 0
            ? throw new ArgumentException($"The panel has no series '{variable}' for unit '{unit}'.")
            : Sample.Unit(i).Span(j).ToArray();
    }

    /// <summary>A panel of some of this panel's values, which lacks whatever this panel lacks.</summary>
    internal Panel Part(PanelHeader header, Matrix values) => new(header, values, Sample.Shape.UsedUp);

    private static PanelShape ShapeOf(PanelHeader header)
    {
        var labels = header.Labels;
        if (labels.Units.Length == 0 || labels.Regressors.Length == 0 || header.Periods.Length == 0)
            throw new InvalidInputException("A panel needs at least one unit, one period and one regressor.");
        RefuseRepeats(labels.Units, "unit");
        RefuseRepeats(labels.Variables, "variable");
        return new PanelShape(labels.Units.Length, header.Periods.Length, labels.Regressors.Length, labels.Dummies.Length, true, labels.Responses.Length);
    }

    private static string[] Names(IReadOnlyList<Variable> variables) => [.. variables.Select(variable => variable.Name)];

    private static Matrix Gather(IReadOnlyList<string> units, int periods, int regressors, Variable[] variables)
    {
        Limits.CheckPanel(units.Count, periods, regressors, variables.Length);
        var values = new Matrix(periods, units.Count * variables.Length);
        foreach (var (j, (name, series)) in variables.Index())
        {
            if (series.Count != units.Count)
                throw new InvalidInputException($"'{name}' has {series.Count} series for {units.Count} units. Give one for each unit.");
            for (var i = 0; i < units.Count; i++)
            {
                if (series[i].Length != periods)
                {
                    throw new InvalidInputException(
                        $"'{name}' has {series[i].Length} values for unit {units[i]}, and there are {periods} periods. Give one for each.");
                }

                series[i].CopyTo(values.Span((i * variables.Length) + j));
            }
        }

        return values;
    }

    private static void RefuseRepeats(string[] names, string what)
    {
        var seen = new HashSet<string>();
        if (Array.Find(names, name => !seen.Add(name)) is { } repeated)
            throw new InvalidInputException($"The {what} '{repeated}' is given twice. Give each {what} once.");
    }

    private static bool DummiesAreShared(PanelShape shape, Matrix values)
    {
        for (var j = shape.Regressors + shape.Responses; j < shape.Width; j++)
        {
            for (var i = 1; i < shape.Units; i++)
            {
                if (!values.Span(j).SequenceEqual(values.Span((i * shape.Width) + j)))
                    return false;
            }
        }

        return true;
    }

    private void CheckValues()
    {
        var names = Labels.Variables;
        for (var column = 0; column < Sample.Values.Columns; column++)
        {
            string name = names[column % names.Length], unit = Labels.Units[column / names.Length];
            var series = Sample.Values.Span(column);
            double largest = 0;
            for (var t = 0; t < series.Length; t++)
            {
                var size = Math.Abs(series[t]);
                if (size > Limits.Magnitude || (double.IsNaN(size) && !Origin.Unbalanced))
                {
                    var ifMissing = double.IsNaN(size) ? $" For missing values, use {nameof(Panel)}.{nameof(Unbalanced)}." : "";
                    throw new InvalidInputException(
                        $"'{name}' is {series[t]} for unit {unit} in {Header.Periods[t]}. Values must be present, and " +
                        $"no larger than {Limits.Magnitude}; mend the value or rescale the variable.{ifMissing}");
                }

                largest = size > largest ? size : largest;
            }

            if (largest is > 0 and < 1 / Limits.Magnitude)
                throw new InvalidInputException($"'{name}' never exceeds {largest} for unit {unit}, too small to compute with. Rescale it.");
        }
    }
}
