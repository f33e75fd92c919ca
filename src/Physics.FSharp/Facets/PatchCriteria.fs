namespace Multipath.Physics

open System
open System.Numerics
open System.Runtime.CompilerServices
open Multipath.Physics.Lanes
open Multipath.Physics.LaneCutting

/// The angle over which an antenna's gain changes, in any direction.
[<Struct; NoComparison; NoEquality>]
type internal BeamScale(width: float, axis: Vec3, hasOneLobe: bool) =
    /// Off a dish's one lobe the gain falls as a power of the angle, so the scale grows with it: over this share of the
    /// angle, a fall as its inverse cube is under 2 dB.
    static member inline private Growth = 0.15

    new(antenna: Antenna) = BeamScale(antenna.AngularScale, antenna.Boresight, antenna.Pattern.IsDish)

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.Toward(direction: Vec3) : float =
        if hasOneLobe then Double.MaxNative(width, BeamScale.Growth * (direction - axis).Length) else width

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.Toward(direction: inref<Lane3>) : Lane =
        if hasOneLobe then
            most (all width) (all BeamScale.Growth * lengthOf (direction -. all3 axis))
        else
            all width

/// What a non-coherent sum must resolve besides the lobes. Each length is in metres, and infinite if it is not wanted:
/// the path between taps, the largest patch of a map, and how far from the transmitter that map reaches.
[<Struct; NoComparison; NoEquality>]
type PatchDetail(tapSpacing: float, pixelSize: float, mapRadius: float) =
    /// Whether there are taps or a map.
    member _.IsWanted: bool = Double.IsFinite tapSpacing || Double.IsFinite pixelSize

    /// The squared size of a patch over what taps and maps allow, from its extent in path and its squared length.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.Cost(extent: float, squaredLength: float, path: inref<Bounce>) : float =
        let inTaps = extent / Refinement.patchExtent tapSpacing path.Excess
        let inPixels = if path.R1 < mapRadius then squaredLength / (pixelSize * pixelSize) else 0.0
        Math.Max(inTaps * inTaps, inPixels)

    /// The vector twin of `Cost`, for an edge.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member internal _.Cost(edge: inref<Lane3>, path: inref<Bounces>) : Lane =
        let gap = most (all tapSpacing) (path.Longer / all Refinement.LateTaps)
        let inTaps = dotOf edge (path.Outgoing -. path.Incoming) / (all 0.5 * gap)
        let isMapped = less path.FirstLeg (all mapRadius)
        most (inTaps * inTaps) (choose isMapped (dotOf edge edge / all (pixelSize * pixelSize)) Lane.Zero)

