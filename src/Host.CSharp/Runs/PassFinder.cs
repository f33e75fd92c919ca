namespace Multipath.Simulation.Runs;

/// <summary>Finds a run's rises and sets from its geometry, whatever its step, and samples the passes that the step missed.</summary>
internal static class PassFinder
{
    /// <summary>A rover's view is looked at this often, in pixels driven: the terrain has no smaller features.</summary>
    private const double PixelsBetweenLooks = 0.5;

    public static TimeRecord Complete(EpochSolver solver, Sample[] samples)
    {
        Epoch[] epochs = [.. samples.Select(sample => sample.Epoch)];
        if (epochs.Length < 2 || epochs[0].Time is not { } start)
            return TimeRecord.Of(epochs);

        DateTime TimeAt(double seconds) => Times.After(start, seconds);
        Sight SightAt(double seconds) => Sample.SightAt(solver, TimeAt(seconds));
        double[] times = [.. epochs.Select(epoch => Times.Elapsed(start, epoch.Time!.Value))];

        // The ground along a long track is meshed piece by piece, so each look and the search up to it are made together.
        double[] driven =
        [
            .. solver
                .Prepared.Route.TimesEvery(
                    PixelsBetweenLooks * solver.Land.Layers[^1].Lattice.Spacing,
                    solver.Prepared.Heights.Shape.Radius
                )
                .Select(time => Times.Elapsed(start, time)),
        ];
        double[] nodes = [.. times.Union(driven.Where(time => time > 0 && time < times[^1])).Order()];
        var sights = Array.ConvertAll(nodes, time => new Lazy<Sight>(() =>
        {
            var epoch = Array.BinarySearch(times, time);
            return epoch >= 0 ? samples[epoch].Sight : SightAt(time);
        }));
        double[] crossings =
        [
            .. Workers
                .Map(nodes.Length - 1, i =>
                    Passes.Crossings(SightAt, nodes[i], sights[i].Value, nodes[i + 1], sights[i + 1].Value)
                )
                .SelectMany(each => each),
        ];

        double[] missed = [.. Service.ExtraSamples(times, crossings).Except(times)];
        var extra = Workers.Map(missed.Length, i => Sample.At(solver, TimeAt(missed[i]), 0, withTaps: false).Epoch);
        return new TimeRecord(epochs, extra, crossings) { PeakElevation = (from, until) => Passes.Peak(Elevation, from, until) };

        double Elevation(double seconds)
        {
            var placement = solver.Locate(TimeAt(seconds));
            return Horizon.Elevation(placement.Axes.Apply(placement.Link.Direction));
        }
    }
}
