namespace Multipath.Simulation.Common;

/// <summary>Why the system refused a write. .NET gives Unix's errno, or Windows's code, as the HResult.</summary>
internal static class WriteFailure
{
    private const int NoSpace = 28;
    private const int WindowsDiskFull = unchecked((int)0x80070070);
    private const int WindowsSharingViolation = unchecked((int)0x80070020);
    private const string Intact = "Earlier results are as they were.";

    private static readonly int WouldBlock = OperatingSystem.IsLinux() ? 11 : 35;
    private static readonly int OverQuota = OperatingSystem.IsLinux() ? 122 : 69;

    public static bool IsLocked(IOException e) => e.HResult == WouldBlock || e.HResult == WindowsSharingViolation;

    /// <summary>The cause and the remedy, if a file found no room; otherwise null.</summary>
    public static string? Explain(Exception e) =>
        e switch
        {
            IOException { HResult: NoSpace or WindowsDiskFull } =>
                $"the disk is full. {Intact} Free some space, or write to another disk.",
            IOException when e.HResult == OverQuota =>
                $"the disk quota is used up. {Intact} Free some space, or write to another disk.",
            // .NET turns EFBIG into this, with no code.
            ArgumentOutOfRangeException when e.Message.Contains("too large for the file system") =>
                $"a file would pass the file-size limit (ulimit -f) or the largest that its disk allows. {Intact} Raise the limit, or ask for less.",
            _ => null,
        };
}
