using System.Collections.Immutable;

namespace Multipath.Simulation.Terrain;

/// <summary>How a vehicle is turned at one instant, and where its antenna is in its own axes.</summary>
/// <param name="Attitude">Its attitude.</param>
/// <param name="Antenna">The antenna: to the right, forward, and up the mast.</param>
internal sealed record Pose(Attitude Attitude, Vec3 Antenna)
{
    /// <summary>Whether the antenna is straight above the vehicle's place.</summary>
    public bool IsPlumb => Attitude is { FollowsGround: false, PitchDeg: 0, RollDeg: 0 } && Antenna is { X: 0, Y: 0 };
}

/// <summary>How a terminal on the ground carries its antenna, all along its route.</summary>
/// <param name="terminal">The terminal.</param>
/// <param name="route">Its route.</param>
internal sealed class Carriage(RadioTerminal terminal, Route route)
{
    private readonly Track? track = terminal.Location as Track;

    public Route Route => route;

    /// <summary>The farthest that the antenna gets from the vehicle's place.</summary>
    public double Reach { get; } = new Vec3(terminal.Right, terminal.Forward, route.Height).Length;

    /// <summary>The pose some seconds after a time, with the vehicle kept on the leg of the track that it is on then.</summary>
    public Pose At(DateTime? time, double later = 0)
    {
        var attitude = terminal.Attitude;
        if (track is null || time is not { } instant)
            return new Pose(attitude, new Vec3(terminal.Right, terminal.Forward, route.Height));

        var (leg, seconds, elapsed) = route.LegAt(instant);
        var progress = (elapsed + later) / seconds;
        double? Angle(ImmutableArray<double> column) =>
            column.IsEmpty ? null : VehicleFrame.Between(column[leg], column[leg + 1], progress);
        var height = track.Heights.IsEmpty ? route.Height : double.Lerp(track.Heights[leg], track.Heights[leg + 1], progress);
        return new Pose(
            attitude with
            {
                HeadingDeg = Angle(track.HeadingsDeg)
                    ?? (attitude.FollowsGround ? Course(leg, instant) : null)
                    ?? attitude.HeadingDeg,
                PitchDeg = Angle(track.PitchesDeg) ?? attitude.PitchDeg,
                RollDeg = Angle(track.RollsDeg) ?? attitude.RollDeg,
            },
            new Vec3(terminal.Right, terminal.Forward, height)
        );
    }

    /// <summary>The way that it drives. At a halt it faces as it arrived or, before it starts, as it will leave; null if it never moves.</summary>
    private double? Course(int leg, DateTime time)
    {
        var here = route.At(time).Here;
        var places = route.Places;
        var isHalted = places[leg].Equals(places[leg + 1]);
        // The farther end of a leg gives the course without rounding.
        if (!isHalted && Geodesy.Distance(1, here, places[leg + 1]) > Geodesy.Distance(1, here, places[leg]))
            return VehicleFrame.Course(here, places[leg + 1]);
        var before = isHalted ? Array.FindLastIndex(places, leg, place => !place.Equals(here)) : leg;
        if (before >= 0)
            return VehicleFrame.Course(here, places[before]) + 180;
        var after = Array.FindIndex(places, leg, place => !place.Equals(here));
        return after >= 0 ? VehicleFrame.Course(here, places[after]) : null;
    }
}
