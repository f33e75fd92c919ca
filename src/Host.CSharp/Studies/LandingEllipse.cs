using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Studies;

/// <summary>A whole run at each of a grid of sites in a landing ellipse about the transmitter, each weighed by the chance of landing there.</summary>
/// <param name="SemiMajor">Half its length, in metres.</param>
/// <param name="SemiMinor">Half its width.</param>
public sealed record LandingEllipse(double SemiMajor, double SemiMinor) : Variation
{
    /// <summary>The azimuth of its length, clockwise from north.</summary>
    public double AzimuthDeg { get; init; }

    /// <summary>The share of all landings that it holds. They are taken to be normally distributed.</summary>
    public double Probability { get; init; } = 0.99;

    /// <summary>The metres between sites; by default, so that there are about thirty.</summary>
    public double? Spacing { get; init; }

    private SiteMap Grid
    {
        get
        {
            var spacing = Spacing ?? Math.Sqrt(SemiMajor * SemiMinor) / 3;
            var side = 2 * (int)Math.Min(Limits.StudyCases, Math.Floor(SemiMajor / spacing + 1e-9)) + 1;
            return new SiteMap(side, side, spacing);
        }
    }

    internal override Plan AddTo(Plan plan, PreparedScenario first)
    {
        if (!(SemiMinor > 0 && SemiMinor <= SemiMajor && Probability is > 0 and < 1))
            throw first.Scenario.Error("a landing ellipse needs a semi_minor_m above zero and no more than its semi_major_m.");
        if (Math.Pow(Grid.Rows, 2) > Limits.StudyCases)
            throw first.Scenario.Error("study.ellipse.spacing_m makes too many sites. Raise it.");
        plan = Grid.AddTo(plan, first);
        var shape = first.Heights.Shape;
        var centre = first.Route.Places[0];
        var sites = plan.Map!.ToLattice();
        double Density(int cell)
        {
            var place = sites.Map.PlaceAt(sites.Point(cell % sites.Columns, cell / sites.Columns));
            var offset = Ellipsoid.LocalFrame(centre).Apply(shape.Position(place, 0) - shape.Position(centre, 0));
            return LandingDensity.At(SemiMajor, SemiMinor, Units.Radians(AzimuthDeg), Probability, offset.X, offset.Y);
        }
        double[] densities = [.. Enumerable.Range(0, plan.Cases).Select(Density)];
        var total = densities.Sum();
        return plan with { Chances = Array.ConvertAll(densities, density => density / total) };
    }

    /// <summary>The ellipse takes the place of any error of position, and each site has grounds of its own.</summary>
    internal override Scenario Apply(Scenario scenario, Plan plan, int number) =>
        Grid.Apply(
            scenario with
            {
                Transmitter = scenario.Transmitter with { PositionError = 0 },
                Method = scenario.Method with { Seed = scenario.Method.Seed + number },
            },
            plan,
            number
        );

    internal override object? TerrainOf(Plan plan, int number) => number;

    internal override CaseResult? InPlaceOfRun(Scenario scenario, Plan plan, int number) =>
        plan.Chances![number] > 0 ? null : CaseResult.NoGround;
}
