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
/// 10 + 0.02 D is an empirical correction from Earth that is untested elsewhere.
module DeltaBullington =
    /// The Recommendation's own rounded speed of light; its validation set needs it.
    let private wavelength (ghz: float) = 0.2998 / ghz

    let private bullington (path: TerrainPath) (ghz: float) (height: int -> float) (t: float) (r: float) =
        let d = path.DistancesKm
        let total = d[d.Length - 1]
        let bulged j = height j + 500.0 * d[j] * (total - d[j]) / path.RadiusKm
        let greatest f =
            seq { 1 .. d.Length - 2 } |> Seq.fold (fun best j -> max best (f j)) -infinity
        let nu x y =
            (y - (t * (total - x) + r * x) / total) * sqrt (0.002 * total / (wavelength ghz * x * (total - x)))
        let fromFirst = greatest (fun j -> (bulged j - t) / d[j])
        let fromSecond = greatest (fun j -> (bulged j - r) / (total - d[j]))
        let worst =
            if fromFirst <= (r - t) / total then
                greatest (fun j -> nu d[j] (bulged j))
            else
                let x = (r - t + fromSecond * total) / (fromFirst + fromSecond)
                nu x (t + fromFirst * x)
        let edge = if worst > -0.78 then 6.9 + 20.0 * log10 (sqrt (square (worst - 0.1) + 1.0) + worst - 0.1) else 0.0
        edge + (1.0 - exp (-edge / 6.0)) * (10.0 + 0.02 * total)

    /// The antennas' heights above a line fitted to the ground.
    let private effectiveHeights (path: TerrainPath) =
        let d, h, t, r = path.DistancesKm, path.Heights, path.FirstAntenna, path.SecondAntenna
        let last = d.Length - 1
        let total = d[last]
        let sum f =
            seq { 1..last } |> Seq.sumBy (fun j -> (d[j] - d[j - 1]) * f j)
        let v1 = sum (fun j -> h[j] + h[j - 1])
        let v2 = sum (fun j -> h[j] * (2.0 * d[j] + d[j - 1]) + h[j - 1] * (d[j] + 2.0 * d[j - 1]))
        let above j = h[j] - (t * (total - d[j]) + r * d[j]) / total
        let greatest f =
            seq { 1 .. last - 1 } |> Seq.fold (fun best j -> max best (f j)) 0.0
        let block = greatest above
        let first, second = greatest (fun j -> above j / d[j]), greatest (fun j -> above j / (total - d[j]))
        let drop slope =
            if block > 0.0 then block * slope / (first + second) else 0.0
        t - min h[0] ((2.0 * v1 * total - v2) / square total - drop first),
        r - min h[last] ((v2 - v1 * total) / square total - drop second)

    let private firstResidue (ground: GroundShare) vertical (ghz: float) (total: float) t r (radius: float) =
        let epsilon, u = ground.RealPermittivity, 18.0 * ground.Conductivity / ghz
        let horizontal = 0.036 / (radius * ghz) ** (1.0 / 3.0) / (square (epsilon - 1.0) + u * u) ** 0.25
        let k = if vertical then horizontal * sqrt (square epsilon + u * u) else horizontal
        let beta = (1.0 + 1.6 * k * k + 0.67 * k ** 4.0) / (1.0 + 4.5 * k * k + 1.53 * k ** 4.0)
        let x = 21.88 * beta * (ghz / square radius) ** (1.0 / 3.0) * total
        let distance = if x >= 1.6 then 11.0 + 10.0 * log10 x - 17.6 * x else -20.0 * log10 x - 5.6488 * x ** 1.425
        let heightGain h =
            let y = 0.9575 * beta * beta * (ghz * ghz / radius) ** (1.0 / 3.0) * h
            let gain =
                if y > 2.0 then
                    17.6 * sqrt (y - 1.1) - 5.0 * log10 (y - 1.1) - 8.0
                else
                    20.0 * log10 (y + 0.1 * y ** 3.0)
            max gain (2.0 + 20.0 * log10 k)
        ground.Share * (-distance - heightGain t - heightGain r)

    let private sphere (residue: float -> float) (ghz: float) (total: float) (t: float) (r: float) (radius: float) =
        if total >= sqrt (0.002 * radius) * (sqrt t + sqrt r) then
            residue radius
        else
            let c, m = (t - r) / (t + r), 250.0 * square total / (radius * (t + r))
            let angle = acos (1.5 * c * sqrt (3.0 * m / (m + 1.0) ** 3.0))
            let d1 = total * (0.5 + sqrt ((m + 1.0) / (3.0 * m)) * cos ((Pi + angle) / 3.0))
            let d2 = total - d1
            let clearance = ((t - 500.0 * d1 * d1 / radius) * d2 + (r - 500.0 * d2 * d2 / radius) * d1) / total
            let needed = 17.456 * sqrt (d1 * d2 * wavelength ghz / total)
            if clearance > needed then
                0.0
            else
                (1.0 - clearance / needed) * max 0.0 (residue (500.0 * square (total / (sqrt t + sqrt r))))

    /// The loss beyond free space, for vertical or horizontal polarisation.
    [<CompiledName "Loss">]
    let loss (path: TerrainPath) (grounds: GroundShare[]) (vertical: bool) (frequency: float<Hz>) : float<dB> =
        let ghz, total = float frequency / 1e9, Array.last path.DistancesKm
        let t, r = effectiveHeights path
        let residue radius =
            grounds |> Array.sumBy (fun ground -> firstResidue ground vertical ghz total t r radius)
        let actual = bullington path ghz (fun j -> path.Obstacles[j]) path.FirstAntenna path.SecondAntenna
        let smooth = bullington path ghz (fun _ -> 0.0) t r
        (actual + max 0.0 (sphere residue ghz total t r path.RadiusKm - smooth)) * 1.0<dB>
