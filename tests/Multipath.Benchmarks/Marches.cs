using System.Numerics;
using System.Runtime.Intrinsics;
using FftFlat;
using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Runs;
using Multipath.Simulation.Terrain;

namespace Multipath.Benchmarks;

/// <summary>The wave solver's CPU time and convergence, and its transform against a library's. Prints rows for docs/waves.md.</summary>
internal static class Marches
{
    private const string Smoother = "surface.rms_height_m=0.07";

    /// <summary>Earth stays within 8° of north.</summary>
    private static readonly double[] TowardEarth = [-7, -2, 3, 8];

    private static readonly double[] AllRound = [10, 70, 130, 190, 250, 310];

    public static void Measure()
    {
        Console.WriteLine("| Far receiver | CPU ms a march | kB | Normal less finest, rms |");
        Sky("ridge, 2.2 GHz", []);
        Sky("the same, 7 cm rough", [Smoother]);
        Sky("ridge and the 240 m DEM, 2.2 GHz", [Jobs.RidgeNest]);
        Sky("the same, 8.4 GHz", [Jobs.RidgeNest, "link.frequency_hz=8.4e9"]);
        Sky("the same, 32 GHz", [Jobs.RidgeNest, "link.frequency_hz=32e9"]);

        Console.WriteLine("| Radial of 3 km, read every 10 m | CPU ms a march | Normal less finest, rms |");
        Radial("400 MHz", ["link.frequency_hz=4e8"]);
        Radial("2.4 GHz", ["link.frequency_hz=2.4e9"]);
        Radial("2.4 GHz, 7 cm rough", ["link.frequency_hz=2.4e9", Smoother]);

        Console.WriteLine("| Transform of h and v | FftFlat, µs | Paired, µs |");
        foreach (var size in (int[])[128, 1024, 16384])
            Transforms(size);
    }

    private static void Sky(string name, string[] changes)
    {
        var (source, profiles) = Profiles(changes, TowardEarth, double.PositiveInfinity);
        SkyField[] March(WaveAccuracy accuracy) => [.. profiles.Select(profile => new SkyField(profile, source, accuracy))];
        // A march goes only as far as it is read, and the skyline needs all of it.
        var time =
            LeastMilliseconds(() => Array.ConvertAll(March(WaveAccuracy.Normal), field => field.At(field.Skyline)))
            / profiles.Length;
        var fields = March(WaveAccuracy.Normal);
        var errors =
            from pair in fields.Zip(March(WaveAccuracy.Finest))
            from step in Enumerable.Range(-100, 151)
            let elevation = pair.First.Skyline + Units.Radians(0.01 * step)
            select pair.First.At(elevation).Field.H - pair.Second.At(elevation).Field.H;
        Console.WriteLine($"| {name} | {time:F0} | {fields.Max(field => field.Bytes) / 1000} | {Rms(errors):F3} |");
    }

    private static void Radial(string name, string[] changes)
    {
        const double Length = 3000;
        const double Height = 2;
        var (source, profiles) = Profiles(changes, AllRound, Length);
        Complex[] March(WaveAccuracy accuracy) =>
            [
                .. from profile in profiles
                let field = new SurfaceField(profile, source, accuracy, Height)
                from step in Enumerable.Range(1, (int)(Length / 10))
                select field.At(10.0 * step, profile.HeightAt(10.0 * step) + Height).Field.H,
            ];
        var time = LeastMilliseconds(() => March(WaveAccuracy.Normal)) / profiles.Length;
        var errors = March(WaveAccuracy.Normal).Zip(March(WaveAccuracy.Finest), (normal, finest) => normal - finest);
        Console.WriteLine($"| {name} | {time:F0} | {Rms(errors):F3} |");
    }

    private static void Transforms(int size)
    {
        var repeats = 4_000_000 / size;
        var library = new FastFourierTransform(size);
        var h = new Complex[size];
        var v = new Complex[size];
        var paired = new Vector128<float>[size];
        var spare = new Vector128<float>[size];
        double Microseconds(Action transform) =>
            LeastMilliseconds(() =>
            {
                for (var i = 0; i < repeats; i++)
                    transform();
            }) * (1000.0 / repeats);
        var theirs = Microseconds(() =>
        {
            library.Forward(h);
            library.Forward(v);
        });
        Console.WriteLine(
            $"| {size} points | {theirs:F2} | {Microseconds(() => PairedFourier.Transform(size, paired, spare)):F2} |"
        );
    }

    /// <summary>An isotropic source at the ridge's mast, and the ground along each azimuth from it.</summary>
    private static (WaveSource Source, WaveProfile[] Profiles) Profiles(string[] changes, double[] azimuths, double length)
    {
        string[] waves = ["model.diffraction='wave'", "model.shadowing='conserving'", "terrain.beyond='body'"];
        var solver = new EpochSolver(new PreparedScenario(ScenarioFile.Load(Jobs.Ridge, [.. waves, .. changes])));
        var mast = solver.Locate(0).Link.Transmitter;
        var radio = solver.Scenario.Radio;
        WaveProfile Along(double azimuth)
        {
            var plane = PathPlane.Toward(mast.Position, mast.Antenna.Up, Horizon.Direction(azimuth, 0));
            var ground = GroundProfile.Along(solver.Land, plane, solver.Scene.Height, radio.Wavelength, length);
            return new WaveProfile(ground.X, ground.Z, ground.Dems, solver.Scene.Grounds.ForWaves);
        }
        return (new WaveSource(radio.Frequency, 0), [.. azimuths.Select(Along)]);
    }

    /// <summary>The least CPU time of a few tries, of which the first also compiles the code.</summary>
    private static double LeastMilliseconds(Action work) =>
        Enumerable
            .Range(0, 4)
            .Min(_ =>
            {
                var start = Environment.CpuUsage.TotalTime;
                work();
                return (Environment.CpuUsage.TotalTime - start).TotalMilliseconds;
            });

    private static double Rms(IEnumerable<Complex> errors) =>
        Math.Sqrt(errors.Average(error => error.Magnitude * error.Magnitude));
}
