using Multipath.Sim.Commands;

return Cli.Run(args, Console.Out, Console.Error);
