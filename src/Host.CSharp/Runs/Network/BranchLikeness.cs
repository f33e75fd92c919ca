using System.Numerics;

namespace Multipath.Simulation.Runs;

/// <summary>How alike the diffuse fields of a vehicle's branches are at one instant, over the whole channel and tap by tap.</summary>
internal sealed class BranchLikeness
{
    private readonly Complex[] references;
    private readonly Dictionary<int, Complex[,]> byTap = [];

    /// <summary>The tap that holds the draws' variance.</summary>
    private readonly int glintTap;

    /// <param name="snapshot">The first branch, whose rays must still be at hand.</param>
    /// <param name="rays">Those of its diffuse rays that come from patches of ground.</param>
    /// <param name="placements">The ends of every branch.</param>
    /// <param name="tapSpacing">The path between taps; null if there are none.</param>
    public BranchLikeness(Snapshot snapshot, Rays rays, Placement[] placements, double? tapSpacing)
    {
        var links = Array.ConvertAll(placements, placement => placement.Link);
        Complex[,] Within(double shortest, double longest) =>
            BranchCorrelation.Between(
                placements[0].Scene.Grounds.Finest.Surface.Material,
                links,
                rays.Count > 0 ? snapshot.View.Echo.NonCoherentPoints! : [],
                rays,
                shortest,
                longest
            );

        references = Array.ConvertAll(links, link => link.FreeSpace == Complex.Zero ? Complex.One : link.FreeSpace);
        Whole = Within(double.NegativeInfinity, double.PositiveInfinity);
        if (tapSpacing is not { } spacing)
            return;
        foreach (var tap in Physics.Taps.Diffuse(rays, spacing, 0))
            byTap[tap.Index] = Within((tap.Index - 0.5) * spacing, (tap.Index + 0.5) * spacing);
        var all = snapshot.Diffuse.Rays;
        glintTap = all.Count > rays.Count ? (int)Math.Round(all.Excess((rays.Count + all.Count) / 2) / spacing) : 0;
    }

    /// <summary>The correlations of the diffuse fields on any one ground.</summary>
    public Complex[,] Whole { get; }

    /// <summary>Every branch's taps, each with its branch and its correlations.</summary>
    /// <param name="lines">The taps of each branch.</param>
    /// <param name="drawn">The covariance of two branches' steady fields from ground to ground.</param>
    public IEnumerable<Tap> Taps(Tap[][] lines, Func<int, int, Complex> drawn)
    {
        Complex Correlation(int index, int a, int b)
        {
            // Taps are relative to each branch's own free-space ray.
            Complex Glints(int one, int other) =>
                index == glintTap ? drawn(one, other) / (references[one] * Complex.Conjugate(references[other])) : 0;
            double Power(int branch) => Array.Find(lines[branch], tap => !tap.IsDirect && tap.Index == index).NonCoherentPower;
            double Undrawn(int branch) => Math.Max(0, Power(branch) - Glints(branch, branch).Real);
            var turn = Complex.FromPolarCoordinates(1, references[b].Phase - references[a].Phase);
            var covariance =
                (byTap.GetValueOrDefault(index)?[a, b] ?? 0) * turn * Math.Sqrt(Undrawn(a) * Undrawn(b)) + Glints(a, b);
            var scale = Math.Max(Math.Sqrt(Power(a) * Power(b)), covariance.Magnitude);
            return scale > 0 ? covariance / scale : 0;
        }
        return lines.SelectMany(
            (line, branch) =>
                line.Select(tap =>
                    tap with
                    {
                        Branch = branch,
                        Correlations =
                            tap.NonCoherentPower > 0
                                ? [.. Enumerable.Range(0, branch).Select(earlier => Correlation(tap.Index, branch, earlier))]
                                : [],
                    }
                )
        );
    }
}
