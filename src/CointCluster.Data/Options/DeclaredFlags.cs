namespace CointCluster.Data.Options;

/// <summary>Chooses the parser of a declared option, by its property's type and its syntax.</summary>
internal static class DeclaredFlags
{
    /// <summary>Adds an option to a set. The flag gives the property's value, or null to leave the default.</summary>
    public static Flag<object?> Add(OptionSet options, DeclaredOption option)
    {
        var (name, help, syntax) = (option.Flag, option.Declaration.Help, option.Declaration.Syntax);
        var placeholder = option.Declaration.Placeholder ?? "N";
        var type = Nullable.GetUnderlyingType(option.Property.PropertyType) ?? option.Property.PropertyType;
        return syntax switch
        {
            Syntax.Plain when type.IsEnum => options.Choice(name, help, type),
            Syntax.Plain when type == typeof(bool) => Reversal(options.Switch(name, help), option.Default is true),
            Syntax.Plain when type == typeof(int) => Boxed(options.Count(name, help, placeholder)),
            Syntax.Plain when type == typeof(long) => Boxed(options.Integer(name, placeholder, help)),
            Syntax.Plain when type == typeof(double) => Boxed(options.Number(name, placeholder, help, option.Declaration.Expected)),
            Syntax.Plain when type == typeof(string) => options.Text(name, placeholder, help),
            Syntax.Plain when type == typeof(IReadOnlyList<double>) => options.Numbers(name, placeholder, help),
            Syntax.Plain when type == typeof(IReadOnlyList<string>) => IfAny(options.Repeated(name, placeholder, help)),
            Syntax.OrAuto when type == typeof(int) => Unless(ModelOptions.Auto, Boxed(options.CountOrAuto(name, help))),
            Syntax.OrAuto when type == typeof(double) => Unless(double.NaN, Boxed(options.NumberOrAuto(name, placeholder, help, option.Declaration.Expected))),
            Syntax.OrAuto when type == typeof(IReadOnlyList<int>) => options.CountsOrAuto(name, placeholder, help),
            Syntax.OrExplicitAuto when type == typeof(int) => Boxed(options.CountOrAuto(name, help)),
            Syntax.TextOrWhole when type == typeof(string) => options.Text(name, placeholder, help, ValueKinds.Text | ValueKinds.Whole),
            Syntax.Names when type == typeof(IReadOnlyList<string>) => IfAny(options.Names(name, placeholder, help)),
            Syntax.UnitNames when type == typeof(IReadOnlyList<string>) => IfAny(options.UnitNames(name, placeholder, help)),
            _ => throw new InvalidOperationException($"{name} has no parser for {type} with the syntax {syntax}."),
        };
    }

    private static Flag<object?> Boxed<T>(Flag<T> flag) => arguments => flag(arguments);

    private static Flag<object?> Reversal(Flag<bool> given, bool usual) => arguments => given(arguments) ? !usual : null;

    private static Flag<object?> IfAny(Flag<string[]> flag) => arguments => flag(arguments) is { Length: > 0 } items ? items : null;

    private static Flag<object?> Unless(object auto, Flag<object?> flag) => arguments => flag(arguments) is var value && auto.Equals(value) ? null : value;
}
