namespace CointCluster.Data.Options;

/// <summary>The options that define an estimate, whether it is run once, queued or tracked.</summary>
internal sealed class EstimationFlags(OptionSet options)
{
    private readonly Flag<string> _formula = options.Formula();
    private readonly DataFlags _data = DataFlags.ForModel(options, structural: true);
    private readonly Flag<Method[]> _methods = options.Choices<Method>("--method", "The estimator, or several to compare. Default dsur.");
    private readonly RecordFlags<EstimationOptions> _estimation = new(options);

    public (string Formula, DataOptions Data, EstimationOptions Options) Read(Arguments arguments) => ReadEach(arguments) is [var only] ? only
        : throw new InvalidInputException("`--method` names several methods, and a tracked model or a job has one. Make one for each.");

    /// <summary>One estimate for each method named. An option that only some of them use is kept from the others.</summary>
    public List<(string Formula, DataOptions Data, EstimationOptions Options)> ReadEach(Arguments arguments)
    {
        var (formula, methods) = (_formula(arguments), _methods(arguments).DefaultIfEmpty().Distinct().ToArray());
        var data = _data.Read(arguments);
        var each = Array.ConvertAll(methods, method => _estimation.Read(arguments, new EstimationOptions { Method = method }));
        Array.ForEach(each, options => options.Validate());
        var usedByNone = each.Select(options => UnusedOptions.Names(options, options.Method)).Aggregate((left, right) => [.. left.Intersect(right)]);
        return [.. each.Select(options => (
            formula,
            options.Method.IsStructural() || !methods.Any(Methods.IsStructural) ? data : data with { System = [] },
            UnusedOptions.Clear(options, options.Method, usedByNone)))];
    }
}
