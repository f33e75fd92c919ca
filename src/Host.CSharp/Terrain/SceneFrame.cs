using System.Runtime.CompilerServices;

namespace Multipath.Simulation.Terrain;

/// <summary>The scene's frame: east, north and up from a point of the reference surface.</summary>
/// <param name="map">The terrain's map.</param>
/// <param name="centre">The middle of the terrain.</param>
/// <param name="anchor">The place under the origin: the middle, or that of a whole track of which this terrain holds a part.</param>
/// <param name="flat">Whether the map is laid out as a plane, with no curvature.</param>
internal sealed class SceneFrame(MapProjection map, Place centre, Place anchor, bool flat)
{
    private readonly Rotation axes = Ellipsoid.LocalFrame(anchor);
    private readonly Vec3 origin = map.Shape.Position(anchor, 0);
    private readonly Func<MapPoint, Vec3> vertical = map.Verticals();
    private readonly Ellipsoid shape = map.Shape;

    public MapProjection Map { get; } = map;

    public Place Centre { get; } = centre;

    public bool IsFlat { get; } = flat;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vec3 Position(MapPoint point, double height) =>
        IsFlat ? new Vec3(point.X, point.Y, height) : axes.Apply(shape.Position(vertical(point), height) - origin);

    public MapPoint Locate(Vec3 position) =>
        IsFlat ? new MapPoint(position.X, position.Y) : Map.Locate(shape.PlaceOf(ToBody(position)));

    /// <summary>The change from this frame to east, north and up at a place.</summary>
    public Rotation AxesAt(Place place) =>
        IsFlat || place.Equals(anchor) ? Rotation.Identity : Ellipsoid.LocalFrame(place) * axes.Inverse();

    public State FromBody(State state) => new State(state.Position - origin, state.Velocity).Rotated(axes);

    public Stance FromBody(Stance stance) =>
        stance with
        {
            Axes = stance.Axes * axes.Inverse(),
            Body = stance.Body * axes.Inverse(),
            Antenna = FromBody(stance.Antenna),
        };

    /// <summary>A direction in the body-fixed frame.</summary>
    public Vec3 BodyDirection(Vec3 direction) => axes.Undo(direction);

    /// <summary>The point at a height along a body-fixed vertical.</summary>
    public Vec3 Position(Vec3 bodyVertical, double height) => axes.Apply(shape.Position(bodyVertical, height) - origin);

    /// <summary>A point's height above the reference surface.</summary>
    public double Height(Vec3 position) => IsFlat ? position.Z : shape.HeightOf(ToBody(position));

    /// <summary>The distance between two points along the reference surface.</summary>
    public double Along(Vec3 from, Vec3 to) =>
        IsFlat ? double.Hypot(to.X - from.X, to.Y - from.Y) : shape.Radius * Geodesy.Angle(ToBody(from), ToBody(to));

    private Vec3 ToBody(Vec3 position) => origin + axes.Undo(position);
}
