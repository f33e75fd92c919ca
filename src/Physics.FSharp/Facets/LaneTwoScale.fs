namespace Multipath.Physics

open System
open System.Numerics
open System.Runtime.CompilerServices
open Microsoft.FSharp.NativeInterop
open Multipath.Physics.Lanes

#nowarn "9" // Lanes are gathered in stack memory, so that no facet allocates.

/// The field that a ray lays on a smooth plane: across the plane of incidence, along it, and normal to the ground.
[<Struct; NoComparison; NoEquality>]
type internal GroundField = { Across: LaneComplex; Along: LaneComplex; Upright: LaneComplex }

/// The vector twin of `TwoScale`, for a non-magnetic medium that is no metal.
[<Sealed; SkipLocalsInit>]
type internal LaneTwoScale(model: TwoScale, surface: Surface) =
    /// exp of anything less would go subnormal, which is slow, once several small factors have multiplied it.
    [<Literal>]
    static let LeastExponent = -500.0

    /// Keeps a zero out of a logarithm, and changes no other value.
    [<Literal>]
    static let Tiny = 1e-300

    let medium = surface.Material
    let tilt = TwoScale.Tilt surface

    /// The broadening of the small scale's spectra, over its g.
    let broadening = model.Broadening surface / square model.SmallKs

    let large =
        SeriesTable(
            surface.Ks,
            TwoScale.LobeWidths,
            fun g spread -> Spectrum.logSeries surface g (spread * Spectrum.lobeWidth surface g)
        )

    // The small scale's lobe is 2 √(1 + g + b) / kl wide, and qt is at most 2.
    let small =
        SeriesTable(
            model.SmallKs,
            model.SmallKl,
            fun g spread ->
                let width = 2.0 * sqrt (1.0 + g + broadening * g) / model.SmallKl
                model.LogSmallSeries(g, broadening * g, spread * width)
        )

    /// Whether this twin serves a model and a surface.
    static member Serves(model: TwoScale, surface: Surface) : bool =
        model.SmallKs > 0.0
        && surface.Material.Permeability = Complex.One
        && TwoScale.MetalShare surface.Material = 0.0

    /// Whether a ray lies so near the normal, or the other ray, that the planes that they span are lost to rounding.
    static member IsSingular(path: inref<LaneLink.Paths>, normal: inref<Lane3>) : bool =
        let inline squaredSine (a: Lane3) (b: Lane3) =
            let product = cross3 a b
            dot3 product product
        let leastSine =
            least (squaredSine path.In path.Out) (least (squaredSine normal path.In) (squaredSine normal path.Out))
        Vector.LessThanAny(leastSine, all 1e-18)

    /// The large scale's series, weakened by the small scale; and the small scale's.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member private _.Series(qzSquared: Lane, qtSquared: Lane) : struct (Lane * Lane) =
        let n = Lane.Count
        let one = all 1.0
        let largeG = qzSquared * all (square surface.Ks)
        let smallG = qzSquared * all (square model.SmallKs)
        let largeSpread = qtSquared * all (square (0.5 * surface.Kl)) / (one + largeG)
        let smallSpread = qtSquared * all (square (0.5 * model.SmallKl)) / fused smallG (all (1.0 + broadening)) one
        let work = Span<float>(NativePtr.toVoidPtr (NativePtr.stackalloc<float>(3 * n)), 3 * n)
        Vector.Log(most qzSquared (all Tiny)).CopyTo work
        Vector.Log(one + smallSpread).CopyTo(work.Slice n)
        let logSmallHeight = 2.0 * log model.SmallKs
        for i in 0 .. n - 1 do
            work[n + i] <- small.Read(work[i] + logSmallHeight, work[n + i])
        let pedestal = Vector.Exp(most (all LeastExponent) (Lane(work.Slice n)))
        let outside = less (all (square TwoScale.LobeWidths)) largeSpread
        // Most patches lie outside the narrow lobe.
        if surface.Ks = 0.0 || Vector.AllWhereAllBitsSet outside then
            struct (Lane.Zero, pedestal)
        else
            Vector.Log(one + largeSpread).CopyTo(work.Slice(2 * n))
            let logLargeHeight = 2.0 * log surface.Ks
            for i in 0 .. n - 1 do
                work[i] <- large.Read(work[i] + logLargeHeight, work[2 * n + i])
            let lobe = Vector.Exp(most (all LeastExponent) (choose outside Lane.Zero (Lane work) - smallG))
            struct (choose outside Lane.Zero lobe, pedestal)

    /// The field on the ground, over 2, from a ray with given parts in h and v. The large scale's tilt lifts the ray.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member private _.OnGround(h: inref<LaneComplex>, v: inref<LaneComplex>, cosine: Lane, sine: Lane) : GroundField =
        let lift = all tilt * LaneCrests.reachSquared (cosine * all surface.Ks)
        let lifted = root (fused lift (sine * sine) (cosine * cosine))
        let q = LaneLink.verticalWavenumber &medium (lifted * lifted)
        // c / (a c + Q).
        let inline transmitted (a: Complex) =
            let sum =
                { Real = fused (all a.Real) lifted q.Real; Imaginary = fused (all a.Imaginary) lifted q.Imaginary }
            scaled (conjugate sum) (lifted / power sum)
        let inPlane = times v (transmitted medium.Permittivity)
        { Across = times h (transmitted Complex.One)
          Along = times inPlane q
          Upright = scaled inPlane (sine * root (all 1.0 - lift)) }

    /// The twin of `SmallPerturbation.amplitudes`, squared, between two antenna vectors.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member private this.Perturbation
        (
            path: inref<LaneLink.Paths>,
            normal: inref<Lane3>,
            sent: inref<LaneLink.Fields>,
            received: inref<LaneLink.Fields>
        ) : Lane =
        let sideI = cross3 normal path.In
        let sideS = cross3 normal path.Out
        let sinI = root (dot3 sideI sideI)
        let sinS = root (dot3 sideS sideS)
        let hi = sideI *. (all 1.0 / sinI)
        let hs = sideS *. (all 1.0 / sinS)
        let vi = cross3 hi path.In
        let vs = cross3 hs path.Out
        let sentH = LaneLink.part sent hi
        let sentV = LaneLink.part sent vi
        let receivedH = conjugate (LaneLink.part received hs)
        let receivedV = conjugate (LaneLink.part received vs)
        let i = this.OnGround(&sentH, &sentV, -(dot3 path.In normal), sinI)
        let s = this.OnGround(&receivedH, &receivedV, dot3 path.Out normal, sinS)
        let cosPhi = dot3 hi hs
        let sinPhi = dot3 (cross3 hi hs) normal
        let e = { Real = all medium.Permittivity.Real; Imaginary = all medium.Permittivity.Imaginary }
        let aligned = plus (scaled (times s.Across i.Across) cosPhi) (scaled (times s.Along i.Along) -cosPhi)
        let crossed = scaled (plus (times s.Across i.Along) (times s.Along i.Across)) sinPhi
        let upright = times e (times s.Upright i.Upright)
        power (plus (plus aligned crossed) upright) * all (norm (medium.Permittivity - 1.0))

    /// σ⁰ between two antenna vectors, without shadowing. The rays must not be singular, and their cosines must be above
    /// zero.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member this.Sigma0
        (
            sent: inref<LaneLink.Fields>,
            received: inref<LaneLink.Fields>,
            path: inref<LaneLink.Paths>,
            normal: inref<Lane3>,
            cosI: Lane,
            cosS: Lane
        ) : Lane =
        let q = path.Out -. path.In
        let qSquared = dot3 q q
        let qzSquared = (cosI + cosS) * (cosI + cosS)
        let struct (lobe, pedestal) = this.Series(qzSquared, most Lane.Zero (qSquared - qzSquared))
        let soil = all 8.0 * pedestal * this.Perturbation(&path, &normal, &sent, &received)
        if Vector.EqualsAll(lobe, Lane.Zero) then
            soil / qzSquared
        else
            let plane = LaneLink.mirror &medium &path
            let mirror = LaneLink.mirrored &path &plane &sent &received
            let relief = all 0.5 * qSquared * qSquared * power mirror * lobe * LaneCrests.imbalance surface.Ks cosI cosS
            (relief + soil) / qzSquared
