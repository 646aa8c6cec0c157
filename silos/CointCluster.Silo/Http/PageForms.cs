using System.Text.Json;
using CointCluster.Data.Options;

namespace CointCluster.Silo.Http;

/// <summary>Describes the options of the routes that the page's forms call, so that a form offers whatever its route takes.</summary>
internal static class PageForms
{
    /// <summary>A JavaScript module whose <c>forms</c> has each form's options, grouped by topic.</summary>
    public static string Script()
    {
        var forms = new
        {
            Append = Groups(PanelRoutes.AppendSet),
            Analyze = Groups(OnStoredPanel(JobRoutes.OptionsOf("analyze"))),
            Simulate = Groups(OnStoredPanel(JobRoutes.OptionsOf("simulate"))),
            Track = Groups(OnStoredPanel(ModelRoutes.TrackSet)),
        };
        return $"export const forms = {JsonSerializer.Serialize(forms, JsonSerializerOptions.Web)};\n";
    }

    /// <summary>The options without those on reading files, which a stored panel refuses.</summary>
    private static IEnumerable<OptionInfo> OnStoredPanel(OptionSet options) => options.Where(option => option.Topic != Topic.File);

    private static IEnumerable<object> Groups(IEnumerable<OptionInfo> options) =>
        from option in options
        let described = new { Name = option.Field, option.Help, option.Placeholder, option.Choices, IsSwitch = option.Kinds == ValueKinds.Switch }
        group described by option.Topic into topic
        orderby topic.Key
        select new { Title = topic.Key.Title(), Options = topic };
}
