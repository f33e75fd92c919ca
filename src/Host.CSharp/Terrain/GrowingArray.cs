using System.Runtime.CompilerServices;

namespace Multipath.Simulation.Terrain;

/// <summary>A list that hands over its own array when it ends at its expected length, so a mesh is not held twice.</summary>
internal sealed class GrowingArray<T>(int expected)
    where T : unmanaged
{
    private T[] items = LargeArray.Uninitialized<T>(expected);

    public int Count { get; private set; }

    public T this[int index] => items[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        if (Count == items.Length)
            Array.Resize(ref items, Count + Count / 4 + 16);
        items[Count++] = item;
    }

    public T[] Take() => Count == items.Length ? items : items[..Count];
}
