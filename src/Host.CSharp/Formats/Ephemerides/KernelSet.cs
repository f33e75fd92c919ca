namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>What a list of SPICE kernels holds, loaded in order. A meta-kernel's files are loaded in its place.</summary>
internal sealed class KernelSet(Func<double, string> utc, WarningLog warnings)
{
    public List<string> Files { get; } = [];

    /// <summary>The kernels that the user listed, but for meta-kernels, which name a whole mission's files.</summary>
    public List<string> Listed { get; } = [];

    public List<Segment> Segments { get; } = [];

    public KernelPool Pool { get; } = new();

    /// <summary>Whether a file that starts so is a kernel, though perhaps not one that can be read.</summary>
    public static bool Recognises(string start) => Daf.Recognises(start) || IsTransferFile(start) || TextKernel.Recognises(start);

    public void Load(string path, string? namedBy = null)
    {
        Files.Add(path);
        if (namedBy is null)
            Listed.Add(path);
        var start = TextFile.Peek(path, 8);
        if (IsTransferFile(start))
            throw new InputException($"{path}: this kernel is in SPICE's transfer format. Make it binary with NAIF's tobin.");
        if (Daf.Recognises(start))
        {
            Segments.AddRange(new Daf(path, utc, warnings).Segments);
            return;
        }
        var assignments = TextKernel.Read(path);
        Pool.Add(path, assignments);
        if (!MetaKernel.Recognises(assignments))
            return;
        if (namedBy is not null)
            throw new InputException(
                $"{namedBy}: it names the meta-kernel {path}, and SPICE allows none within another. List each in ephemeris.kernels."
            );
        Listed.Remove(path);
        foreach (var file in MetaKernel.Resolve(path, assignments, warnings))
            Load(file, namedBy: path);
    }

    private static bool IsTransferFile(string start) => start.StartsWith("DAFETF", StringComparison.Ordinal);
}
