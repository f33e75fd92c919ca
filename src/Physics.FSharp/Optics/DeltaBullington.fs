namespace Multipath.Physics

/// A path between two antennas over terrain, in the units of Recommendation ITU-R P.452.
type TerrainPath =
    {
        /// Distances from the first antenna in kilometres, rising from 0 to the second antenna.
        DistancesKm: float[]
        /// Heights of the bare ground above the datum, in metres.
        Heights: float[]
        /// The same with whatever stands on the ground.
        Obstacles: float[]
        /// The first antenna's height above the datum, in metres.
        FirstAntenna: float
        /// The second antenna's height above the datum, in metres.
        SecondAntenna: float
        /// The body's effective radius in kilometres.
        RadiusKm: float
    }

/// One kind of ground along a path.
[<Struct>]
type GroundShare =
    {
        /// The fraction of the path.
        Share: float
        /// The real part of the relative permittivity.
        RealPermittivity: float
        /// Conductivity in siemens a metre.
        Conductivity: float
    }

/// The delta-Bullington diffraction loss of Recommendation ITU-R P.452-18. It gives no phase, and its term
/// 10 + 0.02 D is an empirical correction from Earth that is untested elsewhere. Section and equation numbers are those
/// of edition 16, as the reference code by Stevanovic gives them. Distances are in kilometres, heights and wavelengths
/// in metres, and frequencies in gigahertz. `t` and `r` are the heights of the first and the second antenna.
module DeltaBullington =
    /// The Recommendation's own rounded speed of light; its validation set needs it.
    let private wavelength (ghz: float) = 0.2998 / ghz

    /// A sphere of radius a falls d²/2a below its tangent. This is the ½, times 1000 m in a kilometre.
    [<Literal>]
    let private Bulge = 500.0

    /// The 2 in ν = h √(2D/(λ d1 d2)) and in the distance √(2ah) to the horizon, over 1000 m in a kilometre.
    [<Literal>]
    let private TwoPerThousand = 0.002

    /// The greatest of a floor and a quantity at each point between the antennas.
    let private greatestBetween (path: TerrainPath) (floor: float) (quantity: int -> float) =
        seq { 1 .. path.DistancesKm.Length - 2 } |> Seq.fold (fun best j -> max best (quantity j)) floor

    /// Eq. 13: a fit to a knife edge's loss in dB. It is 6 dB at grazing, and reaches zero at ν = −0.78.
    let private knifeEdge (nu: float) =
        if nu > -0.78 then 6.9 + 20.0 * log10 (sqrt (square (nu - 0.1) + 1.0) + nu - 0.1) else 0.0

    /// Section 4.2.1: the loss of the one knife edge that stands for a whole profile.
    let private bullington (path: TerrainPath) (ghz: float) (height: int -> float) (t: float) (r: float) =
        let d = path.DistancesKm
        let total = d[d.Length - 1]
        let greatest = greatestBetween path -infinity
        let bulged j = height j + Bulge * d[j] * (total - d[j]) / path.RadiusKm
        // Eqs. 16 and 20: ν of an edge of height y at a distance x.
        let nu x y =
            let overRay = y - (t * (total - x) + r * x) / total
            overRay * sqrt (TwoPerThousand * total / (wavelength ghz * x * (total - x)))
        // Eqs. 14, 15 and 18: the slopes of the first antenna's skyline, of the ray, and of the second's skyline.
        let fromFirst = greatest (fun j -> (bulged j - t) / d[j])
        let ofRay = (r - t) / total
        let fromSecond = greatest (fun j -> (bulged j - r) / (total - d[j]))
        let worst =
            if fromFirst <= ofRay then
                greatest (fun j -> nu d[j] (bulged j))
            else
                // Eq. 19: the edge stands where the two skylines cross.
                let crossing = (r - t + fromSecond * total) / (fromFirst + fromSecond)
                nu crossing (t + fromFirst * crossing)
        let edge = knifeEdge worst
        // Eq. 22: one edge loses too little, so 10 dB and 0.02 dB/km are added, fading in over the first 6 dB.
        edge + (1.0 - exp (-edge / 6.0)) * (10.0 + 0.02 * total)

    /// The antennas' heights above a smooth surface fitted to the ground.
    let private effectiveHeights (path: TerrainPath) =
        let d = path.DistancesKm
        let h = path.Heights
        let t = path.FirstAntenna
        let r = path.SecondAntenna
        let last = d.Length - 1
        let total = d[last]
        // Step 1: the least-squares line, from twice the area under the profile and six times its moment.
        let integral f =
            seq { 1..last } |> Seq.sumBy (fun j -> (d[j] - d[j - 1]) * f j)
        let area = integral (fun j -> h[j] + h[j - 1])
        let moment = integral (fun j -> h[j] * (2.0 * d[j] + d[j - 1]) + h[j - 1] * (d[j] + 2.0 * d[j - 1]))
        let lineAtFirst = (2.0 * area * total - moment) / square total
        let lineAtSecond = (moment - area * total) / square total
        // Step 2: lower the line by the highest obstruction, shared between the ends as the slopes up to it are.
        let greatest = greatestBetween path 0.0
        let overRay j = h[j] - (t * (total - d[j]) + r * d[j]) / total
        let obstruction = greatest overRay
        let fromFirst = greatest (fun j -> overRay j / d[j])
        let fromSecond = greatest (fun j -> overRay j / (total - d[j]))
        let drop slope =
            if obstruction > 0.0 then obstruction * slope / (fromFirst + fromSecond) else 0.0
        // Step 3: keep its ends at or under the ground.
        t - min h[0] (lineAtFirst - drop fromFirst), r - min h[last] (lineAtSecond - drop fromSecond)

    /// Section 4.2.2.1: the first term of the residue series for a smooth sphere, in dB, times the ground's share.
    let private firstResidue (ground: GroundShare) vertical (ghz: float) (total: float) t r (radius: float) =
        let epsilon = ground.RealPermittivity
        // The loss part of the permittivity, σ/(2π f ε0).
        let lossPart = 18.0 * ground.Conductivity / ghz
        // Eqs. 30a and 30b: the surface admittance K. 0.036 is (2πa/λ)^(−1/3) in these units.
        let horizontal = 0.036 / (radius * ghz) ** (1.0 / 3.0) / (square (epsilon - 1.0) + lossPart * lossPart) ** 0.25
        let k = if vertical then horizontal * sqrt (square epsilon + lossPart * lossPart) else horizontal
        // Eq. 31: a fit to how the first mode changes with K. It is 1 for poor ground.
        let beta = (1.0 + 1.6 * k * k + 0.67 * k ** 4.0) / (1.0 + 4.5 * k * k + 1.53 * k ** 4.0)
        // Eq. 32: the normalised distance X. 21.88 is (π/λa²)^(1/3) in these units.
        let x = 21.88 * beta * (ghz / square radius) ** (1.0 / 3.0) * total
        // Eq. 34: the mode decays by 17.6 dB for each unit of X. Under X = 1.6 a fit stands for the higher modes.
        let distanceGain = if x >= 1.6 then 11.0 + 10.0 * log10 x - 17.6 * x else -20.0 * log10 x - 5.6488 * x ** 1.425
        let heightGain h =
            // Eqs. 33 and 36: the normalised height, times β. 0.9575 is 2 (π²/λ²a)^(1/3) in these units.
            let y = 0.9575 * beta * beta * (ghz * ghz / radius) ** (1.0 / 3.0) * h
            // Fits to the mode's Airy function, which grows exponentially high up, and in proportion low down.
            let gain =
                if y > 2.0 then
                    17.6 * sqrt (y - 1.1) - 5.0 * log10 (y - 1.1) - 8.0
                else
                    20.0 * log10 (y + 0.1 * y ** 3.0)
            // On the ground the surface wave remains.
            max gain (2.0 + 20.0 * log10 k)
        // Eq. 37.
        ground.Share * (-distanceGain - heightGain t - heightGain r)

    /// Section 4.2.2: the loss over a smooth sphere, given the first residue's loss for any radius.
    let private sphere (residue: float -> float) (ghz: float) (total: float) (t: float) (r: float) (radius: float) =
        // Eq. 23: the distance at which the ray grazes the sphere.
        let horizon = sqrt (TwoPerThousand * radius) * (sqrt t + sqrt r)
        if total >= horizon then
            residue radius
        else
            // Eqs. 25a to 25e: the point of reflection is the root of a cubic, found by trisecting an angle.
            let c = (t - r) / (t + r)
            let m = Bulge / 2.0 * square total / (radius * (t + r))
            let angle = acos (1.5 * c * sqrt (3.0 * m / (m + 1.0) ** 3.0))
            let d1 = total * (0.5 + sqrt ((m + 1.0) / (3.0 * m)) * cos ((Pi + angle) / 3.0))
            let d2 = total - d1
            // Eq. 24: the ray's height over that point.
            let clearance = ((t - Bulge * d1 * d1 / radius) * d2 + (r - Bulge * d2 * d2 / radius) * d1) / total
            // Eq. 26: no loss needs 0.552 of the first Fresnel zone's radius, which is ν = −0.78. 17.456 is 0.552 √1000.
            let needed = 17.456 * sqrt (d1 * d2 * wavelength ghz / total)
            if clearance > needed then
                0.0
            else
                // Eqs. 27 and 28: a share of the loss over the sphere that the ray would graze.
                let grazedRadius = Bulge * square (total / (sqrt t + sqrt r))
                (1.0 - clearance / needed) * max 0.0 (residue grazedRadius)

    /// The loss beyond free space, for vertical or horizontal polarisation.
    [<CompiledName "Loss">]
    let loss (path: TerrainPath) (grounds: GroundShare[]) (vertical: bool) (frequency: float<Hz>) : float<dB> =
        let ghz = float frequency / 1e9
        let total = Array.last path.DistancesKm
        let t, r = effectiveHeights path
        let residue radius =
            grounds |> Array.sumBy (fun ground -> firstResidue ground vertical ghz total t r radius)
        // Section 4.2.3: Bullington's loss over the real profile, plus what his method misses over a smooth sphere.
        let actual = bullington path ghz (fun j -> path.Obstacles[j]) path.FirstAntenna path.SecondAntenna
        let smooth = bullington path ghz (fun _ -> 0.0) t r
        let missed = sphere residue ghz total t r path.RadiusKm - smooth
        (actual + max 0.0 missed) * 1.0<dB>
