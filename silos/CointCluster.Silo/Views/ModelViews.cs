using System.Text.Json;
using CointCluster.Contracts;
using CointCluster.Reports;

namespace CointCluster.Silo.Views;

/// <summary>Tracked models as JSON, and as a row for each result.</summary>
internal static class ModelViews
{
    public static readonly Columns<ModelState> Summary = new(
        [
            ("status", state => state.Status.Name()), ("first", state => state.Result?.Sample.First), ("last", state => state.Result?.Sample.Last),
            ("awaiting", state => string.Join(", ", state.Awaiting)), ("error", state => state.Error),
        ],
        [
            ("sequence", state => state.Sequence), ("data_version", state => state.DataVersion),
            ("units", state => state.Result?.Sample.Units), ("slope", state => state.Result?.Headline?.Estimate),
            ("ci_low", state => state.Result?.Headline?.Interval.Low),
            ("ci_high", state => state.Result?.Headline?.Interval.High),
            ("homogeneity_p", state => state.IsComplete ? state.Result?.HomogeneityPValue : null),
        ]);

    /// <summary>With a column for the alarm, if any of the states has one.</summary>
    public static Columns<ModelState> SummaryOf(IEnumerable<ModelState> states) => states.Any(state => state.Alarm is not null)
        ? Summary with { Texts = [.. Summary.Texts, ("alarm", state => state.Alarm is { } alarm ? AlarmReport.Brief(alarm) : null)] }
        : Summary;

    public static void Write(Utf8JsonWriter json, ModelState state)
    {
        json.Number("data_version", state.DataVersion);
        json.WriteNumber("panel_version", state.PanelVersion);
        json.Number("inference_version", state.InferenceVersion);
        json.WriteNumber("sequence", state.Sequence);
        json.WriteString("status", state.Status.Name());
        json.WriteString("error", state.Error);
        json.Strings("awaiting", state.Awaiting);
        if (state.Alarm is { } alarm)
            AlarmReport.Write(json, alarm);
        if (state.Result is { } result)
            Report.WriteFields(json, result);
        else
            json.WriteString("model", state.Formula);
    }

    /// <param name="json">The writer.</param>
    /// <param name="states">A page of the history.</param>
    /// <param name="next">What to pass as <c>after</c> for the next page, if there is one.</param>
    public static void Write(Utf8JsonWriter json, IEnumerable<ModelState> states, long? next)
    {
        json.List("results", states, Write);
        json.Number("next", next);
    }

    /// <summary>One line for someone who is watching.</summary>
    public static string Line(ModelState state)
    {
        var headline = state.Result?.Headline;
        string?[] parts =
        [
            state.DataVersion is { } version ? $"version {version}" : null,
            state.Status.Name(),
            state.Result?.Sample is { } sample ? $"{Wording.Count(sample.Units, "unit")}, {sample.First} to {sample.Last}" : state.Error,
            headline is null ? null : $"{headline.Term} {Page.Number(headline.Estimate)} {Page.Interval(headline.Interval.Low, headline.Interval.High)}",
            state is { IsComplete: true, Result.HomogeneityPValue: { } p } ? $"homogeneity p {Page.Probability(p)}" : null,
            state.Alarm is { } alarm ? AlarmReport.Brief(alarm) : null,
            state.InferenceVersion < state.DataVersion ? $"inference as of version {state.InferenceVersion}" : null,
            state.Awaiting.Count > 0 ? $"awaiting {Wording.List(state.Awaiting)}" : null,
        ];
        return Page.Printable(string.Join("  ", parts.OfType<string>()));
    }
}