/// How large a patch of a non-coherent sum may be, for one link and one kind of ground. Powers add, so a patch need
/// only resolve the scattered lobe, the antennas' beams and the fall with range.
///
/// `lobeStep` is a patch's greatest angle as a fraction of the narrowest lobe. `patchReach` is its greatest length,
/// and `sampleReach` the greatest width of a group of facets that one of them stands for, as fractions of the range.
[<Sealed; SkipLocalsInit>]
type PatchCriteria
    (link: Link, ground: RoughGround, lobeStep: float, patchReach: float, sampleReach: float, detail: PatchDetail) =
    /// Few slopes lie in the forward sector, and at low elevations they carry the long delays. So straight ahead the
    /// samples are this fraction of their usual width, which they regain as |ks − ki| grows.
    [<Literal>]
    static let ForwardSampling = 0.3

    /// Outside the lobe the power falls smoothly, on a scale of this fraction of the distance from the mirror direction.
    [<Literal>]
    static let SkirtScale = 0.5

    let sending = BeamScale link.Transmitter.Antenna
    let receiving = BeamScale link.Receiver.Antenna
    let scatters = ground.Scatters

    /// The scale of roughness with the narrower lobe.
    let surface = if ground.Surface.Ks > 0.0 then ground.Surface else ground.Small
    let detailed = detail.IsWanted

    /// Whether the ground has any non-coherent power.
    member _.Scatters: bool = scatters

    /// The angles in radians that a patch may fill, as the transmitter and the receiver see it. `miss` is the distance
    /// between the path's ks and its mirrored ki.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.Angles(path: inref<Bounce>, miss: float) : struct (float * float) =
        let q = path.Ks - path.Ki
        let lobe =
            if scatters then
                Double.MaxNative(Spectrum.lobeWidth surface (surface.Ks * surface.Ks * dot q q), SkirtScale * miss)
            else
                1.0
        let atTransmitter = lobeStep * Double.MinNative(lobe, sending.Toward path.Ki)
        let atReceiver = lobeStep * Double.MinNative(lobe, receiving.Toward(-path.Ks))
        struct (atTransmitter, atReceiver)

    /// Whether a group of facets of a given width is far enough from both ends for one of them to stand for it.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.IsDistant(path: inref<Bounce>, width: float) : bool =
        let reach = sampleReach * Double.MinNative(1.0, ForwardSampling + (path.Ks - path.Ki).Length)
        width < reach * Double.MinNative(path.R1, path.R2)

    /// Whether such a group is also within the lobes and the detail. `miss` is the least of its facets'.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member this.IsResolved(path: inref<Bounce>, width: float, miss: float) : bool =
        let struct (atTransmitter, atReceiver) = this.Angles(&path, miss)
        width < atTransmitter * path.R1
        && width < atReceiver * path.R2
        && (not detailed || detail.Cost(width * (path.Ks - path.Ki).Length, width * width, &path) <= 1.0)

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member private _.EdgeCost(edge: Vec3, path: inref<Bounce>, acrossKi: float, acrossKs: float) : float =
        let inLobes = Refinement.edgeCost edge path.Ki acrossKi 0.0 + Refinement.edgeCost edge path.Ks acrossKs 0.0
        let reach = patchReach * Double.MinNative(path.R1, path.R2)
        let cost = Double.MaxNative(inLobes, dot edge edge / (reach * reach))
        if detailed then
            Math.Max(cost, detail.Cost(dot edge (path.Ks - path.Ki), dot edge edge, &path))
        else
            cost

    /// The square of each side's length over the longest allowed. A patch with a side over 1 is cut.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member this.Costs(patch: inref<Triangle>, normal: Vec3) : SideCosts =
        let path = link.Via((patch.A + patch.B + patch.C) * (1.0 / 3.0))
        let miss = (path.Ks - Refinement.mirror path.Ki normal).Length
        let struct (atTransmitter, atReceiver) = this.Angles(&path, miss)
        let acrossKi = 1.0 / (atTransmitter * atTransmitter * path.R1 * path.R1)
        let acrossKs = 1.0 / (atReceiver * atReceiver * path.R2 * path.R2)
        let ab = this.EdgeCost(patch.B - patch.A, &path, acrossKi, acrossKs)
        let bc = this.EdgeCost(patch.C - patch.B, &path, acrossKi, acrossKs)
        let ca = this.EdgeCost(patch.A - patch.C, &path, acrossKi, acrossKs)
        SideCosts(ab, bc, ca)

    /// The vector twin of `Spectrum.lobeWidth` and its skirt, for the planes of some unit normals.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member private _.Lobe(path: inref<Bounces>, normal: inref<Lane3>) : Lane =
        let mirrored = path.Incoming -. normal *. (all 2.0 * dotOf path.Incoming normal)
        let q = path.Outgoing -. path.Incoming
        let spread = all 1.0 + all (surface.Ks * surface.Ks) * dotOf q q
        let width = if surface.Correlation = Correlation.Gaussian then all 2.0 * root spread else spread
        most (width / all surface.Kl) (all SkirtScale * lengthOf (path.Outgoing -. mirrored))

    /// The vector twin of `Costs`, for `count` patches from a row.
    member internal this.Price(patches: FacetBatch, from: int, count: int, costs: Vec3Column) : unit =
        for block in 0 .. (count + Lane.Count - 1) / Lane.Count - 1 do
            let row = from + block * Lane.Count
            let a = load3 patches.A row
            let b = load3 patches.B row
            let c = load3 patches.C row
            let centre = centroid a b c
            let path = via link &centre
            let struct (normal, _) = LaneTriangle.orientation &a &b &c
            let lobe = if scatters then this.Lobe(&path, &normal) else all 1.0
            let back = path.Outgoing *. all -1.0
            let inline across (beam: Lane) (range: Lane) =
                let angle = all lobeStep * least lobe beam
                all 1.0 / (angle * angle * range * range)
            let acrossKi = across (sending.Toward(&path.Incoming)) path.FirstLeg
            let acrossKs = across (receiving.Toward(&back)) path.SecondLeg
            let reach = all patchReach * least path.FirstLeg path.SecondLeg
            let inline price (edge: Lane3) (column: float[]) =
                let inLobes =
                    edgeCost edge path.Incoming acrossKi Lane.Zero + edgeCost edge path.Outgoing acrossKs Lane.Zero
                let cost = most inLobes (dotOf edge edge / (reach * reach))
                (if detailed then most cost (detail.Cost(&edge, &path)) else cost).CopyTo(column, row)
            price (b -. a) costs.X
            price (c -. b) costs.Y
            price (a -. c) costs.Z
