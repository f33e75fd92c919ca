using System.Numerics;
using Multipath.Simulation.Propagation;
using Multipath.Simulation.Propagation.Drawn;

namespace Multipath.Simulation.Runs;

/// <summary>One instant of one direction of a link, from all the branches of the vehicle together.</summary>
internal static class Reception
{
    /// <param name="network">The links.</param>
    /// <param name="listener">The number of the far end.</param>
    /// <param name="isUplink">Whether the vehicle receives.</param>
    /// <param name="instant">When, and how much is wanted.</param>
    public static Sample Of(Network network, int listener, bool isUplink, Instant instant)
    {
        var far = network.Listeners[listener];
        var pairs = isUplink ? far.Up : far.Down;
        var placements = Array.ConvertAll(pairs, pair => instant.Locate(pair.Solver));
        var radio = isUplink
            ? pairs[0].Radio
            : pairs[0].Radio with
            {
                NoiseTemperature = far.Party.Noise.At(placements[0].StationElevation),
            };
        var withTaps = instant.WithTaps && radio.Bandwidth is not null;

        // Each branch's rays last only until the next is solved, so all that needs them is taken at once.
        var first = pairs[0].Solve(placements[0], keepsPatches: pairs.Length > 1);
        var epoch = EpochBuilder.Of(pairs[0].Solver, first.Snapshot, radio);
        var likeness =
            pairs.Length > 1
                ? new BranchLikeness(first.Snapshot, first.Undrawn, placements, withTaps ? radio.TapSpacing : null)
                : null;
        List<Heard> branches = [new(pairs[0], first, withTaps)];
        branches.AddRange(
            pairs.Skip(1).Select((pair, i) => new Heard(pair, pair.Solve(placements[i + 1], keepsPatches: false), withTaps))
        );

        epoch.Listener = listener;
        epoch.Receiver = far.Solver.Scenario.Receiver.Name;
        if (!isUplink && radio.RequiredPowerDbw is null)
            epoch.Handicap = radio.NoiseTemperature / network.Scenario.Radio.NoiseTemperature ?? 1;
        var order = network.Order;
        var correlation = likeness?.Whole
            ?? new Complex[,]
            {
                { 1 },
            };
        if (order.Names.Length > 0)
        {
            epoch.Drawn = OnEachGround([branches[0]], correlation, radio);
            epoch.TotalPowerRange = ValueRange.Of(
                epoch.Drawn.Take(order.Together).Select(each => each.Fades.Power),
                radio.Confidence
            );
        }
        epoch.Taps = [.. branches[0].Taps];
        if (likeness is not null)
        {
            epoch.FirstBranch = epoch with { Taps = [] };
            var covariance = Covariance(branches, (a, b) => Undrawn(branches, correlation, a, b) + Drawn(branches, order, a, b));
            var steady = branches.Select(branch =>
                branch.Amplitude * Ensemble.Mean(Math.Max(1, order.Together), branch.Fields.Fields)
            );
            epoch.Combined = Fades.Of([.. steady], covariance, radio.Combining == Combining.MaximalRatio);
            epoch.BranchCorrelation = covariance[0, 1].Magnitude / Math.Sqrt(covariance[0, 0].Real * covariance[1, 1].Real);
            if (order.Names.Length > 0)
                epoch.Drawn = OnEachGround(branches, correlation, radio);
            EpochBuilder.Judge(epoch, radio);
            epoch.Taps = [.. likeness.Taps([.. branches.Select(branch => branch.Taps)], (a, b) => Drawn(branches, order, a, b))];
        }
        return new Sample(
            epoch,
            [.. branches.SelectMany(branch => branch.Doubts).Distinct()],
            [.. branches.Select(branch => branch.Motion)]
        );
    }

    /// <summary>The fades of some branches together, on each drawn ground.</summary>
    private static DrawnEpoch[] OnEachGround(List<Heard> branches, Complex[,] correlation, Radio radio)
    {
        var unshaded = Covariance(branches, (a, b) => Undrawn(branches, correlation, a, b));
        DrawnEpoch On(int draw)
        {
            double Shade(int branch) => branches[branch].Fields.Shades[draw];
            var covariance = Enumerable.Range(0, branches.Count).All(branch => Shade(branch) == 1)
                ? unshaded
                : Covariance(branches, (a, b) => Undrawn(branches, correlation, a, b) * Shade(a) * Shade(b));
            Complex[] steady = [.. branches.Select(branch => branch.Amplitude * branch.Fields.Fields[draw])];
            return new DrawnEpoch(
                Fades.Of(steady, covariance, radio.Combining == Combining.MaximalRatio),
                branches[0].Fields.InView[draw]
            );
        }
        return [.. Enumerable.Range(0, branches[0].Fields.Fields.Length).Select(On)];
    }

    /// <summary>The covariance of two branches' diffuse fields on any one ground.</summary>
    private static Complex Undrawn(List<Heard> branches, Complex[,] correlation, int a, int b) =>
        correlation[a, b] * Math.Sqrt(branches[a].UndrawnPower * branches[b].UndrawnPower);

    /// <summary>The covariance of their steady fields from ground to ground.</summary>
    private static Complex Drawn(List<Heard> branches, DrawOrder order, int a, int b) =>
        Ensemble.Covariance(Math.Max(1, order.Together), branches[a].Fields.Fields, branches[b].Fields.Fields);

    /// <summary>A covariance in watts, from one that is relative to each branch's ray between matched isotropic antennas.</summary>
    private static Complex[,] Covariance(List<Heard> branches, Func<int, int, Complex> relative)
    {
        var covariance = new Complex[branches.Count, branches.Count];
        for (var a = 0; a < branches.Count; a++)
        {
            for (var b = 0; b < branches.Count; b++)
                covariance[a, b] = relative(a, b) * branches[a].Amplitude * branches[b].Amplitude;
        }
        return covariance;
    }

    /// <summary>What is kept of one branch once its rays are gone.</summary>
    private sealed class Heard
    {
        public Heard(Pair pair, PairEpoch solved, bool withTaps)
        {
            var (placement, view, steady, _, _, channel) = solved.Snapshot;
            Fields = solved.Drawn;
            UndrawnPower = solved.UndrawnPower;
            // A knife edge's power behind the skyline is only a bound, so a combiner may not count on it.
            var counts = placement.Scene.Steady.HoldsBehindSkyline || Array.Exists(Fields.InView, inView => inView);
            Amplitude = counts ? Math.Sqrt(pair.Radio.Power * placement.Link.PathGain) : 0;
            Taps = withTaps ? [.. Tap.Of(solved.Snapshot, pair.Radio)] : [];
            Doubts =
                placement.StationMargin < 0
                    ? []
                    :
                    [
                        .. view.Doubts(),
                        .. view.Scene.Steady.Doubts(view, steady, channel),
                        .. view.Scene.Diffuse.Doubts(view, channel),
                    ];
            var pixel = view.Scene.Kind.HasMesh ? view.Land.Layers[^1].Lattice.Spacing : double.PositiveInfinity;
            Motion = Motion.Of(
                placement.Link,
                channel,
                Fields.Fields,
                UndrawnPower,
                LinkGains.Of(placement.Link).Strength,
                pixel
            );
        }

        public DrawnFields Fields { get; }

        public double UndrawnPower { get; }

        /// <summary>The root of the watts that the ray between matched isotropic antennas delivers.</summary>
        public double Amplitude { get; }

        public Tap[] Taps { get; }

        public Doubt[] Doubts { get; }

        public Motion Motion { get; }
    }
}
