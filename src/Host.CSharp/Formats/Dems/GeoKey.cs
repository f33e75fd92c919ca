namespace Multipath.Simulation.Formats.Dems;

/// <summary>The keys of a GeoTIFF's coordinate system, and the values that they take (OGC 19-008).</summary>
internal static class GeoKey
{
    public const int ModelType = 1024;
    public const int RasterType = 1025;
    public const int Geographic = 2048;
    public const int Datum = 2050;
    public const int PrimeMeridian = 2051;
    public const int AngularUnit = 2054;
    public const int AngularUnitSize = 2055;
    public const int EllipsoidCode = 2056;
    public const int SemiMajor = 2057;
    public const int SemiMinor = 2058;
    public const int InverseFlattening = 2059;
    public const int PrimeMeridianLongitude = 2061;
    public const int Projected = 3072;
    public const int ProjectionCode = 3074;
    public const int Method = 3075;
    public const int LinearUnit = 3076;
    public const int LinearUnitSize = 3077;
    public const int StandardParallel = 3078;
    public const int OriginLongitude = 3080;
    public const int OriginLatitude = 3081;
    public const int FalseEasting = 3082;
    public const int FalseNorthing = 3083;
    public const int CentreLongitude = 3088;
    public const int CentreLatitude = 3089;
    public const int Scale = 3092;
    public const int PoleLongitude = 3095;
    public const int VerticalSystem = 4096;
    public const int VerticalUnit = 4099;

    // A value of any key: other keys spell it out.
    public const int UserDefined = 32767;

    // Values of ModelType.
    public const int ProjectedModel = 1;
    public const int GeographicModel = 2;

    // Values of RasterType.
    public const int PixelIsArea = 1;
    public const int PixelIsPoint = 2;

    // Values of Method.
    public const int TransverseMercator = 1;
    public const int Stereographic = 14;
    public const int PolarStereographic = 15;
    public const int ObliqueStereographic = 16;
    public const int Equirectangular = 17;

    // EPSG's codes for the commonest things.
    public const int Wgs84 = 4326;
    public const int Greenwich = 8901;
    public const int Metre = 9001;
    public const int Degree = 9102;
    public const int SupplierDegree = 9122;
}
