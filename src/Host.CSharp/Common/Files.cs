using System.Security.Cryptography;

namespace Multipath.Simulation.Common;

/// <summary>Finding input files, and reading parts of binary ones within their bounds.</summary>
internal static class Files
{
    /// <summary>The file of that name, or else the one that differs only in letter case, as archives' files often do.</summary>
    public static string? Find(string path)
    {
        if (File.Exists(path))
            return path;
        var folder = Path.GetDirectoryName(path) is { Length: > 0 } name ? name : ".";
        return !Directory.Exists(folder)
            ? null
            : Directory
                .EnumerateFiles(folder)
                .Order(StringComparer.Ordinal)
                .FirstOrDefault(file =>
                    Path.GetFileName(file).Equals(Path.GetFileName(path), StringComparison.OrdinalIgnoreCase)
                );
    }

    public static long Length(string path)
    {
        if (!File.Exists(path))
            throw new InputException(
                $"{path}: {(Directory.Exists(path) ? "this is a folder, not a file" : "no such file")}. Check the path."
            );
        var file = new FileInfo(path);
        return (file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file).Length;
    }

    public static InputException Damaged(string path, string what) =>
        new($"{path}: the file is damaged or cut short ({what}). Download or export it again.");

    /// <summary>Bytes at an offset. The range is checked first, so a damaged count cannot take memory.</summary>
    public static byte[] ReadAt(FileStream stream, long offset, long count)
    {
        if (offset < 0 || count < 0 || count > Array.MaxLength || offset > stream.Length - count)
            throw Damaged(stream.Name, $"it points to {count:N0} bytes at offset {offset:N0}, but holds {stream.Length:N0}");
        var bytes = GC.AllocateUninitializedArray<byte>((int)count);
        stream.Position = offset;
        stream.ReadExactly(bytes);
        return bytes;
    }

    public static string Sha256(string path)
    {
        using var stream = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    /// <summary>A text file that is built into this program.</summary>
    public static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Files).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
