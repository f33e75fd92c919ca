namespace Multipath.Physics

open System
open System.Runtime.CompilerServices

/// The logarithm of a series such as `Spectrum.series`, tabulated against ln g and ln(1 + (qt/w)²), in which it is nearly
/// linear. w is the lobe's width. `logSeries` takes g and qt/w, which is at most `widest`.
/// A row is computed when it is first read; its values never change.
[<Sealed>]
type internal SeriesTable(ks: float, widest: float, logSeries: float -> float -> float) =
    /// Below g = 1e-7 the first term is the whole series.
    [<Literal>]
    static let LeastLogG = -16.0

    /// With `ColumnStep`, fine enough for linear interpolation to hold to 0.05 dB.
    [<Literal>]
    static let RowStep = 0.125

    [<Literal>]
    static let ColumnStep = 0.0625

    // g is at most (2 ks)². The spare rows and columns give the last values their neighbours.
    let rowCount = int ((log (max 1e-6 (4.0 * square ks)) - LeastLogG) / RowStep) + 3
    let columnCount = int (log (1.0 + square widest) / ColumnStep) + 3

    /// Null until first read. Two threads may fill one at once, and give it the same values.
    let rows: float[][] = Array.zeroCreate rowCount

    let fill (row: int) =
        let g = exp (LeastLogG + float row * RowStep)
        let values = Array.init columnCount (fun column -> logSeries g (sqrt (exp (float column * ColumnStep) - 1.0)))
        Threading.Volatile.Write(&rows[row], values)
        values

    /// The table of `Spectrum.series`, in which qt is at most 2. For exponential correlation w is the width of the first
    /// term, which stays as a narrow peak.
    new(surface: Surface) =
        let width (g: float) =
            Spectrum.lobeWidth surface (if surface.Correlation = Correlation.Gaussian then g else 0.0)
        SeriesTable(surface.Ks, 2.0 / width 0.0, fun g spread -> Spectrum.logSeries surface g (width g * spread))

    /// Below the first row the series is proportional to g.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.Read(logG: float, logSpread: float) : float =
        let y = (logG - LeastLogG) * (1.0 / RowStep)
        let x = logSpread * (1.0 / ColumnStep)
        let row = Math.Clamp(Double.ConvertToIntegerNative<int> y, 0, rowCount - 2)
        let column = Math.Clamp(Double.ConvertToIntegerNative<int> x, 0, columnCount - 2)
        let u = x - float column
        let lower = if isNull rows[row] then fill row else rows[row]
        let upper = if isNull rows[row + 1] then fill (row + 1) else rows[row + 1]
        let low = lower[column] + u * (lower[column + 1] - lower[column])
        let high = upper[column] + u * (upper[column + 1] - upper[column])
        if y < 0.0 then low + logG - LeastLogG else low + (y - float row) * (high - low)
