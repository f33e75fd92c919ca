using System.Text.RegularExpressions;

namespace Multipath.Simulation.Formats.Patterns;

/// <summary>The radiation patterns in the printed output of NEC-2 or NEC-4.</summary>
internal static partial class Nec
{
    // The numbers of a row: θ, φ, two partial gains, the total, the axial ratio, the tilt, and the size and phase of Eθ and Eφ.
    private const int Theta = 0;
    private const int Phi = 1;
    private const int TotalGain = 4;
    private const int AlongTheta = 7;
    private const int AlongPhi = 9;
    private const int RowNumbers = 11;

    /// <summary>The heading of a table, which NEC sets between dashes.</summary>
    public static bool StartsTable(ReadOnlySpan<char> line) =>
        line.Trim().StartsWith('-') && line.Trim(" \t-").Equals("RADIATION PATTERNS", StringComparison.OrdinalIgnoreCase);

    /// <summary>The pattern at the file's frequency nearest the link's, or at its first.</summary>
    public static PatternFile Read(string path, double? wanted, WarningLog warnings)
    {
        double[] frequencies = [.. Rows(path).Select(row => row.Run.Frequency).Distinct()];
        if (frequencies.Length == 0)
            throw new InputException(
                $"{path}: its radiation pattern has no rows. Run NEC again with an RP card over the whole sphere."
            );
        var chosen = PatternFile.Nearest(frequencies, wanted);
        var name = Path.GetFileName(path);
        Run? described = null;
        Sample<ComplexVec3> ToSample((Run Run, double[] Numbers) row)
        {
            if (!ReferenceEquals(row.Run, described))
                Describe(name, row.Run, warnings);
            described = row.Run;
            return SampleOf(row.Numbers, row.Run.IsDirective ? row.Run.Efficiency ?? 1 : 1);
        }
        var samples = Rows(path).Where(row => row.Run.Frequency == frequencies[chosen]).Select(ToSample);
        return PatternFile.OfFields(path, "NEC output", samples, warnings).At(frequencies, chosen) with { StatesPower = true };
    }

    private static void Describe(string name, Run run, WarningLog warnings)
    {
        if (run.IsDirective && run.Efficiency is { } efficiency)
            PatternFile.NoteDirective(name, efficiency, warnings);
        else if (run.IsDirective)
            warnings.Add(
                "pattern-no-efficiency",
                $"{name} gives directive gain and no power budget, so the antenna is taken as lossless. Give NEC's whole output, or ask for power gain on the RP card."
            );
        if (run.HasGround)
            warnings.Add(
                "pattern-ground",
                $"{name} was computed over a ground, so it already holds a reflection, and the terrain's is added to it. Run NEC again in free space."
            );
    }

    private static Sample<ComplexVec3> SampleOf(double[] row, double efficiency)
    {
        var field = FarField.OfSpherical(
            row[Theta],
            row[Phi],
            FarField.Phasor(row[AlongTheta], row[AlongTheta + 1]),
            FarField.Phasor(row[AlongPhi], row[AlongPhi + 1])
        );
        return new Sample<ComplexVec3>(row[Theta], row[Phi], FarField.WithGain(row[TotalGain], efficiency, field));
    }

    /// <summary>Each row of each table, with what was printed before it. The array of numbers is used again for the next.</summary>
    private static IEnumerable<(Run Run, double[] Numbers)> Rows(string path)
    {
        using var lines = new LineReader(path);
        var numbers = new double[RowNumbers];
        var run = new Run();
        var inTable = false;
        var hasRows = false;
        while (lines.Next())
        {
            var rest = lines.Line;
            var first = NumberLine.TakeWord(ref rest);
            if (first.IsEmpty)
                continue;
            if (!NumberLine.TryNumber(first, out _))
            {
                // A table ends at the first text under its rows. One that printed only its average has none.
                var ends = hasRows || lines.Line.Contains("AVERAGE POWER GAIN", StringComparison.OrdinalIgnoreCase);
                inTable = StartsTable(lines.Line) || (inTable && !ends);
                hasRows = false;
                run = run.After(lines.Line);
            }
            else if (inTable)
            {
                if (!TryRow(lines.Line, numbers))
                    throw Files.Damaged(path, $"line {lines.Number} is not a whole row of the pattern");
                hasRows = true;
                yield return (run, numbers);
            }
        }
    }

