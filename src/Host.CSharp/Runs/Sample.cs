using Multipath.Simulation.Propagation;

namespace Multipath.Simulation.Runs;

/// <summary>A time, or with none a direction in the sky of a given number, at which a run is sampled.</summary>
internal readonly record struct Instant(DateTime? Time, int Direction = 0, bool WithTaps = false)
{
    public Placement Locate(EpochSolver solver) => solver.Locate(Time, Direction);
}

/// <summary>One instant of a run, at the receiver that is in use.</summary>
/// <param name="Epoch">Its results.</param>
/// <param name="Doubts">What is doubtful about it.</param>
/// <param name="Motions">How fast the channel of each branch and direction changes.</param>
internal sealed record Sample(Epoch Epoch, Doubt[] Doubts, Motion[] Motions)
{
    public static Sample At(Network network, Contacts contacts, Instant instant)
    {
        var booked = contacts.Booked(instant);
        var down = Reception.Of(network, booked, isUplink: false, instant);

        // What choosing would gain is found for stations, which see nearly the same sky and so share their marches.
        var choosesStrongest = network.Scenario.Handover == HandoverRule.Strongest;
        bool IsStation(int listener) => network.Listeners[listener].Solver.Scenario.Receiver.Location is OnEarth;
        Sample[] rivals =
        [
            .. contacts
                .InView(instant)
                .Where(listener => listener != booked && (choosesStrongest || (IsStation(listener) && IsStation(booked))))
                .Select(listener =>
                    Reception.Of(
                        network,
                        listener,
                        isUplink: false,
                        instant with
                        {
                            WithTaps = instant.WithTaps && choosesStrongest,
                        }
                    )
                ),
        ];
        if (rivals.Length > 0)
        {
            var strongest = Strongest([down, .. rivals]);
            var choice = new Choice(down.Epoch with { Taps = [] }, strongest.Epoch with { Taps = [] });
            down = choosesStrongest ? strongest : down;
            down.Epoch.Choice = choice;
        }

        if (network.Scenario.Uplink is null)
            return down;
        var up = Reception.Of(network, down.Epoch.Listener, isUplink: true, instant with { WithTaps = false });
        down.Epoch.Uplink = up.Epoch;
        return new Sample(down.Epoch, [.. down.Doubts.Union(up.Doubts)], [.. down.Motions, .. up.Motions]);
    }

    /// <summary>The sample with the greatest margin. On each drawn ground it has the strongest there, as if the nulls were known.</summary>
    private static Sample Strongest(Sample[] samples)
    {
        var best = samples.MaxBy(each => (each.Epoch.InView, each.Epoch.Level / each.Epoch.Handicap, each.Epoch.ClearanceDeg))!;
        DrawnEpoch On(int draw) =>
            samples
                .Select(each => each.Epoch.Drawn[draw].Scaled(best.Epoch.Handicap / each.Epoch.Handicap))
                .MaxBy(each => (each.InView, each.Fades.Power));
        return best with { Epoch = best.Epoch with { Drawn = [.. Enumerable.Range(0, best.Epoch.Drawn.Length).Select(On)] } };
    }
}
