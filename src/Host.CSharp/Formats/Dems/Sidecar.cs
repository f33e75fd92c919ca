using System.Xml.Linq;

namespace Multipath.Simulation.Formats.Dems;

/// <summary>The .aux.xml file that GDAL and ArcGIS keep beside an image. What it says overrides the image's own tags, as in GDAL.</summary>
internal sealed class Sidecar
{
    private readonly XElement root;

    private Sidecar(string path)
    {
        Path = path;
        root = LabelXml.Load(path).Root!;
    }

    public string Path { get; }

    /// <summary>Whether it places the image by control points, which only a warp can follow.</summary>
    public bool HasControlPoints =>
        root.Descendants().Any(element => Is(element, "GCP") || (Is(element, "SourceGCPs") && element.HasElements));

    public static Sidecar? Beside(string image) => Files.Find(image + ".aux.xml") is { } path ? new Sidecar(path) : null;

    /// <summary>The corner's x, x's steps along a row and down a column, and then the same for y; null if it gives none.</summary>
    public double[]? Transform()
    {
        if (Text(root, "GeoTransform") is not { } text)
            return null;
        var numbers = Array.ConvertAll(text.Split(','), number => Values.Number(number, $"{Path}: a number of its GeoTransform"));
        return numbers.Length == 6 ? numbers : throw Files.Damaged(Path, $"its GeoTransform has {numbers.Length} numbers, not 6");
    }

    /// <summary>The coordinate system, as well-known text or a code; null if it gives none.</summary>
    public string? System() =>
        Text(root, "SRS")
        ?? root.Descendants()
            .Where(element => Is(element, "SpatialReference"))
            .Select(element => Text(element, "WKT"))
            .FirstOrDefault();

    /// <summary>A property of the first band, such as NoDataValue; null if it gives none.</summary>
    public string? Band(string name) =>
        root.Elements()
            .Where(element => Is(element, "PAMRasterBand") && element.Attribute("band")?.Value.Trim() == "1")
            .Select(band => Text(band, name))
            .FirstOrDefault();

    private static bool Is(XElement element, string name) =>
        element.Name.LocalName.Equals(name, StringComparison.OrdinalIgnoreCase);

    private static string? Text(XElement parent, string name) =>
        parent.Elements().FirstOrDefault(element => Is(element, name))?.Value.Trim() is { Length: > 0 } text ? text : null;
}
