namespace Multipath.Simulation.Studies;

/// <summary>A site map's cells, in a form that can be stored.</summary>
internal sealed record SiteGrid(
    ProjectionKind Projection,
    double Radius,
    double Flattening,
    double OriginLatitude,
    double OriginLongitude,
    double Scale,
    double FalseEasting,
    double FalseNorthing,
    bool Planetocentric,
    double X0,
    double Y0,
    double Dx,
    double Dy,
    int Columns,
    int Rows
)
{
    public static SiteGrid Of(Lattice lattice)
    {
        var p = lattice.Map.Projection;
        return new(
            p.Kind,
            p.Ellipsoid.Radius,
            p.Ellipsoid.Flattening,
            p.Origin.Latitude,
            p.Origin.Longitude,
            p.Scale,
            p.Offset.X,
            p.Offset.Y,
            lattice.Map.Planetocentric,
            lattice.X0,
            lattice.Y0,
            lattice.Dx,
            lattice.Dy,
            lattice.Columns,
            lattice.Rows
        );
    }

    public Lattice ToLattice() =>
        new(
            new MapProjection(
                new Projection(
                    Projection,
                    new Ellipsoid(Radius, Flattening),
                    new Place(OriginLatitude, OriginLongitude),
                    Scale,
                    new MapPoint(FalseEasting, FalseNorthing)
                ),
                Planetocentric
            ),
            X0,
            Y0,
            Dx,
            Dy,
            Columns,
            Rows
        );

    /// <summary>A cell's place as a user would write it, rounded so that writing it loses nothing.</summary>
    public Place Site(int cell)
    {
        var lattice = ToLattice();
        var place = MapProjection.ToUser(lattice.Map.Shape, lattice.Map.PlaceAt(lattice.Point(cell % Columns, cell / Columns)));
        return new Place(Math.Round(place.Latitude, 9), Math.Round(Math.IEEERemainder(place.Longitude, 360), 9));
    }
}
