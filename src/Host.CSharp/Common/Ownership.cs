namespace Multipath.Simulation.Common;

/// <summary>
/// Which files of a folder may be replaced: those that this program wrote, and that nobody has changed since. Ask only
/// under the folder's lock.
/// </summary>
internal sealed class Ownership(string folder, IEnumerable<string> inputs)
{
    /// <summary>Linux gives up on a chain of links at this length.</summary>
    private const int MostLinks = 40;

    private readonly string[] inputs = [.. inputs.Where(File.Exists).Select(input => RealPath(input))];

    /// <summary>A file is checked before the computing and after it, and read again only if it was touched between.</summary>
    private readonly Dictionary<(string Name, long Bytes, DateTime Written), string> hashes = [];

    private enum Owner
    {
        Nobody,
        Multipath,
        Input,
        UserSinceEdited,
        User,
    }

    /// <summary>Refuses to replace a file that is not ours.</summary>
    public void CheckFile(string name) => CheckFile(name, FileRecord.Read(folder));

    /// <summary>Refuses that, and also to replace a part of some results and leave the rest beside the new ones.</summary>
    public void Check(IReadOnlyCollection<string> names, string[] outdated)
    {
        var record = FileRecord.Read(folder);
        foreach (var name in names)
            CheckFile(name, record);
        foreach (var set in record)
        {
            if (names.FirstOrDefault(name => set.ContainsKey(name) && Exists(name)) is not { } shared)
                continue;
            var rest = set.Keys.Except(names).Except(outdated);
            if (rest.FirstOrDefault(name => OwnerOf(name, record) == Owner.Multipath) is { } left)
                throw new InputException(
                    $"{PathOf(shared)} belongs with {left}, among the results of another kind of command, and the two kinds would be mixed. Choose another name or folder."
                );
        }
    }

    public bool MayDelete(string name) => OwnerOf(name, FileRecord.Read(folder)) == Owner.Multipath;

    /// <summary>The folder's record while some files are being replaced or deleted, and once they have been.</summary>
    public (string During, string After) Records(FileSet written, string[] deleted)
    {
        var record = FileRecord.Read(folder);
        string[] touched = [.. written.Keys, .. deleted];
        var unrecorded = touched.Where(name => Exists(name) && !record.Exists(set => set.ContainsKey(name)));
        var during = FileRecord.Text([.. record, FileSet.Hashed(unrecorded, HashOf), written]);
        var kept = record.Select(set => FileSet.Hashed(set.Keys.Except(touched).Where(Exists), name => set[name]));
        return (during, FileRecord.Text([.. kept, written]));
    }

    /// <summary>The full path, with every link in it followed.</summary>
    private static string RealPath(string path, int links = 0)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent)
            return full;
        var realParent = RealPath(parent, links);
        var here = Path.Combine(realParent, Path.GetFileName(full));
        return links < MostLinks && new FileInfo(here).LinkTarget is { } target
            ? RealPath(Path.Combine(realParent, target), links + 1)
            : here;
    }

    private void CheckFile(string name, List<FileSet> record)
    {
        var objection = OwnerOf(name, record) switch
        {
            Owner.Input => "this is an input, which a result would replace. Choose another name or folder.",
            Owner.UserSinceEdited =>
                "this result was changed after Multipath wrote it, so it is left as it is. Move or delete it, or choose another name or folder.",
            Owner.User =>
                "this file is not known to be Multipath's, so it is left as it is. Move or delete it, or choose another name or folder.",
            _ => null,
        };
        if (objection is not null)
            throw new InputException($"{PathOf(name)}: {objection}");
    }

    private Owner OwnerOf(string name, List<FileSet> record)
    {
        if (!Exists(name))
            return Owner.Nobody;
        if (inputs.Contains(RealPath(PathOf(name))))
            return Owner.Input;
        // No result is a link or empty. A pipe or a device has no length either, and opening one could wait for ever.
        var file = new FileInfo(PathOf(name));
        if (file.LinkTarget is not null || !file.Exists || file.Length == 0)
            return Owner.User;

        bool IsRecorded(string other) => record.Exists(set => set.ContainsKey(other));
        if (!IsRecorded(name))
            return FirstRelease.Wrote(folder, name, IsRecorded) ? Owner.Multipath : Owner.User;
        var hash = HashOf(name);
        return record.Exists(set => set.GetValueOrDefault(name) == hash) ? Owner.Multipath : Owner.UserSinceEdited;
    }

    private string HashOf(string name)
    {
        var file = new FileInfo(PathOf(name));
        var state = (name, file.Length, file.LastWriteTimeUtc);
        if (!hashes.TryGetValue(state, out var hash))
            hashes[state] = hash = Files.Sha256(file.FullName);
        return hash;
    }

    private bool Exists(string name) => Path.Exists(PathOf(name));

    private string PathOf(string name) => Path.Combine(folder, name);
}
