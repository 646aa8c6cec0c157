namespace CointCluster.Data.Options;

/// <summary>Adds the options that a record declares to a set, and reads them back into such a record.</summary>
internal sealed class RecordFlags<T>
    where T : class
{
    private readonly List<(DeclaredOption Option, Flag<object?> Read)> _flags = [];

    /// <summary>Adds all of the record's options.</summary>
    public RecordFlags(OptionSet options)
        : this(options, DeclaredOption.Of(typeof(T)))
    {
    }

    /// <summary>Adds some of the record's options, in the given order.</summary>
    public RecordFlags(OptionSet options, IEnumerable<DeclaredOption> offered)
    {
        foreach (var option in offered)
        {
            _flags.Add((option, DeclaredFlags.Add(options, option)));
            options.Amend(option.Flag, info => info with { Topic = option.Declaration.Topic });
        }
    }

    /// <summary>Sets the given options in a new record, whose own values stand for the others.</summary>
    public T Read(Arguments arguments, T fresh)
    {
        foreach (var (option, read) in _flags)
        {
            if (read(arguments) is { } value)
                option.Set(fresh, value);
        }

        return fresh;
    }

    public bool AnyGiven(Arguments arguments) => _flags.Exists(flag => flag.Read(arguments) is not null);
}
