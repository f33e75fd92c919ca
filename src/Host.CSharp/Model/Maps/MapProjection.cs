namespace Multipath.Simulation.Model;

/// <summary>A projection as a DEM uses it.</summary>
/// <param name="Projection">The projection.</param>
/// <param name="Planetocentric">Whether the latitudes that it projects are planetocentric, not geodetic.</param>
internal sealed record MapProjection(Projection Projection, bool Planetocentric = false)
{
    /// <summary>
    /// On a cylindrical map of some terrain, an x in its middle. Places are located within half a turn of that, so the map's
    /// seam lies on the far side of the body, and x runs on without a jump across the terrain.
    /// </summary>
    private double? MiddleX { get; init; }

    public Ellipsoid Shape => Projection.Ellipsoid;

    public bool IsCylindrical => Projection.Kind is ProjectionKind.Geographic or ProjectionKind.Equirectangular;

    /// <summary>The span of x that goes once round the body; zero if x does not wrap.</summary>
    public double Period => MapGeometry.Period(Projection);

    /// <summary>A stereographic map with its origin at a place and y to the north.</summary>
    public static MapProjection About(Ellipsoid shape, Place centre) =>
        new(Projections.Create(ProjectionKind.Stereographic, shape, centre));

    /// <summary>A file's map. Cylindrical grids of the Moon and Mars are planetocentric, even on an ellipsoid, unless it says not.</summary>
    public static MapProjection OfFile(Projection projection, bool planetographic = false)
    {
        var map = new MapProjection(projection);
        return map with
        {
            Planetocentric = map.IsCylindrical && map.Shape.Flattening > 0 && !planetographic && Body.Of(map.Shape) != Body.Earth,
        };
    }

    /// <summary>The polar stereographic projection whose scale is <paramref name="scale"/> at the latitude <paramref name="trueAt"/>.</summary>
    public static Projection Polar(Ellipsoid shape, double trueAt, double meridian, double scale, MapPoint offset) =>
        new(
            ProjectionKind.PolarStereographic,
            shape,
            new Place(Math.CopySign(90, trueAt), meridian),
            scale * Projections.PolarScale(shape, trueAt),
            offset
        );

    /// <summary>The place of a latitude as users give it: geodetic on Earth, as on its maps, and planetocentric elsewhere.</summary>
    public static Place FromUser(Ellipsoid shape, Place given) =>
        Body.Of(shape) == Body.Earth ? given : new Place(shape.Geodetic(given.Latitude), given.Longitude);

    public static Place ToUser(Ellipsoid shape, Place place) =>
        Body.Of(shape) == Body.Earth ? place : new Place(shape.Planetocentric(place.Latitude), place.Longitude);

    /// <summary>A place on one shape of a body as a place on another. Users' latitudes are the same on both.</summary>
    public static Place Move(Place place, Ellipsoid from, Ellipsoid to) => FromUser(to, ToUser(from, place));

    /// <summary>A place on some shape of the body as a place on this map's.</summary>
    public Place Adopt(Ellipsoid from, Place place) => Move(place, from, Shape);

    /// <summary>The same map, with its seam opposite an x.</summary>
    public MapProjection CentredOn(double x) => IsCylindrical ? this with { MiddleX = x } : this;

    /// <summary>Whether two maps are one, wherever their seams are.</summary>
    public bool IsSameAs(MapProjection other) => (this with { MiddleX = other.MiddleX }) == other;

    /// <summary>A point of the map, on the side of its seam where places are located.</summary>
    public MapPoint OnOwnTurn(MapPoint point) =>
        MiddleX is { } middle ? new MapPoint(MapGeometry.OnTurnOf(Projection, middle, point.X), point.Y) : point;

    public MapPoint Locate(Place place) =>
        OnOwnTurn(
            Projections.Forward(
                Projection,
                Planetocentric ? new Place(Shape.Planetocentric(place.Latitude), place.Longitude) : place
            )
        );

    public Place PlaceAt(MapPoint point)
    {
        var place = Projections.Inverse(Projection, point);
        return Planetocentric ? new Place(Shape.Geodetic(place.Latitude), place.Longitude) : place;
    }

    /// <summary>The body-fixed vertical at each map point.</summary>
    public Func<MapPoint, Vec3> Verticals() =>
        Planetocentric && Shape.Flattening != 0
            ? point => Ellipsoid.LocalFrame(PlaceAt(point)).Row3
            : Projections.Normals(Projection);

    /// <summary>The map point under each body-fixed unit vertical of some shape of the body.</summary>
    public Func<Vec3, MapPoint> Locator(Ellipsoid from)
    {
        var principal = Projections.Locator(Projection);
        var locate = MiddleX is null ? principal : vertical => OnOwnTurn(principal(vertical));
        var projected = Planetocentric ? new Ellipsoid(Shape.Radius, 0) : Shape;
        return projected.Flattening == from.Flattening || Body.Of(Shape) == Body.Earth
            ? locate
            : vertical => locate(MapGeometry.VerticalOn(projected, from, vertical));
    }

    /// <summary>Metres in a unit of x and of y near a place. A conformal map's own metres are taken as they are.</summary>
    public (double X, double Y) Metres(Place place)
    {
        var lengths = MapGeometry.UnitLengths(Projection, place);
        return (lengths.X, lengths.Y);
    }

    public override string ToString() =>
        Projection.Kind switch
        {
            ProjectionKind.Geographic => "latitude and longitude",
            ProjectionKind.Equirectangular =>
                $"equirectangular, central meridian {Projection.Origin.Longitude:G8}, scale {Projection.Scale:G8}",
            ProjectionKind.PolarStereographic =>
                $"{(Projection.Origin.Latitude < 0 ? "south" : "north")} polar stereographic, meridian {Projection.Origin.Longitude:G8}, scale {Projection.Scale:G8}",
            ProjectionKind.Stereographic =>
                $"stereographic about {Projection.Origin.Latitude:G8}, {Projection.Origin.Longitude:G8}",
            _ => $"transverse Mercator, central meridian {Projection.Origin.Longitude:G8}, scale {Projection.Scale:G8}",
        };
}
