using System.Buffers.Binary;
using System.Numerics;
using System.Security.Cryptography;
using Multipath.Simulation.Formats.Recordings;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output;

/// <summary>A series' files: a SigMF recording as cf32_le, or CSV.</summary>
internal static class SeriesWriter
{
    private const int SampleBytes = 2 * sizeof(float);

    /// <summary>Writes the samples as they are computed, and returns the files' names.</summary>
    /// <param name="path">CSV if it ends in .csv; otherwise the name of a recording.</param>
    public static IReadOnlyList<string> Write(SeriesRun series, string path, IProgress<double>? progress)
    {
        var stem = Recording.Stem(path);
        var name = Path.GetFileName(stem);
        var isCsv = name.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);
        if (name.Length == 0)
            throw new InputException(
                $"--out is {TextFile.Quote(stem)}, which names no file. Give a name, like {Path.Combine(stem, "fade")}."
            );
        if (!isCsv && series.Plan.Rate < 1)
            throw new InputException(
                $"--rate is {series.Plan.Rate}, but SigMF needs at least 1 Hz. Raise it, or end --out in .csv."
            );

        using var staging = new Staging(Path.GetDirectoryName(stem) ?? "", Inputs(series));
        staging.Reserve(isCsv ? [name] : [name + Recording.Data, name + Recording.Meta]);
        var blocks = Reported(series, progress);
        if (isCsv)
            staging.Write(name, blocks.SelectMany(block => Lines(block, series.Plan.Rate)).Prepend("time_s,re,im,power_db"));
        else
        {
            var data = staging.PathOf(name + Recording.Data);
            WriteSamples(data, blocks);
            staging.Write(name + Recording.Meta, SigMfMetadata.Text(series, () => Sha512(data)));
        }
        staging.Commit();
        return staging.Names;
    }

    private static string[] Inputs(SeriesRun series)
    {
        var source = series.Scenario.Source;
        string[] recorded = series.Recording is { } recording ? [recording.MetaPath, recording.DataPath] : [];
        return [source.Name, .. source.Files.Select(file => file.Path), .. recorded];
    }

    private static IEnumerable<SeriesBlock> Reported(SeriesRun series, IProgress<double>? progress)
    {
        double total = series.Plan.Samples;
        var done = 0L;
        foreach (var block in series.Blocks())
        {
            yield return block;
            done += block.Samples.Length;
            progress?.Report(done / total);
        }
    }

    private static IEnumerable<string> Lines(SeriesBlock block, double rate) =>
        block.Samples.Select(
            (sample, i) =>
                Csv.Line(
                    block.Leg.Seconds + (block.Position + i) / rate,
                    sample.Real,
                    sample.Imaginary,
                    2 * Units.Decibels(sample.Magnitude)
                )
        );

    private static void WriteSamples(string path, IEnumerable<SeriesBlock> blocks)
    {
        using var file = File.Create(path);
        foreach (var block in blocks)
            file.Write(Bytes(block.Samples));
    }

    private static byte[] Bytes(Complex[] samples)
    {
        var bytes = new byte[SampleBytes * samples.Length];
        for (var i = 0; i < samples.Length; i++)
        {
            BinaryPrimitives.WriteSingleLittleEndian(bytes.AsSpan(SampleBytes * i), (float)samples[i].Real);
            BinaryPrimitives.WriteSingleLittleEndian(bytes.AsSpan(SampleBytes * i + sizeof(float)), (float)samples[i].Imaginary);
        }
        return bytes;
    }

    private static string Sha512(string path)
    {
        using var file = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA512.HashData(file));
    }
}
