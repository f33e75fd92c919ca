using System.Text.RegularExpressions;

namespace Multipath.Simulation.Formats.Patterns;

/// <summary>
/// A Feko far-field file (.ffe): blocks, each with a header of keys and column names. The field gives the polarisation and
/// the phase, and the total gain or directivity in dB gives the size.
/// </summary>
internal static partial class Feko
{
    /// <summary>The columns of a file with no header, as Feko wrote before version 6.1. It does not say which kind its gains are.</summary>
    private static readonly string[] PlainColumns =
    [
        "theta",
        "phi",
        "re_etheta",
        "im_etheta",
        "re_ephi",
        "im_ephi",
        "",
        "",
        "directivity_total",
    ];

    /// <summary>Those that the link can use, with the one that counts the most losses first.</summary>
    private static readonly string[] Totals = ["realised_gain_total", "realized_gain_total", "gain_total", "directivity_total"];

    public static bool Recognises(ReadOnlySpan<char> line) => FileType().IsMatch(line);

    public static PatternFile Read(string path, double? wanted, WarningLog warnings)
    {
        var name = Path.GetFileName(path);
        var blocks = ReadBlocks(path);
        var usable = blocks.FindAll(block => block.IsAntenna);
        if (usable.Count == 0)
            throw new InputException(
                $"{path}: it holds no antenna's far field in θ and φ. Export a far-field request in spherical coordinates, of gain or directivity and not of radar cross section."
            );
        double[] frequencies = [.. usable.Select(block => block.Number("frequency") ?? 0).Distinct()];
        var nearest = PatternFile.Nearest(frequencies, wanted);
        var rivals = usable.FindAll(block => (block.Number("frequency") ?? 0) == frequencies[nearest]);
        var chosen = rivals.MaxBy(block => block.Rows)!;
        if (rivals.Count > 1)
            warnings.Add(
                "pattern-several-sets",
                $"{name} holds {rivals.Count} far fields at this frequency, as for several requests or ports; the first of the largest is used, which starts on line {chosen.FirstLine}."
            );
        if (chosen.IsTurned)
            PatternFile.WarnOfAxes(path, warnings);
        return Of(path, chosen, warnings).At(frequencies, nearest);
    }

    private static PatternFile Of(string path, Block block, WarningLog warnings)
    {
        const string Format = "Feko far field";
        int[] field = [.. PlainColumns[2..6].Select(block.Column)];
        var total = Totals.Select(block.Column).FirstOrDefault(column => column >= 0, -1);
        var hasField = field.Min() >= 0 && Rows(path, block).Any(row => field.Any(column => row.Numbers[column] != 0));
        Sample<ComplexVec3> Field((int Line, double[] Numbers) row) =>
            Samples.OfField(
                path,
                row.Line,
                row.Numbers[block.Theta],
                row.Numbers[block.Phi],
                [.. field.Select(column => row.Numbers[column])]
            );
        if (total < 0)
            return hasField
                ? PatternFile.OfUnscaledFields(path, Format, Rows(path, block).Select(Field), warnings)
                : throw Files.Damaged(path, "it has no column of field, gain or directivity");

        var efficiency = block.Columns[total] == "directivity_total" ? Efficiency(path, block, warnings) : 1;
        Sample<ComplexVec3> WithGain((int Line, double[] Numbers) row)
        {
            var sample = Field(row);
            return sample with { Value = FarField.WithGain(row.Numbers[total], efficiency, sample.Value) };
        }
        // Other programs write this format with gains alone.
        Sample<GainSample> GainAlone((int Line, double[] Numbers) row) =>
            Samples.OfGain(
                path,
                row.Line,
                row.Numbers[block.Theta],
                row.Numbers[block.Phi],
                row.Numbers[total] + Units.Decibels(efficiency)
            );
        var file = hasField
            ? PatternFile.OfFields(path, Format, Rows(path, block).Select(WithGain), warnings)
            : PatternFile.OfGains(path, Format, Rows(path, block).Select(GainAlone), upright: false, warnings);
        return file with { StatesPower = hasField };
    }

    private static double Efficiency(string path, Block block, WarningLog warnings)
    {
        var name = Path.GetFileName(path);
        if (block.Number("efficiency") is not { } stated)
        {
            warnings.Add(
                "pattern-no-efficiency",
                $"{name} gives neither gain nor efficiency, so the antenna is taken as lossless. Export it as gain, and not as directivity."
            );
            return 1;
        }
        // A solver's power balance may pass 1 by a little.
        var efficiency = Math.Min(1, Values.InRange(stated, 1e-9, 1.1, $"{path}: its efficiency"));
        PatternFile.NoteDirective(path, efficiency, warnings);
        return efficiency;
    }

