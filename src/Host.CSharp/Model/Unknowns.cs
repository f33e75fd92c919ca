namespace Multipath.Simulation.Model;

/// <summary>What is not known of a scenario, and how to draw it. A run's range and an uncertainty study both draw from this.</summary>
/// <param name="Seed">The seed of every draw.</param>
internal sealed record Unknowns(long Seed)
{
    public const string Dem = "dem";
    public const string Position = "position";
    public const string Roughness = "roughness";
    public const string Permittivity = "permittivity";
    public const string Craters = "craters";
    public const string Tilt = "tilt";

    public bool HasCraters { get; init; }

    public double PositionRms { get; init; }

    public double TiltRmsDeg { get; init; }

    public double DemRms { get; init; }

    public double DemCorrelationLength { get; init; }

    /// <summary>The rms of the logarithm of each rms height and correlation length.</summary>
    public double RoughnessSpread { get; init; }

    /// <summary>The same for the permittivity's excess over one.</summary>
    public double PermittivitySpread { get; init; }

    /// <summary>The names of those that have anything to draw.</summary>
    public string[] Names
    {
        get
        {
            (string Name, bool Varies)[] all =
            [
                (Dem, DemRms > 0),
                (Position, PositionRms > 0),
                (Roughness, RoughnessSpread > 0),
                (Permittivity, PermittivitySpread > 0),
                (Craters, HasCraters),
                (Tilt, TiltRmsDeg > 0),
            ];
            return [.. all.Where(each => each.Varies).Select(each => each.Name)];
        }
    }

    /// <summary>Those that a scenario itself has, once its defaults are filled in. Only an end on the ground has any.</summary>
    public static Unknowns Of(Scenario scenario)
    {
        var none = new Unknowns(scenario.Method.Seed);
        var vehicle = scenario.Transmitter;
        var isLanded = vehicle.Location is OnGround;
        var isHeardOnGround = scenario.Receivers.DefaultIfEmpty(scenario.Receiver).All(receiver => receiver.Location is OnGround);
        return scenario.Method is { Realizations: 0 } or { IsPublished: true } || !(isLanded || isHeardOnGround)
            ? none
            : none with
            {
                HasCraters = scenario.Surface is { Type: SurfaceType.Lunar, RmsHeight: not 0, RmsHeights: not [0, ..] },
                PositionRms = isLanded ? vehicle.PositionError : 0,
                TiltRmsDeg = isLanded ? vehicle.TiltErrorDeg : 0,
            };
    }

    /// <summary>One realisation of the unknowns that are named. Each is the same alone as with the others.</summary>
    public Perturbation Draw(int realization, IReadOnlyCollection<string> names)
    {
        var seed = new Seed((ulong)Seed).Split(realization);
        double Size(string name, double size) => names.Contains(name) ? size : 0;
        return new Perturbation
        {
            Heights = names.Contains(Dem) ? new HeightError(Draws.Heights(seed), DemRms, DemCorrelationLength) : null,
            Shift = names.Contains(Position) ? Draws.Position(seed, PositionRms) : null,
            Ground = Draws.Ground(seed, Size(Roughness, RoughnessSpread), Size(Permittivity, PermittivitySpread)),
            Craters = names.Contains(Craters) ? Draws.Craters(seed) : null,
            Tilt = names.Contains(Tilt) ? Draws.Tilt(seed, TiltRmsDeg) : (0, 0),
        };
    }
}

/// <summary>How draws are numbered: first those of every unknown together and then, if there are several, some of each alone.</summary>
/// <param name="Together">How many draw them all.</param>
/// <param name="Names">The unknowns.</param>
/// <param name="MostAlone">How many draws of one alone are enough to rank them.</param>
internal sealed record DrawOrder(int Together, string[] Names, int MostAlone)
{
    public static readonly DrawOrder None = new(0, [], 0);

    /// <summary>The draws of each unknown alone.</summary>
    public int Alone => Names.Length > 1 ? Math.Min(Together, MostAlone) : 0;

    public int Count => Together + Names.Length * Alone;

    /// <summary>The numbers of the draws of every unknown or, given one's number, of that one alone.</summary>
    public IEnumerable<int> Of(int? unknown = null) =>
        unknown is { } only && Alone > 0 ? Enumerable.Range(Together + only * Alone, Alone) : Enumerable.Range(0, Together);

    /// <summary>A draw's realisation, and the unknowns that it draws.</summary>
    public (int Realization, string[] Names) At(int number)
    {
        if (number < Together)
            return (number, Names);
        var (unknown, realization) = Math.DivRem(number - Together, Alone);
        return (realization, [Names[unknown]]);
    }
}
