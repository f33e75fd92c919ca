using System.Collections.Immutable;

namespace Multipath.Simulation.Runs;

/// <summary>Named values on a grid of the DEM's own map, row by row, with NaN where there is none.</summary>
public sealed class MapLayers
{
    internal MapLayers(Lattice lattice, params (string Name, float[] Values)[] layers)
    {
        Lattice = lattice;
        Bands = layers;
    }

    /// <summary>The cells in a row.</summary>
    public int Columns => Lattice.Columns;

    /// <summary>The rows.</summary>
    public int Rows => Lattice.Rows;

    /// <summary>The layers' names.</summary>
    public ImmutableArray<string> Names => [.. Bands.Select(band => band.Name)];

    internal Lattice Lattice { get; }

    internal (string Name, float[] Values)[] Bands { get; }

    /// <summary>The values of a layer.</summary>
    /// <param name="name">Its name.</param>
    public IReadOnlyList<float> this[string name] => Array.AsReadOnly(Bands.Single(band => band.Name == name).Values);

    /// <summary>The latitude and longitude of a cell's centre.</summary>
    /// <param name="column">Its column, from 0.</param>
    /// <param name="row">Its row, from 0.</param>
    public Place PlaceOf(int column, int row) =>
        MapProjection.ToUser(Lattice.Map.Shape, Lattice.Map.PlaceAt(Lattice.Point(column, row)));
}
