using Multipath.Simulation.Commands;

if (Environment.GetEnvironmentVariable(StartUpProfile.RecordVariable) is { } folder)
    return StartUpProfile.Record(folder);

FileSizeLimit.Survive(args);
using var profile = args is ["run", ..] ? StartUpProfile.Play() : null;
return Cli.Run(args, Console.Out, Console.Error);
