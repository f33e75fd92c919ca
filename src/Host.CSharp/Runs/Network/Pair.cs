using System.Numerics;
using System.Runtime.CompilerServices;
using Multipath.Simulation.Propagation;
using Multipath.Simulation.Propagation.Drawn;
using Multipath.Simulation.Propagation.Facets;

namespace Multipath.Simulation.Runs;

/// <summary>One epoch of a pair of antennas. Its rays last until the same thread computes another.</summary>
/// <param name="Snapshot">The one Rice channel that stands for all the drawn grounds.</param>
/// <param name="Drawn">The steady field on each of them or, if none is drawn, on the one ground.</param>
/// <param name="Undrawn">The diffuse rays that each has besides.</param>
internal sealed record PairEpoch(Snapshot Snapshot, DrawnFields Drawn, Rays Undrawn)
{
    /// <summary>Their power, which outlasts them.</summary>
    public double UndrawnPower { get; } = Undrawn.TotalPower;
}

/// <summary>One antenna at each end, at one carrier, on all the grounds that are drawn.</summary>
internal sealed class Pair
{
    private readonly Perturbation[] draws;
    private readonly int together;
    private readonly IDrawnMarches? marches;
    private readonly ConditionalWeakTable<Scene, DrawnGround> grounds;

    /// <param name="solver">The link over the DEM.</param>
    /// <param name="draws">The draws.</param>
    /// <param name="together">How many of the first draw every unknown.</param>
    /// <param name="sibling">A pair of the same branch and carrier, whose marches serve too if it has the same scene.</param>
    public Pair(EpochSolver solver, Perturbation[] draws, int together, Pair? sibling)
    {
        Solver = solver;
        this.draws = draws;
        this.together = together;
        var shares = sibling is not null && sibling.Solver.Scene == solver.Scene;
        grounds = shares ? sibling!.grounds : [];
        marches =
            shares ? sibling!.marches
            : draws.Length == 0 ? null
            : solver.Prepared.Kind.HasPasses ? new SkyDraws(solver.Prepared.Solved.Transmitter, draws, together)
            : new SurfaceDraws(draws);
    }

    public EpochSolver Solver { get; }

    public Radio Radio => Solver.Scenario.Radio;

    /// <param name="placement">The ends.</param>
    /// <param name="keepsPatches">Whether to say where each diffuse ray bounces.</param>
    public PairEpoch Solve(Placement placement, bool keepsPatches)
    {
        var link = placement.Link;
        var ground =
            marches is null || placement.StationMargin < 0 ? null : grounds.GetValue(placement.Scene, scene => new(scene));
        Vec3[] standing = [.. placement.Scene.Kind.Standing(link).Select(ends => ends.Own.Position)];
        var detail = new Detail(Radio.TapSpacing)
        {
            Drawn = Array.Exists(draws, draw => draw.Craters is not null) ? ground?.AreaRound(standing) : null,
            KeepsPatches = keepsPatches,
        };
        var plain = Solver.Solve(placement, detail);
        var field = plain.Channel.Direct + plain.Channel.Coherent;
        if (ground is null)
        {
            var inView = !(placement.StationMargin < 0) && plain.Steady.Status != PathStatus.Blocked;
            return new PairEpoch(plain, DrawnFields.Alike(Math.Max(1, draws.Length), field, inView), plain.Diffuse.Rays);
        }

        Link Moved(Perturbation draw) =>
            draw.Displaces
                ? Solver.Displaced(placement, draw.Shift ?? default, draw.Tilt.PitchDeg, draw.Tilt.RollDeg).Link
                : link;
        var drawn = marches!.At(ground, plain.View, field, Array.ConvertAll(draws, Moved));
        return new PairEpoch(Averaged(plain, drawn.Fields), drawn, plain.Diffuse.Rays);
    }

    /// <summary>A snapshot whose steady field is the draws' mean, and whose diffuse power takes in their variance.</summary>
    private Snapshot Averaged(Snapshot plain, Complex[] fields)
    {
        var link = plain.Placement.Link;
        var channel = plain.Channel;
        var change = Ensemble.Mean(together, fields) - channel.Direct - channel.Coherent;
        // Behind the skyline there are no two rays to tell apart, and the direct one holds the field.
        var isDirect = plain.Steady.Status == PathStatus.Blocked && channel.FreeSpace != Complex.Zero;
        var direct = isDirect ? channel.Direct + change : channel.Direct;
        var added = isDirect ? Rays.Empty : Residuals.Missing(channel, channel.Coherent + change, Complex.Zero, 0);
        channel = Residuals.Add(link, channel, added);

        var variance = Ensemble.Covariance(together, fields, fields).Real;
        var height = plain.Placement.TransmitterHeight;
        var normal = plain.View.Land.NormalUnder(link.Transmitter.Position, link.Transmitter.Antenna.Up, height);
        var glints = variance > 0 ? Ensemble.Glints(link, height, normal, variance) : Rays.Empty;
        return plain with
        {
            Steady = isDirect ? plain.Steady with { DirectFactor = direct / channel.FreeSpace } : plain.Steady,
            Added = plain.Added.Join(added),
            Diffuse = plain.Diffuse with
            {
                Rays = plain.Diffuse.Rays.Join(glints),
                Absence = variance > 0 ? DiffuseAbsence.None : plain.Diffuse.Absence,
            },
            Channel = new Channel(
                channel.FreeSpace,
                direct,
                channel.Coherent,
                channel.Reflections,
                channel.CoherentRate,
                channel.NonCoherent + glints.Moments()
            ),
        };
    }
}
