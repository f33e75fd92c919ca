using Multipath.Simulation.Propagation;
using Multipath.Simulation.Propagation.Facets;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Runs;

/// <summary>A square of cells round the receiver, and the link with the transmitter standing at each, as a run would have it.</summary>
internal sealed class CoverageGround
{
    /// <summary>Cells on a side. More would take many hours, and a gigabyte for each layer.</summary>
    private const int MostCells = 8001;

    /// <summary>The mesh reaches this many cells past the square, so that the rim's radials end on ground.</summary>
    private const double Border = 2;

    private readonly RadioTerminal rover;
    private readonly Stance mast;

    public CoverageGround(Scenario scenario, double size, double spacing)
    {
        if (scenario.Receiver.Location is not Site site)
            throw scenario.Error(
                "coverage is a map round a receiver on the ground. Set receiver.kind = \"surface\", with its latitude_deg, longitude_deg and height_m."
            );
        if (scenario.Transmitter.Location is not OnGround own)
            throw scenario.Error(
                "coverage stands the transmitter on the ground at each cell, so it cannot be aloft. Give it a latitude_deg, longitude_deg and height_m, or a track on the ground."
            );
        Values.InRange(size, 1, 1e6, "the size of the coverage map");
        Values.InRange(spacing, size / (MostCells - 1), size / 2, "the spacing of the coverage map");
        var half = (int)Math.Round(size / spacing / 2);
        Spacing = spacing;
        Side = 2 * half + 1;
        Given = new PreparedScenario(scenario);
        scenario = Given.Scenario;

        // The mesh is centred on the receiver alone. A synthetic massif stays where a run of the scenario has it.
        var pixel = Given.Heights.Dems.LastOrDefault()?.Lattice.Spacing ?? ((SyntheticTerrain)scenario.Terrain).Spacing;
        var terrain = scenario.Terrain with { Extent = Math.Min(1e6, 2 * (half * spacing + Border * Math.Max(spacing, pixel))) };
        if (terrain is SyntheticTerrain { Summit: null } synthetic)
            terrain = synthetic with { Summit = Given.PlanTerrain().Whole.Middle };
        rover = scenario.Transmitter with { Location = site with { Height = own.Height } };
        var alone = scenario with { Terrain = terrain, Transmitter = rover, Schedule = null };
        Solver = new EpochSolver(new PreparedScenario(alone, Given.Inputs));
        var byWaves = Solver.Scenario with { Method = Solver.Scenario.Method with { Diffraction = Diffraction.Wave } };
        Scene = new Scene(byWaves, Solver.Land, Solver.Scene.Height, isMapped: true);

        mast = Stance.On(Solver.Land, new Carriage(scenario.Receiver, Solver.Prepared.ReceiverRoute!), null);
        Cells = Lattices.Centred(Solver.Land.Frame.Map, mast.Site, spacing, Side, Side);
    }

    /// <summary>The scenario as it was given, with its own track.</summary>
    public PreparedScenario Given { get; }

    /// <summary>The same on the map's terrain.</summary>
    public EpochSolver Solver { get; }

    /// <summary>That terrain, with the wave method whatever the scenario chose.</summary>
    public Scene Scene { get; }

    public Lattice Cells { get; }

    public double Spacing { get; }

    /// <summary>The cells on a side. They are numbered row by row from the top.</summary>
    public int Side { get; }

    public int Count => Side * Side;

    /// <summary>The cell under the mast. It is in the null of most antennas, and no rover stands there.</summary>
    public int Middle => Count / 2;

    public bool MastTracks => Given.Scenario.Receiver.Antenna is { HasAxis: true, FollowsOtherEnd: true };

    /// <summary>The mast's marches are shared, so an ellipse of unknown tilt keeps the one that is worst toward the north.</summary>
    public bool MastKeepsTilt => Given.Receiving.TakesWorstTilt && !Given.Sending.TakesWorstTilt;

    /// <summary>The metres from the middle to a cell.</summary>
    public double DistanceTo(int cell) => Spacing * double.Hypot(cell % Side - Side / 2, cell / Side - Side / 2);

    /// <summary>The receiver, for a transmitter level with it to the north.</summary>
    public Terminal Mast => MastToward(mast.Axes.Row2);

    /// <summary>Whether each cell is solved as a run's row is. If not, they are too many, and share marches.</summary>
    public bool IsSolvedWhole => Side <= Given.Scenario.Method.Accuracy.MapSide;

    /// <summary>The link from a cell; null if there is no ground to stand on.</summary>
    public Link? LinkAt(int cell) => StanceAt(cell) is { } stance ? LinkFrom(stance) : null;

    /// <summary>A cell by the solver of a run, as if a track's row were there.</summary>
    public CoverageCell Solve(int cell)
    {
        if (StanceAt(cell) is not { } stance || LinkFrom(stance) is not { } link)
            return default;
        var solved = Solver.Solve(
            new Placement(Scene, null, stance.Site, stance.Axes, link, null)
            {
                Receiver = Given.Scenario.Receiver.Location,
                TransmitterHeight = stance.Height,
                ReceiverHeight = mast.Height,
            },
            new Detail()
        );
        var channel = solved.Channel;
        var steady = Math.Pow((channel.Direct + channel.Coherent).Magnitude, 2);
        return CoverageCell.Of(link, Given.Scenario.Radio, steady, channel.NonCoherent.Power, solved.Steady.Standing);
    }

    private Link? LinkFrom(Stance stance)
    {
        var radio = Given.Scenario.Radio;
        var baseline = stance.Antenna.Position - mast.Antenna.Position;
        if (baseline.Length < radio.Wavelength)
            return null;
        var toward = baseline.Unit();
        var receiver = MastToward(toward);
        var antenna = Given.Sending.Place(stance.Axes.Row3, stance.Body, -toward);
        if (Given.Sending.TakesWorstTilt)
            antenna = Ellipses.Worst(antenna, receiver.Antenna, -toward);
        return new Link(
            radio.Frequency,
            new Terminal(stance.Antenna.Position, Vec3.Zero, antenna),
            receiver,
            2 * Scene.Land.Radius
        );
    }

    private Terminal MastToward(Vec3 toward)
    {
        Antenna Pointed(Vec3 way) => Given.Receiving.Place(mast.Axes.Row3, mast.Body, way);
        var antenna = Pointed(toward);
        if (MastKeepsTilt)
        {
            var north = mast.Axes.Row2;
            antenna = Ellipses.Like(
                antenna,
                Ellipses.Worst(Pointed(north), Given.Sending.Place(mast.Axes.Row3, mast.Body, -north), north)
            );
        }
        return new Terminal(mast.Antenna.Position, Vec3.Zero, antenna);
    }

    private Stance? StanceAt(int cell)
    {
        var point = Cells.Point(cell % Side, cell / Side);
        if (Scene.Land.LayerAt(point) < 0)
            return null;
        try
        {
            var route = Solver.Prepared.Route with { Places = [Cells.Map.PlaceAt(point)] };
            return Stance.On(Scene.Land, new Carriage(rover, route), null);
        }
        catch (InputException)
        {
            // The cell is on the very edge of the mesh, or its slope buries an antenna that is set off to one side.
            return null;
        }
    }
}
