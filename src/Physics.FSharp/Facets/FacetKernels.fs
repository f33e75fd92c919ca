namespace Multipath.Physics

open System
open System.Numerics
open System.Runtime.CompilerServices
open Microsoft.FSharp.NativeInterop
open Multipath.Physics.Lanes

#nowarn "9" // Lanes are gathered in stack memory, so that no facet allocates.

/// The vector twins of `Facet.coherent` and `Facet.nonCoherent`, for one kind of ground.
///
/// `count` must be a multiple of the vector width, and each facet must face both ends. A kernel writes its results from
/// row `offset`, and changes nothing else.
[<Sealed>]
type FacetKernels(surface: Surface, model: IScatteringModel, shadowing: Shadowing, obliquity: Obliquity) =
    /// Smith's a Λ(a) is tabulated up to this a, where it has fallen to 1e-9.
    [<Literal>]
    static let SmithEnd = 4.0

    /// Rows for each unit of a: enough for linear interpolation to hold to 1e-5.
    [<Literal>]
    static let SmithRows = 256.0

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

    static let smith =
        let last = int (SmithEnd * SmithRows)
        Array.init (last + 2) (fun row -> if row >= last then 0.0 else Smith.scaledLambda (float row / SmithRows))

    let medium = surface.Material
    let table = SeriesTable surface

    /// The model's constant surface element if it has one, and its least valid g; none if it is not of the series' form.
    let seriesForm =
        match model with
        | :? ISeriesModel as series -> Some(series.SurfaceElement surface, series.LeastValidG)
        | _ when obj.ReferenceEquals(model, Kirchhoff.model) -> Some(None, 0.0)
        | _ -> None

    let vectorised =
        seriesForm.IsSome
        && (shadowing = Shadowing.None || shadowing = Shadowing.Smith)
        && surface.Ks <> 0.0
        && model.Refusal surface = ""

    let constantElement = seriesForm |> Option.bind fst

    let leastValidG =
        match seriesForm with
        | Some(_, leastG) when Validity.tangentPlane surface |> Array.forall _.Holds -> leastG
        | _ -> infinity

    /// Whether `NonCoherent` takes the vector path, which is over ten times faster than the scalar one.
    member _.IsVectorised: bool = vectorised

    /// The twin of `Facet`'s coherent density, times a weight and a window. With `perDetour` zero there is no window.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member internal _.Corner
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
        let roughness = Vector.Exp(most (all LeastExponent) (all (-0.5 * square surface.Ks) * height * height))
        // The twin of `Refinement.window`.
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
        { Point = point
          Weight = weight * window
          Amplitude = { Real = -(mirror.Imaginary * scale); Imaginary = mirror.Real * scale }
          Q = q
          Path = path.Extra
          Rate = path.Shift }

    /// The coherent rays of facets. Each corner's weight is multiplied by `Refinement.window` of its detour over
    /// `longestDetour`, which may be infinite.
    ///
    /// A facet gives one ray for each corner, in three runs of `count` rows. Whatever later weights rays by their
    /// delay or Doppler shift is then continuous across the mesh, and so radiates nothing from the facets' edges.
    member this.Coherent
        (link: Link, longestDetour: float, facets: FacetBatch, count: int, results: RayColumns, offset: int)
        : unit =
        let k = all link.Wavenumber
        let onAxis = link.Receiving link.Direction
        for block in 0 .. count / Lane.Count - 1 do
            let i = block * Lane.Count
            let first = load3 facets.A i
            let second = load3 facets.B i
            let last = load3 facets.C i
            let struct (normal, twiceArea) = LaneTriangle.orientation &first &second &last
            let image = load facets.ImageExcess i
            let a = this.Corner(link, &onAxis, &first, &normal, load facets.Weights.X i, image, 1.0 / longestDetour)
            let b = this.Corner(link, &onAxis, &second, &normal, load facets.Weights.Y i, image, 1.0 / longestDetour)
            let c = this.Corner(link, &onAxis, &last, &normal, load facets.Weights.Z i, image, 1.0 / longestDetour)
            let struct (x, y, z) = LaneTriangle.weights &a &b &c k twiceArea
            storeRay results (offset + i) (times a.Amplitude x) a.Path a.Rate
            storeRay results (offset + count + i) (times b.Amplitude y) b.Path b.Rate
            storeRay results (offset + 2 * count + i) (times c.Amplitude z) c.Path c.Rate

    /// `Facet.coherentAsPublished` of each facet, times its first weight, in the rows that `Coherent` would write. The
    /// paper has one ray at the centroid, so each corner gets a third of that.
    member _.CoherentAsPublished(link: Link, facets: FacetBatch, count: int, results: RayColumns, offset: int) : unit =
        for i in 0 .. count - 1 do
            let facet = facets.Shape i
            let amplitude = facets.Weights.X[i] * Facet.coherentAsPublished link surface facet
            let third = Complex(amplitude.Real / 3.0, amplitude.Imaginary / 3.0)
            let path = link.Via(facet.Centroid())
            for corner in 0..2 do
                results.Put(offset + corner * count + i, third, path.Excess, link.RelativeDoppler path)

    /// Σ times the shadowing. The tables are read lane by lane.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member private _.Series(g: Lane, qtSquared: Lane, cosI: Lane, cosS: Lane) : Lane =
        let n, one = Lane.Count, all 1.0
        let width = if surface.Correlation = Correlation.Gaussian then all 4.0 * (one + g) else one
        let inline steepness (c: Lane) =
            c / (root (most (all Small) (one - c * c)) * all surface.Slope)
        let first = most (all Small) (steepness cosI)
        let second = most (all Small) (steepness cosS)
        let work = Span<float>(NativePtr.toVoidPtr (NativePtr.stackalloc<float>(4 * n)), 4 * n)
        Vector.Log(most g (all Tiny)).CopyTo work
        Vector.Log(one + qtSquared * all (square surface.Kl) / width).CopyTo(work.Slice n)
        (least first (all SmithEnd) * all SmithRows).CopyTo(work.Slice(2 * n))
        (least second (all SmithEnd) * all SmithRows).CopyTo(work.Slice(3 * n))
        for i in 0 .. n - 1 do
            work[i] <- table.Read(work[i], work[n + i])
        for i in 2 * n .. 4 * n - 1 do
            let row = int work[i]
            work[i] <- smith[row] + (work[i] - float row) * (smith[row + 1] - smith[row])
        let series = Vector.Exp(most (all LeastSeriesExponent) (Lane work))
        if shadowing = Shadowing.None then
            series
        else
            series / (one + Lane(work.Slice(2 * n)) / first + Lane(work.Slice(3 * n)) / second)

    member private _.NonCoherentByFacet(link: Link, patches: PatchBatch, count: int, results: RayColumns, offset: int) =
        for i in 0 .. count - 1 do
            let point = patches.Points.At i
            let area = patches.Areas.At i
            let path = link.Via point
            let power = Facet.nonCoherent link model shadowing surface point area
            let struct (_, geometry) = Facet.localGeometry (area.Unit()) path.Ki path.Ks
            results.Power[offset + i] <- power
            results.PowerOutsideValidity[offset + i] <-
                if model.Validity(surface, geometry) |> Array.forall _.Holds then 0.0 else power
            results.Excess[offset + i] <- path.Excess
            results.Doppler[offset + i] <- link.RelativeDoppler path

    /// The non-coherent rays of patches, one for each. quasi-go and kirchhoff, with Smith's shadowing or none, take the
    /// vector path; the rest go through the scalar function.
    member this.NonCoherent(link: Link, patches: PatchBatch, count: int, results: RayColumns, offset: int) : unit =
        if not vectorised then
            this.NonCoherentByFacet(link, patches, count, results, offset)
        else
            let onAxis = link.Receiving link.Direction
            for block in 0 .. count / Lane.Count - 1 do
                let i = block * Lane.Count
                let point = load3 patches.Points i
                let path = LaneLink.via link &point
                let q = path.Out -. path.In
                let qSquared = dot3 q q
                let mirror = LaneLink.couple link &medium &onAxis &path (root qSquared)
                let areaVector = load3 patches.Areas i
                let area = root (dot3 areaVector areaVector)
                let perArea = all 1.0 / area
                let cosI = -(dot3 path.In areaVector) * perArea
                let cosS = dot3 path.Out areaVector * perArea
                let qzSquared = (cosI + cosS) * (cosI + cosS)
                let g = qzSquared * all (square surface.Ks)
                let series = this.Series(g, most Lane.Zero (qSquared - qzSquared), cosI, cosS)
                let element =
                    match constantElement with
                    | Some constant -> all constant
                    | None -> qSquared / qzSquared
                let spread = all link.Range * path.PerR1 * path.PerR2
                let result = element * qSquared * power mirror * series * area * spread * spread * all (0.125 / Pi)
                result.CopyTo(results.Power, offset + i)
                (choose (less (all leastValidG) g) Lane.Zero result).CopyTo(results.PowerOutsideValidity, offset + i)
                path.Extra.CopyTo(results.Excess, offset + i)
                path.Shift.CopyTo(results.Doppler, offset + i)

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
