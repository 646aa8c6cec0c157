using System.Text.Json;
using CointCluster.Contracts;
using CointCluster.Reports;

namespace CointCluster.Silo.Views;

/// <summary>The JSON fields of stored panels, for the API and the command line alike.</summary>
internal static class PanelViews
{
    public static void Write(Utf8JsonWriter json, AppendReceipt receipt)
    {
        json.WriteNumber("version", receipt.Version);
        json.WriteNumber("observations", receipt.Observations);
        json.Strings("warnings", receipt.Warnings);
    }

    public static void Write(Utf8JsonWriter json, IEnumerable<PanelSummary> panels) =>
        json.Rows("panels", panels, new([("name", panel => panel.Name)], [("version", panel => panel.Version)]));

    public static void Write(Utf8JsonWriter json, PanelDescription panel)
    {
        json.WriteString("name", panel.Name);
        json.WriteNumber("version", panel.Version);
        json.Strings("models", panel.Models);
        Report.WriteFields(json, panel.Contents);
    }
}
