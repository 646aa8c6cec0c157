namespace CointCluster.Core;

/// <summary>The units that a refusal is about, and the option that leaves them out.</summary>
/// <param name="Units">All that are at fault.</param>
/// <param name="Of">How many units the data hold.</param>
internal sealed record Exclusion(IReadOnlyList<string> Units, int Of)
{
    /// <summary>The most units that are named in an option: as many as a command line takes.</summary>
    private const int MostPasted = 500;

    /// <summary>Some units in words: "unit A", or "3 units (A, B, C)".</summary>
    public string Place => Units.Count == 1 ? $"unit {Units[0]}" : $"{Units.Count:N0} units ({Wording.List(Units)})";

    /// <summary>The option that leaves some units out, ready to paste.</summary>
    public string Option => $"`--exclude-units {Wording.Quoted(string.Join(',', Units.Take(MostPasted)))}`";

    /// <summary>Ends a sentence that gave another remedy. No exclusion is offered that would leave no unit.</summary>
    public string OrLeaveOut => Units.Count >= Of ? "." : $", or leave {Them} out with {Option}.";

    private string Them => Units.Count == 1 ? "the unit" : Units.Count <= MostPasted ? "those units" : $"the first {MostPasted}";

    /// <summary>One refusal for the faults of many units. The message explains the first kind of fault, and names the units of every kind.</summary>
    /// <param name="faults">Each faulty unit with its cause and remedy, as a sentence without its full stop.</param>
    /// <param name="sentence">Puts a place and a cause together.</param>
    public static InvalidInputException Refusal<T>(IReadOnlyList<(string Unit, T Fault)> faults, int of, Func<string, T, string> sentence)
    {
        var alike = faults.ToLookup(fault => Equals(fault.Fault, faults[0].Fault), fault => fault.Unit);
        var first = new Exclusion([.. alike[true]], of);
        var others = new Exclusion([.. alike[false]], of);
        var all = new Exclusion([.. faults.Select(fault => fault.Unit)], of);
        var rest = others.Units.Count == 0 ? "" : $" There is another fault in {others.Place}.";
        return new InvalidInputException(sentence(first.Place, faults[0].Fault).TrimEnd('.') + all.OrLeaveOut + rest);
    }
}
