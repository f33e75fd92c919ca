using Multipath.Simulation.Formats.Dems;

namespace Multipath.Simulation.Terrain;

/// <summary>The ground between the outermost row of a global grid and its pole, where heights run to that row's mean.</summary>
internal sealed class PolarCap
{
    /// <summary>A grid reaches its pole if the pixels of its last row do. The hundredth allows for rounded labels.</summary>
    private const double WidestRows = 0.51;

    private readonly int edge;
    private readonly double width;
    private readonly Lazy<double> atPole;

    private PolarCap(Dem dem, int edge, double width)
    {
        this.edge = edge;
        this.width = width;
        atPole = new(() =>
            dem.Read(dem.Lattice.Box with { Top = edge, Bottom = edge }).Heights.Average(height => (double)height)
        );
    }

    /// <summary>The cap beyond a DEM's first or last row; null if the DEM does not go round the pole there.</summary>
    public static PolarCap? Beyond(Dem dem, int edge)
    {
        if (!dem.Lattice.Wraps)
            return null;
        var width = ((double[])[-90, 90]).Min(latitude => Math.Abs(dem.Lattice.Pixel(new Place(latitude, 0)).Row - edge));
        return width <= WidestRows ? new PolarCap(dem, edge, width) : null;
    }

    /// <summary>The height at a row in the cap, from that of the outermost row at the same longitude.</summary>
    public double HeightAt(double row, double atEdge) =>
        double.Lerp(atEdge, atPole.Value, Math.Min(1, Math.Abs(row - edge) / width));
}
