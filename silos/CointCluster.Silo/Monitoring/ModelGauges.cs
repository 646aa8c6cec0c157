using System.Diagnostics.Metrics;
using CointCluster.Contracts;
using CointCluster.Storage;

namespace CointCluster.Silo.Monitoring;

/// <summary>What the gauges show of one model.</summary>
/// <param name="Row">How far the model has come.</param>
/// <param name="Failing">Whether the model's latest result is an error.</param>
/// <param name="Slope">The slope of the latest result.</param>
/// <param name="Inference">From the model's newest complete result, if there is one.</param>
/// <param name="Alarm">Null unless the model is monitored.</param>
internal sealed record ModelReading(ModelStanding Row, bool Failing, double? Slope, InferenceReading? Inference, AlarmReading? Alarm = null);

/// <param name="Raised">Whether an alarm stands.</param>
/// <param name="Ended">Whether the horizon has.</param>
/// <param name="Ratio">The latest statistic over the threshold.</param>
internal sealed record AlarmReading(bool Raised, bool Ended, double? Ratio)
{
    public static AlarmReading? Of(Alarm? alarm) => alarm is null
        ? null
        : new(alarm.Raised, alarm.Status == MonitorStatus.Ended, alarm.Path is [.., var last] ? last.Statistic / alarm.Threshold : null);
}

internal sealed record InferenceReading(long Version, double? Homogeneity, bool IsBootstrap);

/// <summary>The gauges that name a model.</summary>
/// <remarks>OpenTelemetry keeps every set of labels for as long as its meter lives, up to 2,000. So the meter is replaced before names fill that.</remarks>
internal sealed class ModelGauges : IDisposable
{
    /// <summary>The most models that get gauges, which bounds the labels.</summary>
    public const int MostModels = 500;

    private const int MostLabelSets = 1_900;

    private readonly HashSet<(string, string, bool?)> _named = [];
    private Meter? _meter;
    private volatile ModelReading[] _models = [];

    public void Show(ModelReading[] models)
    {
        var labels = Array.ConvertAll(models, model => (model.Row.Panel, model.Row.Name, model.Inference?.IsBootstrap));
        _named.UnionWith(labels);
        if (_meter is null || _named.Count > MostLabelSets)
        {
            _meter?.Dispose();
            _named.IntersectWith(labels);
            _meter = CreateMeter();
        }

        _models = models;
    }

    public void Dispose() => _meter?.Dispose();

    private Meter CreateMeter()
    {
        var meter = new Meter(Telemetry.Name);
        void Gauge(string name, string description, Func<ModelReading, double?> figure, Func<ModelReading, string>? kind = null)
        {
            KeyValuePair<string, object?>[] Labels(ModelReading model) => kind is null
                ? [new("panel", model.Row.Panel), new("model", model.Row.Name)]
                : [new("panel", model.Row.Panel), new("model", model.Row.Name), new("kind", kind(model))];
            meter.CreateObservableGauge(
                $"cointcluster.model.{name}",
                () => from model in _models let value = figure(model) where value is not null select new Measurement<double>(value ?? 0, Labels(model)),
                description: description);
        }

        Gauge("versions_behind", "Versions of its panel that a model's latest result has not seen.", model => model.Row.PanelVersion - model.Row.DataVersion);
        Gauge("data_version", "The version that it has seen.", model => model.Row.DataVersion);
        Gauge("inference_version", "The version that its newest complete result has seen; 0 if it has none.", model => model.Inference?.Version ?? 0);
        Gauge("failing", "1 if its latest result is an error.", model => model.Failing ? 1 : 0);
        Gauge("slope", "The first regressor's slope over all units.", model => model.Slope);
        Gauge("alarm", "1 if its relation has broken, for a monitored model.", model => model.Alarm is { } alarm ? (alarm.Raised ? 1 : 0) : null);
        Gauge("alarm_level", "Its latest statistic of a break, over the threshold.", model => model.Alarm?.Ratio);
        Gauge("horizon_ended", "1 if new periods are no longer watched.", model => model.Alarm is { } alarm ? (alarm.Ended ? 1 : 0) : null);
        Gauge(
            "homogeneity_p_value",
            "That of its newest complete result.",
            model => model.Inference?.Homogeneity,
            model => model.Inference?.IsBootstrap == true ? "bootstrap" : "asymptotic");
        return meter;
    }
}
