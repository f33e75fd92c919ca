/// The vector twins of `Link.Via`, `Refinement.edgeCost` and `Triangle.Bisect`, by which many facets are cut at once.
/// They round as their scalar twins do, with no fused products, so that two sides of equal cost tie in the same way.
[<System.Runtime.CompilerServices.SkipLocalsInit>]
module internal Multipath.Physics.LaneCutting

open System.Numerics
open System.Runtime.CompilerServices
open Multipath.Physics.Lanes

/// The cost of a facet that is neither cut nor kept.
[<Literal>]
let LeftOut = System.Double.NegativeInfinity

/// A `Bounce` in each lane, with the reciprocals of its legs.
[<Struct; NoComparison; NoEquality>]
type Bounces =
    { Incoming: Lane3
      Outgoing: Lane3
      FirstLeg: Lane
      SecondLeg: Lane
      PerFirst: Lane
      PerSecond: Lane
      Longer: Lane }

let inline dotOf (a: Lane3) (b: Lane3) : Lane = a.U * b.U + a.V * b.V + a.W * b.W

let inline lengthOf (a: Lane3) : Lane = root (dotOf a a)

let inline centroid (a: Lane3) (b: Lane3) (c: Lane3) : Lane3 = (a +. b +. c) *. all (1.0 / 3.0)

[<MethodImpl(MethodImplOptions.NoInlining)>]
let via (link: Link) (point: inref<Lane3>) : Bounces =
    let baseline = all3 (link.Receiver.Position - link.Transmitter.Position)
    let first = point -. all3 link.Transmitter.Position
    let second = baseline -. first
    let r1 = lengthOf first
    let r2 = lengthOf second
    let perR1 = all 1.0 / r1
    let perR2 = all 1.0 / r2
    { Incoming = first *. perR1
      Outgoing = second *. perR2
      PerFirst = perR1
      PerSecond = perR2
      FirstLeg = r1
      SecondLeg = r2
      Longer = r1 + (dotOf first first - all 2.0 * dotOf baseline first) / (r2 + all link.Range) }

let inline edgeCost (edge: Lane3) (ray: Lane3) (across: Lane) (along: Lane) : Lane =
    let length = dotOf edge edge
    let ahead = dotOf edge ray
    (length - ahead * ahead) * across + length * along

/// For each choice of lanes, as bits, the shuffle that brings them to the front. It moves halves of numbers.
let private orders: Vector<int>[] =
    Array.init (1 <<< Lane.Count) (fun bits ->
        let chosen = [| 0 .. Lane.Count - 1 |] |> Array.sortBy (fun lane -> (~~~bits >>> lane) &&& 1, lane)
        Vector<int>(chosen |> Array.collect (fun lane -> [| 2 * lane; 2 * lane + 1 |])))

/// Writes some lanes side by side from a row. The rest of a vector's width after them is overwritten.
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
let private pack (order: Vector<int>) (values: Lane) (column: float[]) (row: int) =
    Vector.AsVectorDouble(shuffle (Vector.AsVectorSingle values) order).CopyTo(column, row)

/// The lanes of the rows from one on that are to be cut, and those that are to be kept whole.
let inline private verdicts (costs: Vec3Column) (until: int) (row: int) =
    let sides = load3 costs row
    let one = all 1.0
    let isLive = Vector.AndNot(less Lane.Indices (all (float (until - row))), Vector.Equals(sides.U, all LeftOut))
    let isOver = less one sides.U ||| less one sides.V ||| less one sides.W
    struct (bitsOf (isLive &&& isOver), bitsOf (Vector.AndNot(isLive, isOver)))

/// Of `count` facets from a row, copies those with no side that costs over 1, and gives their number. `costs` has the
/// sides AB, BC and CA in the same rows. Every batch needs a vector's width of spare rows.
[<CompiledName "Keep">]
let keep (facets: FacetBatch) (from: int) (count: int) (costs: Vec3Column) (kept: FacetBatch) : int =
    let table = orders
    let mutable written = 0
    for block in 0 .. (count + Lane.Count - 1) / Lane.Count - 1 do
        let row = from + block * Lane.Count
        let struct (_, chosen) = verdicts costs (from + count) row
        let order = table[chosen]
        let at = written
        let inline copy (source: Vec3Column) (target: Vec3Column) =
            pack order (load source.X row) target.X at
            pack order (load source.Y row) target.Y at
            pack order (load source.Z row) target.Z at
        if chosen <> 0 then
            copy facets.A kept.A
            copy facets.B kept.B
            copy facets.C kept.C
            copy facets.Weights kept.Weights
            pack order (load facets.ImageExcess row) kept.ImageExcess at
            written <- written + BitOperations.PopCount(uint32 chosen)
    written

/// Halves the other facets at their costliest sides, and gives the number of halves. A new corner's weight is the mean
/// of its side's.
[<CompiledName "Halve">]
let halve (facets: FacetBatch) (from: int) (count: int) (costs: Vec3Column) (halves: FacetBatch) : int =
    let table = orders
    let mutable written = 0
    for block in 0 .. (count + Lane.Count - 1) / Lane.Count - 1 do
        let row = from + block * Lane.Count
        let struct (chosen, _) = verdicts costs (from + count) row
        if chosen <> 0 then
            let order = table[chosen]
            let first = written
            let second = first + BitOperations.PopCount(uint32 chosen)
            let sides = load3 costs row
            let atAB = Vector.GreaterThanOrEqual(sides.U, sides.V) &&& Vector.GreaterThanOrEqual(sides.U, sides.W)
            let atBC = Vector.GreaterThanOrEqual(sides.V, sides.W)
            // One number of each corner. The triangle is turned so that the side to cut runs from `start` to `finish`.
            let inline cut
                (fromA: float[])
                (fromB: float[])
                (fromC: float[])
                (toA: float[])
                (toB: float[])
                (toC: float[])
                =
                let inline turned (x: Lane) (y: Lane) (z: Lane) = choose atAB x (choose atBC y z)
                let a = load fromA row
                let b = load fromB row
                let c = load fromC row
                let start = turned a b c
                let finish = turned b c a
                let apex = turned c a b
                let middle = (start + finish) * all 0.5
                pack order start toA first
                pack order middle toB first
                pack order apex toC first
                pack order middle toA second
                pack order finish toB second
                pack order apex toC second
            cut facets.A.X facets.B.X facets.C.X halves.A.X halves.B.X halves.C.X
            cut facets.A.Y facets.B.Y facets.C.Y halves.A.Y halves.B.Y halves.C.Y
            cut facets.A.Z facets.B.Z facets.C.Z halves.A.Z halves.B.Z halves.C.Z
            cut facets.Weights.X facets.Weights.Y facets.Weights.Z halves.Weights.X halves.Weights.Y halves.Weights.Z
            pack order (load facets.ImageExcess row) halves.ImageExcess first
            pack order (load facets.ImageExcess row) halves.ImageExcess second
            written <- 2 * second - first
    written
