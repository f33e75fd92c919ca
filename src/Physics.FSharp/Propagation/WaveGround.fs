namespace Multipath.Physics

open System
open System.Numerics
open Multipath.Physics.Marching.Samples

/// A kind of ground as the wave solver sees it: its coherent reflection at each grazing angle, at one frequency.
/// Making one tabulates it, so keep it for every march.
[<Sealed>]
type WaveGround private (smooth: Sample[], roughness: Sample[]) =
    /// Rows are even in the root of the sine, which crowds them toward grazing, where reflection changes fastest.
    static let rows = 1024

    static let tabulate (value: float -> Jones) =
        Array.init (rows + 2) (fun row -> ofJones (value (square (Math.Min(1.0, float row / float rows)))))

    /// Under the ground the coefficient is 1/R, which has a pole at Brewster's angle. This agrees with it to third
    /// order at grazing, stays under 1.6, and vanishes with R.
    static let inverse (r: Complex) = conj r / (norm r + 0.25 * square (square (1.0 - norm r)))

    static let lookUp (table: Sample[]) (sine: float) =
        let place = sqrt (Math.Min(1.0, Math.Max(0.0, sine))) * float (table.Length - 2)
        let row = Double.ConvertToIntegerNative<int> place
        table[row] + (table[row + 1] - table[row]) * float32 (place - float row)

    let above = Array.map2 (fun a b -> product a b) smooth roughness

    let signed =
        Array.init (2 * rows + 2) (fun i ->
            let r = toJones above[abs (i - rows)]
            ofJones (if i >= rows then r else { H = inverse r.H; V = inverse r.V }))

    let sineOfRow (row: int option) = square (float (defaultArg row rows) / float rows)

    let sharpest = above |> Array.tryFindIndex (fun r -> not (isUnder 0.5f (r - above[0]))) |> sineOfRow

    // The facets, too, leave out an amplitude under exp(−g/2) at their largest g.
    let steepest =
        let faint = float32 (exp (-0.5 * Refinement.LargestCoherentG))
        roughness |> Array.tryFindIndexBack (fun r -> not (isUnder faint r)) |> Option.orElse (Some 0) |> sineOfRow

    /// Ground of a material, with a factor on Fresnel's coefficients for its roughness. The factor is a function of the
    /// sine of the grazing angle, from 0 to 1.
    new(material: Material, roughness: Func<float, Complex>) =
        let fresnel (sine: float) =
            let r = Fresnel.reflect material sine
            { H = r.Perpendicular; V = r.Parallel }
        let factor (sine: float) =
            let value = roughness.Invoke sine
            if not (Complex.IsFinite value) then
                invalidArg (nameof roughness) $"the roughness factor is {value} at a sine of {sine}; it must be finite"
            { H = value; V = value }
        WaveGround(tabulate fresnel, tabulate factor)

    /// Ground with Gaussian heights, whose factor is exp(−2 (k s sin ψ)²).
    new(surface: Surface) =
        WaveGround(surface.Material, Func<float, Complex>(fun sine -> real (exp (-2.0 * square (surface.Ks * sine)))))

    /// The coherent coefficients at the sine of a grazing angle, roughness included.
    member _.Reflect(sine: float) : Reflectivity =
        let r = toJones (lookUp above sine)
        { Perpendicular = r.H; Parallel = r.V }

    /// Fresnel's coefficients at one sine times the roughness factor at another, as a facet has them off its mirror.
    member internal _.Scatter(fresnelSine: float, roughSine: float) : Sample =
        product (lookUp smooth fresnelSine) (lookUp roughness roughSine)

    /// The coefficients from a sine of −1 to one of 1, even in the signed root of the sine, and one row more.
    member internal _.Signed: Sample[] = signed

    /// The coefficients at a sine of either sign.
    member internal _.Continued(sine: float) : Sample =
        let place = (1.0 + Math.CopySign(sqrt (Math.Min(1.0, abs sine)), sine)) * float rows
        let row = int place
        signed[row] + (signed[row + 1] - signed[row]) * float32 (place - float row)

    /// The sine at which a coefficient has moved by a half from its value at grazing.
    member internal _.Sharpest: float = Math.Max(sharpest, 1e-6)

    /// The sine above which roughness leaves no coherent reflection.
    member internal _.Steepest: float = steepest

    /// What stands in for a hole: it reflects nothing.
    static member val internal Black: WaveGround = WaveGround(tabulate (fun _ -> nothing), tabulate (fun _ -> nothing))
