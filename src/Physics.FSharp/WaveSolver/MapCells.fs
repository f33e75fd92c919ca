namespace Multipath.Physics

open System

/// The power that a Rice channel exceeds with one probability, tabulated for the many cells of a map.
[<Sealed>]
type internal FadeTable(probability: float) =
    /// Rows are even in the angle whose tangent is the diffuse amplitude over the steady one. With this many, the
    /// level is within 0.01 dB.
    [<Literal>]
    static let Rows = 256

    /// The logarithm of that power over the mean power.
    let depths =
        Array.init (Rows + 1) (fun row ->
            let riceFactor = 1.0 / square (tan (0.5 * Pi * float row / float Rows))
            2.0 * log (Rice.quantile riceFactor 1.0 (1.0 - probability)))

    /// As `Channel.PowerExceeded`, from the steady and the diffuse power.
    member _.PowerExceeded(steady: float, diffuse: float) : float =
        let place = atan2 (sqrt diffuse) (sqrt steady) / (0.5 * Pi) * float Rows
        let row = Math.Min(Rows - 1, int place)
        (steady + diffuse) * exp (Double.Lerp(depths[row], depths[row + 1], place - float row))

/// When a cell of a map may take its value from its neighbours, and how. Powers are over that of free space between
/// matched antennas.
module internal MapCells =
    /// Under −40 dB the model itself is uncertain by 10 dB, so differences there are not chased.
    [<Literal>]
    let private Faint = 1e-4

    /// Neighbours within this ratio of power, 2 dB, leave what lies between them within about 1 dB.
    [<Literal>]
    let private Agreement = 1.6

    /// A cell whose steady power is this many times any of its neighbours' sees ground that they do not.
    [<Literal>]
    let private Outshining = 10.0

    /// Whether two powers are near enough for one between them to be interpolated.
    let agree (one: float) (other: float) : bool =
        Math.Max(one, other) <= Agreement * Math.Max(Faint, Math.Min(one, other))

    /// The power a share of the way from one to another. Amplitudes are interpolated, without their phases.
    let between (one: float) (other: float) (share: float) : float = square (Double.Lerp(sqrt one, sqrt other, share))

    /// Whether a cell's neighbours settle its level, from its steady power, the greatest of theirs, and the least and the
    /// greatest of their diffuse powers.
    let settles (fades: FadeTable) (steady: float) (brightest: float) (least: float) (most: float) : bool =
        steady <= Outshining * Math.Max(Faint, brightest)
        && agree (fades.PowerExceeded(steady, least)) (fades.PowerExceeded(steady, most))
