namespace Multipath.Simulation.Terrain;

/// <summary>A terminal at one instant, in the scene's frame.</summary>
/// <param name="Site">Its place.</param>
/// <param name="Axes">The change to east, north and up there.</param>
/// <param name="Body">The change to its vehicle's right, forward and up.</param>
/// <param name="Antenna">Its antenna's position and velocity.</param>
/// <param name="Height">Its antenna's height over the ground straight under it.</param>
internal sealed record Stance(Place Site, Rotation Axes, Rotation Body, State Antenna, double Height)
{
    /// <summary>A vehicle lies on the mean slope over this many metres, about a rover's wheelbase.</summary>
    private const double Wheelbase = 2;

    /// <summary>The ground is looked for from this far above an antenna, which no offset can bury deeper.</summary>
    private const double Hover = 1000;

    /// <summary>The least height that a scenario may give.</summary>
    private const double LeastHeight = 0.01;

    /// <summary>At a halt, the mast's own motion is found over this many seconds.</summary>
    private const double Moment = 1e-3;

    /// <summary>A terminal on the ground at a time.</summary>
    public static Stance On(Landscape land, Carriage carriage, DateTime? time)
    {
        var stride = carriage.Route.At(time);
        var pose = carriage.At(time);
        var now = Still(land, carriage.Route, stride.Here, pose);

        var isHalted = stride.Next.Equals(stride.Here);
        var seconds = isHalted ? Moment : stride.Seconds;
        var nextPose = carriage.At(time, seconds);
        if (isHalted && nextPose == pose)
            return now;
        var position = now.Antenna.Position;
        var next = Still(land, carriage.Route, stride.Next, nextPose).Antenna.Position;
        return now with { Antenna = new State(position, (next - position) * (1 / seconds)) };
    }

    /// <summary>The same, had it come to rest some metres to the east and north, and pitched and rolled by some more degrees.</summary>
    public static Stance Displaced(
        Landscape land,
        Carriage carriage,
        DateTime? time,
        MapPoint shift,
        double pitchDeg,
        double rollDeg
    )
    {
        var here = carriage.Route.At(time).Here;
        var place = shift is { X: 0, Y: 0 } ? here : Geodesy.Shift(land.Frame.Map.Shape, shift, [here])[0];
        var pose = carriage.At(time);
        var tilted = pose.Attitude with
        {
            PitchDeg = pose.Attitude.PitchDeg + pitchDeg,
            RollDeg = pose.Attitude.RollDeg + rollDeg,
        };
        return Still(land, carriage.Route, place, pose with { Attitude = tilted });
    }

    private static Stance Still(Landscape land, Route route, Place place, Pose pose)
    {
        var ground = land.Ground(place) ?? throw land.Heights.Source.NoGround(route, place);
        var axes = land.Frame.AxesAt(place);
        var up = axes.Row3;
        var (heading, pitch, roll) = pose.Attitude;
        var body = pose.Attitude.FollowsGround
            ? VehicleFrame.Turned(VehicleFrame.Lying(axes, heading, Slope(land, ground, axes)), 0, pitch, roll)
            : VehicleFrame.Turned(axes, heading, pitch, roll);
        var antenna = ground + body.Undo(pose.Antenna);

        var height = pose.IsPlumb ? pose.Antenna.Z : HeightOver(land, antenna, up);
        if (!double.IsFinite(height))
            throw land.Heights.Source.NoGround(route, place);
        if (height < LeastHeight)
            throw new InputException(
                $"{route.Name}: the antenna is {(height < 0 ? $"{-height:0.00} m under" : "on")} the ground at latitude {place.Latitude:0.#####}°, longitude {place.Longitude:0.#####}°, once its vehicle is turned and its mast placed. Raise height_m, or check pitch_deg, roll_deg, forward_m and right_m."
            );
        return new Stance(place, axes, body, new State(antenna, Vec3.Zero), height);
    }

    /// <summary>A point's height over the mesh, which is negative under it; not finite where there is no mesh.</summary>
    public static double HeightOver(Landscape land, Vec3 point, Vec3 up) =>
        land.Octree.Cast(point + up * Hover, -up, double.MaxValue) - Hover;

    /// <summary>The ground's normal under a vehicle. A wheel that is off the mesh is taken as level with the middle.</summary>
    private static Vec3 Slope(Landscape land, Vec3 ground, Rotation axes)
    {
        Vec3 Wheel(Vec3 offset) =>
            HeightOver(land, ground + offset, axes.Row3) is var height && double.IsFinite(height)
                ? offset - axes.Row3 * height
                : offset;
        Vec3 Axle(Vec3 direction) => Wheel(direction * (Wheelbase / 2)) - Wheel(direction * (-Wheelbase / 2));
        return Axle(axes.Row1).Cross(Axle(axes.Row2)).Unit();
    }
}
