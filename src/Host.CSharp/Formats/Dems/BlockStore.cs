using System.Collections.Concurrent;
using Microsoft.Win32.SafeHandles;

namespace Multipath.Simulation.Formats.Dems;

/// <summary>
/// Keeps the unpacked blocks of a compressed TIFF, for any thread. The latest stay in memory. A strip spans the whole image, so
/// every line across a large one needs the same strips again: one that has to be unpacked twice goes into a temporary file.
/// </summary>
/// <param name="unpack">Unpacks the block with an index.</param>
/// <param name="areStrips">Whether the blocks are strips. A tile is small, and is simply unpacked again.</param>
/// <param name="memoryBytes">The most memory that blocks may hold.</param>
internal sealed class BlockStore(Func<int, byte[]> unpack, bool areStrips, long memoryBytes = 16 << 20)
{
    private readonly ConcurrentDictionary<int, Block> blocks = [];
    private readonly MemoryBudget budget = new(memoryBytes);
    private readonly Lazy<SafeFileHandle?> scratch = new(OpenScratch);
    private long scratchLength;

    /// <summary>A run of a block's bytes.</summary>
    public ReadOnlySpan<byte> Read(int index, int start, int count)
    {
        var block = blocks.GetOrAdd(index, _ => new Block());
        if (block.Bytes is { } held)
            return held.AsSpan(start, count);
        lock (block)
        {
            if (block.ScratchOffset is not { } offset)
                return (block.Bytes ?? Unpack(index, block)).AsSpan(start, count);
            var bytes = new byte[count];
            return RandomAccess.Read(scratch.Value!, bytes, offset + start) == count
                ? bytes
                : throw new IOException("A temporary file of terrain was cut short.");
        }
    }

    /// <summary>A file that goes when the program does, however it ends; null if none can be made.</summary>
    private static SafeFileHandle? OpenScratch()
    {
        try
        {
            var path = Path.GetTempFileName();
            var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
            var handle = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, options);
            if (!OperatingSystem.IsWindows())
                File.Delete(path);
            return handle;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private byte[] Unpack(int index, Block block)
    {
        var bytes = unpack(index);
        if (areStrips && block.WasUnpacked)
            block.ScratchOffset = Spill(bytes);
        block.WasUnpacked = true;
        block.Bytes = bytes;
        budget.Add(bytes.Length, () => block.Bytes = null);
        return bytes;
    }

    /// <summary>Where the bytes now lie in the temporary file; null if there is no room, which costs only time.</summary>
    private long? Spill(byte[] bytes)
    {
        // The disk may be the one that the results go to, so this much of it is always left.
        const long Reserve = 2L << 30;
        try
        {
            if (new DriveInfo(Path.GetTempPath()).AvailableFreeSpace < Reserve + bytes.Length || scratch.Value is not { } file)
                return null;
            var offset = Interlocked.Add(ref scratchLength, bytes.Length) - bytes.Length;
            RandomAccess.Write(file, bytes, offset);
            return offset;
        }
        catch (Exception e) when (e is IOException or ArgumentException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private sealed class Block
    {
        public volatile byte[]? Bytes;

        public bool WasUnpacked { get; set; }

        public long? ScratchOffset { get; set; }
    }
}