    /// <summary>A block's header ends at its first row, and the next block starts at the next line of header.</summary>
    private static List<Block> ReadBlocks(string path)
    {
        var blocks = new List<Block> { new(path) };
        using var lines = new LineReader(path);
        while (lines.Next())
        {
            var line = lines.Line.Trim();
            if (FileType().IsMatch(line) && !line.Contains("far", StringComparison.OrdinalIgnoreCase))
                throw new InputException($"{path}: this Feko file is not of a far field. Export a far-field request as .ffe.");
            if (line is [] or ['*', '*', ..])
                continue;
            if (line[0] is not ('#' or '"'))
            {
                if (blocks[^1].Rows++ == 0)
                    blocks[^1].FirstLine = lines.Number;
                continue;
            }
            if (blocks[^1].Rows > 0 && !line.ContainsAny(':', '"'))
                continue;
            if (blocks[^1].Rows > 0)
                blocks.Add(new Block(path) { Columns = blocks[^1].Columns });
            blocks[^1].Add(line.TrimStart('#').ToString());
        }
        foreach (var block in blocks)
        {
            if (block.Number("no_of_theta_samples") * block.Number("no_of_phi_samples") is { } size && size != block.Rows)
                throw Files.Damaged(path, $"a block should have {size:N0} rows, and has {block.Rows:N0}");
        }
        return blocks;
    }

    /// <summary>The array of numbers is used again for the next row.</summary>
    private static IEnumerable<(int Line, double[] Numbers)> Rows(string path, Block block)
    {
        using var lines = new LineReader(path);
        var numbers = new double[block.Columns.Length];
        for (var owed = block.Rows; owed > 0 && lines.Next(); )
        {
            if (lines.Number < block.FirstLine || lines.Line.Trim() is [] or ['*', '*', ..] or ['#', ..])
                continue;
            if (!NumberLine.TryRow(lines.Line, numbers))
                throw Files.Damaged(path, $"line {lines.Number} is not a whole row of the pattern");
            owed--;
            yield return (lines.Number, numbers);
        }
    }

    [GeneratedRegex(@"^\s*##\s*File\s+Type\s*:", RegexOptions.IgnoreCase)]
    private static partial Regex FileType();

    [GeneratedRegex("[\"“”]([^\"“”]+)([\"“”]|$)")]
    private static partial Regex QuotedName();

    private sealed class Block(string path)
    {
        private readonly Dictionary<string, string> keys = [];

        public string[] Columns { get; set; } = PlainColumns;

        public int FirstLine { get; set; }

        public int Rows { get; set; }

        public int Theta => Column("theta");

        public int Phi => Column("phi");

        public bool IsAntenna =>
            Rows > 0 && Theta >= 0 && Phi >= 0 && Column("rcs_total") < 0 && !keys.ContainsKey("incident_wave_direction");

        /// <summary>Whether its angles are about other axes than the model's.</summary>
        public bool IsTurned => !IsAlong("u_vector", new Vec3(1, 0, 0)) || !IsAlong("v_vector", new Vec3(0, 1, 0));

        public int Column(string name) => Array.IndexOf(Columns, name);

        public double? Number(string key) =>
            keys.TryGetValue(key, out var text)
                ? Values.Number(text, $"{path}: its {key.Replace('_', ' ')}", decimalComma: true)
                : null;

        public void Add(string line)
        {
            if (line.Split(':', 2) is [var key, var value])
                keys[TableHeader.Plain(key)] = value.Trim();
            else if (
                line.Contains("theta", StringComparison.OrdinalIgnoreCase) && QuotedName().Matches(line) is { Count: > 2 } names
            )
                Columns = [.. names.Select(name => TableHeader.Plain(name.Value))];
        }

        private bool IsAlong(string key, Vec3 axis)
        {
            Span<double> parts = stackalloc double[3];
            return !keys.TryGetValue(key, out var text)
                || (
                    NumberLine.TryRow(text.Trim('(', ')'), parts)
                    && (new Vec3(parts[0], parts[1], parts[2]).Unit() - axis).Length < 1e-3
                );
        }
    }
}