    private static bool TryRow(ReadOnlySpan<char> line, double[] numbers)
    {
        var count = 0;
        for (var word = NumberLine.TakeWord(ref line); !word.IsEmpty; word = NumberLine.TakeWord(ref line))
        {
            // The column for the sense of polarisation is blank where there is no field.
            if (char.IsLetter(word[0]) && Sense().IsMatch(word))
                continue;
            if (count == RowNumbers || !NumberLine.TryNumber(word, out numbers[count++]))
                return false;
        }
        return count == RowNumbers;
    }

    [GeneratedRegex("^(LINEAR|RIGHT|LEFT)$", RegexOptions.IgnoreCase)]
    private static partial Regex Sense();

    [GeneratedRegex(@"FREQUENCY\s*[:=]\s*(?<value>\S+?)\s*MHZ", RegexOptions.IgnoreCase)]
    private static partial Regex FrequencyLine();

    [GeneratedRegex(@"^\s*(?<name>INPUT POWER|RADIATED POWER|EFFICIENCY)\s*=\s*(?<value>[-+\d.,E]+)", RegexOptions.IgnoreCase)]
    private static partial Regex BudgetLine();

    [GeneratedRegex(
        @"^\s*(FREE SPACE\s*$|(?<ground>PERFECT GROUND\s*$|FINITE GROUND\W+(REFLECTION|SOMMERFELD)))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex EnvironmentLine();

    /// <summary>What NEC has printed so far of the solution that a table belongs to.</summary>
    private sealed record Run
    {
        /// <summary>The efficiency is printed to a hundredth of a per cent.</summary>
        private const double EfficiencyRounding = 0.5e-4;

        public double Frequency { get; private init; }

        public bool HasGround { get; private init; }

        /// <summary>Whether the table's gains are over the radiated power, and not over the input power.</summary>
        public bool IsDirective { get; private init; }

        /// <summary>The share of the input power that is radiated.</summary>
        public double? Efficiency { get; private init; }

        private double InputPower { get; init; }

        private double RadiatedPower { get; init; }

        /// <summary>The run, with whatever a line of text adds.</summary>
        public Run After(ReadOnlySpan<char> line)
        {
            if (StartsTable(line))
                return this with { IsDirective = false };
            if (line.Contains("DIRECTIVE GAINS", StringComparison.OrdinalIgnoreCase))
                return this with { IsDirective = true };
            var text = line.ToString();
            var environment = EnvironmentLine().Match(text);
            if (environment.Success)
                return this with { HasGround = environment.Groups["ground"].Success };
            if (NumberLine.TryNumber(FrequencyLine().Match(text).Groups["value"].ValueSpan, out var megahertz))
                return new Run { Frequency = megahertz * 1e6, HasGround = HasGround };
            var budget = BudgetLine().Match(text);
            if (!NumberLine.TryNumber(budget.Groups["value"].ValueSpan, out var value))
                return this;
            return budget.Groups["name"].Value.ToUpperInvariant() switch
            {
                "INPUT POWER" => this with { InputPower = value },
                "RADIATED POWER" => this with { RadiatedPower = value },
                _ => this with { Efficiency = Refined(value / 100) },
            };
        }

        /// <summary>A small antenna's printed efficiency has few figures or none, and the two powers have five.</summary>
        private double Refined(double printed)
        {
            var ratio = RadiatedPower / InputPower;
            return Math.Abs(ratio - printed) <= EfficiencyRounding ? ratio : printed;
        }
    }
}
