namespace Multipath.Simulation.Common;

/// <summary>Input that cannot be used. The command line gives exit code 2 for it.</summary>
/// <param name="message">Names the file, the value and the remedy.</param>
public class InputException(string message) : Exception(message);

/// <summary>A place with no ground under it. A site map leaves such a cell empty and goes on.</summary>
internal sealed class NoGroundException(string message) : InputException(message);
