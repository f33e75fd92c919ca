namespace Multipath.Simulation.Common;

/// <summary>Input that cannot be used. The message names the file, the value and the remedy; the exit code is 2.</summary>
internal class InputException(string message) : Exception(message);

/// <summary>A place with no ground under it. A site map leaves such a cell empty and goes on.</summary>
internal sealed class NoGroundException(string message) : InputException(message);
