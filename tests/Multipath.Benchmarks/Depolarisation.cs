using System.Numerics;

namespace Multipath.Benchmarks;

/// <summary>The processor time of one value of cross-polarised backscatter, on one core.</summary>
internal static class Depolarisation
{
    /// <summary>Long enough to outlast the tiered compiler, and the coarse steps of the processor's clock.</summary>
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(1);

    public static void Measure()
    {
        var soil = Material.Dielectric(new Complex(9, -0.5));
        Bistatic[] geometries = [.. Enumerable.Range(1, 7).Select(i => Bistatic.OfDegrees(10 * i, 10 * i, 180))];
        (string Model, double Ks, double Kl)[] cases =
        [
            ("spm2", 0.2, 2),
            ("aiem-ms", 0.2, 2),
            ("aiem-ms", 1, 8),
            ("aiem-ms", 3, 20),
        ];
        Console.WriteLine("HV at backscatter, from 10° to 70°:");
        foreach (var (name, ks, kl) in cases)
        {
            foreach (var correlation in Enum.GetValues<Correlation>())
            {
                var model = Models.Named(name);
                var surface = new Surface(ks, kl, correlation, soil);
                // The first pass only warms the code.
                Milliseconds(model, surface, geometries);
                var time = Milliseconds(model, surface, geometries);
                Console.WriteLine($"{name, -8} ks {ks, -4} kl {kl, -3} {correlation, -12} {time, 6:F2} ms");
            }
        }
    }

    private static double Milliseconds(IScatteringModel model, Surface surface, Bistatic[] geometries)
    {
        var start = Environment.CpuUsage.TotalTime;
        var count = 0;
        while (Environment.CpuUsage.TotalTime - start < Duration)
        {
            foreach (var geometry in geometries)
                model.Scatter(surface, geometry);
            count += geometries.Length;
        }
        return (Environment.CpuUsage.TotalTime - start).TotalMilliseconds / count;
    }
}
