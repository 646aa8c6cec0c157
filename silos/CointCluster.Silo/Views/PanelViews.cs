using System.Text.Json;
using CointCluster.Contracts;
using CointCluster.Reports;

namespace CointCluster.Silo.Views;

/// <summary>The JSON fields of stored panels, for the API and the command line alike.</summary>
internal static class PanelViews
{
    public static void Write(Utf8JsonWriter json, PanelDescription panel)
    {
        json.WriteString("name", panel.Name);
        json.WriteNumber("version", panel.Version);
        json.Named("models", panel.Models);
        json.Fields(panel.Contents);
    }
}
