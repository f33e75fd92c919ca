using Multipath.Simulation.Propagation;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Runs;

/// <summary>A scenario with its files open, and all checked that can be without the terrain's heights.</summary>
internal sealed class PreparedScenario
{
    private readonly WarningLog antennaWarnings = new();
    private readonly WarningLog ephemerisWarnings = new();
    private readonly IEnumerable<string> kernelFiles = [];

    public PreparedScenario(Scenario scenario, OpenInputs? inputs = null)
    {
        ScenarioCheck.Check(scenario);
        Inputs = inputs ?? new OpenInputs();
        Heights = Inputs.Heights(scenario);
        Scenario = scenario = Defaults.On(Heights.Body, scenario);
        Timeline = Timeline.Of(scenario);

        Route = RouteOf(scenario.Transmitter, "transmitter");
        if (scenario.Perturbation.Shift is { } shift)
            Route = Route with
            {
                Name = $"{Route.Name}, moved by study.uncertainty.position_rms_m",
                Places = Geodesy.Shift(Heights.Shape, shift, Route.Places),
            };
        if (scenario.IsSurfaceLink)
            ReceiverRoute = RouteOf(scenario.Receiver, "receiver");
        else if (scenario.Receiver.Location is not InSky)
        {
            (var ephemeris, ephemerisWarnings) = Inputs.Kernels(scenario);
            kernelFiles = ephemeris.Files;
            Trajectories = Trajectory.Of(scenario, Heights.Body, ephemeris, Inputs);
        }

        Sending = new MountedAntenna(scenario.Transmitter, "transmitter", scenario.Radio.Frequency, antennaWarnings);
        Receiving = new MountedAntenna(scenario.Receiver, "receiver", scenario.Radio.Frequency, antennaWarnings);
        Grounds.Check(scenario);
        CheckCoverage([0, Timeline.Count - 1]);
    }

    public Scenario Scenario { get; }

    public OpenInputs Inputs { get; }

    public HeightSource Heights { get; }

    public Timeline Timeline { get; }

    /// <summary>The transmitter's.</summary>
    public Route Route { get; }

    /// <summary>The receiver's, if it is on the ground.</summary>
    public Route? ReceiverRoute { get; }

    /// <summary>The receiver's if it moves off the body, or each station's.</summary>
    public Trajectory[] Trajectories { get; } = [];

    public MountedAntenna Sending { get; }

    public MountedAntenna Receiving { get; }

    public IEnumerable<Warning> Warnings =>
        [.. Heights.Warnings.All, .. antennaWarnings.All, .. ephemerisWarnings.All, .. Scenario.Source.Warnings];

    /// <summary>Every file that the results rest on. Study folders record this order.</summary>
    public NamedFile[] Files
    {
        get
        {
            var named = Scenario.Source.Files;
            IEnumerable<string?> paths =
            [
                .. (Scenario.Terrain as DemTerrain)?.Paths ?? [],
                .. Heights.Files,
                (Scenario.Transmitter.Location as Track)?.Name,
                (Scenario.Transmitter.Antenna.Design as FileAntenna)?.Path,
                .. Trajectories.Length > 0 ? Scenario.Kernels : [],
                .. kernelFiles,
                (Scenario.Receiver.Location as OemOrbit)?.Path,
                (Scenario.Receiver.Antenna.Design as FileAntenna)?.Path,
                Scenario.Transmitter.BodyMask?.Path,
                Scenario.Receiver.BodyMask?.Path,
            ];
            return
            [
                .. paths
                    .OfType<string>()
                    .Where(File.Exists)
                    .Distinct()
                    .Select(path =>
                        named.FirstOrDefault(file => file.Path == path) ?? new NamedFile(Path.GetFileName(path), path)
                    ),
            ];
        }
    }

    public TerrainPieces PlanTerrain() => new(Scenario, Heights, ReceiverRoute is null ? [Route] : [Route, ReceiverRoute]);

    /// <summary>Refuses epochs whose time the track or the receiver's ephemeris does not cover.</summary>
    public void CheckCoverage(IEnumerable<int> epochs)
    {
        foreach (var time in epochs.Select(Timeline.TimeAt).OfType<DateTime>())
        {
            Route.At(time);
            foreach (var trajectory in Trajectories)
                trajectory.At(time);
        }
    }

    private Route RouteOf(RadioTerminal terminal, string end) =>
        Route.Of(
            (OnGround)terminal.Location,
            Heights.Shape,
            $"{Scenario.Source.Name}: {end}.latitude_deg and {end}.longitude_deg"
        );
}
