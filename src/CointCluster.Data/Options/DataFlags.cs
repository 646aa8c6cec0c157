namespace CointCluster.Data.Options;

/// <summary>The options that say how to read data, and which part of them.</summary>
internal sealed class DataFlags
{
    private readonly RecordFlags<DataOptions> _flags;
    private readonly Balance _balance;

    private DataFlags(OptionSet options, Func<DeclaredOption, bool> offers, Balance balance)
    {
        // An analysis repeats the given options in this order, in the command of each step.
        _flags = new(options, DeclaredOption.Of(typeof(DataOptions)).Where(offers).OrderBy(option => option.Declaration.Topic == Topic.Terms));
        _balance = balance;
    }

    /// <summary>The options for reading variables with no model.</summary>
    public static DataFlags ForReading(OptionSet options) =>
        new(options, option => option.Declaration.Topic != Topic.Terms && option.Property.Name != nameof(DataOptions.Balance), default);

    /// <summary>The options for making a model's panel.</summary>
    /// <param name="options">The set to add the options to.</param>
    /// <param name="balance">What to do about missing data, unless the user says.</param>
    /// <param name="structural">Whether the model may be an equation of a structural VAR.</param>
    public static DataFlags ForModel(OptionSet options, Balance balance = Balance.Auto, bool structural = false)
    {
        var flags = new DataFlags(options, option => structural || option.Property.Name != nameof(DataOptions.System), balance);
        options.Amend("--balance", info => info with { Help = $"{info.Help} Default {balance.Name()}." });
        return flags;
    }

    public DataOptions Read(Arguments arguments) => _flags.Read(arguments, new DataOptions { Balance = _balance });
}
