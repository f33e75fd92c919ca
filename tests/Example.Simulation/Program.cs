using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Model;
using Multipath.Simulation.Runs;
using Multipath.Simulation.Studies;

var scenario = ScenarioFile.Load(args[0]);
var run = Simulator.Run(scenario with { Radio = scenario.Radio with { Frequency = 8.4e9 } });
Console.WriteLine($"X band: {run.Outcome.Availability:P1} available, {run.Epochs[0].TotalPower:G3} W at first");

var site = (Site)scenario.Transmitter.Location;
var masts = Sweep.Over("mast", [2.0, 4, 9], (each, height) =>
    each with
    {
        Transmitter = each.Transmitter with { Location = site with { Height = height } },
    }
);
foreach (var point in new Study(scenario, masts).Run().Points)
    Console.WriteLine($"{point.Values[0]} m mast: {point.Headline.MarginDb:F2} dB of fade margin");
