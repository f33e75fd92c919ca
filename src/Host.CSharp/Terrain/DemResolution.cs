using Multipath.Simulation.Formats.Dems;

namespace Multipath.Simulation.Terrain;

/// <summary>Says when the DEM under an antenna is too coarse to show the ground that decides its link.</summary>
internal static class DemResolution
{
    /// <summary>
    /// A ray at 2.5° of elevation is mirrored 23 antenna heights away. In a wider pixel, every steeper ray is mirrored
    /// by the antenna's own flat facet, and a bank that hides it is not seen.
    /// </summary>
    private const double HeightsInPixel = 23;

    /// <summary>Unseen relief of a third of the antenna's height, rms, has crests that reach the antenna.</summary>
    private const double HeightsOfRelief = 1.0 / 3;

    /// <summary>A path of fewer pixels than this has no room for a crest between its ends.</summary>
    private const double PixelsInPath = 4;

    /// <summary>Unseen relief under this many wavelengths, rms, is smooth at any angle, so wide pixels lose nothing.</summary>
    private const double SmoothRelief = 1.0 / 16;

    /// <summary>The relief is measured this many pixels to each side.</summary>
    private const int MeasuredPixels = 16;

    /// <summary>A track is looked at in about this many places.</summary>
    private const int MostPlaces = 8;

    /// <summary>At most one warning, for the place where the pixels are widest against the antenna's height.</summary>
    /// <param name="source">The DEMs.</param>
    /// <param name="routes">The routes of the terminals on the ground.</param>
    /// <param name="wavelength">In metres.</param>
    public static IEnumerable<Warning> Doubts(HeightSource source, IReadOnlyList<Route> routes, double wavelength)
    {
        var path = LongestPath(source.Shape, routes);
        return routes
            .SelectMany(route => Spread(route).Select(place => At(source, place, route.Height, path, wavelength)))
            .OfType<Warning>()
            .OrderByDescending(warning => warning.Data["spacing_m"] / warning.Data["height_m"])
            .Take(1);
    }

    private static IEnumerable<Place> Spread(Route route) =>
        route.Places.Where((_, row) => row % (route.Places.Length / MostPlaces + 1) == 0).Append(route.Places[^1]).Distinct();

    /// <summary>The greatest distance between two terminals on the ground; infinite if one end is off it.</summary>
    private static double LongestPath(Ellipsoid shape, IReadOnlyList<Route> routes) =>
        routes
            .Skip(1)
            .SelectMany(Spread)
            .SelectMany(far => Spread(routes[0]).Select(near => Geodesy.Distance(shape.Radius, near, far)))
            .Where(distance => distance > 0)
            .DefaultIfEmpty(double.PositiveInfinity)
            .Max();

    private static Warning? At(HeightSource source, Place place, double height, double path, double wavelength)
    {
        Place On(Dem dem) => dem.Lattice.Map.Adopt(source.Shape, place);
        var under = Array.Find(source.Dems, dem => dem.Covers(On(dem)) && double.IsFinite(DemCutter.HeightAt(dem, On(dem))));
        if (under is null)
            return null;
        var spacing = under.Lattice.Spacing;
        var relief = HiddenNear(under, On(under));
        var fault =
            !(relief > SmoothRelief * wavelength) ? null
            : spacing > HeightsInPixel * height ? "the ground that reflects lies within one pixel of it"
            : relief > HeightsOfRelief * height ? "ground that the DEM does not show may stand higher than it"
            : path < PixelsInPath * spacing ? $"the whole path of {path:N0} m crosses only a few pixels"
            : null;
        return fault is null
            ? null
            : Warning.Of(
                "dem-coarse",
                $"{under.Name} is too coarse for an antenna {height:G3} m high: its pixels are {spacing:G4} m apart and hide about {relief:G2} m of relief, so {fault}. "
                    + "The margins may be wrong by many decibels. List a finer DEM of the site first in terrain.dem.",
                ("spacing_m", spacing),
                ("height_m", height),
                ("hidden_rms_m", relief)
            );
    }

    /// <summary>What the DEM's own heights show, with no floor: a drawn plane hides nothing, however wide its pixels.</summary>
    private static double HiddenNear(Dem dem, Place place)
    {
        var (column, row) = dem.Lattice.Pixel(place);
        var box = new PixelBox((int)column, (int)row, (int)column, (int)row).Widen(MeasuredPixels);
        return DemAudit.Read(dem, dem.Available(box)).Source!.Roughness.Rms;
    }
}
