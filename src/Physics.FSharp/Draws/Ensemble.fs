namespace Multipath.Physics

open System
open System.Numerics

/// The steady fields of many drawn grounds, and the one Rice channel that stands for them all.
///
/// A draw changes only the ground in the plane of the link. With F the field over the DEM, M the march over its profile and
/// M′ the march over the drawn profile, the draw's field is
///
///     F′ = s F + c (M′ − s M)
///
/// s is the share of the sky that a moved antenna keeps, and is otherwise 1. c is a phase, which is 0 while the path is clear.
module internal Ensemble =
    /// The variance of a few draws is raised by this, since their mean and variance are themselves uncertain. It was fitted
    /// for 20 draws, to three-dimensional wave solutions over craters.
    [<Literal>]
    let private Widening = 1.15

    /// s, from ν of the knife edges before the antenna where it is drawn and where it was meant to be. Reflections from
    /// the side, which only the latter has, fade as it goes deeper into shadow.
    [<CompiledName "Shade">]
    let shade (drawnEdge: float) (nominalEdge: float) : float =
        let passed (nu: float) = (KnifeEdge.field (max nu KnifeEdge.Clear)).Magnitude
        min 1.0 (passed drawnEdge / passed nominalEdge)

    /// c (M′ − s M). In `shadow`, from 0 to 1, a march along a neighbouring azimuth has another phase, so it is turned to F's.
    [<CompiledName "Change">]
    let change (field: Complex) (shadow: float) (plain: Complex) (drawn: Complex) (shade: float) : Complex =
        cis (shadow * (field * conj plain).Phase) * (drawn - plain * shade)

    /// The mean of the first `count` values. It is summed from the first, so that values that are all alike have no variance.
    [<CompiledName "Mean">]
    let mean (count: int) (values: Complex[]) : Complex =
        values[0]
        + Array.fold (fun sum value -> sum + (value - values[0])) Complex.Zero values[.. count - 1] / float count

    /// The covariance of two antennas' fields over the first `count` draws, widened as a Rice channel needs it.
    [<CompiledName "Covariance">]
    let covariance (count: int) (one: Complex[]) (other: Complex[]) : Complex =
        let oneMean = mean count one
        let otherMean = mean count other
        let mutable sum = Complex.Zero
        for i in 0 .. count - 1 do
            sum <- sum + (one[i] - oneMean) * conj (other[i] - otherMean)
        if count < 2 then Complex.Zero else sum * (Widening / float (count - 1))

    /// The draws' changes between two azimuths, `share` of the way from the first. A plain weighted sum would lose the part
    /// of their variance in which the two differ, so that is put back.
    [<CompiledName "Between">]
    let between (count: int) (share: float) (first: Complex[]) (second: Complex[]) : Complex[] =
        let variance (values: Complex[]) = (covariance count values values).Real
        let mixed = Array.map2 (fun (one: Complex) (other: Complex) -> one * (1.0 - share) + other * share) first second
        let wanted = Double.Lerp(variance first, variance second, share)
        let gain = if variance mixed > 0.0 then sqrt (wanted / variance mixed) else 1.0
        let middle = if count < 2 then Complex.Zero else mean count mixed
        mixed |> Array.map (fun value -> middle + (value - middle) * gain)

    /// Non-coherent rays that give a power, such as the draws' variance, its delays and Doppler shifts. They glint round the
    /// mirror point of the transmitter, which is at a height over ground of a unit normal.
    [<CompiledName "Glints">]
    let glints (link: Link) (height: float) (normal: Vec3) (power: float) : Rays =
        // Craters' slopes of a few degrees spread the glints over these multiples of the mirror point's distance.
        let spread = [| 0.35; 0.6; 1.0; 1.7; 2.8 |]
        let foot = link.Transmitter.Position - normal * height
        let aside = normal.Normal link.Direction
        let ahead = cross aside normal
        let grazing = dot (link.Receiver.Position - foot + normal * height) normal / link.Range
        let level = sqrt (max 0.0 (1.0 - square grazing))
        let farthest = min (DrawnProfiles.radius height) link.Range / Array.last spread
        let mirror = clamp (0.1 * height) (max height farthest) (height * level / max 1e-9 grazing)
        let columns = RayColumns(2 * spread.Length, false)
        for row in 0 .. 2 * spread.Length - 1 do
            let distance = mirror * spread[row / 2]
            // Half the first Fresnel zone's radius, to the left and to the right.
            let offset = (float (row % 2) - 0.5) * sqrt (Math.Tau * distance / link.Wavenumber)
            let bounce = link.Via(foot + ahead * distance + aside * offset)
            columns.Put(row, real (power / float (2 * spread.Length)), bounce.Excess, link.RelativeDoppler bounce)
        Rays.Of(columns, 2 * spread.Length)
