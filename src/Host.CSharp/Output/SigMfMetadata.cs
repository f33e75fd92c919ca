using System.Text.Json;
using System.Text.Json.Nodes;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output;

/// <summary>A series' .sigmf-meta file. With a recording it is the recording's own, changed only where it no longer holds.</summary>
internal static class SigMfMetadata
{
    private const string Extension = "multipath";

    /// <summary>These name the recording's own files, which the new ones are not.</summary>
    private static readonly string[] OfOtherFiles =
    [
        "core:dataset",
        "core:metadata_only",
        "core:data_doi",
        "core:meta_doi",
        "core:collection",
    ];

    /// <param name="series">One whose samples have been read.</param>
    /// <param name="sha512">The new data's checksum, which is asked for only if the recording had one.</param>
    public static string Text(SeriesRun series, Func<string> sha512)
    {
        var root = series.Recording?.Metadata.DeepClone().AsObject() ?? new JsonObject { ["global"] = new JsonObject() };
        var global = root["global"]!.AsObject();
        foreach (var key in global.Select(pair => pair.Key).Where(NoLongerHolds).ToArray())
            global.Remove(key);
        if (global.ContainsKey("core:sha512"))
            global["core:sha512"] = sha512();
        AddChannel(global, series);
        AddCore(global, series);
        PlaceCaptures(root, series);
        root["annotations"] ??= new JsonArray();
        return Json.Indented(JsonElement.Parse(root.ToJsonString()));
    }

    private static bool NoLongerHolds(string key) =>
        OfOtherFiles.Contains(key) || key.StartsWith(Extension + ":", StringComparison.Ordinal);

    /// <summary>SigMF's own geolocation is for Earth only, so the site goes into the extension.</summary>
    private static void AddChannel(JsonObject global, SeriesRun series)
    {
        global["multipath:seed"] = $"{series.Seed}";
        global["multipath:body"] = series.Body;
        AddEpoch(global, "multipath:", series.Legs[0].First);
        if (series.Recording is null)
            return;
        var legs = new JsonArray();
        foreach (var leg in series.Legs)
        {
            var entry = new JsonObject
            {
                ["file_sample"] = leg.Leg.Bursts[0].First,
                ["time_utc"] = Times.Text(series.Plan.TimeAt(leg.Leg.Seconds)),
                ["frequency_hz"] = leg.Frequency,
            };
            AddEpoch(entry, "", leg.First);
            legs.Add((JsonNode)entry);
        }
        global["multipath:channels"] = legs;
    }

    private static void AddEpoch(JsonObject target, string prefix, Epoch epoch)
    {
        void Add(string key, double value) => target[prefix + key] = double.IsFinite(value) ? value : null;
        Add("latitude_deg", epoch.LatitudeDeg);
        Add("longitude_deg", epoch.LongitudeDeg);
        Add("free_space_dbw", Units.Decibels(epoch.FreeSpacePower));
        Add("los_doppler_hz", epoch.DirectDoppler);
    }

    private static void AddCore(JsonObject global, SeriesRun series)
    {
        var what = series.Recording is null ? "A simulated channel gain" : "A recording passed through a simulated channel";
        var where = series.Scenario.Terrain is DemTerrain ? "" : ", over synthetic terrain";
        global["core:datatype"] = "cf32_le";
        global["core:version"] ??= "1.2.0";
        global["core:sample_rate"] ??= series.Plan.Rate;
        global[global["core:description"] is null ? "core:description" : "multipath:description"] =
            $"{what}, relative to the free-space ray{where}.";
        if (global["core:recorder"] is { } recorder)
            global["multipath:source_recorder"] = recorder.DeepClone();
        global["core:recorder"] = $"Multipath {Product.Version}";

        // Before version 1.0, SigMF gave extensions as an object of names and versions.
        var extensions = global["core:extensions"] ??= new JsonArray();
        if (extensions is JsonObject byName)
            byName[Extension] = "optional";
        else if (extensions is JsonArray list && series.Recording?.Extensions.Contains(Extension) != true)
        {
            JsonNode ours = new JsonObject
            {
                ["name"] = Extension,
                ["version"] = "1.0.0",
                ["optional"] = true,
            };
            list.Add(ours);
        }
    }

    /// <summary>Gives the first capture a time and a frequency if none has any, and moves the times if --at did.</summary>
    private static void PlaceCaptures(JsonObject root, SeriesRun series)
    {
        var listed = (root["captures"] ??= new JsonArray()).AsArray();
        if (listed.Count == 0)
            listed.Add((JsonNode)new JsonObject());
        var first = listed[0]!;
        first["core:sample_start"] ??= root["global"]!["core:offset"]?.DeepClone() ?? 0;

        var captures = series.Recording?.Captures ?? [new(0, 0, null, null)];
        if (Array.TrueForAll(captures, capture => capture.Frequency is null))
            first["core:frequency"] = series.Scenario.Radio.Frequency;
        if (Array.TrueForAll(captures, capture => capture.Time is null))
            first["core:datetime"] = Times.Text(series.Plan.TimeAt(captures[0].Seconds));
        foreach (var (capture, segment) in captures.Zip(listed))
        {
            // A time that stays keeps its own text, which may have more digits than a DateTime.
            var simulated = series.Plan.TimeAt(capture.Seconds);
            if (capture.Time is { } stated && (simulated - stated).Duration() >= TimeSpan.FromMicroseconds(1))
                segment!["core:datetime"] = Times.Text(simulated);
        }
    }
}
