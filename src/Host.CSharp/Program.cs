using Multipath.Simulation.Commands;

return Cli.Run(args, Console.Out, Console.Error);
