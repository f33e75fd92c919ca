namespace Multipath.Physics

open System.Numerics
open System.Runtime.CompilerServices
open Multipath.Physics.Lanes

/// The vector forms of a `Slide`'s velocity and of the integral along an edge.
module internal LaneSlide =
    /// How the ground slides at a point.
    [<Struct; NoComparison; NoEquality>]
    type Motion =
        {
            /// Its velocity in its own plane.
            Sliding: Lane3
            /// That velocity's divergence in the plane.
            Spreading: Lane
            /// Whether the point is straight under an antenna on the ground.
            AtNadir: Vector<int64>
        }

    /// The cosine of 0.01 radians: a cone far wider than a `Slide`'s move, and too narrow to hold any of a sum.
    [<Literal>]
    let private NadirCosine = 0.99995

    [<MethodImpl(MethodImplOptions.NoInlining)>]
    let motion (slide: Slide) (point: inref<Lane3>) (normal: inref<Lane3>) : Motion =
        let path = LaneLink.via slide.Link &point
        // s = R1/(R1 + R2), whose gradient is ((1 − s) ki + s ks)/(R1 + R2).
        let s = path.PerR2 / (path.PerR1 + path.PerR2)
        let gradient = (path.In *. (all 1.0 - s) +. path.Out *. s) *. (s * path.PerR1)
        let stretch = all3 (slide.AtReceiver - slide.AtTransmitter)
        let velocity = all3 slide.AtTransmitter +. stretch *. s
        let underTransmitter = less (all NadirCosine) (-(dot3 path.In (all3 slide.Link.Transmitter.Antenna.Up)))
        let underReceiver = less (all NadirCosine) (dot3 path.Out (all3 slide.Link.Receiver.Antenna.Up))
        { AtNadir = if slide.ReceiverOnGround then underTransmitter ||| underReceiver else underTransmitter
          Sliding = velocity -. normal *. dot3 velocity normal
          Spreading = dot3 stretch gradient - dot3 stretch normal * dot3 gradient normal }

    /// A rate of change over 2πj, which puts it in the terms of an amplitude times a Doppler shift.
    let inline perTurn (rate: LaneComplex) : LaneComplex =
        { Real = rate.Imaginary * all (0.5 / Pi); Imaginary = rate.Real * all (-0.5 / Pi) }

    /// Under this half-change of phase the Bessel functions' closed forms cancel, and their series hold to 1e-8.
    [<Literal>]
    let private SeriesBelow = 0.03

    /// The mean along a line of a linear amplitude times exp(jφ) is the sum of the ends' amplitudes times these weights.
    /// `bulge` is φ's departure from linear at the middle, and is taken to first order about its mean.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    let lineWeights (atStart: Lane) (atEnd: Lane) (bulge: Lane) : struct (LaneComplex * LaneComplex) =
        // The mean of a Legendre polynomial Pn(t) times exp(jxt), for t from −1 to 1, is jⁿ times the spherical Bessel
        // function jn(x). The amplitude is made of P0 and P1, and the bulge of P0 and P2.
        let x = (atEnd - atStart) * all 0.5
        let xx = x * x
        let small = less (Vector.Abs x) (all SeriesBelow)
        let perX = all 1.0 / choose small (all 1.0) x
        let phasor = turn x
        let j0 = choose small (all 1.0 - xx * all (1.0 / 6.0)) (phasor.Imaginary * perX)
        let j1 = choose small (x * (all (1.0 / 3.0) - xx * all (1.0 / 30.0))) ((j0 - phasor.Real) * perX)
        let j2 = choose small (xx * all (1.0 / 15.0)) (all 3.0 * j1 * perX - j0)
        let meanBulge = bulge * all (2.0 / 3.0)
        let half = scaled (turn (atStart + x + meanBulge)) (all 0.5)
        let ofStart = times half { Real = j0; Imaginary = meanBulge * j2 - j1 }
        let ofEnd = times half { Real = j0; Imaginary = meanBulge * j2 + j1 }
        struct (ofStart, ofEnd)

