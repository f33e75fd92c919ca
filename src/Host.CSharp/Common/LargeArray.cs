using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Multipath.Simulation.Common;

/// <summary>
/// Arrays of many megabytes that are read in no order, as a mesh is by rays. In pages of 4 kB, finding each page takes as
/// long as reading it, so Linux is asked for pages of 2 MB. It may refuse, which changes only the time.
/// </summary>
internal static partial class LargeArray
{
    private const long HugePage = 2 << 20;

    /// <summary>Linux's MADV_HUGEPAGE.</summary>
    private const int WantsHugePages = 14;

    /// <summary>An array that holds whatever its memory last did. Pages that are never used are never touched.</summary>
    public static unsafe T[] Uninitialized<T>(int length)
        where T : unmanaged
    {
        var array = GC.AllocateUninitializedArray<T>(length);
        fixed (T* start = array)
        {
            var first = ((long)start + HugePage - 1) / HugePage * HugePage;
            var last = ((long)start + (long)length * Unsafe.SizeOf<T>()) / HugePage * HugePage;
            if (last > first && OperatingSystem.IsLinux())
                _ = Advise((nint)first, (nuint)(last - first), WantsHugePages);
        }
        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nuint bytes, int advice);
}
