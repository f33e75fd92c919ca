namespace Multipath.Simulation.Formats.Dems;

/// <summary>What PDS3 and PDS4 products share.</summary>
internal static class Pds
{
    /// <summary>The image that a label names, which lies beside it in any letter case.</summary>
    public static string Image(string label, string name)
    {
        var path = Path.Combine(Path.GetDirectoryName(label) ?? "", Path.GetFileName(name.Replace('\\', '/')));
        return Files.Find(path)
            ?? throw new InputException(
                $"{label}: the label describes the image {TextFile.Quote(name)}, which is not beside it. Download that file into the same folder; a JPEG 2000 copy cannot be used."
            );
    }

    public static int Size(double value, string where) => (int)Values.InRange(value, 1, 1e8, where);

    public static MapProjection MapOf(string path, string name, Ellipsoid shape, Place centre, double scale, bool planetographic)
    {
        var plain = name.ToUpperInvariant().Replace('_', ' ');
        var projection = plain switch
        {
            "SIMPLE CYLINDRICAL" or "EQUIRECTANGULAR" => new Projection(
                ProjectionKind.Equirectangular,
                shape,
                new Place(0, centre.Longitude),
                plain == "EQUIRECTANGULAR" ? Math.Cos(Units.Radians(centre.Latitude)) : 1,
                default
            ),
            "POLAR STEREOGRAPHIC" when centre.Latitude != 0 => MapProjection.Polar(
                shape,
                centre.Latitude,
                centre.Longitude,
                scale,
                default
            ),
            "TRANSVERSE MERCATOR" => new Projection(ProjectionKind.TransverseMercator, shape, centre, scale, default),
            _ => throw new InputException(
                $"{path}: the projection {TextFile.Quote(name)} is not supported. Reproject it with gdalwarp to a polar stereographic GeoTIFF."
            ),
        };
        return MapProjection.OfFile(projection, planetographic);
    }

    /// <summary>
    /// A cylindrical lattice placed by its bounds in degrees, where those fit its size. Archives count projection
    /// offsets from 0 or from 1 and round their scales, while their bounds are exact.
    /// </summary>
    public static Lattice ByBounds(Lattice lattice, double? west, double? east, double? south, double? north)
    {
        if (!lattice.Map.IsCylindrical || (west, east, south, north) is not ({ } w, { } e, { } s, { } n))
            return lattice;
        var (width, height, degree) = (e > w ? e - w : e + 360 - w, n - s, Units.Radians(lattice.Map.Shape.Radius));
        var (columns, rows) = (width * degree * lattice.Map.Projection.Scale / lattice.Dx, height * degree / -lattice.Dy);
        // The bounds are those of the outer pixels' edges, or of their centres.
        foreach (var lost in (int[])[0, 1])
        {
            if (Math.Abs(columns - (lattice.Columns - lost)) < 0.3 && Math.Abs(rows - (lattice.Rows - lost)) < 0.3)
            {
                var (dx, dy, half) = (width / (lattice.Columns - lost), height / (lattice.Rows - lost), 0.5 * (1 - lost));
                var map = lattice.Map with
                {
                    Projection = Projections.Create(ProjectionKind.Geographic, lattice.Map.Shape, default),
                };
                return new Lattice(map, w + half * dx, n - half * dy, dx, -dy, lattice.Columns, lattice.Rows);
            }
        }
        return lattice;
    }
}
