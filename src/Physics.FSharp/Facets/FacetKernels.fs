namespace Multipath.Physics

open System
open System.Numerics
open System.Runtime.CompilerServices
open Microsoft.FSharp.NativeInterop
open Multipath.Physics.Lanes

#nowarn "9" // Lanes are gathered in stack memory, so that no facet allocates.

/// The vector twins of `Facet.coherentOn` and `Facet.nonCoherentOn`, for one kind of ground.
///
/// `count` must be a multiple of the vector width, and each facet must face both ends. A kernel writes its results from
/// row `offset`, and changes nothing else.
[<Sealed; SkipLocalsInit>]
type FacetKernels(ground: RoughGround, obliquity: Obliquity) =
    /// exp of anything less would be subnormal, which is slow.
    [<Literal>]
    static let LeastExponent = -700.0

    /// The same for a value that several small factors will still multiply.
    [<Literal>]
    static let LeastSeriesExponent = -600.0

    /// Keeps a zero out of a logarithm or a divisor, and changes no other value.
    [<Literal>]
    static let Tiny = 1e-300

    /// The same for a value whose root or reciprocal goes on into products.
    [<Literal>]
    static let Small = 1e-30

    let surface = ground.Surface
    let model = ground.Model
    let shadowing = ground.Shadowing
    let medium = surface.Material
    let cover = ground.Rocks.Cover
    let table = SeriesTable surface
    let smith = LaneSmith surface.Slope
    let conserving = lazy LaneConserving ground

    /// The coherent factor, unless it is exp(−g/2) of one scale.
    let coherence =
        if shadowing = Shadowing.Conserving || ground.Small.Ks > 0.0 || cover > 0.0 then
            Some(LaneCoherence ground)
        else
            None

    let twoScale =
        match model with
        | :? TwoScale as both when model.Refusal surface = "" && LaneTwoScale.Serves(both, surface) ->
            Some(LaneTwoScale(both, surface))
        | _ -> None

    /// The model's constant surface element if it has one, and its least valid g; none if it is not of the series' form.
    let seriesForm =
        match model with
        | :? ISeriesModel as series -> Some(series.SurfaceElement surface, series.LeastValidG)
        | _ -> None

    let vectorised =
        (twoScale.IsSome || seriesForm.IsSome && cover = 0.0 && surface.Ks <> 0.0 && model.Refusal surface = "")
        && List.contains shadowing [ Shadowing.None; Shadowing.Smith; Shadowing.Conserving ]

    let constantElement = seriesForm |> Option.bind fst

    let leastValidG =
        match model, seriesForm with
        | :? TwoScale as both, _ when both.Rules surface |> Array.forall _.Holds -> -infinity
        | _, Some(_, leastG) when Validity.tangentPlane surface |> Array.forall _.Holds -> leastG
        | _ -> infinity

    /// The kernels of a ground made from its parts.
    new(surface: Surface, model: IScatteringModel, shadowing: Shadowing, obliquity: Obliquity) =
        FacetKernels(RoughGround(surface, model, shadowing), obliquity)

    /// The ground.
    member _.Ground: RoughGround = ground

    /// Whether `NonCoherent` takes the vector path, which is over ten times faster than the scalar one.
    member _.IsVectorised: bool = vectorised

    /// The share of the coherent amplitude that roughness leaves, from the scattering vector's part along the normal.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member private _.Coherence(path: inref<LaneLink.Paths>, normal: inref<Lane3>) : LaneComplex =
        let height = dot3 (path.Out -. path.In) normal
        match coherence with
        | Some factor -> factor.At height
        | None ->
            { Real = Vector.Exp(most (all LeastExponent) (all (-0.5 * square surface.Ks) * height * height))
              Imaginary = Lane.Zero }

    /// The twin of `Facet`'s coherent density, times a weight and a window. `mirror` is the coupling by way of the rough
    /// plane, and `size` that plane's |ks − ki|. With `perDetour` zero there is no window.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member private _.Density
        (
            link: Link,
            point: inref<Lane3>,
            path: inref<LaneLink.Paths>,
            mirror: LaneComplex,
            size: Lane,
            normal: inref<Lane3>,
            weight: Lane,
            image: Lane,
            perDetour: float
        ) : LaneTriangle.Corner =
        let q = path.Out -. path.In
        // The twin of `Refinement.window`.
        let x = least (all 1.0) (most Lane.Zero (fused (image - path.Extra) (all (2.0 * perDetour)) (all 2.0)))
        let window = x * x * (all 3.0 - x - x)
        let scale =
            all (link.Range * link.Wavenumber * (0.25 / Pi))
            * path.PerR1
            * path.PerR2
            * (if obliquity = Obliquity.Facet then dot3 q normal else size)
            * weight
            * window
        { Point = point
          Weight = weight * window
          Amplitude = { Real = -(mirror.Imaginary * scale); Imaginary = mirror.Real * scale }
          Q = q
          Path = path.Extra
          Rate = path.Shift }

    /// That at one point.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member internal this.Corner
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
        let plane = LaneLink.mirror &medium &path
        let sent = LaneLink.sent link &path.In
        let mirror = times (this.Coherence(&path, &normal)) (LaneLink.couple link &medium &onAxis &path &plane &sent)
        this.Density(link, &point, &path, mirror, plane.Size, &normal, weight, image, perDetour)

    /// The coherent rays of facets. Each corner's weight is multiplied by `Refinement.window` of its detour over
    /// `longestDetour`, which may be infinite.
    ///
    /// A facet gives one ray for each corner, in three runs of `count` rows. Whatever later weights rays by their
    /// delay or Doppler shift is then continuous across the mesh, and so radiates nothing from the facets' edges.
    member this.Coherent
        (link: Link, longestDetour: float, facets: FacetBatch, count: int, results: RayColumns, offset: int)
        : unit =
        let k = all link.Wavenumber
        let perDetour = 1.0 / longestDetour
        let onAxis = link.Receiving link.Direction
        for block in 0 .. count / Lane.Count - 1 do
            let i = block * Lane.Count
            let first = load3 facets.A i
            let second = load3 facets.B i
            let last = load3 facets.C i
            let struct (normal, twiceArea) = LaneTriangle.orientation &first &second &last
            let image = load facets.ImageExcess i
            // Each step waits on roots and quotients, so the three corners take it together.
            let toA = LaneLink.via link &first
            let toB = LaneLink.via link &second
            let toC = LaneLink.via link &last
            let underA = LaneLink.refraction &medium &toA
            let underB = LaneLink.refraction &medium &toB
            let underC = LaneLink.refraction &medium &toC
            let sentA = LaneLink.sent link &toA.In
            let sentB = LaneLink.sent link &toB.In
            let sentC = LaneLink.sent link &toC.In
            let atA = LaneLink.mirrorOf &medium &underA
            let atB = LaneLink.mirrorOf &medium &underB
            let atC = LaneLink.mirrorOf &medium &underC
            let keptA = this.Coherence(&toA, &normal)
            let keptB = this.Coherence(&toB, &normal)
            let keptC = this.Coherence(&toC, &normal)
            let byA = times keptA (LaneLink.couple link &medium &onAxis &toA &atA &sentA)
            let byB = times keptB (LaneLink.couple link &medium &onAxis &toB &atB &sentB)
            let byC = times keptC (LaneLink.couple link &medium &onAxis &toC &atC &sentC)
            let weights = load3 facets.Weights i
            let a = this.Density(link, &first, &toA, byA, atA.Size, &normal, weights.U, image, perDetour)
            let b = this.Density(link, &second, &toB, byB, atB.Size, &normal, weights.V, image, perDetour)
            let c = this.Density(link, &last, &toC, byC, atC.Size, &normal, weights.W, image, perDetour)
            let struct (x, y, z) = LaneTriangle.weights &a &b &c k twiceArea
            storeRay results (offset + i) (times a.Amplitude x) a.Path a.Rate
            storeRay results (offset + count + i) (times b.Amplitude y) b.Path b.Rate
            storeRay results (offset + 2 * count + i) (times c.Amplitude z) c.Path c.Rate

    /// `Facet.coherentAsPublished` of each facet, times its first weight, in the rows that `Coherent` would write. The
    /// paper has one ray at the centroid, so each corner gets a third of that.
    member _.CoherentAsPublished(link: Link, facets: FacetBatch, count: int, results: RayColumns, offset: int) : unit =
        for i in 0 .. count - 1 do
            let facet = facets.Shape i
            let amplitude = facets.Weights.X[i] * Facet.coherentAsPublishedOn link ground facet
            let third = Complex(amplitude.Real / 3.0, amplitude.Imaginary / 3.0)
            let path = link.Via(facet.Centroid())
            for corner in 0..2 do
                results.Put(offset + corner * count + i, third, path.Excess, link.RelativeDoppler path)

    /// Σ. The table is read lane by lane.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member private _.Series(g: Lane, qtSquared: Lane) : Lane =
        let n = Lane.Count
        let one = all 1.0
        let width = if surface.Correlation = Correlation.Gaussian then all 4.0 * (one + g) else one
        let work = Span<float>(NativePtr.toVoidPtr (NativePtr.stackalloc<float>(2 * n)), 2 * n)
        Vector.Log(most g (all Tiny)).CopyTo work
        Vector.Log(one + qtSquared * all (square surface.Kl) / width).CopyTo(work.Slice n)
        for i in 0 .. n - 1 do
            work[i] <- table.Read(work[i], work[n + i])
        Vector.Exp(most (all LeastSeriesExponent) (Lane work))

    /// A power times the shadowing.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member private _.Shadowed(power: Lane, cosI: Lane, cosS: Lane) : Lane =
        match shadowing with
        | Shadowing.Smith -> power / smith.Divisor(cosI, cosS)
        | Shadowing.Conserving -> power * conserving.Value.Between(most (all Small) cosI, most (all Small) cosS)
        | _ -> power

    member private _.NonCoherentByFacet
        (link: Link, patches: PatchBatch, first: int, count: int, results: RayColumns, offset: int)
        =
        for i in first .. first + count - 1 do
            let point = patches.Points.At i
            let area = patches.Areas.At i
            let path = link.Via point
            let power = Facet.nonCoherentOn link ground point area
            let struct (_, geometry) = Facet.localGeometry (area.Unit()) path.Ki path.Ks
            results.Power[offset + i] <- power
            results.PowerOutsideValidity[offset + i] <-
                if model.Validity(surface, geometry) |> Array.forall _.Holds then 0.0 else power
            results.Excess[offset + i] <- path.Excess
            results.Doppler[offset + i] <- link.RelativeDoppler path

    /// Writes a vector of non-coherent rays, whose g says whether the model holds.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member private _.Store(power: Lane, g: Lane, path: inref<LaneLink.Paths>, results: RayColumns, row: int) =
        power.CopyTo(results.Power, row)
        (choose (less (all leastValidG) g) Lane.Zero power).CopyTo(results.PowerOutsideValidity, row)
        path.Extra.CopyTo(results.Excess, row)
        path.Shift.CopyTo(results.Doppler, row)

    member private this.NonCoherentOfTwoScales
        (scales: LaneTwoScale, link: Link, patches: PatchBatch, count: int, results: RayColumns, offset: int)
        =
        let onAxis = link.Receiving link.Direction
        for block in 0 .. count / Lane.Count - 1 do
            let i = block * Lane.Count
            let point = load3 patches.Points i
            let path = LaneLink.via link &point
            let areaVector = load3 patches.Areas i
            let area = root (dot3 areaVector areaVector)
            let normal = areaVector *. (all 1.0 / area)
            if LaneTwoScale.IsSingular(&path, &normal) then
                this.NonCoherentByFacet(link, patches, i, Lane.Count, results, offset)
            else
                let cosI = most (all Small) (-(dot3 path.In normal))
                let cosS = most (all Small) (dot3 path.Out normal)
                let sent = LaneLink.sent link &path.In
                let received = LaneLink.received link &onAxis &path.Out
                let ofSurface = this.Shadowed(scales.Sigma0(&sent, &received, &path, &normal, cosI, cosS), cosI, cosS)
                let sigma = if cover > 0.0 then LaneRocks.over cover ofSurface cosI cosS &sent &received else ofSurface
                let spread = all link.Range * path.PerR1 * path.PerR2
                this.Store(sigma * area * spread * spread * all (0.25 / Pi), Lane.Zero, &path, results, offset + i)

    /// The non-coherent rays of patches, one for each. quasi-go, kirchhoff and two-scale, with conserving shadowing,
    /// Smith's or none, take the vector path; the rest go through the scalar function.
    member this.NonCoherent(link: Link, patches: PatchBatch, count: int, results: RayColumns, offset: int) : unit =
        if not vectorised then
            this.NonCoherentByFacet(link, patches, 0, count, results, offset)
        elif twoScale.IsSome then
            this.NonCoherentOfTwoScales(twoScale.Value, link, patches, count, results, offset)
        else
            let onAxis = link.Receiving link.Direction
            for block in 0 .. count / Lane.Count - 1 do
                let i = block * Lane.Count
                let point = load3 patches.Points i
                let path = LaneLink.via link &point
                let q = path.Out -. path.In
                let qSquared = dot3 q q
                let plane = LaneLink.mirror &medium &path
                let sent = LaneLink.sent link &path.In
                let areaVector = load3 patches.Areas i
                let area = root (dot3 areaVector areaVector)
                let perArea = all 1.0 / area
                let cosI = -(dot3 path.In areaVector) * perArea
                let cosS = dot3 path.Out areaVector * perArea
                let qzSquared = (cosI + cosS) * (cosI + cosS)
                let g = qzSquared * all (square surface.Ks)
                let series = this.Shadowed(this.Series(g, most Lane.Zero (qSquared - qzSquared)), cosI, cosS)
                let mirror = LaneLink.couple link &medium &onAxis &path &plane &sent
                let element =
                    match constantElement with
                    | Some constant -> all constant
                    | None -> qSquared / qzSquared
                let spread = all link.Range * path.PerR1 * path.PerR2
                let result = element * qSquared * power mirror * series * area * spread * spread * all (0.125 / Pi)
                this.Store(result, g, &path, results, offset + i)

    /// `Coherent` with numbered columns. In: the corners A, B and C as x, y, z each; a weight for each corner; and the
    /// excess length of the plane's image ray. Out: the columns of a `Rays`.
    member this.Coherent
        (link: Link, longestDetour: float, facets: float[][], count: int, results: float[][], offset: int)
        : unit =
        let inline from (first: int) = Vec3Column.OfColumns(facets, first)
        let batch = FacetBatch(from 0, from 3, from 6, from 9, facets[12])
        this.Coherent(link, longestDetour, batch, count, RayColumns results, offset)

    /// `NonCoherent` with numbered columns. In: a point as x, y, z, then the normal times the area. Out: the columns of
    /// a `Rays`.
    member this.NonCoherent(link: Link, patches: float[][], count: int, results: float[][], offset: int) : unit =
        let batch = PatchBatch(Vec3Column.OfColumns(patches, 0), Vec3Column.OfColumns(patches, 3))
        this.NonCoherent(link, batch, count, RayColumns results, offset)
