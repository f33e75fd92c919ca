namespace Multipath.Physics

open System
open System.Runtime.CompilerServices

/// The logarithm of `Spectrum.series` for one surface, tabulated against ln g and ln(1 + (qt/w)²), in which it is nearly
/// linear. w is the lobe's width, or for exponential correlation that of its first term, which stays as a narrow peak.
/// A row is computed when it is first read; its values never change.
[<Sealed>]
type internal SeriesTable(surface: Surface) =
    /// Below g = 1e-7 the first term is the whole series.
    [<Literal>]
    static let LeastLogG = -16.0

    /// With `ColumnStep`, fine enough for linear interpolation to hold to 0.05 dB.
    [<Literal>]
    static let RowStep = 0.125

    [<Literal>]
    static let ColumnStep = 0.0625

    // g is at most (2 ks)² and qt at most 2. The spare rows and columns give the last values their neighbours.
    let rowCount = int ((log (max 1e-6 (4.0 * square surface.Ks)) - LeastLogG) / RowStep) + 3
    let columnCount = int (log (1.0 + square (2.0 / Spectrum.lobeWidth surface 0.0)) / ColumnStep) + 3

    let rows =
        Array.init rowCount (fun row ->
            lazy
                (let g = exp (LeastLogG + float row * RowStep)
                 let width = Spectrum.lobeWidth surface (if surface.Correlation = Correlation.Gaussian then g else 0.0)
                 Array.init columnCount (fun column ->
                     let qt = width * sqrt (exp (float column * ColumnStep) - 1.0)
                     Spectrum.logSeries surface g qt)))

    /// Below the first row the series is proportional to g.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.Read(logG: float, logSpread: float) : float =
        let y = (logG - LeastLogG) * (1.0 / RowStep)
        let x = logSpread * (1.0 / ColumnStep)
        let row = Math.Clamp(int y, 0, rowCount - 2)
        let column = Math.Clamp(int x, 0, columnCount - 2)
        let u = x - float column
        let lower = rows[row].Value
        let upper = rows[row + 1].Value
        let low = lower[column] + u * (lower[column + 1] - lower[column])
        let high = upper[column] + u * (upper[column + 1] - upper[column])
        if y < 0.0 then low + logG - LeastLogG else low + (y - float row) * (high - low)
