using System.Numerics;

namespace Multipath.Simulation.Runs;

/// <summary>
/// The realisation of one of several branches: its own steady field, plus a weighted sum of independent realisations of the
/// first branch's diffuse field. Every branch sums the same realisations, and the weights give them their correlation.
/// </summary>
internal static class BranchSeries
{
    public static IEnumerable<Stretch> Stretches(MovingChannel[] branches, int branch)
    {
        var (first, own) = (branches[0], branches[branch]);
        Sampling Seeded(int source, double bandwidth) =>
            new(
                first.Sampling.Rate,
                first.Sampling.Samples,
                source == 0 ? first.Sampling.Seed : first.Sampling.Seed.Split(long.MaxValue - source),
                bandwidth,
                first.Sampling.Wavelength
            );
        MovingChannel Source(int number) =>
            first with
            {
                Sampling = Seeded(number, first.Sampling.Bandwidth),
                Part = (_, whole) => new(whole.Channel.FreeSpace, 0, Rays.Empty, whole.Diffuse.Rays),
            };
        // A weight is realised as a direct ray is, so that it is recomputed as often as it changes.
        MovingChannel Weight(int number) =>
            first with
            {
                Sampling = Seeded(number, bandwidth: 0),
                KeepsPatches = true,
                Part = (seconds, whole) => new(1, Weights(branches, branch, seconds, whole)[number], Rays.Empty, Rays.Empty),
            };

        var steady = own with
        {
            Part = (_, whole) => new(whole.Channel.FreeSpace, whole.Channel.Direct, whole.Coherent(), Rays.Empty),
        };
        var sources = Enumerable.Range(0, branch + 1).ToArray();
        return Mixing.Weighted(
            steady.Stretches(),
            Array.ConvertAll(sources, number => Source(number).Stretches()),
            Array.ConvertAll(sources, number => Weight(number).Stretches())
        );
    }

    private static Complex[] Weights(MovingChannel[] branches, int branch, double seconds, Snapshot first)
    {
        var placements = Array.ConvertAll(branches, each => each.Locate(seconds));
        var correlation = new BranchLikeness(first, first.Diffuse.Rays, placements, tapSpacing: null).Whole;
        var own = branch == 0 ? first : branches[branch].Solve(seconds);
        return Mixing.Weights(
            correlation,
            Array.ConvertAll(placements, placement => placement.Link.FreeSpace),
            first.Channel.NonCoherent.Power,
            own.Channel.NonCoherent.Power,
            branch
        );
    }
}