/// The coherent kernels for antennas that move over the ground: the two integrals of a `Slide`. The rays of a region's
/// facets and of its outline together have the rate of its field. Their amplitudes are those of `FacetKernels.Coherent`.
///
/// The results must have drifts. A facet's window and weights slide with it, since they are no part of the ground.
[<Sealed; SkipLocalsInit>]
type SlidingKernels(kernels: FacetKernels, slide: Slide) =
    do
        if not slide.Moves then
            invalidArg (nameof slide) "no antenna moves over the ground; use FacetKernels.Coherent"

    let link = slide.Link
    let onAxis = link.Receiving link.Direction
    let onAxisLater = slide.Later.Receiving slide.Later.Direction

    /// Writes one corner's ray, whose weight in its facet's integral is `share`.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member private _.Put
        (corner: inref<LaneTriangle.Corner>, normal: inref<Lane3>, share: LaneComplex, results: RayColumns, row: int)
        =
        let motion = LaneSlide.motion slide &corner.Point &normal
        let moved = corner.Point +. motion.Sliding *. all slide.Moment
        let later = kernels.Corner(slide.Later, &onAxisLater, &moved, &normal, corner.Weight, Lane.Zero, 0.0)
        // An upright antenna's h and v jump at its nadir, where a difference would not be a rate.
        let perMoment = choose motion.AtNadir Lane.Zero (all (1.0 / slide.Moment))
        let change = scaled (plus later.Amplitude (scaled corner.Amplitude (all -1.0))) perMoment
        let drift = times (LaneSlide.perTurn (plus change (scaled corner.Amplitude motion.Spreading))) share
        let doppler = corner.Rate + dot3 corner.Q motion.Sliding * all (link.Wavenumber / (2.0 * Pi))
        storeRay results row (times corner.Amplitude share) corner.Path doppler
        storeDrift results row drift

    /// The rays of sliding facets, in the rows that `FacetKernels.Coherent` would write.
    member this.Facets(longestDetour: float, facets: FacetBatch, count: int, results: RayColumns, offset: int) : unit =
        let perDetour = 1.0 / longestDetour
        for block in 0 .. count / Lane.Count - 1 do
            let i = block * Lane.Count
            let first = load3 facets.A i
            let second = load3 facets.B i
            let last = load3 facets.C i
            let struct (normal, twiceArea) = LaneTriangle.orientation &first &second &last
            let image = load facets.ImageExcess i
            let a = kernels.Corner(link, &onAxis, &first, &normal, load facets.Weights.X i, image, perDetour)
            let b = kernels.Corner(link, &onAxis, &second, &normal, load facets.Weights.Y i, image, perDetour)
            let c = kernels.Corner(link, &onAxis, &last, &normal, load facets.Weights.Z i, image, perDetour)
            let struct (x, y, z) = LaneTriangle.weights &a &b &c (all link.Wavenumber) twiceArea
            this.Put(&a, &normal, x, results, offset + i)
            this.Put(&b, &normal, y, results, offset + count + i)
            this.Put(&c, &normal, z, results, offset + 2 * count + i)

    /// Writes the ray of one end of an edge: the field that slides in across it. `inward` is its length times the unit
    /// vector into its facet.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member private _.PutEnd
        (
            corner: inref<LaneTriangle.Corner>,
            normal: inref<Lane3>,
            inward: inref<Lane3>,
            share: LaneComplex,
            results: RayColumns,
            row: int
        ) =
        let motion = LaneSlide.motion slide &corner.Point &normal
        let inflow = scaled (times corner.Amplitude share) (dot3 motion.Sliding inward)
        storeRay results row { Real = Lane.Zero; Imaginary = Lane.Zero } corner.Path Lane.Zero
        storeDrift results row (LaneSlide.perTurn inflow)

    /// The rays of the edges of regions whose facets slide: one for each end, in two runs of `count` rows. They have a
    /// drift and no amplitude.
    member this.Edges(longestDetour: float, edges: EdgeBatch, count: int, results: RayColumns, offset: int) : unit =
        let k = all link.Wavenumber
        let perDetour = 1.0 / longestDetour
        for block in 0 .. count / Lane.Count - 1 do
            let i = block * Lane.Count
            let start = load3 edges.Starts i
            let finish = load3 edges.Ends i
            let normal = load3 edges.Normals i
            let image = load edges.ImageExcess i
            let a = kernels.Corner(link, &onAxis, &start, &normal, load edges.StartWeights i, image, perDetour)
            let b = kernels.Corner(link, &onAxis, &finish, &normal, load edges.EndWeights i, image, perDetour)
            let struct (x, y) = LaneSlide.lineWeights (-(k * a.Path)) (-(k * b.Path)) (LaneTriangle.bulge &a &b k)
            let inward = cross3 normal (finish -. start)
            this.PutEnd(&a, &normal, &inward, x, results, offset + i)
            this.PutEnd(&b, &normal, &inward, y, results, offset + count + i)
