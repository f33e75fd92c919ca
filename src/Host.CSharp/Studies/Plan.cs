using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Studies;

/// <summary>One swept key and its values as written.</summary>
internal sealed record SweptKey(string Key, string[] Values);

/// <summary>A site map's cells, in a form that can be stored.</summary>
internal sealed record SiteGrid(
    ProjectionKind Projection,
    double Radius,
    double Flattening,
    double OriginLatitude,
    double OriginLongitude,
    double Scale,
    double FalseEasting,
    double FalseNorthing,
    bool Planetocentric,
    double X0,
    double Y0,
    double Dx,
    double Dy,
    int Columns,
    int Rows
)
{
    public static SiteGrid Of(Lattice lattice)
    {
        var p = lattice.Map.Projection;
        return new(
            p.Kind,
            p.Ellipsoid.Radius,
            p.Ellipsoid.Flattening,
            p.Origin.Latitude,
            p.Origin.Longitude,
            p.Scale,
            p.Offset.X,
            p.Offset.Y,
            lattice.Map.Planetocentric,
            lattice.X0,
            lattice.Y0,
            lattice.Dx,
            lattice.Dy,
            lattice.Columns,
            lattice.Rows
        );
    }

    public Lattice ToLattice() =>
        new(
            new MapProjection(
                new Projection(
                    Projection,
                    new Ellipsoid(Radius, Flattening),
                    new Place(OriginLatitude, OriginLongitude),
                    Scale,
                    new MapPoint(FalseEasting, FalseNorthing)
                ),
                Planetocentric
            ),
            X0,
            Y0,
            Dx,
            Dy,
            Columns,
            Rows
        );

    /// <summary>A cell's place as a user would write it, rounded so that writing it loses nothing.</summary>
    public Place Site(int cell)
    {
        var lattice = ToLattice();
        var place = MapProjection.ToUser(lattice.Map.Shape, lattice.Map.PlaceAt(lattice.Point(cell % Columns, cell / Columns)));
        return new Place(Math.Round(place.Latitude, 9), Math.Round(Math.IEEERemainder(place.Longitude, 360), 9));
    }
}

/// <summary>
/// How a study's cases are numbered, which is all that merging needs to know. A map has a case for each cell. Otherwise
/// each point of the sweep, with the last key running fastest, has its plain run, then its realisations with every
/// uncertain input drawn, and then, if there are several inputs, realisations with each drawn alone.
/// </summary>
internal sealed record Plan(SweptKey[] Sweep, int Realizations, string[] Uncertain, SiteGrid? Map, double Availability)
{
    private const int MostAlone = 16;

    /// <summary>The realisations of each input alone.</summary>
    internal int Alone => Uncertain.Length > 1 ? Math.Min(Realizations, MostAlone) : 0;

    internal int CasesPerPoint => 1 + Realizations + Uncertain.Length * Alone;

    internal int Points => Sweep.Aggregate(1, (product, key) => product * key.Values.Length);

    internal int Cases => Map is null ? Points * CasesPerPoint : Map.Columns * Map.Rows;

    /// <summary>Which value each swept key has at a point.</summary>
    internal int[] Choices(int point) =>
        [
            .. Sweep.Select(
                (key, i) =>
                    point / Sweep.Skip(i + 1).Aggregate(1, (product, later) => product * later.Values.Length) % key.Values.Length
            ),
        ];

    internal string[] ValuesAt(int point) => [.. Choices(point).Select((choice, i) => Sweep[i].Values[choice])];

    internal string Label(int point) => string.Join(", ", ValuesAt(point).Select((value, i) => $"{Sweep[i].Key} = {value}"));

    /// <summary>The cases of a point with every input drawn or, given an input's number, with that one alone.</summary>
    internal IEnumerable<int> Drawn(int point, int? input = null) =>
        input is { } only && Alone > 0
            ? Enumerable.Range(point * CasesPerPoint + 1 + Realizations + only * Alone, Alone)
            : Enumerable.Range(point * CasesPerPoint + 1, Realizations);

    /// <summary>A case's realisation and the inputs that it draws; none for a plain run.</summary>
    internal (int Realization, string[] Inputs) Draw(int number) =>
        (number % CasesPerPoint - 1) switch
        {
            < 0 => (0, []),
            var i when i < Realizations => (i, Uncertain),
            var i => ((i - Realizations) % Alone, [Uncertain[(i - Realizations) / Alone]]),
        };
}
