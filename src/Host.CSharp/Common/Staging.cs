using System.Runtime.InteropServices;
using System.Text;

namespace Multipath.Simulation.Common;

/// <summary>
/// Files that appear in a folder whole or not at all. They are written in a hidden folder inside it and renamed at
/// the end, so a failure or an interruption leaves earlier results as they were.
/// </summary>
internal sealed class Staging : IDisposable
{
    private readonly string folder,
        hidden;
    private readonly List<string> names = [];
    private readonly string[] inputs;
    private readonly PosixSignalRegistration[] signals;
    private bool madeFolder;

    /// <summary>Checks at once that the folder can be written, so that no computing is lost to a wrong path.</summary>
    /// <param name="folder">Where the files go.</param>
    /// <param name="inputs">Files that none of them may replace.</param>
    public Staging(string folder, params IEnumerable<string> inputs)
    {
        this.inputs = [.. inputs.Select(Path.GetFullPath)];
        this.folder = folder.Length == 0 ? "." : folder;
        (hidden, madeFolder) = (Path.Combine(this.folder, $".unfinished-{Guid.NewGuid():N}"), !Directory.Exists(this.folder));
        try
        {
            Directory.CreateDirectory(hidden);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"{folder}: results cannot be written here, since it is not a folder or may not be changed. Choose another place."
            );
        }
        signals =
        [
            .. new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM }.Select(signal =>
                PosixSignalRegistration.Create(signal, _ => Discard())
            ),
        ];
    }

    public IReadOnlyList<string> Names => names;

    /// <summary>Writes one text file whole or not at all.</summary>
    public static void Replace(string path, string text)
    {
        using var staging = new Staging(Path.GetDirectoryName(path) ?? "");
        staging.Write(Path.GetFileName(path), text);
        staging.Commit();
    }

    /// <summary>Where to write the file that will have this name.</summary>
    public string PathOf(string name)
    {
        if (name.Length == 0 || Directory.Exists(Path.Combine(folder, name)))
            throw new InputException(
                $"{Path.Combine(folder, name)}: this is a folder, where a file is to be written. Choose another name."
            );
        if (IsInput(name))
            throw new InputException(
                $"{Path.Combine(folder, name)}: this is an input, which a result would replace. Choose another name or folder."
            );
        names.Add(name);
        return Path.Combine(hidden, name);
    }

    public StreamWriter Create(string name) =>
        new(PathOf(name), append: false, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };

    public void Write(string name, string text) => File.WriteAllText(PathOf(name), text);

    public void Write(string name, IEnumerable<string> lines)
    {
        using var writer = Create(name);
        foreach (var line in lines)
            writer.WriteLine(line);
    }

    /// <summary>Moves the files into place, and removes those of <paramref name="outdated"/> that were not written again.</summary>
    public void Commit(params string[] outdated)
    {
        lock (names)
        {
            foreach (var name in names)
                File.Move(Path.Combine(hidden, name), Path.Combine(folder, name), overwrite: true);
            foreach (
                var stale in outdated
                    .Except(names)
                    .Where(name => !IsInput(name))
                    .Select(name => Path.Combine(folder, name))
                    .Where(File.Exists)
            )
                File.Delete(stale);
            madeFolder = false;
        }
    }

    public void Dispose()
    {
        Array.ForEach(signals, signal => signal.Dispose());
        Discard();
    }

    private bool IsInput(string name) => inputs.Contains(Path.GetFullPath(Path.Combine(folder, name)));

    private void Discard()
    {
        lock (names)
        {
            if (Directory.Exists(hidden))
                Directory.Delete(hidden, recursive: true);
            if (madeFolder && Directory.Exists(folder) && !Directory.EnumerateFileSystemEntries(folder).Any())
                Directory.Delete(folder);
        }
    }
}
