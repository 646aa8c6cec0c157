using Settings = System.Collections.Generic.OrderedDictionary<string, object?>;

namespace CointCluster.Reports;

/// <summary>The <c>settings</c> of results: every declared option as it was used, by its name in JSON. The released ones keep their order.</summary>
internal static class ResultSettings
{
    private const string ModelFields = "leads lags leads_only trend time_effects common_trends ardl mean_lags controls one_step lrv ar_order factors " +
        "kernel bandwidth prewhiten drift var_order lag_rule resample inference seed";

    private const string OriginFields =
        "unit time units exclude_units from to where balance decimal sheet header_rows range indicator frequency encoding layout dates aggregates";

    private const string AutomaticFields = "leads lags controls lrv ar_order factors bandwidth var_order ardl mean_lags bootstrap";

    public static Settings Of(EstimationResult result)
    {
        var (used, origin) = (result.Settings.Used, result.Sample.Origin);
        var settings = Options(used, origin);

        // A choice that is still automatic had no part in the result.
        settings["controls"] = used.Controls == ControlSet.Auto ? null : used.Controls;
        settings["lrv"] = used.LongRun == LongRunMethod.Auto ? null : used.LongRun;
        settings["system"] = origin.System;
        settings["stationary"] = origin.Stationary;
        settings["deterministic"] = PanelTerms.Given(result.Settings.Deterministic.Except(origin.Stationary), used.Seasonal, used.TimeEffects);
        settings["automatic"] = Automatic(result.Settings);
        settings["by_unit"] = result.Settings.Units;
        const string Own = "horizon system stationary deterministic seasonal null restrict bootstrap level rolling recursive no_checks";
        return InOrder(settings, $"{ModelFields} {Own} {OriginFields} automatic by_unit");
    }

    public static Settings Of(TestResult result)
    {
        var used = result.Settings;
        var settings = Options(used, result.Sample.Origin);
        settings["tests"] = used.Tests ?? [];
        settings["lags"] ??= used.Kind == TestKind.Dependence ? 0 : "auto";
        settings["deterministic"] = PanelTerms.Given(result.Deterministic, used.Seasonal, used.TimeEffects);
        const string Own = "tests lags lag_criterion leads bandwidth trend deterministic seasonal time_effects critical_values drift bootstrap resample seed";
        return InOrder(settings, $"{Own} {OriginFields}");
    }

    public static Settings Of(AnalysisResult result) =>
        InOrder(Options(result.Settings, result.Estimate.Sample.Origin), $"trend seasonal time_effects null bootstrap seed {OriginFields}");

    public static Settings Of(MonitorResult result)
    {
        var (used, origin) = (result.Settings, result.Sample.Origin);
        var settings = new Settings(Options(used.Plan).Concat(Options(used, origin)))
        {
            ["deterministic"] = PanelTerms.Given(result.Deterministic.Except(origin.Stationary), used.Seasonal, timeEffects: false),
            ["stationary"] = origin.Stationary,
        };
        const string Own = "calibrate_to monitor_periods false_alarms bootstrap trend deterministic seasonal stationary lags patience seed";
        return InOrder(settings, $"{Own} {OriginFields}");
    }

    public static Settings Of(SimulationResult result)
    {
        var settings = Options(result.Settings);
        settings["case"] = result.Case;
        settings["units"] = result.Units;
        settings["periods"] = result.Settings.Periods;
        settings["slopes"] = result.Slopes;
        settings["estimators"] = result.Settings.Estimators ?? [];
        settings["regressors"] = result.Slopes.Count / result.Units;
        settings["missing"] = result.Missing;
        return InOrder(settings, $"case units periods replications slopes estimators {ModelFields} null bootstrap_size bootstrap regressors missing");
    }

    /// <summary>The settings of an estimate that were chosen from the data, by their names in JSON.</summary>
    public static List<string> Automatic(EstimationSettings settings)
    {
        var (asked, used) = (settings.Requested, settings.Used);
        bool IsChosen(DeclaredOption option) => option.Property.Name switch
        {
            nameof(asked.Leads) => asked.Leads is null or ModelOptions.Auto && used.Leads is not null,
            nameof(asked.Lags) => asked.Lags is null or ModelOptions.Auto && !asked.LeadsOnly && used.Lags is not null && asked.VarOrder is null,
            nameof(asked.Controls) => asked.Controls == ControlSet.Auto && used.Controls != ControlSet.Auto && asked.Method != Method.Dols,
            nameof(asked.LongRun) => asked.LongRun == LongRunMethod.Auto && used.LongRun != LongRunMethod.Auto,
            nameof(asked.ArOrder) => asked.ArOrder is null && settings.Units.Any(unit => unit.ArOrder is not null),
            nameof(asked.VarOrder) => asked.VarOrder is null && asked.Lags is null or ModelOptions.Auto && used.VarOrder is not null,
            nameof(asked.Bootstrap) => asked.Bootstrap is null,
            _ => option.Declaration.Syntax == Syntax.OrAuto && option.Get(asked) is null && option.Get(used) is not null,
        };
        var chosen = DeclaredOption.Of(typeof(EstimationOptions)).Where(IsChosen).Select(option => option.Field).ToList();
        return [.. AutomaticFields.Split(' ').Intersect(chosen).Union(chosen)];
    }

    /// <summary>A record's options, but for those on where it ran, which change no result.</summary>
    private static Settings Options(object record)
    {
        Settings settings = [];
        foreach (var option in DeclaredOption.Of(record.GetType()).Where(option => option.Declaration.Topic != Topic.Hosting))
        {
            settings[option.Field] = option.Get(record) switch
            {
                bool on => !option.IsDefault(on),
                ModelOptions.Auto when option.Declaration.Syntax == Syntax.OrExplicitAuto => "auto",
                var value => value,
            };
        }

        return settings;
    }

    /// <summary>A record's options, with those that cut the panel from its source.</summary>
    private static Settings Options(object record, PanelOrigin origin)
    {
        var settings = Options(record);
        settings["unit"] = origin.UnitColumn;
        settings["time"] = origin.TimeColumn;
        settings["units"] = origin.Units;
        settings["exclude_units"] = origin.ExcludedUnits;
        settings["from"] = origin.From;
        settings["to"] = origin.To;
        settings["where"] = origin.Where;
        settings["balance"] = origin.StrictBalance ? "strict" : origin.Unbalanced ? "all" : "auto";
        settings["decimal"] = origin.DecimalMark;
        settings["layout"] = settings["dates"] = "auto";
        foreach (var (name, value) in origin.FileOptions)
            settings[name] = value;
        settings["aggregates"] = origin.FileOptions.ContainsKey("aggregates");
        return settings;
    }

    /// <summary>The released settings in their order, as null where they have no value, and then any others.</summary>
    private static Settings InOrder(Settings settings, string released) =>
        new(released.Split(' ').Union(settings.Keys).Select(name => KeyValuePair.Create(name, settings.GetValueOrDefault(name))));
}
