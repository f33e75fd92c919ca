using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Win32.SafeHandles;

namespace Multipath.Simulation.Common;

/// <summary>
/// The hidden folder in which one command writes its files. The command holds a file open in it, by which others tell
/// work in progress from the leftovers of a killed process.
/// </summary>
internal sealed partial class Unfinished : IDisposable
{
    private const string Prefix = ".unfinished-";
    private const string SignOfLife = "alive";
    private const string Drafts = "files";

    /// <summary>A draft is lost only if a starting command clears it in the instant between its closing and its renaming.</summary>
    private const int MostTries = 5;

    private readonly string folder;
    private readonly string path;
    private readonly SafeFileHandle alive;

    /// <summary>The caller holds the folder's lock.</summary>
    public Unfinished(string folder)
    {
        this.folder = folder;
        path = NewPath(folder);
        try
        {
            Directory.CreateDirectory(Path.Combine(path, Drafts));
            alive = File.OpenHandle(Path.Combine(path, SignOfLife), FileMode.CreateNew, FileAccess.Write, FileShare.None);
        }
        catch
        {
            Remove(path);
            throw;
        }
    }

    /// <summary>Removes what killed processes left in a folder.</summary>
    public static void Clear(string folder)
    {
        foreach (var entry in In(folder).Where(entry => !IsAlive(entry)))
            Remove(entry);
    }

    /// <summary>Refuses a name that a living command has taken.</summary>
    public static void RefuseIfClaimed(string folder, string name)
    {
        if (In(folder).Any(other => File.Exists(Path.Combine(other, Drafts, name)) && IsAlive(other)))
            throw new InputException(
                $"{Path.Combine(folder, name)} is being written by another Multipath command. Wait for it to end, or choose another name or folder."
            );
    }

    /// <summary>Writes one file under a hidden name beside its place, and renames it.</summary>
    public static void WriteFile(string path, string text, bool overwrite)
    {
        var folder = Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".";
        var bytes = Encoding.UTF8.GetBytes(text);
        for (var tries = 1; ; tries++)
        {
            var draft = NewPath(folder);
            try
            {
                using (var file = File.OpenHandle(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None))
                    RandomAccess.Write(file, bytes, 0);
                File.Move(draft, path, overwrite);
                return;
            }
            catch (IOException e)
                when (tries < MostTries && (e is FileNotFoundException or DirectoryNotFoundException || WriteFailure.IsLocked(e)))
            {
                Remove(draft);
                Directory.CreateDirectory(folder);
            }
            catch
            {
                Remove(draft);
                throw;
            }
        }
    }

    public string PathOf(string name) => Path.Combine(path, Drafts, name);

    /// <summary>Takes a name, by an empty draft. The caller holds the folder's lock.</summary>
    public void Claim(string name)
    {
        RefuseIfClaimed(folder, name);
        File.Create(PathOf(name)).Dispose();
    }

    /// <summary>Writes a file that claims no name, and returns its path.</summary>
    public string WriteAside(string name, string text)
    {
        var aside = Path.Combine(path, name);
        File.WriteAllText(aside, text);
        return aside;
    }

    public void Dispose()
    {
        alive.Dispose();
        Remove(path);
    }

    private static string NewPath(string folder) => Path.Combine(folder, $"{Prefix}{Guid.NewGuid():N}");

    private static string[] In(string folder) =>
        [
            .. Directory
                .EnumerateFileSystemEntries(folder, Prefix + "*")
                .Where(entry => OwnName().IsMatch(Path.GetFileName(entry))),
        ];

    private static bool IsAlive(string entry) =>
        FolderLock.IsHeld(Directory.Exists(entry) ? Path.Combine(entry, SignOfLife) : entry);

    private static void Remove(string entry)
    {
        try
        {
            if (Directory.Exists(entry))
                Directory.Delete(entry, recursive: true);
            else
                File.Delete(entry);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Another command is removing it too, or it is not ours to remove. It harms no result.
        }
    }

    [GeneratedRegex(@"^\.unfinished-[0-9a-f]{32}$")]
    private static partial Regex OwnName();
}
