namespace Multipath.Physics

open System
open System.Numerics
open System.Runtime.CompilerServices
open Microsoft.FSharp.NativeInterop
open Multipath.Physics.Lanes

#nowarn "9" // Lanes are gathered in stack memory, so that no facet allocates.

/// The vector twins of `Facet.coherent` and `Facet.nonCoherent`, for one kind of ground.
///
/// Facets come as columns of components. `count` must be a multiple of the vector width, and each facet must face
/// both ends. A kernel writes the columns of a `Rays` from row `offset`, and changes nothing else.
[<Sealed>]
type FacetKernels(surface: Surface, model: IScatteringModel, shadowing: Shadowing, obliquity: Obliquity) =
    /// a Λ(a) up to a = 4, where it has fallen to 1e-9.
    static let smith = Array.init 1026 (fun i -> if i >= 1024 then 0.0 else Smith.scaledLambda (float i / 256.0))

    let medium = surface.Material
    let table = SeriesTable surface
    let quasiGo = obj.ReferenceEquals(model, QuasiGo.model)

    let vectorised =
        (quasiGo || obj.ReferenceEquals(model, Kirchhoff.model))
        && (shadowing = Shadowing.None || shadowing = Shadowing.Smith)

    let leastValidG =
        if not (Validity.tangentPlane surface |> Array.forall _.Holds) then infinity
        elif quasiGo then Validity.LeastRoughness
        else 0.0

    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member private _.Corner
        (
            link: Link,
            onAxis: inref<ComplexVec3>,
            point: inref<Lane3>,
            normal: inref<Lane3>,
            weight: Lane,
            image: Lane,
            perDetour: float
        ) : LaneTriangle.Corner =
        let path = LaneLink.via link &point
        let q = path.Out -. path.In
        let size = root (dot3 q q)
        let mirror = LaneLink.couple link &medium &onAxis &path size
        let height = dot3 q normal
        let roughness = Vector.Exp(most (all -700.0) (all (-0.5 * square surface.Ks) * height * height))
        let x = least (all 1.0) (most Lane.Zero (fused (image - path.Extra) (all (2.0 * perDetour)) (all 2.0)))
        let window = x * x * (all 3.0 - x - x)
        let scale =
            all (link.Range * link.Wavenumber / (4.0 * Pi))
            * path.PerR1
            * path.PerR2
            * (if obliquity = Obliquity.Facet then height else size)
            * roughness
            * weight
            * window
        { Amplitude = { Real = -(mirror.Imaginary * scale); Imaginary = mirror.Real * scale }
          Q = q
          Path = path.Extra
          Rate = path.Shift }

    /// Columns in: the corners A, B and C as x, y, z each; a weight for each corner; and the excess length of the
    /// plane's image ray. Each weight is multiplied by `Refinement.window` of that corner's detour over
    /// `longestDetour`, which may be infinite.
    ///
    /// A facet gives one ray for each corner, in three runs of `count` rows. Whatever later weights rays by their
    /// delay or Doppler shift is then continuous across the mesh, and so radiates nothing from the facets' edges.
    member this.Coherent
        (link: Link, longestDetour: float, facets: float[][], count: int, results: float[][], offset: int)
        : unit =
        let k = all link.Wavenumber
        let onAxis = link.Receiving link.Direction
        for block in 0 .. count / Lane.Count - 1 do
            let i = block * Lane.Count
            let first = load3 facets 0 i
            let second = load3 facets 3 i
            let last = load3 facets 6 i
            let doubled = cross3 (second -. first) (last -. first)
            let twiceArea = root (dot3 doubled doubled + all 1e-300)
            let normal = doubled *. (all 1.0 / twiceArea)
            let image = load facets 12 i
            let a = this.Corner(link, &onAxis, &first, &normal, load facets 9 i, image, 1.0 / longestDetour)
            let b = this.Corner(link, &onAxis, &second, &normal, load facets 10 i, image, 1.0 / longestDetour)
            let c = this.Corner(link, &onAxis, &last, &normal, load facets 11 i, image, 1.0 / longestDetour)
            let sags =
                { U = dot3 (a.Q -. b.Q) (second -. first)
                  V = dot3 (b.Q -. c.Q) (last -. second)
                  W = dot3 (c.Q -. a.Q) (first -. last) }
            let bulges = sags *. (k * all 0.125)
            let struct (x, y, z) = LaneTriangle.integrate &a &b &c k &bulges twiceArea
            let inline put (corner: int) (part: LaneComplex) (path: Lane) (rate: Lane) =
                let row = offset + corner * count + i
                part.Real.CopyTo(results[0], row)
                part.Imaginary.CopyTo(results[1], row)
                path.CopyTo(results[2], row)
                rate.CopyTo(results[3], row)
            put 0 x a.Path a.Rate
            put 1 y b.Path b.Rate
            put 2 z c.Path c.Rate

    /// Σ times the shadowing. The tables are read lane by lane.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member private _.Series(g: Lane, qtSquared: Lane, cosI: Lane, cosS: Lane) : Lane =
        let n, one = Lane.Count, all 1.0
        let width = if surface.Correlation = Correlation.Gaussian then all 4.0 * (one + g) else one
        let inline steepness (c: Lane) =
            c / (root (most (all 1e-30) (one - c * c)) * all surface.Slope)
        let first = most (all 1e-30) (steepness cosI)
        let second = most (all 1e-30) (steepness cosS)
        let work = Span<float>(NativePtr.toVoidPtr (NativePtr.stackalloc<float>(4 * n)), 4 * n)
        Vector.Log(most g (all 1e-300)).CopyTo work
        Vector.Log(one + qtSquared * all (square surface.Kl) / width).CopyTo(work.Slice n)
        (least first (all 4.0) * all 256.0).CopyTo(work.Slice(2 * n))
        (least second (all 4.0) * all 256.0).CopyTo(work.Slice(3 * n))
        for i in 0 .. n - 1 do
            work[i] <- table.Read(work[i], work[n + i])
        for i in 2 * n .. 4 * n - 1 do
            let row = int work[i]
            work[i] <- smith[row] + (work[i] - float row) * (smith[row + 1] - smith[row])
        let series = Vector.Exp(most (all -600.0) (Lane work))
        if shadowing = Shadowing.None then
            series
        else
            series / (one + Lane(work.Slice(2 * n)) / first + Lane(work.Slice(3 * n)) / second)

    member private _.NonCoherentByFacet(link: Link, patches: float[][], count: int, results: float[][], offset: int) =
        for i in 0 .. count - 1 do
            let point = vec patches.[0].[i] patches.[1].[i] patches.[2].[i]
            let area = vec patches.[3].[i] patches.[4].[i] patches.[5].[i]
            let path = link.Via point
            let power = Facet.nonCoherent link model shadowing surface point area
            let struct (_, geometry) = Facet.localGeometry (area.Unit()) path.Ki path.Ks
            results.[0].[offset + i] <- power
            results.[1].[offset + i] <- if model.Validity(surface, geometry) |> Array.forall _.Holds then 0.0 else power
            results.[2].[offset + i] <- path.Excess
            results.[3].[offset + i] <- link.RelativeDoppler path

    /// Columns in: a point as x, y, z, then the normal times the area. quasi-go and kirchhoff, with Smith's shadowing or
    /// none, take the vector path; the rest go through the scalar function.
    member this.NonCoherent(link: Link, patches: float[][], count: int, results: float[][], offset: int) : unit =
        if not vectorised || surface.Ks = 0.0 then
            this.NonCoherentByFacet(link, patches, count, results, offset)
        else
            let onAxis = link.Receiving link.Direction
            for block in 0 .. count / Lane.Count - 1 do
                let i = block * Lane.Count
                let point = load3 patches 0 i
                let path = LaneLink.via link &point
                let q = path.Out -. path.In
                let qSquared = dot3 q q
                let mirror = LaneLink.couple link &medium &onAxis &path (root qSquared)
                let areaVector = load3 patches 3 i
                let area = root (dot3 areaVector areaVector)
                let perArea = all 1.0 / area
                let cosI = -(dot3 path.In areaVector) * perArea
                let cosS = dot3 path.Out areaVector * perArea
                let qzSquared = (cosI + cosS) * (cosI + cosS)
                let g = qzSquared * all (square surface.Ks)
                let series = this.Series(g, most Lane.Zero (qSquared - qzSquared), cosI, cosS)
                let element = if quasiGo then all (1.0 + square surface.Slope) else qSquared / qzSquared
                let spread = all link.Range * path.PerR1 * path.PerR2
                let result = element * qSquared * power mirror * series * area * spread * spread * all (0.125 / Pi)
                result.CopyTo(results[0], offset + i)
                (choose (less (all leastValidG) g) Lane.Zero result).CopyTo(results[1], offset + i)
                path.Extra.CopyTo(results[2], offset + i)
                path.Shift.CopyTo(results[3], offset + i)
