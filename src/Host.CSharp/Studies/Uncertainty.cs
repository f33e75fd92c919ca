using System.Numerics;
using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Studies;

/// <summary>A scenario's [study.uncertainty]: the size of each error, and seeded draws of them.</summary>
internal sealed record Uncertainty(
    int Realizations,
    Seed Seed,
    double DemRms,
    double DemLength,
    double PositionRms,
    double RoughnessPercent,
    double PermittivityPercent
)
{
    private const string Prefix = "study.uncertainty.",
        Dem = "dem",
        Position = "position",
        Roughness = "roughness",
        Permittivity = "permittivity";

    /// <summary>The inputs whose draws need terrain of their own.</summary>
    public static readonly string[] OfTerrain = [Dem, Position];

    /// <summary>The inputs whose error is not zero.</summary>
    public string[] Inputs =>
        [
            .. new[]
            {
                (Dem, DemRms),
                (Position, PositionRms),
                (Roughness, RoughnessPercent),
                (Permittivity, PermittivityPercent),
            }
                .Where(input => input.Item2 > 0)
                .Select(input => input.Item1),
        ];

    public static Uncertainty Read(KeyReader read)
    {
        var rms = read.Number(Prefix + "dem_rms_m", 0, 1000, 0);
        return new Uncertainty(
            (int)read.Whole(Prefix + "realizations", 2, 100_000, 40),
            new Seed((ulong)read.Whole(Prefix + "seed", 0, 1L << 53, 1)),
            rms,
            rms > 0 || read.Has(Prefix + "dem_correlation_length_m")
                ? read.Number(Prefix + "dem_correlation_length_m", 0.01, 1e5)
                : 0,
            read.Number(Prefix + "position_rms_m", 0, 1e5, 0),
            read.Number(Prefix + "roughness_percent", 0, 100, 0),
            read.Number(Prefix + "permittivity_percent", 0, 100, 0)
        );
    }

    /// <summary>The scenario with some inputs drawn. Each input has its own stream, so it is the same alone as with the others.</summary>
    public Scenario Apply(Scenario scenario, int realization, string[] inputs)
    {
        var (draw, surface, route) = (Seed.Split(realization), scenario.Surface, scenario.Route);
        double Factor(int stream, int index, double percent) => draw.Split(stream).LogNormal(index, percent / 100);
        var map = MapProjection.About(scenario.Terrain.Shape, route.Places[0]);
        Place Moved(Place place) =>
            map.PlaceAt(
                new MapPoint(
                    map.Locate(place).X + PositionRms * draw.Split(1).Normal(0),
                    map.Locate(place).Y + PositionRms * draw.Split(1).Normal(1)
                )
            );
        if (inputs.Contains(Roughness))
            surface = new Surface(
                surface.Ks * Factor(2, 0, RoughnessPercent),
                surface.Kl * Factor(2, 1, RoughnessPercent),
                surface.Correlation,
                surface.Material
            );
        if (inputs.Contains(Permittivity) && !surface.Material.IsPerfectConductor)
        {
            // The excess over vacuum is scaled, so that no draw falls under one.
            var epsilon = Complex.One + (surface.Material.Permittivity - 1) * Factor(3, 0, PermittivityPercent);
            surface = new Surface(
                surface.Ks,
                surface.Kl,
                surface.Correlation,
                new Material(epsilon, surface.Material.Permeability)
            );
        }
        return scenario with
        {
            Surface = surface,
            Route = inputs.Contains(Position)
                ? route with
                {
                    Name = $"{route.Name}, moved by {Prefix}position_rms_m",
                    Places = Array.ConvertAll(route.Places, Moved),
                }
                : route,
            Terrain = inputs.Contains(Dem)
                ? scenario.Terrain with
                {
                    Error = new HeightError(draw.Split(0), DemRms, DemLength),
                }
                : scenario.Terrain,
        };
    }
}
