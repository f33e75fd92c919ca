using Multipath.Simulation.Commands;

return Precompiled.Run(args) ?? Cli.Run(args, Console.Out, Console.Error);
