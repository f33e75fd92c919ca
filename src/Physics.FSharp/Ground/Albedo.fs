/// The share of the incident power that a model scatters, ring by ring of the sky.
module internal Multipath.Physics.Albedo

open MathNet.Numerics.Integration

/// The directions at one elevation, and the share of the incident power that goes into them.
[<Struct>]
type Ring = { Sine: float; Share: float }

/// Gauss–Legendre nodes in rising order on 0 to 1, with their weights, by their number.
let private rules =
    Array.init 33 (fun half ->
        lazy
            (let rule = GaussLegendreRule(0.0, 1.0, max 2 (2 * half))
             Array.zip rule.Abscissas rule.Weights |> Array.sortBy fst))

/// Points and weights from 0 to `span`, for a peak of a given width at 0 on a floor of any shape. They are even in
/// asinh(x / width), so their number grows only as the logarithm of the peak's sharpness.
let private outward (density: float) (width: float) (span: float) =
    let reach = System.Math.Asinh(span / width)
    rules[min (rules.Length - 1) (2 + int (0.5 * density * reach))].Value
    |> Seq.map (fun (node, weight) ->
        struct (width * sinh (reach * node), weight * reach * width * cosh (reach * node)))

/// The sum of f over points from the peak outward, until the terms no longer count.
let private sumOutward (points: struct (float * float) seq) (term: float -> float -> float) =
    use cursor = points.GetEnumerator()
    let mutable sum = 0.0
    let mutable last = infinity
    // A floor under a narrow peak gains weight outward, so the terms must be far below the accuracy wanted.
    while last > 1e-9 * sum && cursor.MoveNext() do
        let struct (x, weight) = cursor.Current
        last <- term x weight
        sum <- sum + last
    sum

/// The width in qt of the narrowest peak that a model gives a surface. An exponential series keeps the peak of its
/// first term, which is all that spm has, and geometrical optics has no diffraction to widen its lobe.
let narrowest (model: IScatteringModel) (surface: Surface) (qz: float) : float =
    match model.Name with
    | "go"
    | "go-exponential"
    | "composite" -> qz * surface.Slope
    | name when name <> "spm" && surface.Correlation = Correlation.Gaussian ->
        Spectrum.lobeWidth surface (square (qz * surface.Ks))
    | _ -> Spectrum.lobeWidth surface 0.0

/// The rings for a ray at the given sine of its grazing angle. `sigma` is σ⁰ summed over the receiving polarisations,
/// and `lobe` is the width in qt of its narrowest peak, given qz.
let rings (sigma: Bistatic -> float) (lobe: float -> float) (sine: float) : Ring[] =
    let grazing = asin sine
    let found = ResizeArray<Ring>()
    let ring (elevation: float) (weight: float) =
        let level =
            { SinI = cos grazing
              CosI = sine
              SinS = cos elevation
              CosS = sin elevation
              SinPhi = 0.0
              CosPhi = 1.0 }
        let width = lobe level.Qz / sqrt (level.SinI * level.SinS + 1e-12)
        let halfTurn =
            sumOutward (outward 2.5 (min 1.0 width) Pi) (fun azimuth step ->
                step * sigma { level with SinPhi = sin azimuth; CosPhi = cos azimuth })
        let share = 2.0 * halfTurn * level.SinS * weight / (4.0 * Pi * sine)
        found.Add { Sine = level.CosS; Share = share }
        share
    // Near grazing qt changes as the square of the elevation, so the lobe is taller than it is wide.
    let width = lobe (2.0 * sine)
    let height = min 0.5 (width / (sine + sqrt width))
    sumOutward (outward 4.0 height (Pi / 2.0 - grazing)) (fun up weight -> ring (grazing + up) weight) |> ignore
    sumOutward (outward 4.0 (min height grazing) grazing) (fun down weight -> ring (grazing - down) weight)
    |> ignore
    found.ToArray()
