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

    /// Fresnel's 1/R is followed up to 5, which keeps the ground wave in v. With less damping, short steps grow.
    static let fresnelDamping = 0.01

    /// Roughness acts on both sides of the surface, where a gain would feed on itself, so this keeps the gain small.
    static let roughDamping = 1.0

    /// Under the ground the coefficient is 1/R, which has a pole at Brewster's angle. This agrees with it to third
    /// order at grazing, is bounded, and vanishes with R.
    static let inverse (damping: float) (r: Complex) =
        conj r / (norm r + damping * square (square (1.0 - norm r)))

    static let lookUp (table: Sample[]) (sine: float) =
        let place = sqrt (Math.Min(1.0, Math.Max(0.0, sine))) * float (table.Length - 2)
        let row = Double.ConvertToIntegerNative<int> place
        table[row] + (table[row + 1] - table[row]) * float32 (place - float row)

    let above = Array.map2 product smooth roughness

    /// The roughness factor at minus a sine. Its phase is odd. Its loss in nepers is continued as a parabola, which is
    /// exact for Gaussian heights and for a surface impedance; a gain is held down. It fades once the factor is under a
    /// half: a later, sharper fade would guide waves round a hill.
    let continuedRoughness (sine: float) =
        let factor (share: float) = (toJones (lookUp roughness (share * sine))).H
        let nepers (share: float) = log (factor share).Magnitude
        let size = (factor 1.0).Magnitude
        let gain = exp (6.0 * nepers 1.0 - 32.0 * nepers 0.5 + 27.0 * nepers (1.0 / 3.0))
        let held = if gain > 1.0 then (inverse roughDamping (real (1.0 / gain))).Real else gain
        if size > 0.0 && Double.IsFinite held then
            conj (factor 1.0) * (held * ease (2.0 * size) / size)
        else
            Complex.Zero

    let signed =
        Array.init (2 * rows + 2) (fun i ->
            if i >= rows then
                above[i - rows]
            else
                let fresnel = toJones smooth[rows - i]
                let rough = continuedRoughness (square (float (rows - i) / float rows))
                ofJones (scale rough { H = inverse fresnelDamping fresnel.H; V = inverse fresnelDamping fresnel.V }))

    let sineOfRow (row: int option) = square (float (defaultArg row rows) / float rows)

    /// The row at which roughness has halved the reflection, or the last.
    let halved = defaultArg (roughness |> Array.tryFindIndex (fun r -> strength (toJones r) < 0.5)) rows

    // The factors were found by trial, as the least that keep a plane's two rays in short steps.
    let skin =
        let turned = smooth |> Array.tryFindIndex (fun r -> not (isUnder 0.5f (r - smooth[0]))) |> sineOfRow
        let rough = if halved > 0 && halved < rows then 3.0 / sineOfRow (Some halved) else 0.0
        Math.Max(rough, 1.0 / turned)

    let lift =
        let turn (row: int) =
            ((toJones roughness[row]).H * conj (toJones roughness[row - 1]).H).Phase
        let lead = Array.init halved (fun row -> turn (row + 1)) |> Array.sum
        if lead > 0.0 then lead / (4.0 * Pi * sineOfRow (Some halved)) else 0.0

    // The facets, too, leave out an amplitude under exp(−g/2) at their largest g.
    let steepest =
        let faint = float32 (exp (-0.5 * Refinement.LargestCoherentG))
        roughness |> Array.tryFindIndexBack (fun r -> not (isUnder faint r)) |> Option.orElse (Some 0) |> sineOfRow

    /// A coefficient of 1e-5 is 20 dB under the solver's floor.
    let reflecting =
        let counts (coefficient: Sample) = not (isUnder 1e-5f coefficient)
        let sineOf (row: int) =
            Math.Clamp(Math.CopySign(square (float (row - rows) / float rows), float (row - rows)), -1.0, 1.0)
        match Array.tryFindIndex counts signed, Array.tryFindIndexBack counts signed with
        | Some first, Some last -> struct (sineOf (first - 1), sineOf (last + 1))
        | _ -> struct (0.0, 0.0)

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

    /// The sines, one under the ground and one over it, outside which the coefficients are nil.
    member internal _.Reflecting: struct (float * float) = reflecting

    /// Whether it reflects at all. If not, it only blocks, and has no image.
    member internal _.HasImage: bool =
        let struct (under, over) = reflecting
        under < over

    /// The coefficients at a sine of either sign.
    member internal _.Continued(sine: float) : Sample =
        let place = (1.0 + Math.CopySign(sqrt (Math.Min(1.0, abs sine)), sine)) * float rows
        let row = int place
        signed[row] + (signed[row + 1] - signed[row]) * float32 (place - float row)

    /// The depth, in wavelengths, over which the field under this ground must be let go if that is not to be felt
    /// above it. It is greater the nearer to grazing that the coefficients change.
    member internal _.Skin: float = skin

    /// Whether roughness leaves a fifth of the reflection at a sine.
    member internal _.Mirrors(sine: float) : bool = not (isUnder 0.2f (lookUp roughness sine))

    /// How much higher than it is the ground seems, in wavelengths, because only its crests are lit.
    member internal _.Lift: float = lift

    /// This ground as a march takes it, some wavelengths from the source. Where its lift is over a Fresnel radius, its
    /// roughness is really hills that a coarse DEM has lost. They reflect nothing, and the lift would be a wall across a
    /// sky that the DEM shows as clear, so the ground is left where the DEM has it.
    member internal ground.SeenFrom(wavelengths: float) : WaveGround =
        if lift * lift > wavelengths then WaveGround.Black else ground

    /// The sine above which roughness leaves no coherent reflection.
    member internal _.Steepest: float = steepest

    /// What stands in for a hole: it reflects nothing.
    static member val internal Black: WaveGround = WaveGround(tabulate (fun _ -> nothing), tabulate (fun _ -> nothing))
