namespace Multipath.Simulation.Formats.Dems;

/// <summary>Bounds a cache, by dropping its oldest entries. Any thread may add to it.</summary>
/// <param name="limit">The most bytes that the entries may hold together.</param>
internal sealed class MemoryBudget(long limit)
{
    private readonly Queue<(long Bytes, Action Drop)> entries = [];
    private long held;

    /// <summary>Counts an entry that has just been stored. <paramref name="drop"/> takes it out again.</summary>
    public void Add(long bytes, Action drop)
    {
        lock (entries)
        {
            entries.Enqueue((bytes, drop));
            held += bytes;
            while (held > limit)
            {
                var oldest = entries.Dequeue();
                held -= oldest.Bytes;
                oldest.Drop();
            }
        }
    }
}
