namespace Multipath.Simulation.Formats;

/// <summary>A CSV file with a row for each part of a vehicle that stands in its antenna's way.</summary>
internal static class BodyMaskFile
{
    /// <summary>Every ray is tried against every part.</summary>
    private const int MostParts = 100;

    private static readonly string[] Bounds = ["min_azimuth_deg", "max_azimuth_deg", "min_elevation_deg", "max_elevation_deg"];

    public static BodyMask Read(string path)
    {
        var table = new TableFile(path, Bounds);
        if (table.Count > MostParts)
            throw new InputException($"{path}: a mask may have {MostParts} rows, and this has {table.Count:N0}. Join some.");
        var columns = Array.ConvertAll(Bounds, table.Header.Column);
        var loss = table.Header.Column("loss_db");
        BodyPart Part(TableCursor row)
        {
            var lowest = row.Number(columns[2], -90, 90);
            return new BodyPart(
                new DirectionRange(
                    row.Number(columns[0], -360, 360),
                    row.Number(columns[1], -360, 360),
                    lowest,
                    row.Number(columns[3], lowest, 90)
                ),
                row.Cell(loss.Index).IsEmpty ? BodyPart.Opaque : row.Number(loss, 0, 200)
            );
        }
        return new BodyMask([.. table.Rows().Select(Part)]) { Path = path };
    }
}
