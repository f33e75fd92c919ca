namespace Multipath.Simulation.Formats.Dems;

/// <summary>What a coordinate system says of heights.</summary>
/// <param name="Unit">Metres in their unit; null if it names none.</param>
/// <param name="IsDepth">Whether they count downward.</param>
internal readonly record struct VerticalAxis(double? Unit, bool IsDepth);
