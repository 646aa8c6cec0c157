namespace CointCluster.Cli;

/// <summary>The arguments that the commands on stored panels share.</summary>
internal static class StoreFlags
{
    public static Flag<string> PanelName(this OptionSet options) => options.Required("PANEL", "", "The stored panel.", "Name a panel, such as ppp.");

    public static Flag<string> ModelName(this OptionSet options) => options.Required("NAME", "", "The model's name.", "Name the model after its panel.");

    public static Flag<ListFormat?> ListFormat(this OptionSet options) => options.Choice<ListFormat>("--format", "Default table.");
}
