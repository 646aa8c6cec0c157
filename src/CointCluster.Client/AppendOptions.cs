using CointCluster.Data;
using CointCluster.Data.Options;

namespace CointCluster.Client;

/// <summary>How a batch of observations is read and stored.</summary>
public sealed record AppendOptions
{
    /// <summary>The key columns, and the rows to keep.</summary>
    public DataOptions Data { get; init; } = new();

    /// <summary>The columns to store; empty for all that hold numbers.</summary>
    public IReadOnlyList<string> Variables { get; init; } = [];

    /// <summary>What to call the batch's single variable, as <c>NAME=FILE</c> does.</summary>
    public string? Name { get; init; }

    /// <summary>Whether a blank cell removes the stored value. Otherwise the stored value stays.</summary>
    public bool Withdraw { get; init; }

    /// <summary>A key for the batch. A batch sent again under its key is stored once, and gets its first receipt.</summary>
    public string? IdempotencyKey { get; init; }

    /// <summary>Adds the options but the name and the key to a set.</summary>
    internal static Flag<AppendOptions> Flags(OptionSet options)
    {
        var data = DataFlags.ForReading(options);
        var variables = options.Variables();
        var withdraw = options.Switch("--withdraw", "Let blank cells remove the stored values.");
        return arguments => new AppendOptions { Data = data.Read(arguments), Variables = variables(arguments), Withdraw = withdraw(arguments) };
    }
}
