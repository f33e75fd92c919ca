using Multipath.Simulation.Common;
using Multipath.Simulation.Formats.Dems;
using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Model;
using Multipath.Simulation.Output;
using Multipath.Simulation.Runs;

namespace Multipath.Benchmarks;

/// <summary>A month's margin at ten sites on the ridge, from its 10 m grid and from every fourth pixel. Prints rows for docs/ground.md.</summary>
internal static class Thinning
{
    private const int Factor = 4;
    private const int Sites = 10;

    /// <summary>Writes every fourth pixel of the ridge's DEM into a folder, and gives its file and its grid.</summary>
    public static (string Path, Lattice Grid) Thinned(DirectoryInfo scratch)
    {
        var dem = Dem.Open(Jobs.RidgeDem, null, new WarningLog());
        var fine = dem.Read(dem.Lattice.Box);
        var coarse = dem.Lattice with
        {
            Dx = Factor * dem.Lattice.Dx,
            Dy = Factor * dem.Lattice.Dy,
            Columns = dem.Lattice.Columns / Factor,
            Rows = dem.Lattice.Rows / Factor,
        };
        var thinned = Path.Combine(scratch.FullName, "thinned.tif");
        GeoTiffWriter.Write(thinned, coarse, ("height", HeightGrid.Sample(coarse, fine.HeightAt).Heights));
        return (thinned, coarse);
    }

    public static void Measure()
    {
        var scratch = Directory.CreateTempSubdirectory("multipath-thinned-");
        var (thinned, coarse) = Thinned(scratch);
        var lunar = Jobs.LunarRidge(scratch);
        var margins = new List<double[]>();
        // The sites are pixels of both grids, 200 m apart on a line.
        for (var site = 0; site < Sites; site++)
        {
            var place = coarse.Map.PlaceAt(coarse.Point(212 + 4 * (site - 5), 185 + 3 * (site - 5)));
            margins.Add([
                Margin(lunar, Jobs.RidgeDem, place),
                Margin(lunar, thinned, place),
                Margin(Jobs.Ridge, Jobs.RidgeDem, place),
                Margin(Jobs.Ridge, thinned, place),
            ]);
            Console.WriteLine(
                $"| {place.Latitude:0.000}, {place.Longitude:0.00} | {string.Join(" | ", margins[^1].Select(each => $"{each:0.0}"))} |"
            );
        }
        foreach (var (name, column) in new[] { ("lunar", 0), ("Table 1", 2) })
        {
            double[] changes = [.. margins.Select(row => row[column + 1] - row[column])];
            Console.WriteLine(
                $"{name}: thinned less fine, mean {changes.Average():0.0} dB, rms {Math.Sqrt(changes.Average(each => each * each)):0.0} dB"
            );
        }
        scratch.Delete(recursive: true);
    }

    private static double Margin(string scenario, string dem, Place place)
    {
        string[] changes =
        [
            $"terrain.dem=['{Path.GetFullPath(dem)}', '{Path.GetFullPath(Jobs.WideDem)}']",
            $"transmitter.latitude_deg={place.Latitude:R}",
            $"transmitter.longitude_deg={place.Longitude:R}",
            "time.stop=2020-01-29",
            "time.step=1h",
            "model.realizations=0",
            "model.sampling=rows",
        ];
        return Simulator.Run(ScenarioFile.Load(scenario, changes), new RunOptions { Views = false }).Outcome.MarginDb;
    }
}
