using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using CointCluster.Data;
using CointCluster.Reports;

namespace CointCluster.Server.Tests;

/// <summary>An acknowledged batch. It leaves a mark of its own, and revises a value that the models use.</summary>
internal sealed record Append(int Writer, int Number, TimeSpan Began, TimeSpan Ended = default, long Version = 0)
{
    public char Unit => History.Units[Writer];

    public string Mark => $"{Unit}{Number}";

    public int Period => 1 + (Number % History.Periods);

    public int Y => Number % 11;

    public string Rows => $"unit,t,y,mark\n{Unit},{100 + Number},,{Number}\n{Unit},{Period},{Y},";
}

/// <summary>A result that a reader got, with the values that the server gave for its version.</summary>
internal sealed record Reading(
    string Model, string Route, TimeSpan Began, long PanelVersion, long DataVersion, bool IsComplete, JsonNode Coefficients, double[] AsOf);

/// <summary>What a <see cref="Load"/>'s clients saw, and the checks that it must pass.</summary>
internal sealed class History
{
    public const string Units = "ABC";
    public const int Periods = 60;

    /// <summary>Their names, and their draws.</summary>
    public static readonly Dictionary<string, int> Models = new() { ["point"] = 0, ["bootstrap"] = 19 };

    private readonly Stopwatch _clock = Stopwatch.StartNew();

    public TimeSpan Now => _clock.Elapsed;

    public ConcurrentQueue<Append> Appends { get; } = [];

    public ConcurrentQueue<Reading> Readings { get; } = [];

    /// <summary>The y and x of the models' periods, unit by unit.</summary>
    public static double[] Sample(JsonNode rows) =>
        [.. rows.AsArray().OfType<JsonNode>().Where(row => row["x"] is not null).SelectMany(row => new[] { row.Number("y"), row.Number("x") })];

    /// <param name="stored">The rows of the last version.</param>
    public void Check(JsonNode stored)
    {
        // No acknowledged batch is lost or applied twice.
        var appends = Appends.OrderBy(append => append.Version).ToArray();
        Assert.Equal(Enumerable.Range(2, appends.Length), appends.Select(append => (int)append.Version));
        var marks = stored.AsArray().OfType<JsonNode>().Where(row => row["mark"] is not null).Select(row => $"{row["unit"]}{row["mark"]}");
        Assert.Equal(appends.Select(append => append.Mark).Order(), marks.Order());

        // No version goes back, and a reader sees every batch that was acknowledged before it asked.
        foreach (var reader in Readings.GroupBy(reading => (reading.Model, reading.Route)))
            Assert.Equal(reader.Select(reading => reading.DataVersion).Order(), reader.Select(reading => reading.DataVersion));
        Assert.All(Readings, reading =>
            Assert.InRange(reading.PanelVersion, Array.FindLast(appends, append => append.Ended < reading.Began)?.Version ?? 1, appends.Length + 1));
        Assert.All(Readings, reading => Assert.True(reading.IsComplete || reading.Route == ""));

        // Each version holds what the writers sent up to it, and each result is the estimate on that.
        var first = PanelFile.Read(Repository.Panel3, "y ~ x");
        string[] names = ["y", "x"];
        double[] values = [.. from unit in first.Units from t in Enumerable.Range(0, Periods) from name in names select first.Series(unit, name)[t]];
        var applied = 0;
        foreach (var reading in Readings.OrderBy(reading => reading.DataVersion))
        {
            for (; applied < reading.DataVersion - 1; applied++)
                values[2 * ((appends[applied].Writer * Periods) + appends[applied].Period - 1)] = appends[applied].Y;
            Assert.Equal(values, reading.AsOf);
            Assert.Equal(Estimate(values, reading.IsComplete ? Models[reading.Model] : 0), reading.Coefficients.ToJsonString());
        }
    }

    private static string? Estimate(double[] values, int draws)
    {
        using var folder = new TempFolder();
        var rows = values.Chunk(2).Select(
            (row, i) => string.Create(CultureInfo.InvariantCulture, $"{Units[i / Periods]},{1 + (i % Periods)},{row[0]},{row[1]}"));
        var result = PanelFile.Read(folder.Write(["unit,t,y,x", .. rows]), "y ~ x").Estimate(new EstimationOptions { Bootstrap = draws });
        using var json = new StringWriter();
        Report.Write(result, json, ReportFormat.Json);
        return JsonNode.Parse(json.ToString())?["coefficients"]?.ToJsonString();
    }
}
