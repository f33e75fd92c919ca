namespace Multipath.Physics

open System
open System.Numerics

/// The power that the ground scatters between the ends of a link aloft.
[<NoComparison; NoEquality>]
type internal Glint =
    {
        /// A ray for each patch that faces both ends. One in shadow has no power.
        Rays: Rays
        /// The number of each ray's patch.
        Patches: int[]
        /// The share of the power that comes from ground that no DEM gives.
        AssumedShare: float
    }

/// Sums σ⁰ over patches of a globe. It leaves out a second bounce, and diffraction into shadows.
///
/// A bare body also mirrors a coherent ray. Terrain breaks that ray into glints from many slopes, whose phases no DEM
/// could give, so there its power is scattered too: by geometrical optics, about each patch's own normal.
module internal Glints =
    /// The rms slope over which a patch stands for its neighbours. It is well under the Moon's own of about 0.1.
    [<Literal>]
    let private WidestSpread = 0.03

    /// That slope is also under this share of the grazing angle, where its lobe keeps the power to 1 %.
    [<Literal>]
    let private GrazingShare = 0.15

    /// Shadows are looked for until the patches that are left weigh this share of the lit ones found so far.
    [<Literal>]
    let private Unchecked = 0.005

    /// No mesh need resolve a slope under this.
    [<Literal>]
    let private LeastSlope = 1e-4

    let private spread (sine: float) = min WidestSpread (GrazingShare * sine)

    /// The slope of the narrowest lobe that any of the grounds gives.
    [<CompiledName "NarrowestLobe">]
    let narrowestLobe (globe: Globe) (grounds: RoughGround[]) (mirror: MirrorPoint) : float =
        // Slight roughness scatters over the angle 2/kl, which is then wider than its slopes.
        let lobe (ground: RoughGround) = max ground.Surface.Slope (1.0 / ground.Surface.Kl)
        let scattered = grounds |> Array.map lobe |> Array.min |> min 1.0
        max LeastSlope (if globe.IsBare then scattered else min scattered (spread mirror.Sine))

    /// The power that a patch of terrain mirrors: σ⁰ = |Γρ|² exp(−tan²γ/m²)/(m² cos⁴γ), with γ the angle from its normal
    /// to the one that would mirror the link, and m the spread of slopes.
    let private mirrored (link: Link) (ground: RoughGround) (patch: GlobePatch) =
        let path = link.Via patch.Point
        let bisector = path.Ks - path.Ki
        let sine = 0.5 * bisector.Length
        let cosineSquared = square (dot (bisector.Unit()) (patch.Area.Unit()))
        let exponent = (1.0 / cosineSquared - 1.0) / square (spread sine)
        // Past twenty nepers the lobe is 87 dB down.
        if sine > ground.SteepestCoherent || exponent > 20.0 then
            0.0
        else
            let sent = Antennas.transmit link.Transmitter.Antenna path.Ki
            let plane = TangentPlane.couple ground.Surface.Material path.Ki path.Ks (link.Receiving path.Ks) sent
            let sigma = norm (plane * ground.CoherentFactor sine) * exp -exponent / square (spread sine * cosineSquared)
            sigma * patch.Area.Length * square (link.Range / (path.R1 * path.R2)) / (4.0 * Pi)

    /// Writes the rays of some patches of one kind of ground, from a row. The kernel takes whole vectors, so the last
    /// patch is repeated, and a few rows after them are overwritten.
    let private scatter (link: Link) (kernels: FacetKernels) (patches: GlobePatch[]) (rays: RayColumns) (row: int) =
        let padded = (patches.Length + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count
        let batch = PatchBatch padded
        for i in 0 .. padded - 1 do
            let patch = patches[min i (patches.Length - 1)]
            batch.Put(i, patch.Point, patch.Area)
        kernels.NonCoherent(link, batch, padded, rays, row)

    /// Takes the power from the rays whose patches are in shadow, those that matter most first. A late ray matters for
    /// the delay spread, however weak.
    let private shade (globe: Globe) (link: Link) (patchOf: int -> GlobePatch) (rays: Rays) =
        let power = rays.Named.Power
        let moments = rays.Moments()
        let meanSquare = square Units.SpeedOfLight * moments.DelaySquares / moments.Power
        let weights = Array.init rays.Count (fun row -> power[row] * (1.0 + square (rays.Excess row) / meanSquare))
        let order = Array.init rays.Count id
        Array.Sort(Array.map (~-) weights, order)
        let mutable left = Array.sum weights
        let mutable lit = 0.0
        for row in order do
            if left > Unchecked * lit && power[row] > 0.0 then
                left <- left - weights[row]
                let patch = patchOf row
                if globe.Sees(patch, link.Transmitter.Position) && globe.Sees(patch, link.Receiver.Position) then
                    lit <- lit + weights[row]
                else
                    power[row] <- 0.0
                    rays.Named.PowerOutsideValidity[row] <- 0.0

    /// The glint of some patches. `kernelsOf` gives the ground of each source of heights.
    [<CompiledName "Of">]
    let ofPatches (globe: Globe) (link: Link) (kernelsOf: Func<int, FacetKernels>) (patches: GlobePatch[]) : Glint =
        let faces (i: int) =
            let patch = patches[i]
            dot (link.Transmitter.Position - patch.Point) patch.Area > 0.0
            && dot (link.Receiver.Position - patch.Point) patch.Area > 0.0
        let groups = Array.init patches.Length id |> Array.filter faces |> Array.groupBy (fun i -> patches[i].Source)
        let numbers = Array.collect snd groups
        let columns = RayColumns(numbers.Length + Vector<float>.Count, false)
        let mutable row = 0
        for source, group in groups do
            let kernels = kernelsOf.Invoke source
            scatter link kernels (group |> Array.map (fun i -> patches[i])) columns row
            for i in group do
                if not globe.IsBare then
                    columns.Power[row] <- columns.Power[row] + mirrored link kernels.Ground patches[i]
                row <- row + 1
        let rays = Rays.Of(columns, numbers.Length)
        let patchOf (row: int) = patches[numbers[row]]
        let assumed (row: int) =
            if (patchOf row).Source = globe.Assumed then rays.Power row else 0.0
        if not globe.IsBare then
            shade globe link patchOf rays
        { Rays = rays
          Patches = numbers
          AssumedShare = if globe.IsBare then 0.0 else Seq.sum (Seq.init rays.Count assumed) / rays.TotalPower }
