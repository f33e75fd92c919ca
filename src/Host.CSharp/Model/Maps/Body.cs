namespace Multipath.Simulation.Model;

/// <summary>A body that can carry a site.</summary>
internal sealed record Body(string Name, int NaifId, Ellipsoid Shape, double Gm)
{
    public static readonly Body Moon = new("moon", 301, Ellipsoid.Moon, Kepler.MoonGm);
    public static readonly Body Mars = new("mars", 499, Ellipsoid.Mars, Kepler.MarsGm);
    public static readonly Body Earth = new("earth", 399, Ellipsoid.Earth, Kepler.EarthGm);
    public static readonly Body[] All = [Moon, Mars, Earth];

    /// <summary>The body of about that radius, or null.</summary>
    public static Body? Of(Ellipsoid shape) =>
        All.FirstOrDefault(body => Math.Abs(shape.Radius / body.Shape.Radius - 1) < 0.02 && shape.Flattening is >= 0 and < 0.01);
}
