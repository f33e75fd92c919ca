using System.Numerics;
using BenchmarkDotNet.Attributes;

namespace Multipath.Benchmarks;

/// <summary>The models and the facet kernels on one core. Times are for one evaluation or one facet.</summary>
[MemoryDiagnoser]
public class Kernels
{
    private const int Count = 256;
    private static readonly Material Soil = Material.Dielectric(new Complex(3.7, -0.01));
    private readonly Surface moderate = new(1, 8, Correlation.Gaussian, Material.Dielectric(new Complex(9, -0.5)));
    private readonly Surface lunar = Surface.AtFrequency(2.2e9, 0.25, 1, Correlation.Gaussian, Soil);
    private readonly Bistatic[] geometries = Draw(draw =>
        Bistatic.OfDegrees(5 + 70 * draw.Uniform(0), 75 * draw.Uniform(1), 180 * draw.Uniform(2))
    );
    private readonly Triangle[] facets = Draw(draw =>
    {
        var corner = new Vec3(60 * draw.Uniform(0) - 30, 20 + 300 * draw.Uniform(1), 0);
        return new Triangle(corner, corner + new Vec3(1, 0, 0), corner + new Vec3(0, 3, 0));
    });
    private readonly FacetBatch corners = new(Count);
    private readonly PatchBatch patches = new(Count);
    private readonly RayColumns results = new(3 * Count, withDrift: false);
    private readonly FacetKernels kernels;
    private readonly Link link;

    public Kernels()
    {
        var antenna = Antennas.Upright(Pattern.Isotropic, Jones.RightCircular, Vec3.UnitZ);
        link = new Link(
            2.2e9,
            new Terminal(new Vec3(0, 0, 10), Vec3.Zero, antenna),
            new Terminal(Horizon.Direction(0, 3) * 3.8e8, Vec3.UnitZ, antenna),
            500
        );
        kernels = new FacetKernels(lunar, QuasiGo.Model, Shadowing.Smith, Obliquity.Specular);
        for (var row = 0; row < Count; row++)
        {
            corners.Put(row, facets[row], new Vec3(1, 1, 1), 0);
            patches.Put(row, facets[row].Centroid(), facets[row].AreaVector());
        }
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public double I2em() => Sum(ImprovedIem.Model, moderate);

    [Benchmark(OperationsPerInvoke = Count)]
    public double I2emExponential() => Sum(ImprovedIem.Model, new Surface(1, 8, Correlation.Exponential, moderate.Material));

    [Benchmark(OperationsPerInvoke = Count)]
    public double Aiem() => Sum(AdvancedIem.Model, moderate);

    [Benchmark(OperationsPerInvoke = Count)]
    public double CoherentScalar() =>
        facets.Sum(facet => Facet.Coherent(Obliquity.Specular, link, lunar, facet, new Vec3(1, 1, 1)).Real);

    [Benchmark(OperationsPerInvoke = Count)]
    public void CoherentVector() => kernels.Coherent(link, double.PositiveInfinity, corners, Count, results, 0);

    [Benchmark(OperationsPerInvoke = Count)]
    public double NonCoherentScalar() =>
        facets.Sum(facet => Facet.NonCoherent(link, QuasiGo.Model, Shadowing.Smith, lunar, facet.Centroid(), facet.AreaVector()));

    [Benchmark(OperationsPerInvoke = Count)]
    public void NonCoherentVector() => kernels.NonCoherent(link, patches, Count, results, 0);

    private static T[] Draw<T>(Func<Seed, T> make) => [.. Enumerable.Range(0, Count).Select(i => make(new Seed(1).Split(i)))];

    private double Sum(IScatteringModel model, Surface surface) =>
        geometries.Select(geometry => model.Scatter(surface, geometry)).Sum(sigma => sigma.HH + sigma.VV);
}
