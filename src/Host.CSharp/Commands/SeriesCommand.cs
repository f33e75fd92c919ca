using System.CommandLine;
using System.Numerics;
using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Output;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Commands;

internal static class SeriesCommand
{
    public static Command Create(Terminal terminal)
    {
        var at = new Option<string?>("--at")
        {
            Description = "The time of the first sample. With --apply, the recording's own by default.",
            HelpName = "TIME",
        };
        var duration = new Option<string?>("--duration") { Description = "How long, such as 10m or 30s.", HelpName = "SPAN" };
        var rate = new Option<string?>("--rate") { Description = "Samples a second.", HelpName = "HZ" };
        var seed = new Option<long>("--seed")
        {
            Description = "The seed of the non-coherent part.",
            HelpName = "N",
            DefaultValueFactory = _ => 1,
        };
        var name = new Option<string>("--out")
        {
            Description = "Writes NAME.sigmf-meta and NAME.sigmf-data, or CSV if NAME ends in .csv.",
            HelpName = "NAME",
            Required = true,
        };
        var apply = new Option<string?>("--apply")
        {
            Description = "Pass this recording through the channel's taps, at its own rate and length.",
            HelpName = "IN.sigmf-meta",
        };
        var command = new Command("series", "Write a fading realisation, relative to the free-space ray.")
        {
            at,
            duration,
            rate,
            seed,
            name,
            apply,
        };
        var options = new ScenarioOptions(command, terminal);
        command.SetAction(parsed =>
        {
            var (settings, output) = (options.Load(parsed), SigMf.Stem(parsed.GetRequiredValue(name)));
            string Need(Option<string?> option) =>
                parsed.GetValue(option)
                ?? throw new InputException($"{option.Name} is missing. See multipath-sim series --help.");
            using var recording = parsed.GetValue(apply) is { } path ? new SigMf(path) : null;
            if (recording is not null && (parsed.GetValue(duration) ?? parsed.GetValue(rate)) is not null)
                throw new InputException(
                    "--apply takes the rate and the duration from the recording. Leave out --rate and --duration."
                );
            var hertz = recording?.Rate ?? Values.InRange(Values.Number(Need(rate), "--rate"), 1e-6, 1e10, "--rate");
            var samples = recording?.Count
                ?? (long)
                    Values.InRange(
                        Math.Round(Times.Duration(Need(duration), "--duration") * hertz),
                        1,
                        Limits.SeriesSamples,
                        "the number of samples, --duration × --rate,"
                    );
            var start = parsed.GetValue(at) is null && recording?.Start is { } own ? own : Times.Instant(Need(at), "--at");
            Execute(
                terminal,
                ScenarioFile.Read(settings, FadingSeries.Span(start, samples / hertz)),
                start,
                hertz,
                samples,
                parsed.GetValue(seed),
                output,
                recording
            );
        });
        return command;
    }

    private static void Execute(
        Terminal terminal,
        Scenario scenario,
        DateTime start,
        double rate,
        long samples,
        long seed,
        string output,
        SigMf? recording
    )
    {
        var (csv, name) = (output.EndsWith(".csv", StringComparison.OrdinalIgnoreCase), Path.GetFileName(output));
        if (name.Length == 0)
            throw new InputException(
                $"--out is {TextFile.Quote(output)}, which names no file. Give a name, like {Path.Combine(output, "fade")}."
            );
        if (!csv && rate < 1)
            throw new InputException($"--rate is {rate}, but SigMF needs at least 1 Hz. Raise it, or end --out in .csv.");
        var series = new FadingSeries(
            scenario,
            start,
            rate,
            samples,
            seed,
            recording is null ? null : scenario.Radio.Bandwidth ?? rate
        );
        using var staging = new Staging(
            Path.GetDirectoryName(output) ?? "",
            [scenario.Source.Name, .. series.Files.Select(file => file.Path), .. recording?.Paths ?? []]
        );
        var first = series.First;
        using (var file = staging.Create(csv ? name : name + SigMf.Data))
        {
            if (csv)
                file.WriteLine("time_s,re,im,power_db");
            terminal.Progress("Samples", progress =>
            {
                foreach (var stretch in series.Stretches())
                {
                    var block = recording is null ? stretch.Gains() : Filter(stretch, recording);
                    for (var i = 0; i < block.Length && csv; i++)
                        file.WriteLine(
                            Csv.Line(
                                (stretch.First + i) / rate,
                                block[i].Real,
                                block[i].Imaginary,
                                2 * Units.Decibels(block[i].Magnitude)
                            )
                        );
                    if (!csv)
                        SigMf.Write(file.BaseStream, block);
                    progress?.Report((double)(stretch.First + stretch.Count) / samples);
                }
                return samples;
            });
        }
        if (!csv)
        {
            staging.Write(
                name + SigMf.Meta,
                SigMf.Metadata(
                    rate,
                    recording?.Frequency ?? scenario.Radio.Frequency,
                    start,
                    $"{(recording is null ? "A simulated channel gain" : "A recording passed through a simulated channel")}, relative to the free-space ray"
                        + (scenario.Terrain is DemTerrain ? "." : ", over synthetic terrain."),
                    new()
                    {
                        ["seed"] = $"{seed}",
                        ["body"] = series.Body,
                        ["latitude_deg"] = first.LatitudeDeg,
                        ["longitude_deg"] = first.LongitudeDeg,
                        ["free_space_dbw"] = Units.Decibels(first.FreeSpacePower),
                        ["los_doppler_hz"] = first.DirectDoppler,
                    },
                    recording?.Annotations
                )
            );
        }
        staging.Commit();

        terminal.Warn(series.Warnings);
        if (recording?.Frequency is { } carrier && carrier > 0 && Math.Abs(carrier - scenario.Radio.Frequency) > rate)
            terminal.Warn([
                Warning.Of(
                    "recording-frequency",
                    $"The recording's core:frequency is {carrier:G6} Hz, but it passed through the channel at link.frequency_hz, {scenario.Radio.Frequency:G6} Hz."
                ),
            ]);
        terminal.Tell($"Wrote {samples:N0} sample{(samples == 1 ? "" : "s")} to {string.Join(" and ", staging.Names)}.");
    }

    private static Complex[] Filter(Stretch stretch, SigMf recording)
    {
        double[] delays = [.. stretch.Delays.Select(delay => Math.Round(delay * recording.Rate, 9))];
        var (before, after) = (DelayLine.Response(delays, stretch.Start), DelayLine.Response(delays, stretch.End));
        var span = before.Coefficients.Length - 1;
        return DelayLine.Filter(before, after, recording.Read(stretch.First - before.First - span, stretch.Count + span));
    }
}
