using Multipath.Simulation.Formats.Ephemerides;
using Multipath.Simulation.Propagation;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Runs;

/// <summary>A scenario of one antenna at each end, with its files open, and all checked that can be without the terrain's heights.</summary>
internal sealed class PreparedScenario
{
    /// <summary>With neither end on the ground, the mesh only carries the soil, so it is a few level cells.</summary>
    private static readonly SyntheticTerrain Scrap = new(SyntheticShape.Sphere) { Spacing = 1000, Extent = 4000 };

    private readonly WarningLog antennaWarnings = new();
    private readonly WarningLog ephemerisWarnings = new();
    private readonly Ephemeris? ephemeris;

    public PreparedScenario(Scenario scenario, OpenInputs? inputs = null)
    {
        ScenarioCheck.Check(scenario);
        Inputs = inputs ?? new OpenInputs();
        Heights = Inputs.Heights(scenario);
        Scenario = scenario = Defaults.On(Heights.Body, scenario);
        Timeline = Timeline.Of(scenario);

        var isAloft = scenario.Transmitter.Location is not OnGround;
        IsReversed = isAloft && scenario.Receiver.Location is OnGround;
        var (near, far) = IsReversed ? ("receiver", "transmitter") : ("transmitter", "receiver");
        Solved =
            IsReversed ? scenario with { Transmitter = scenario.Receiver, Receiver = scenario.Transmitter }
            : isAloft ? scenario with { Terrain = Scrap with { World = Names.Parse<World>(Heights.Body.Name, "the body") } }
            : scenario;

        Route = Solved.Transmitter.Location is OnGround ? RouteOf(Solved.Transmitter, near) : new Route(near, [default], [], 1);
        if (scenario.Perturbation.Shift is { } shift)
            Route = Route with
            {
                Name = $"{Route.Name}, moved by study.uncertainty.position_rms_m",
                Places = Geodesy.Shift(Heights.Shape, shift, Route.Places),
            };
        if (scenario.IsSurfaceLink)
            ReceiverRoute = RouteOf(scenario.Receiver, "receiver");
        var receiverFlies = scenario.Receiver.Location is not (InSky or OnGround);
        if (isAloft || receiverFlies)
            (ephemeris, ephemerisWarnings) = Inputs.Kernels(scenario);
        if (isAloft)
            Flight = new Flight(
                scenario,
                Trajectory.OfTransmitter(scenario, Heights.Body, ephemeris!, Inputs),
                Heights,
                Inputs,
                IsReversed ? Route.Places[0] : null,
                Timeline.TimeAt(Timeline.Count - 1)!.Value
            );
        Trajectory =
            IsReversed ? Flight!.Trajectory
            : receiverFlies ? Trajectory.Of(scenario, Heights.Body, ephemeris!, Inputs)
            : null;

        Sending = new MountedAntenna(Solved.Transmitter, near, scenario.Radio.Frequency, antennaWarnings);
        Receiving = new MountedAntenna(Solved.Receiver, far, scenario.Radio.Frequency, antennaWarnings);
        Grounds.Check(scenario);
        // Any epoch of a flight may be under the ground, and the first that is should be the one named.
        CheckCoverage(isAloft ? Enumerable.Range(0, Timeline.Count) : [0, Timeline.Count - 1]);
    }

    public Scenario Scenario { get; }

    /// <summary>Whether a transmitter aloft is heard on the ground. The channel is reciprocal, so that is solved with the ends swapped.</summary>
    public bool IsReversed { get; }

    /// <summary>The scenario as its scene has it. The routes, trajectories and antennas here are those of its ends.</summary>
    public Scenario Solved { get; }

    /// <summary>The transmitter's, if it is aloft.</summary>
    public Flight? Flight { get; }

    public OpenInputs Inputs { get; }

    public HeightSource Heights { get; }

    public Timeline Timeline { get; }

    /// <summary>The transmitter's.</summary>
    public Route Route { get; }

    /// <summary>The receiver's, if it is on the ground.</summary>
    public Route? ReceiverRoute { get; }

    /// <summary>The receiver's if it moves off the body.</summary>
    public Trajectory? Trajectory { get; }

    public MountedAntenna Sending { get; }

    public MountedAntenna Receiving { get; }

    public IEnumerable<Warning> Warnings =>
        [
            .. Heights.Warnings.All,
            .. antennaWarnings.All,
            .. ephemerisWarnings.All,
            .. ephemeris?.Unused ?? [],
            .. DemResolution.Doubts(Heights, Kind.HasMesh ? Routes : [], Scenario.Radio.Wavelength),
            .. Scenario.Source.Warnings,
        ];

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
                .. ephemeris is null ? [] : Scenario.Kernels,
                .. ephemeris?.Files ?? [],
                (Scenario.Receiver.Location as OemOrbit)?.Path,
                (Scenario.Receiver.Antenna.Design as FileAntenna)?.Path,
                (Scenario.Transmitter.Location as OemOrbit)?.Path,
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

    public LinkKind Kind => LinkKind.Of(Scenario);

    private Route[] Routes => ReceiverRoute is null ? [Route] : [Route, ReceiverRoute];

    public TerrainPieces PlanTerrain() => new(Solved, Kind.HasMesh ? Heights : new HeightSource(Solved), Routes);

    /// <summary>Refuses epochs whose time a track or an ephemeris does not cover, or at which a flight is under the ground.</summary>
    public void CheckCoverage(IEnumerable<int> epochs)
    {
        foreach (var time in epochs.Select(Timeline.TimeAt).OfType<DateTime>())
        {
            Route.At(time);
            if (!Kind.HasMesh && Trajectory is not null)
                Flight!.HeardBy(Trajectory, time);
            else
                Flight?.At(time);
            Trajectory?.At(time);
        }
    }

    private Route RouteOf(RadioTerminal terminal, string end) =>
        Route.Of(
            (OnGround)terminal.Location,
            Heights.Shape,
            $"{Scenario.Source.Name}: {end}.latitude_deg and {end}.longitude_deg"
        );
}
