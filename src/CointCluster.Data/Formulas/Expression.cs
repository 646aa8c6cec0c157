using CointCluster.Data.Periods;

namespace CointCluster.Data.Formulas;

/// <summary>One unit's columns on consecutive periods, with NaN where a value is missing.</summary>
/// <param name="Columns">The series, in the formula's order of columns.</param>
/// <param name="Place">Names the unit and the period of a row.</param>
/// <param name="Calendar">What the periods lie on.</param>
/// <param name="Indices">Each row's place on that.</param>
internal sealed record UnitColumns(double[][] Columns, Func<int, string> Place, Calendar Calendar, ReadOnlyMemory<long> Indices);

/// <summary>A term of a formula, or a part of one. A missing value stays missing; any other undefined one is thrown, with its place.</summary>
internal abstract record Expression
{
    /// <summary>The periods lost at the start and at the end to lags and leads.</summary>
    public virtual (long Before, long After) Margins => (0, 0);

    /// <summary>The expression's values for one unit; the caller must not change them.</summary>
    public abstract double[] Evaluate(UnitColumns unit);

    /// <summary>Explains the first undefined value, and names all units that have one.</summary>
    public static InvalidInputException Refusal(List<(string Unit, string Cause)> undefined, int units)
    {
        var all = new Exclusion(undefined.ConvertAll(fault => fault.Unit), units);
        var others = undefined.Count == 1 ? "" : $" The formula has undefined values in {all.Place}.";
        return new InvalidInputException($"{undefined[0].Cause}.{others} Mend the data, or cut them with `--from` or `--to`{all.OrLeaveOut}");
    }

    protected static InvalidInputException Undefined(string text, string at, string place) => new($"{text} is undefined for {at}, at {place}");
}

internal sealed record ColumnReference(int Index) : Expression
{
    public override double[] Evaluate(UnitColumns unit) => unit.Columns[Index];
}

internal sealed record Constant(double Value) : Expression
{
    public override double[] Evaluate(UnitColumns unit) => Array.ConvertAll(unit.Columns[0], _ => Value);
}

/// <summary>A step is 1 from a period on, and a pulse is 1 in that period alone. A year stands for all of its quarters or months.</summary>
internal sealed record Intervention(string Period, bool IsPulse) : Expression
{
    /// <exception cref="InvalidInputException">The period is not of the calendar's kind.</exception>
    public (long First, long Last) On(Calendar calendar) =>
        (calendar.Bound(Period, "--deterministic", last: false), IsPulse ? calendar.Bound(Period, "--deterministic", last: true) : long.MaxValue);

    public override double[] Evaluate(UnitColumns unit)
    {
        var (first, last) = On(unit.Calendar);
        return Array.ConvertAll(unit.Indices.ToArray(), index => index >= first && index <= last ? 1.0 : 0);
    }
}

/// <summary>The operand's value some periods earlier; a negative lag is a lead.</summary>
internal sealed record Lagged(Expression Operand, string Text, int Lag) : Expression
{
    public override (long Before, long After) Margins { get; } =
        (Operand.Margins.Before + Math.Max(Lag, 0), Operand.Margins.After + Math.Max(-Lag, 0));

    public override double[] Evaluate(UnitColumns unit)
    {
        var source = Operand.Evaluate(unit);
        var result = new double[source.Length];
        for (var t = 0; t < result.Length; t++)
            result[t] = (uint)(t - Lag) < (uint)source.Length ? source[t - Lag] : double.NaN;
        return result;
    }
}

internal sealed record Function(string Text, Func<double, double> Apply, Expression Operand) : Expression
{
    public override (long Before, long After) Margins => Operand.Margins;

    public override double[] Evaluate(UnitColumns unit)
    {
        var source = Operand.Evaluate(unit);
        var result = new double[source.Length];
        for (var t = 0; t < result.Length; t++)
        {
            if (!double.IsFinite(result[t] = Apply(source[t])) && !double.IsNaN(source[t]))
                throw Undefined(Text, $"the value {source[t]}", unit.Place(t));
        }

        return result;
    }
}

internal sealed record Operation(string Text, char Symbol, Expression Left, Expression Right) : Expression
{
    public override (long Before, long After) Margins { get; } =
        (Math.Max(Left.Margins.Before, Right.Margins.Before), Math.Max(Left.Margins.After, Right.Margins.After));

    public override double[] Evaluate(UnitColumns unit)
    {
        double[] left = Left.Evaluate(unit), right = Right.Evaluate(unit), result = new double[left.Length];
        for (var t = 0; t < result.Length; t++)
        {
            double a = left[t], b = right[t];
            var missing = double.IsNaN(a) || double.IsNaN(b);
            result[t] = missing ? double.NaN : Symbol switch { '+' => a + b, '-' => a - b, '*' => a * b, '/' => a / b, _ => Math.Pow(a, b) };
            if (!missing && !double.IsFinite(result[t]))
                throw Undefined(Text, $"{a} {Symbol} {b}", unit.Place(t));
        }

        return result;
    }
}
