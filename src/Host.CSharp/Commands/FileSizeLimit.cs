using System.Runtime.InteropServices;

namespace Multipath.Simulation.Commands;

/// <summary>Lets the process live under a file-size limit (ulimit -f), which would otherwise kill it in two ways.</summary>
internal static partial class FileSizeLimit
{
    private const int FileSizeResource = 1;
    private const int FileSizeSignal = 25;
    private const nint IgnoreSignal = 1;
    private const string CodeInFile = "DOTNET_EnableWriteXorExecute";

    /// <summary>Far more than the code that any command compiles, which is some tens of megabytes.</summary>
    private const ulong RoomForCode = 1 << 30;

    public static void Survive(string[] args)
    {
        if (OperatingSystem.IsWindows() || GetLimit(FileSizeResource, out var limit) != 0)
            return;

        // With SIGXFSZ ignored, a write past the limit fails as any other does.
        Signal(FileSizeSignal, IgnoreSignal);

        // On Linux .NET keeps compiled code in an anonymous file, so under a small limit it aborts as out of memory.
        // Only a variable read at its start turns that off, so the process starts afresh in place.
        var needsRestart =
            OperatingSystem.IsLinux() && limit.Current < RoomForCode && Environment.GetEnvironmentVariable(CodeInFile) is null;
        if (!needsRestart || Environment.ProcessPath is not { } host)
            return;
        string[] program = Path.GetFileName(host) == "dotnet" ? [host, Environment.GetCommandLineArgs()[0]] : [host];
        if (SetVariable(CodeInFile, "0", 1) == 0)
            _ = Execute(host, [.. program, .. args, null]);
    }

    [LibraryImport("libc", EntryPoint = "getrlimit")]
    private static partial int GetLimit(int resource, out Limit limit);

    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint Signal(int number, nint handler);

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetVariable(string name, string value, int overwrite);

    [LibraryImport("libc", EntryPoint = "execv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Execute(string path, string?[] words);

    /// <summary>C's struct rlimit.</summary>
    private readonly record struct Limit(nuint Current, nuint Greatest);
}
