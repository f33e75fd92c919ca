using System.Text.Json;

namespace Multipath.Simulation.Runs;

/// <summary>The columns of epochs.csv after time_utc, in order. Their names are these in snake case; add only at the end.</summary>
internal enum Column
{
    AzimuthDeg,
    ElevationDeg,
    HorizonDeg,
    ClearanceDeg,
    RangeM,
    LosDopplerHz,
    FreeSpaceDbw,
    DiffractionLossDb,
    LosDbw,
    CoherentDbw,
    CoherentPhaseDeg,
    NoncoherentDbw,
    TotalDbw,
    BetaDb,
    Gamma,
    RiceKDb,
    MeanDelayS,
    DelaySpreadS,
    MeanDopplerHz,
    DopplerSpreadHz,
    FadeMargin99Db,
    VisibleFacets,
    Status,
    HorizonRangeM,
    LosPhaseDeg,
    NoncoherentMeanDelayS,
    NoncoherentDelaySpreadS,
    NoncoherentMeanDopplerHz,
    NoncoherentDopplerSpreadHz,
    OutsideValidityShare,
    FadeMargin50Db,
    FadeMargin90Db,
    FadeMargin999Db,
    CoherenceTimeS,
    CoherenceBandwidthHz,
    NullToNullS,
    FadeThresholdDbw,
    LevelCrossingRateHz,
    MeanFadeDurationS,
    OutageProbability,
    InView,
    Usable,
    StationElevationDeg,
    LatitudeDeg,
    LongitudeDeg,
}

internal enum Status
{
    Clear,
    Diffracted,
    Blocked,
}

internal static class Columns
{
    public static readonly Column[] All = Enum.GetValues<Column>();

    public static string Name(this Column column) =>
        JsonNamingPolicy.SnakeCaseLower.ConvertName(column.ToString()).Replace("margin", "margin_");
}

/// <summary>One row of epochs.csv. A value that does not exist is not finite.</summary>
internal sealed class Row(DateTime? time)
{
    private readonly double[] values = [.. Columns.All.Select(_ => double.NaN)];

    public DateTime? Time { get; } = time;

    public Status Status => (Status)this[Column.Status];

    /// <summary>Whether the two ends can work with each other at all: above the skyline, and above a station's least elevation.</summary>
    public bool InView => this[Column.InView] == 1;

    public bool SkylineIsEdge { get; set; }

    public double this[Column column]
    {
        get => values[(int)column];
        set => values[(int)column] = value;
    }

    /// <summary>The coherent sum relative to the free-space ray.</summary>
    public System.Numerics.Complex Coherent =>
        !double.IsFinite(this[Column.CoherentDbw])
            ? 0
            : System.Numerics.Complex.FromPolarCoordinates(
                Math.Sqrt(Units.Ratio(Relative(Column.CoherentDbw))),
                Units.Radians(this[Column.CoherentPhaseDeg])
            );

    /// <summary>A power in dB from the free-space ray.</summary>
    public double Relative(Column column) => this[column] - this[Column.FreeSpaceDbw];
}
