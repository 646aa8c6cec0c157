namespace CointCluster.Core;

/// <summary>Finds and clears the options that an estimator has no use for.</summary>
internal static class UnusedOptions
{
    public static List<string> Names(ModelOptions options, Method method) => [.. Of(options, method).Select(option => option.Flag)];

    /// <summary>The options, with those that a method has no use for back at their defaults, but for the flags in <paramref name="kept"/>.</summary>
    public static T Clear<T>(T options, Method method, IEnumerable<string>? kept = null)
        where T : ModelOptions
    {
        var cleared = options with { };
        foreach (var option in Of(options, method).ExceptBy(kept ?? [], option => option.Flag))
            option.Set(cleared, option.Default);
        return cleared;
    }

    private static IEnumerable<DeclaredOption> Of(ModelOptions options, Method method) =>
        from option in DeclaredOption.Of(options.GetType())
        where !method.Takes(option.Property.Name) && !ServesCovarianceAcrossUnits(option, options, method) && !option.IsDefault(option.Get(options))
        select option;

    private static bool ServesCovarianceAcrossUnits(DeclaredOption option, ModelOptions options, Method method) => option.Property.Name switch
    {
        nameof(options.LongRun) or nameof(options.ArOrder) => true,
        nameof(options.Kernel) or nameof(options.Bandwidth) or nameof(options.Prewhiten) =>
            options.LongRun == LongRunMethod.Kernel || method.Takes(nameof(options.LongRun)),
        _ => false,
    };
}
