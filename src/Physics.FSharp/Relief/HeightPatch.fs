namespace Multipath.Physics

/// A rectangle of a terrain model's heights. The functions that take one never change it.
[<NoComparison; ReferenceEquality>]
type HeightPatch =
    {
        /// Metres, row by row, with NaN for a hole.
        Heights: float32[]
        /// The length of a row.
        Columns: int
    }

    /// The number of rows.
    member patch.Rows: int = if patch.Columns > 0 then patch.Heights.Length / patch.Columns else 0

    /// The height of a pixel.
    member inline patch.At(column: int, row: int) : float = float patch.Heights[row * patch.Columns + column]
