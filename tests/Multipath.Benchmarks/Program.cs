using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Multipath.Benchmarks;

switch (args)
{
    case ["kernels"]:
        BenchmarkRunner.Run<Kernels>(DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance)));
        return 0;
    case ["runs"]:
        WholeRuns.Time();
        return 0;
    case ["baseline"]:
        WholeRuns.AgainstBaseline();
        return 0;
    case ["accuracy"]:
        AccuracyLevels.Measure();
        return 0;
    default:
        Console.Error.WriteLine(
            "From the top of the checkout, with ../shared beside it, give one of: kernels, runs, baseline, accuracy."
        );
        return 2;
}
