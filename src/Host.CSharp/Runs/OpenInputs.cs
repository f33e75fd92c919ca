using System.Collections.Concurrent;
using Multipath.Simulation.Formats.Ephemerides;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Runs;

/// <summary>The files that a run, or all the cases of a study, have opened, so that each is opened once.</summary>
internal sealed class OpenInputs
{
    private readonly ConcurrentDictionary<object, object> opened = new();

    public HeightSource Heights(Scenario scenario) =>
        scenario.Terrain is DemTerrain terrain
            ? Once((string.Join('\n', terrain.Paths), terrain.HeightUnit), () => new HeightSource(scenario))
            : new HeightSource(scenario);

    public Overview Overview(HeightSource source) => Once(source, () => new Overview(source));

    /// <summary>The kernels, and the log into which they put warnings as they are used.</summary>
    public (Ephemeris Ephemeris, WarningLog Warnings) Kernels(Scenario scenario) =>
        Once(string.Join('\n', scenario.Kernels), () =>
        {
            var warnings = new WarningLog();
            return (new Ephemeris(scenario.Kernels, warnings), warnings);
        });

    public Oem Orbit(string path, Ephemeris ephemeris) => Once((path, ephemeris), () => new Oem(path, ephemeris));

    private T Once<T>(object key, Func<T> open)
        where T : notnull => (T)opened.GetOrAdd(key, _ => open());
}
