namespace Multipath.Simulation.Common;

/// <summary>This program, as results name it.</summary>
internal static class Product
{
    public static string Version { get; } = typeof(Product).Assembly.GetName().Version!.ToString(3);
}
