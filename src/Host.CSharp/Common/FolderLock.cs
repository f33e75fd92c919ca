namespace Multipath.Simulation.Common;

/// <summary>
/// The lock under which a folder's files are checked and renamed. The system holds it for the process and frees it when
/// the process dies, so the file that a killed one leaves blocks nobody.
/// </summary>
internal static class FolderLock
{
    public const string Name = ".multipath-lock";

    /// <summary>The lock is mostly held for a few renames.</summary>
    private const int PauseMilliseconds = 10;

    /// <summary>Makes the folder if need be, and waits for its lock.</summary>
    public static IDisposable Take(string folder)
    {
        var path = Path.Combine(folder, Name);
        while (true)
        {
            var isMade = false;
            try
            {
                Directory.CreateDirectory(folder);
                isMade = true;
                return new FileStream(
                    path,
                    FileMode.OpenOrCreate,
                    FileAccess.Write,
                    FileShare.None,
                    0,
                    FileOptions.DeleteOnClose
                );
            }
            catch (IOException e) when (WriteFailure.IsLocked(e) || (isMade && !Directory.Exists(folder)))
            {
                // Another command holds it, or has failed and taken away the folder that it had made.
                Thread.Sleep(PauseMilliseconds);
            }
            catch (Exception e)
                when (e is IOException or UnauthorizedAccessException or ArgumentException && WriteFailure.Explain(e) is null)
            {
                throw new InputException(
                    $"{folder}: results cannot be written here, since it is not a folder or may not be changed. Choose another place."
                );
            }
        }
    }

    /// <summary>Whether a living process has a file open for itself alone.</summary>
    public static bool IsHeld(string path)
    {
        try
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.Read).Dispose();
            return false;
        }
        catch (IOException e)
        {
            return WriteFailure.IsLocked(e);
        }
        catch (UnauthorizedAccessException)
        {
            // It is another user's, who may still be at work.
            return true;
        }
    }
}
