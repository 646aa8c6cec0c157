using System.Globalization;
using System.Text.RegularExpressions;

namespace CointCluster.Data.Formulas;

internal sealed record Term(string Name, Expression Expression);

/// <summary>A model's terms, and the columns that they read.</summary>
internal sealed record Formula(Term[] Responses, Term[] Regressors, Term[] Deterministic, string[] Columns, LagTerm[]? Equation = null)
{
    /// <summary>All terms, in the order of a unit's columns in a panel.</summary>
    public Term[] Terms { get; } = [.. Regressors, .. Responses, .. Deterministic];

    /// <summary>The names of the stationary regressors, which are the last of <see cref="Deterministic"/>.</summary>
    public string[] Stationary { get; init; } = [];
}

/// <summary>
/// Reads <c>term ~ term + term</c>, where a term is a column or a function of one, or <c>I(arithmetic)</c>. With no left side it is a list of variables.
/// </summary>
internal sealed partial class FormulaParser : TextScanner
{
    private const int LongestText = 4_000;

    private static readonly Dictionary<string, Func<double, double>> Functions = new()
    {
        ["log"] = Math.Log,
        ["exp"] = Math.Exp,
        ["sqrt"] = Math.Sqrt,
        ["abs"] = Math.Abs,
    };

    private readonly List<string> _columns;
    private int _depth;

    private FormulaParser(string text, List<string> columns)
        : base(text)
    {
        Limits.Check(text.Length, LongestText, "characters of formula", "Compute the variables in the file.");
        _columns = columns;
    }

    public static Formula Parse(string text, DataOptions options)
    {
        List<string> columns = [];
        var parser = new FormulaParser(text, columns);
        var responses = parser.Next == '~' ? [] : parser.Terms("+");
        parser.Expect('~', "'~' between the response and the regressors");
        var regressors = parser.Terms(responses.Length == 0 ? "+," : "+");
        parser.ExpectEnd("'+' or the end; arithmetic goes inside I(...), a name with spaces in backticks, and `--trend` sets the constant");
        ModelOptions.Require(columns.Count > 0, $"The formula \"{text}\" names no column. Write it like \"y ~ x\".");
        var stationary = options.Stationary.Count > 0 ? List(options.Stationary, columns) : [];
        RefuseResponses(stationary, responses);
        regressors = Array.FindAll(regressors, term => !Array.Exists(stationary, other => Key(other.Name) == Key(term.Name)));
        ModelOptions.Require(
            regressors.Length > 0, "`--stationary` names every regressor, which leaves no long-run relation. Keep the integrated ones out of it.");
        LagTerm[]? equation = null;
        if (options.System.Count > 0 && responses.Length > 0)
            (regressors, equation) = Structure(responses, regressors, List(options.System, columns));
        Limits.Check(Math.Max(regressors.Length, responses.Length), Limits.Regressors, "regressors", "Use a smaller model.");
        Term[] dummies = [.. options.Deterministic.Select(name => new Term(name, parser.Dummy(name)))];
        return new Formula(responses, regressors, [.. dummies, .. stationary], [.. columns], equation)
        {
            Stationary = Array.ConvertAll(stationary, term => term.Name),
        };
    }

    private static string Key(string name) => name.Replace(" ", "", StringComparison.Ordinal).Trim('`');

    /// <summary>
    /// Refuses a lag of the response as a regressor. That would turn long-run slopes into short-run ones, and would stay put in bootstrap draws.
    /// </summary>
    private static void RefuseResponses(Term[] stationary, Term[] responses)
    {
        foreach (var term in stationary)
        {
            var inner = Shifted().Match(Key(term.Name)).Groups["inner"].Value;
            ModelOptions.Require(
                !Array.Exists(responses, response => Key(response.Name) == Key(inner)),
                $"`--stationary` names '{term.Name}', which is the response, or a lag or difference of it. For those, use `--method pmg` with `--ardl`.");
        }
    }

    [GeneratedRegex(@"^((?<open>lag|lead|diff)\()*(?<inner>.*?)(?<-open>(,[0-9]+)?\))*(?(open)(?!))$")]
    private static partial Regex Shifted();

    /// <summary>Reads terms separated by commas, which may also stand inside them.</summary>
    private static Term[] List(IEnumerable<string> items, List<string> columns)
    {
        var parser = new FormulaParser(string.Join(", ", items), columns);
        var terms = parser.Terms(",+");
        parser.ExpectEnd("a comma or the end; a name with spaces goes in backticks");
        return terms;
    }

