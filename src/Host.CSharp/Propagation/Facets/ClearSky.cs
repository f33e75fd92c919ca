using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation.Facets;

/// <summary>
/// Saves most of the rays from fixed lit facets toward a distant receiver, which moves little from one epoch to the next.
/// The sky is cut into fixed cells, and each has a probe a little under it. A facet that sees the probe sees the whole
/// cell, and that is remembered. The answer rests on the facet and the cell alone, so any thread may find it or use it.
/// </summary>
internal sealed class ClearSky
{
    /// <summary>What is known of one facet, or of its middle.</summary>
    internal struct Sight
    {
        private const int Unknown = 0;
        private const int Clear = -1;

        /// <summary>One word, so that a thread reads all of another's answer or none. Past zero it holds the suspect.</summary>
        private int state;

        public readonly bool IsKnown => state != Unknown;

        /// <summary>Whether it sees the probe. If it does not, only its own rays can say what it sees.</summary>
        public readonly bool IsClear => state == Clear;

        /// <summary>If it does not, the triangle that last hid it, which its next ray tries first.</summary>
        public readonly int Suspect => state - 1 + Octree.NoTriangle;

        public static Sight Of(bool isClear, int suspect) => new() { state = isClear ? Clear : suspect - Octree.NoTriangle + 1 };
    }

    /// <summary>One cell of the sky: where its probe is, and what is known of each whole facet and of each facet's middle.</summary>
    internal sealed record Cell(Vec3 Probe, Sight[] Wholes, Sight[] Middles);

    /// <summary>A cell's sides in degrees. Earth stays in one for about eight hours.</summary>
    private const double AzimuthStep = 1;
    private const double ElevationStep = 0.75;

    /// <summary>A skyline rises from the probe's azimuth to the cell's side by no more than this slope: 35°, soil's angle of repose.</summary>
    private const double SteepestSlope = 0.7;

    /// <summary>A receiver this many times the terrain's radius away is in the same direction from all of it, to 0.06°.</summary>
    private const double Distant = 1000;

    /// <summary>The cells that are kept take about this many bytes, and are no more than Earth's whole track needs.</summary>
    private const int MostBytes = 30_000_000;
    private const int MostCells = 200;

    private readonly double distance;
    private readonly RecentCache<(int Column, int Row), Cell> cells;

    public ClearSky(Landscape land, int facets)
    {
        distance = Distant * land.Radius;
        cells = new(
            Math.Clamp(
                MostBytes / (2 * sizeof(int) * facets + 1),
                Environment.ProcessorCount,
                MostCells + Environment.ProcessorCount
            ),
            place =>
            {
                var elevation = place.Row * ElevationStep - SteepestSlope * AzimuthStep / 2;
                var probe = land.Middle + Horizon.Direction((place.Column + 0.5) * AzimuthStep, elevation) * (Distant * distance);
                return new Cell(probe, new Sight[facets], new Sight[facets]);
            }
        );
    }

    /// <summary>The cell that holds a link's receiver; null if that is too near.</summary>
    public Cell? Toward(Link link) =>
        link.Range < distance
            ? null
            : cells[
                (
                    (int)Math.Floor(Horizon.Azimuth(link.Direction) / AzimuthStep),
                    (int)Math.Floor(Horizon.Elevation(link.Direction) / ElevationStep)
                )
            ];
}
