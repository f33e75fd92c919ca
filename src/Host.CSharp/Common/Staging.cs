using System.Runtime.InteropServices;
using System.Text;

namespace Multipath.Simulation.Common;

/// <summary>
/// Files that appear in a folder together or not at all, and replace only this program's own. They are written in a
/// hidden folder and renamed at the end, so a failure or an interruption leaves earlier results as they were. A name
/// that one command has taken is refused to every other until it ends.
/// </summary>
internal sealed class Staging : IDisposable
{
    /// <summary>Large enough that a table of gigabytes makes few calls on the system.</summary>
    private const int BufferChars = 1 << 16;

    private readonly string folder;
    private readonly Ownership ownership;
    private readonly Unfinished draft;
    private readonly List<string> names = [];
    private readonly HashSet<string> claimed = [];
    private readonly PosixSignalRegistration[] signals;

    /// <summary>The folders that were made for these files, the deepest first. They go again if no file arrives.</summary>
    private readonly List<string> madeFolders = [];

    /// <summary>Checks at once that the folder can be written, so that no computing is lost to a wrong path.</summary>
    /// <param name="folder">Where the files go.</param>
    /// <param name="inputs">Files that none of them may replace.</param>
    public Staging(string folder, params IEnumerable<string> inputs)
    {
        this.folder = folder.Length == 0 ? "." : folder;
        ownership = new Ownership(this.folder, inputs);
        for (var step = this.folder; step is { Length: > 0 } && !Path.Exists(step); step = Path.GetDirectoryName(step))
            madeFolders.Add(step);
        try
        {
            using var held = FolderLock.Take(this.folder);
            Unfinished.Clear(this.folder);
            draft = new Unfinished(this.folder);
        }
        catch
        {
            RemoveMadeFolders();
            throw;
        }
        signals =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => Discard()),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => Discard()),
        ];
    }

    public IReadOnlyList<string> Names => names;

    /// <summary>
    /// Writes one text file whole or not at all, with no lock and no record. It is for a study's working files, of which
    /// many processes write up to a million: the caller answers for what it replaces.
    /// </summary>
    public static void Replace(string path, string text) => Unfinished.WriteFile(path, text, overwrite: true);

    /// <summary>Writes one text file whole, for the user to keep. It replaces nothing, and nothing will replace it.</summary>
    public static void WriteNew(string path, string text)
    {
        var parent = Path.GetDirectoryName(path) ?? "";
        if (!Path.Exists(path))
        {
            using var staging = new Staging(parent);
            using var held = FolderLock.Take(staging.folder);
            if (!Path.Exists(path))
            {
                Unfinished.WriteFile(path, text, overwrite: false);
                return;
            }
        }
        throw new InputException($"{path} already exists, and is left as it is. Give another name.");
    }

    /// <summary>Takes names before the computing, so that whatever <see cref="Commit"/> would refuse is refused now.</summary>
    /// <param name="expected">The files that will be written.</param>
    /// <param name="outdated">What will be given to <see cref="Commit"/>.</param>
    public void Reserve(IReadOnlyCollection<string> expected, params string[] outdated)
    {
        using var held = FolderLock.Take(folder);
        foreach (var name in expected)
            Claim(name);
        ownership.Check(expected, outdated);
    }

    /// <summary>Where to write the file that will have this name.</summary>
    public string PathOf(string name)
    {
        if (!claimed.Contains(name))
        {
            using var held = FolderLock.Take(folder);
            Claim(name);
            ownership.CheckFile(name);
        }
        if (!names.Contains(name))
            names.Add(name);
        return draft.PathOf(name);
    }

    /// <summary>The stream under the writer has no buffer, so that closing it after a failed write does not fail again.</summary>
    public StreamWriter Create(string name)
    {
        var stream = new FileStream(PathOf(name), FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
        return new StreamWriter(stream, new UTF8Encoding(false), BufferChars) { NewLine = "\n" };
    }

    public void Write(string name, string text) => File.WriteAllText(PathOf(name), text);

    public void Write(string name, IEnumerable<string> lines)
    {
        using var writer = Create(name);
        foreach (var line in lines)
            writer.WriteLine(line);
    }

    /// <summary>
    /// Moves the files into place, and removes those of <paramref name="outdated"/> that are this program's and were not
    /// written again.
    /// </summary>
    public void Commit(params string[] outdated)
    {
        var written = FileSet.Of(names, draft.PathOf);
        using var held = FolderLock.Take(folder);
        ownership.Check(names, outdated);
        string[] stale = [.. outdated.Except(names).Where(ownership.MayDelete)];
        lock (names)
        {
            // All that needs room on the disk comes first. While the files move, the record holds the old and the new,
            // so that a process killed then leaves none that would pass for the user's.
            var (during, after) = ownership.Records(written, stale);
            var duringPath = draft.WriteAside("during", during);
            var afterPath = draft.WriteAside("after", after);
            var record = Path.Combine(folder, FileRecord.Name);
            File.Move(duringPath, record, overwrite: true);
            foreach (var name in stale)
                File.Delete(Path.Combine(folder, name));
            foreach (var name in names)
                File.Move(draft.PathOf(name), Path.Combine(folder, name), overwrite: true);
            File.Move(afterPath, record, overwrite: true);
        }
    }

    public void Dispose()
    {
        Array.ForEach(signals, signal => signal.Dispose());
        Discard();
    }

    private void Claim(string name)
    {
        var path = Path.Combine(folder, name);
        if (name.Length == 0 || Directory.Exists(path))
            throw new InputException($"{path}: this is a folder, where a file is to be written. Choose another name.");
        if (name is FileRecord.Name or FolderLock.Name)
            throw new InputException($"{path}: Multipath keeps this name for its own use. Choose another name.");
        if (claimed.Add(name))
            draft.Claim(name);
    }

    private void Discard()
    {
        lock (names)
        {
            draft.Dispose();
            RemoveMadeFolders();
        }
    }

    private void RemoveMadeFolders()
    {
        try
        {
            foreach (var made in madeFolders.Where(Directory.Exists))
                Directory.Delete(made);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // It is not empty: the results are in it, or another command's.
        }
    }
}
