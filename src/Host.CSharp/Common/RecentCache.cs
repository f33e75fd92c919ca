namespace Multipath.Simulation.Common;

/// <summary>
/// Keeps the values that were asked for last. Each must be a pure function of its key, so that results do not depend on
/// what is kept. A value that two threads want at once is made once.
/// </summary>
internal sealed class RecentCache<TKey, TValue>(int capacity, Func<TKey, TValue> make)
    where TKey : notnull
{
    private readonly Dictionary<TKey, (Lazy<TValue> Value, long Used)> entries = [];
    private long clock;

    public TValue this[TKey key]
    {
        get
        {
            Lazy<TValue> value;
            lock (entries)
            {
                value = entries.TryGetValue(key, out var entry) ? entry.Value : new Lazy<TValue>(() => make(key));
                entries[key] = (value, clock++);
                if (entries.Count > capacity)
                    entries.Remove(entries.MinBy(pair => pair.Value.Used).Key);
            }
            return value.Value;
        }
    }
}
