using System.Buffers.Binary;
using System.Numerics;
using System.Text.Json;
using System.Text.RegularExpressions;
using Multipath.Simulation.Formats.Dems;

namespace Multipath.Simulation.Output;

/// <summary>A SigMF recording of one complex channel, read by range; and the writing of one as cf32_le.</summary>
internal sealed partial class SigMf : IDisposable
{
    public const string Meta = ".sigmf-meta",
        Data = ".sigmf-data";
    private readonly FileStream stream;
    private readonly SampleType type;

    public SigMf(string path)
    {
        var stem = Stem(path);
        path = stem + Meta;
        Paths = [path, stem + Data];
        try
        {
            using var document = JsonDocument.Parse(
                TextFile.Read(path),
                new JsonDocumentOptions
                {
                    MaxDepth = Limits.Nesting,
                    AllowTrailingCommas = true,
                    CommentHandling = JsonCommentHandling.Skip,
                }
            );
            static JsonElement? Get(JsonElement parent, string name) => parent.TryGetProperty(name, out var value) ? value : null;
            var global = document.RootElement.GetProperty("global");
            var captures = Get(document.RootElement, "captures")?.EnumerateArray().ToArray() ?? [];
            var name = global.GetProperty("core:datatype").GetString() ?? "";
            var match = DataType().Match(name);
            if (
                !match.Success
                || Get(global, "core:num_channels")?.GetInt32() > 1
                || Get(global, "core:trailing_bytes")?.GetInt64() > 0
                || captures.Any(capture => Get(capture, "core:header_bytes")?.GetInt64() > 0)
            )
                throw new InputException(
                    $"{path}: core:datatype is {TextFile.Quote(name)}; only one complex channel with no header bytes is read. Convert the recording to cf32_le."
                );
            type = new SampleType(
                name[1] switch
                {
                    'f' => SampleKind.Float,
                    'i' => SampleKind.Signed,
                    _ => SampleKind.Unsigned,
                },
                int.Parse(match.Groups["bits"].Value) / 8,
                name.EndsWith("_be", StringComparison.Ordinal)
            );
            Rate = Values.InRange(
                Get(global, "core:sample_rate")?.GetDouble()
                    ?? throw new InputException($"{path}: there is no core:sample_rate, and delays need one. Add it."),
                1,
                1e10,
                $"{path}: core:sample_rate"
            );
            Frequency = captures.Length > 0 ? Get(captures[0], "core:frequency")?.GetDouble() : null;
            Start =
                captures.Length > 0 && Get(captures[0], "core:datetime")?.GetString() is { } time
                    ? Times.Instant(time, $"{path}: core:datetime")
                    : null;
            Annotations = Get(document.RootElement, "annotations") is { ValueKind: JsonValueKind.Array } notes
                ? notes.Clone()
                : null;
        }
        catch (Exception e) when (e is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw Files.Damaged(
                path,
                e is JsonException json
                    ? $"line {json.LineNumber + 1} is not JSON"
                    : "it needs a global object with core:datatype as text, and numbers without quotes"
            );
        }
        (Count, var spare) = Math.DivRem(Files.Length(stem + Data), 2 * type.Bytes);
        if (spare != 0 || Count == 0)
            throw Files.Damaged(stem + Data, "it does not hold a whole number of samples");
        stream = File.OpenRead(stem + Data);
    }

    /// <summary>Its two files.</summary>
    public string[] Paths { get; }

    public double Rate { get; }

    public long Count { get; }

    public double? Frequency { get; }

    public DateTime? Start { get; }

    public JsonElement? Annotations { get; }

    /// <summary>A recording's name without either of its endings.</summary>
    public static string Stem(string path) =>
        path.EndsWith(Meta, StringComparison.Ordinal) || path.EndsWith(Data, StringComparison.Ordinal)
            ? path[..^Meta.Length]
            : path;

    /// <summary>SigMF's own geolocation is for Earth only, so the site goes into an extension.</summary>
    public static string Metadata(
        double rate,
        double frequency,
        DateTime start,
        string description,
        Dictionary<string, object> extension,
        object? annotations
    ) =>
        Json.Indented(
            new
            {
                global = new OrderedDictionary<string, object>(
                    extension.Select(pair => KeyValuePair.Create("multipath:" + pair.Key, pair.Value))
                )
                {
                    ["core:datatype"] = "cf32_le",
                    ["core:version"] = "1.2.0",
                    ["core:sample_rate"] = rate,
                    ["core:description"] = description,
                    ["core:recorder"] = $"Multipath {Product.Version}",
                    ["core:extensions"] = new[]
                    {
                        new
                        {
                            name = "multipath",
                            version = "1.0.0",
                            optional = true,
                        },
                    },
                },
                captures = new[]
                {
                    new Dictionary<string, object>
                    {
                        ["core:sample_start"] = 0,
                        ["core:frequency"] = frequency,
                        ["core:datetime"] = Times.Text(start),
                    },
                },
                annotations = annotations ?? Array.Empty<object>(),
            }
        );

    public static void Write(Stream output, Complex[] samples)
    {
        var bytes = new byte[8 * samples.Length];
        for (var i = 0; i < samples.Length; i++)
        {
            BinaryPrimitives.WriteSingleLittleEndian(bytes.AsSpan(8 * i), (float)samples[i].Real);
            BinaryPrimitives.WriteSingleLittleEndian(bytes.AsSpan(8 * i + 4), (float)samples[i].Imaginary);
        }
        output.Write(bytes);
    }

    /// <summary>Samples from a number on, with zeros before the start and past the end. Integers are scaled to ±1.</summary>
    public Complex[] Read(long first, int count)
    {
        var (samples, from, to) = (new Complex[count], Math.Clamp(first, 0, Count), Math.Clamp(first + count, 0, Count));
        var bytes = Files.ReadAt(stream, 2 * type.Bytes * from, 2 * type.Bytes * (to - from));
        var full = type.Kind == SampleKind.Float ? 1 : Math.Pow(2, 8 * type.Bytes - 1);
        double Part(int index) => type.Read(bytes.AsSpan(index * type.Bytes)) / full - (type.Kind == SampleKind.Unsigned ? 1 : 0);
        for (var i = 0; i < to - from; i++)
            samples[from - first + i] = new Complex(Part(2 * i), Part(2 * i + 1));
        return Array.TrueForAll(samples, Complex.IsFinite)
            ? samples
            : throw Files.Damaged(stream.Name, "it holds a sample that is not a number");
    }

    public void Dispose() => stream.Dispose();

    [GeneratedRegex("^c(f(?<bits>32|64)_[lb]e|[iu](?<bits>16|32)_[lb]e|[iu](?<bits>8)(_[lb]e)?)$")]
    private static partial Regex DataType();
}
