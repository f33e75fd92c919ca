using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Multipath.Simulation.Formats.Dems;

namespace Multipath.Simulation.Formats.Recordings;

/// <summary>A SigMF recording of one complex channel, read by range.</summary>
internal sealed partial class Recording : IDisposable
{
    public const string Meta = ".sigmf-meta";
    public const string Data = ".sigmf-data";

    private static readonly JsonDocumentOptions Lenient = new()
    {
        MaxDepth = Limits.Nesting,
        AllowTrailingCommas = true,
        AllowDuplicateProperties = false,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private readonly FileStream stream;
    private readonly SampleType type;

    public Recording(string path)
    {
        MetaPath = Stem(path) + Meta;
        try
        {
            Metadata = Parse(MetaPath);
            var global = Metadata["global"]?.AsObject() ?? throw new InvalidOperationException();
            JsonObject[] segments = [.. Objects(Metadata["captures"])];
            type = TypeOf(global, segments);
            var rate = (double?)global["core:sample_rate"]
                ?? throw new InputException($"{MetaPath}: there is no core:sample_rate, and delays need one. Add it.");
            Rate = Values.InRange(rate, 1, 1e10, $"{MetaPath}: core:sample_rate");
            Captures = Capture.ReadAll(segments, (decimal?)global["core:offset"] ?? 0, Rate, MetaPath);
            DataPath = (string?)global["core:dataset"] is { } name
                ? Path.Combine(Path.GetDirectoryName(MetaPath) ?? "", Path.GetFileName(name))
                : Stem(path) + Data;
            Extensions = [.. Objects(global["core:extensions"] as JsonArray).Select(extension => (string?)extension["name"])];
        }
        catch (JsonException e)
        {
            throw Files.Damaged(MetaPath, e.LineNumber is { } line ? $"line {line + 1} is not JSON" : "it gives a key twice");
        }
        catch (Exception e) when (e is InvalidOperationException or FormatException or OverflowException)
        {
            throw Files.Damaged(
                MetaPath,
                "it needs a global object with core:datatype as text, a list of captures, and numbers without quotes"
            );
        }

        var bytes = Files.Length(DataPath);
        if (bytes == 0 || bytes % SampleBytes != 0)
            throw Files.Damaged(DataPath, "it does not hold a whole number of samples");
        Count = bytes / SampleBytes;
        stream = File.OpenRead(DataPath);
    }

    public string MetaPath { get; }

    public string DataPath { get; }

    /// <summary>All of the .sigmf-meta file.</summary>
    public JsonObject Metadata { get; }

    /// <summary>The names of the extensions that it declares.</summary>
    public string?[] Extensions { get; }

    public double Rate { get; }

    public long Count { get; }

    /// <summary>One for each of the file's, in order; or the one that an empty list implies.</summary>
    public Capture[] Captures { get; }

    private int SampleBytes => 2 * type.Bytes;

    /// <summary>A recording's name without either of its endings.</summary>
    public static string Stem(string path) =>
        path.EndsWith(Meta, StringComparison.Ordinal) || path.EndsWith(Data, StringComparison.Ordinal)
            ? path[..^Meta.Length]
            : path;

    /// <summary>Fills a span with samples, from one that is counted from the file's start. Integers are scaled to ±1.</summary>
    public void Read(long first, Span<Complex> samples)
    {
        var bytes = Files.ReadAt(stream, SampleBytes * first, (long)SampleBytes * samples.Length);
        var fullScale = type.Kind == SampleKind.Float ? 1 : Math.Pow(2, 8 * type.Bytes - 1);
        var middle = type.Kind == SampleKind.Unsigned ? 1 : 0;
        double Part(int index) => type.Read(bytes.AsSpan(index * type.Bytes)) / fullScale - middle;
        for (var i = 0; i < samples.Length; i++)
        {
            samples[i] = new Complex(Part(2 * i), Part(2 * i + 1));
            if (!Complex.IsFinite(samples[i]))
                throw Files.Damaged(DataPath, $"sample {first + i} is not a number");
        }
    }

    public void Dispose() => stream.Dispose();

    /// <summary>Sound JSON is taken as it is, to keep every letter of its texts. Anything else is tidied first.</summary>
    private static JsonObject Parse(string path)
    {
        var tidied = TextFile.Read(path);
        var bytes = File.ReadAllBytes(path);
        JsonNode? root;
        try
        {
            root = Utf8.IsValid(bytes) ? JsonNode.Parse(bytes, documentOptions: Lenient) : null;
        }
        catch (JsonException)
        {
            root = null;
        }
        root ??= JsonNode.Parse(tidied, documentOptions: Lenient);
        // Texts are decoded only when used, and a broken one should be met before the computing.
        _ = root?.ToJsonString();
        return root as JsonObject ?? throw new InvalidOperationException();
    }

    private static IEnumerable<JsonObject> Objects(JsonNode? list) =>
        (list?.AsArray() ?? []).Select(item => item as JsonObject ?? throw new InvalidOperationException());

    [GeneratedRegex("^c(f(?<bits>32|64)_[lb]e|[iu](?<bits>16|32)_[lb]e|[iu](?<bits>8)(_[lb]e)?)$")]
    private static partial Regex DataType();

    private SampleType TypeOf(JsonObject global, JsonObject[] segments)
    {
        var name = (string?)global["core:datatype"] ?? throw new InvalidOperationException();
        var match = DataType().Match(name);
        var hasOtherBytes =
            (double?)global["core:trailing_bytes"] > 0 || segments.Any(segment => (double?)segment["core:header_bytes"] > 0);
        if (!match.Success || (double?)global["core:num_channels"] > 1 || hasOtherBytes)
            throw new InputException(
                $"{MetaPath}: core:datatype is {TextFile.Quote(name)}; only one complex channel with no header bytes is read. Convert the recording to cf32_le."
            );
        var kind = name[1] switch
        {
            'f' => SampleKind.Float,
            'i' => SampleKind.Signed,
            _ => SampleKind.Unsigned,
        };
        return new SampleType(kind, int.Parse(match.Groups["bits"].Value) / 8, name.EndsWith("_be", StringComparison.Ordinal));
    }
}
