using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Multipath.Benchmarks;

var benchmarks = new Dictionary<string, Action>
{
    ["kernels"] = () =>
        BenchmarkRunner.Run<Kernels>(DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))),
    ["runs"] = WholeRuns.Time,
    ["designs"] = Designs.Time,
    ["ranges"] = Ranges.OverCraters,
    ["ranges-real"] = Ranges.OverRealGround,
    ["baseline"] = WholeRuns.AgainstBaseline,
    ["accuracy"] = AccuracyLevels.Measure,
    ["azimuths"] = Azimuths.Measure,
    ["marches"] = Marches.Measure,
    ["coverage"] = CoverageTables.Measure,
    ["thinning"] = Thinning.Measure,
    ["depolarisation"] = Depolarisation.Measure,
};
if (args is ["release", var earlier])
{
    AgainstRelease.Measure(earlier);
    return 0;
}
if (args is [var name] && benchmarks.TryGetValue(name, out var measure))
{
    measure();
    return 0;
}
Console.Error.WriteLine(
    $"From the top of the checkout, with ../shared beside it, give one of: {string.Join(", ", benchmarks.Keys)}; or release PATH."
);
return 2;
