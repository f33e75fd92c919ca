namespace Multipath.Simulation.Runs;

/// <summary>When each receiver of a run is in view, and which is booked. It comes from the geometry, whatever the time step.</summary>
internal sealed class Contacts
{
    /// <summary>A rover's view is looked at this often, in pixels driven: the terrain has no smaller features.</summary>
    private const double PixelsBetweenLooks = 0.5;

    /// <summary>The span is searched in at least this many pieces, so that threads can share it and progress can be shown.</summary>
    private const int Pieces = 64;

    private readonly Network network;
    private readonly Lookout lookout = new();
    private readonly Contact[][] passes = [];

    /// <summary>The contacts of a run that spans no time, which are found for each instant that is asked for.</summary>
    public Contacts(Network network) => this.network = network;

    /// <summary>The contacts of a run over some seconds from a time.</summary>
    public Contacts(Network network, DateTime start, double seconds, WorkOptions options)
        : this(network)
    {
        Start = start;
        Seconds = seconds;
        var solver = network.First;
        var driven = solver
            .Prepared.Route.TimesEvery(
                PixelsBetweenLooks * solver.Land.Layers[^1].Lattice.Spacing,
                solver.Prepared.Heights.Shape.Radius
            )
            .Select(time => Times.Elapsed(start, time))
            .Where(time => time > 0 && time < seconds);
        double[] nodes = [.. Enumerable.Range(0, Pieces + 1).Select(i => seconds * i / Pieces).Union(driven).Order()];
        var advance = options.Counter((long)network.Listeners.Length * (nodes.Length - 1));
        passes = [.. network.Listeners.Select((listener, number) => PassesOf(listener.Solver, number, nodes, advance))];
        Schedule = Bookings.Schedule(network.Scenario.LeastContact, [.. passes.SelectMany(each => each)]);
    }

    public DateTime Start { get; }

    /// <summary>The length of the run; zero if it spans no time.</summary>
    public double Seconds { get; }

    /// <summary>Each time in view of each receiver.</summary>
    public IEnumerable<Contact> Passes => passes.SelectMany(each => each).OrderBy(pass => pass.Start);

    /// <summary>The receiver that is booked at each time that any is in view, in order.</summary>
    public Contact[] Schedule { get; } = [];

    /// <summary>The seconds at which the view or the receiver in use can change, rising.</summary>
    public double[] Changes =>
        [
            .. (Rule == HandoverRule.Scheduled ? Schedule : Passes)
                .SelectMany(contact => new[] { contact.Start, contact.Stop })
                .Where(time => time > 0 && time < Seconds)
                .Distinct()
                .Order(),
        ];

    /// <summary>How many receivers and stations there are.</summary>
    public int Listeners => network.Listeners.Length;

    public HandoverRule Rule => network.Scenario.Handover;

    public string NameOf(int listener) => network.Listeners[listener].Party.Name;

    public DateTime TimeAt(double seconds) => Times.After(Start, seconds);

    /// <summary>A receiver's pass that holds a time; null if it is out of view then.</summary>
    public Contact? PassOf(int listener, double seconds) => Holding(passes[listener], seconds);

    /// <summary>The receiver that is booked or, if none is in view, the nearest to it.</summary>
    public int Booked(Instant instant)
    {
        if (Listeners == 1)
            return 0;
        var booked = Seconds > 0 ? Holding(Schedule, SecondsOf(instant)) : null;
        return booked?.Receiver ?? Enumerable.Range(0, Listeners).MaxBy(listener => Leeway(listener, instant));
    }

    /// <summary>The receivers that are in view, if there are several to choose from.</summary>
    public IEnumerable<int> InView(Instant instant) =>
        Enumerable
            .Range(0, Listeners > 1 ? Listeners : 0)
            .Where(listener => Seconds > 0 ? PassOf(listener, SecondsOf(instant)) is not null : Leeway(listener, instant) >= 0);

    /// <summary>The elevation in degrees of the receiver that is booked.</summary>
    public double Elevation(double seconds)
    {
        var instant = new Instant(TimeAt(seconds));
        var placement = instant.Locate(network.Listeners[Booked(instant)].Solver);
        return Horizon.Elevation(placement.Axes.Apply(placement.Link.Direction));
    }

    private static Contact? Holding(Contact[] ordered, double seconds)
    {
        var found = Array.BinarySearch(
            ordered,
            new Contact(0, seconds, seconds),
            Comparer<Contact>.Create((a, b) => a.Start.CompareTo(b.Start))
        );
        var last = found >= 0 ? found : ~found - 1;
        return last >= 0 && seconds <= ordered[last].Stop ? ordered[last] : null;
    }

    private double SecondsOf(Instant instant) => Math.Min(Seconds, Times.Elapsed(Start, instant.Time!.Value));

    private double Leeway(int listener, Instant instant)
    {
        var solver = network.Listeners[listener].Solver;
        return lookout.Leeway(solver, instant.Locate(solver));
    }

    private Contact[] PassesOf(EpochSolver solver, int listener, double[] nodes, Action advance)
    {
        Sight SightAt(double seconds) => lookout.SightOf(solver, solver.Locate(TimeAt(seconds)));
        // The ground along a long track is meshed piece by piece, so each look and the search up to it are made together.
        var sights = Array.ConvertAll(nodes, time => new Lazy<Sight>(() => SightAt(time)));
        var crossings = Workers.Map(nodes.Length - 1, i =>
        {
            var found = Physics.Passes.Crossings(SightAt, nodes[i], sights[i].Value, nodes[i + 1], sights[i + 1].Value);
            advance();
            return found;
        });
        return Bookings.Passes(listener, sights[0].Value.InView, [.. crossings.SelectMany(each => each)], Seconds);
    }
}