    /// <summary>The system's variables but the response, and the right-hand side as lags of them. Those lags then cost no periods here.</summary>
    private static (Term[] Regressors, LagTerm[] Equation) Structure(Term[] responses, Term[] written, Term[] system)
    {
        Term[] variables = [.. system.Where(term => Key(term.Name) != Key(responses[0].Name)), responses[0]];
        LagTerm Place(Term term)
        {
            var (name, lag) = term.Expression is Lagged { Lag: > 0 } lagged && !Array.Exists(system, own => Key(own.Name) == Key(term.Name))
                ? (lagged.Text, lagged.Lag)
                : (term.Name, 0);
            var index = Array.FindIndex(variables, variable => Key(variable.Name) == Key(name));
            return index >= 0 && (lag > 0 || index < variables.Length - 1) ? new LagTerm(index, lag) : throw new InvalidInputException(
                $"The formula's term '{term.Name}' is not one of the other variables in `--system`, nor a lag of any. Add it there, or remove it.");
        }

        var equation = Array.ConvertAll(written, Place);
        ModelOptions.Require(equation.Distinct().Count() == equation.Length, "The formula has a term twice. Give each once.");
        return (variables[..^1], equation);
    }

    [GeneratedRegex(@"\G[\p{L}_][\p{L}\p{M}\p{N}_.]*")]
    private static partial Regex Word();

    private Term[] Terms(string separators)
    {
        List<Term> terms = [Term()];
        while (separators.Contains(Next) && Take(Next))
            terms.Add(Term());
        return [.. terms];
    }

    private void ExpectEnd(string description)
    {
        if (Next != '\0')
            throw Error(description);
    }

    private Term Term()
    {
        if (Next != '`' && !Peek(Word()).Success)
            throw Error("a column or a function; `--trend` sets the constant");
        var start = Position;
        var expression = Atom();
        return new Term(expression is ColumnReference column ? _columns[column.Index] : Since(start), expression);
    }

    private Expression Sum() => Chain("+-", () => Chain("*/", Signed));

    private Expression Chain(string symbols, Func<Expression> operand)
    {
        var start = Position;
        var left = operand();
        while (Next is var symbol && symbols.Contains(symbol) && Take(symbol))
        {
            var right = operand();
            left = new Operation(Since(start), symbol, left, right);
        }

        return left;
    }

    private Expression Signed()
    {
        Limits.Check(++_depth, InputLimits.FormulaDepth, "levels of nesting in the formula", "Compute the variable in the file.");
        var start = Position;
        var result = Take('-') ? new Function("-", value => -value, Signed()) : Atom();
        if (Take('^') && Signed() is var power)
            result = new Operation(Since(start), '^', result, power);
        _depth--;
        return result;
    }

    private Expression Atom()
    {
        if (Take('('))
            return Closed(Sum());
        if (Take('`'))
        {
            var end = Text.IndexOf('`', Position);
            var quoted = end > Position ? Text[Position..end] : throw Error("a name and a closing backtick");
            Position = end + 1;
            return Column(quoted);
        }

        var start = Position;
        if (Token(Number()) is { } number)
            return new Constant(double.Parse(number, CultureInfo.InvariantCulture));
        var word = Token(Word()) ?? throw Error("a column, a number or a function");
        if (!Take('('))
            return Column(word);
        if (word is "lag" or "lead" && Position is var inside)
            return Closed(new Lagged(Sum(), Since(inside), (word == "lag" ? 1 : -1) * (Take(',') ? Periods() : 1)));
        if (word == "diff" && Position is var opened && Sum() is var level && Since(opened) is var text)
        {
            var earlier = Closed(new Lagged(level, text, Take(',') ? Periods() : 1));
            return new Operation(Since(start), '-', level, earlier);
        }

        if (word == "I")
            return Closed(Sum());
        if (Functions.TryGetValue(word, out var function) && Closed(Sum()) is var operand)
            return new Function(Since(start), function, operand);

        Position = start;
        throw Error("one of the functions log, exp, sqrt, abs, lag, lead, diff and I");
    }

    private int Periods() =>
        int.TryParse(Token(Number()), CultureInfo.InvariantCulture, out var count) && count <= Limits.Periods
            ? count
            : throw Error("a whole number of periods from 0 up");

    private Expression Dummy(string name) =>
        StepOrPulse().Match(name) is { Success: true } dated ? new Intervention(dated.Groups[2].Value, dated.Groups[1].Value == "pulse") : Column(name);

    [GeneratedRegex(@"^(step|pulse)\((.+)\)$")]
    private static partial Regex StepOrPulse();

    private ColumnReference Column(string name)
    {
        if (!_columns.Contains(name))
            _columns.Add(name);
        return new ColumnReference(_columns.IndexOf(name));
    }

    private Expression Closed(Expression inside)
    {
        Expect(')', "')'");
        return inside;
    }

    private string Since(int start) => Text[start..Position].Trim();

    private string? Token(Regex pattern)
    {
        var match = Peek(pattern);
        Position += match.Length;
        return match.Success ? match.Value : null;
    }

    private void Expect(char symbol, string description)
    {
        if (!Take(symbol))
            throw Error(description);
    }

    private InvalidInputException Error(string expected) => new(
        $"The formula \"{Text}\" cannot be read at character {Position + 1}, which should be {expected}. " +
        "A formula looks like \"log(y) ~ x + lag(z, 1)\".");
}
