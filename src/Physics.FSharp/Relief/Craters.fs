namespace Multipath.Physics

open System

/// The Moon's small craters, which are in equilibrium: each new one wipes out an old one. That holds under about 100 m.
///
/// Their number is that of Trask (1966), which NASA's SLS-SPEC-159 adopts. Each is a bowl with a rim that moves no net
/// volume. Lengths are in metres.
module internal Craters =
    /// A square metre has this many craters wider than D, times D⁻².
    [<Literal>]
    let Crowding = 0.079

    /// Wider craters are too few to be in equilibrium.
    [<Literal>]
    let Widest = 100.0

    /// Depth over diameter, from fresh to old, and the share of the craters that has each.
    let ages: (float * float)[] = [| 0.2, 0.03; 0.12, 0.17; 0.07, 0.30; 0.04, 0.50 |]

    /// In t = 8r²/D² the rim, at t = 2, is this far over the floor, in units of the floor's depth under the plain.
    let private rimToFloor = 1.0 + exp -2.0

    /// How many craters in a square metre are between two diameters.
    let between (least: float) (greatest: float) : float = Crowding * (1.0 / square least - 1.0 / square greatest)

    /// The height of the ground at a squared distance from a crater's centre. Its depth is from the rim to the floor.
    let height (diameter: float) (depth: float) (distanceSquared: float) : float =
        let t = 8.0 * distanceSquared / square diameter
        -depth * (1.0 - t) * exp -t / rimToFloor

    /// The rms height of all the craters up to a diameter, by Campbell's theorem. One crater's ∫h² dA is πD²/32 times its
    /// floor's depth squared.
    let rmsUpTo (diameter: float) : float =
        let meanSquareDepth = ages |> Array.sumBy (fun (ratio, share) -> share * square ratio)
        diameter * sqrt (Crowding * meanSquareDepth * Math.PI / 32.0) / rimToFloor

    /// The rms height of the craters' relief that is shorter than two pixels of a grid, which the grid cannot show.
    ///
    /// A bowl's spectrum goes as u exp(−u), with u = K²D²/32, so the share of its variance past the wavenumber K is
    /// exp(−2u) (1 + 2u + 2u²). Trask's law spreads the variance evenly over u, which leaves the mean of that share.
    let rmsFinerThan (spacing: float) : float =
        let u = square (Math.PI / spacing * Widest) / 32.0
        // The closed form loses its figures as u vanishes, where the share is 1 − u³/3.
        let share = if u < 1e-3 then 1.0 else (1.5 - exp (-2.0 * u) * (1.5 + 2.0 * u + u * u)) / u
        if spacing > 0.0 then rmsUpTo Widest * sqrt share else 0.0

    /// The mean square slope, over both axes, that craters add for each factor of e in wavenumber. The population looks
    /// alike at every scale, so its variance past K is half of this over K².
    let slopeVariancePerFold: float = 96.0 * square (rmsUpTo 1.0)
