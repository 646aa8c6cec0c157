using System.Text.Json;
using CointCluster.Contracts;
using CointCluster.Reports;

namespace CointCluster.Silo.Views;

/// <summary>Tracked models as JSON, and as a line for each result.</summary>
internal static class ModelViews
{
    public static void Write(Utf8JsonWriter json, ModelState state)
    {
        json.Named("data_version", state.DataVersion);
        json.WriteNumber("panel_version", state.PanelVersion);
        json.Named("inference_version", state.InferenceVersion);
        json.WriteNumber("sequence", state.Sequence);
        json.WriteString("status", state.Status.Name());
        json.WriteString("error", state.Error);
        json.Named("awaiting", state.Awaiting);
        if (state.Alarm is { } alarm)
            json.Named("alarm", alarm);
        if (state.Result is { } result)
            json.Fields(result);
        else
            json.WriteString("model", state.Formula);
    }

    /// <param name="json">The writer.</param>
    /// <param name="states">A page of the history.</param>
    /// <param name="next">What to pass as <c>after</c> for the next page, if there is one.</param>
    public static void Write(Utf8JsonWriter json, IEnumerable<ModelState> states, long? next)
    {
        json.List("results", states, Write);
        json.Named("next", next);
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
