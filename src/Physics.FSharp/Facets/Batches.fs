namespace Multipath.Physics

open System
open System.Numerics
open System.Runtime.CompilerServices

/// Many vectors, with an array for each component, so that a kernel can load several at once.
[<Struct; NoComparison; NoEquality>]
type Vec3Column(x: float[], y: float[], z: float[]) =
    /// Room for a number of vectors.
    new(capacity: int) = Vec3Column(Array.zeroCreate capacity, Array.zeroCreate capacity, Array.zeroCreate capacity)

    /// The first components.
    member _.X: float[] = x

    /// The second components.
    member _.Y: float[] = y

    /// The third components.
    member _.Z: float[] = z

    /// The vector in a row.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.At(row: int) : Vec3 = vec x[row] y[row] z[row]

    /// Writes a row.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.Put(row: int, value: Vec3) : unit =
        x[row] <- value.X
        y[row] <- value.Y
        z[row] <- value.Z

    /// Three numbered columns, from a first one.
    static member internal OfColumns(columns: float[][], first: int) : Vec3Column =
        Vec3Column(columns[first], columns[first + 1], columns[first + 2])

/// Facets for the coherent kernels. The arrays are the caller's.
[<Struct; NoComparison; NoEquality>]
type FacetBatch(a: Vec3Column, b: Vec3Column, c: Vec3Column, weights: Vec3Column, imageExcess: float[]) =
    /// Room for a number of facets.
    new(capacity: int) =
        FacetBatch(
            Vec3Column capacity,
            Vec3Column capacity,
            Vec3Column capacity,
            Vec3Column capacity,
            Array.zeroCreate capacity
        )

    /// The first corners.
    member _.A: Vec3Column = a

    /// The second corners.
    member _.B: Vec3Column = b

    /// The third corners.
    member _.C: Vec3Column = c

    /// The weights of the corners A, B and C, as X, Y and Z.
    member _.Weights: Vec3Column = weights

    /// The excess length in metres of the image ray of each facet's plane.
    member _.ImageExcess: float[] = imageExcess

    /// The triangle in a row.
    member _.Shape(row: int) : Triangle = { A = a.At row; B = b.At row; C = c.At row }

    /// Writes a row.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.Put(row: int, shape: Triangle, cornerWeights: Vec3, excessOfImage: float) : unit =
        a.Put(row, shape.A)
        b.Put(row, shape.B)
        c.Put(row, shape.C)
        weights.Put(row, cornerWeights)
        imageExcess[row] <- excessOfImage

/// Straight pieces of the outlines of flat regions, for `SlidingKernels.Edges`. Each runs anticlockwise about its
/// region's normal. The arrays are the caller's.
[<Sealed>]
type EdgeBatch(capacity: int) =
    /// Where each edge starts.
    member val Starts: Vec3Column = Vec3Column capacity

    /// Where it ends.
    member val Ends: Vec3Column = Vec3Column capacity

    /// Its region's unit normal.
    member val Normals: Vec3Column = Vec3Column capacity

    /// The weight at its start.
    member val StartWeights: float[] = Array.zeroCreate capacity

    /// The weight at its end.
    member val EndWeights: float[] = Array.zeroCreate capacity

    /// The excess length in metres of the image ray of its region's plane.
    member val ImageExcess: float[] = Array.zeroCreate capacity

    /// Writes a row.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member edges.Put
        (row: int, start: Vec3, finish: Vec3, normal: Vec3, startWeight: float, endWeight: float, imageExcess: float)
        : unit =
        edges.Starts.Put(row, start)
        edges.Ends.Put(row, finish)
        edges.Normals.Put(row, normal)
        edges.StartWeights[row] <- startWeight
        edges.EndWeights[row] <- endWeight
        edges.ImageExcess[row] <- imageExcess

/// Patches of ground for the non-coherent kernel. The arrays are the caller's.
[<Struct; NoComparison; NoEquality>]
type PatchBatch(points: Vec3Column, areas: Vec3Column) =
    /// Room for a number of patches.
    new(capacity: int) = PatchBatch(Vec3Column capacity, Vec3Column capacity)

    /// Where each patch is.
    member _.Points: Vec3Column = points

    /// Each patch's normal times its area.
    member _.Areas: Vec3Column = areas

    /// Writes a row.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.Put(row: int, point: Vec3, area: Vec3) : unit =
        points.Put(row, point)
        areas.Put(row, area)

/// The arrays into which kernels write rays, by name. A set of rays is coherent or non-coherent, never both, so the
/// amplitudes and the powers share their arrays.
[<Struct; NoComparison; NoEquality>]
type RayColumns internal (columns: float[][]) =
    /// Room for a number of rays, with or without a drift for each.
    new(capacity: int, withDrift: bool) =
        RayColumns(Array.init (if withDrift then 6 else 4) (fun _ -> Array.zeroCreate<float> capacity))

    member internal _.Numbered: float[][] = columns

    /// How many rays there is room for.
    member _.Capacity: int = columns[0].Length

    /// The real parts of coherent rays' amplitudes.
    member _.Real: float[] = columns[0]

    /// The imaginary parts of coherent rays' amplitudes.
    member _.Imaginary: float[] = columns[1]

    /// Non-coherent rays' powers.
    member _.Power: float[] = columns[0]

    /// The part of each power that comes from outside the model's validity.
    member _.PowerOutsideValidity: float[] = columns[1]

    /// Path lengths less the direct ray's, in metres.
    member _.Excess: float[] = columns[2]

    /// Doppler shifts less the direct ray's, in hertz.
    member _.Doppler: float[] = columns[3]

    /// Whether the rays have drifts. A coherent ray's amplitude a changes at 2πj (a f + drift) a second, where f is
    /// its Doppler shift: the drift is the change that the length of its path does not explain.
    member _.HasDrift: bool = columns.Length > 4

    /// The real parts of the drifts.
    member _.DriftReal: float[] = columns[4]

    /// The imaginary parts of the drifts.
    member _.DriftImaginary: float[] = columns[5]

    /// Writes a coherent ray, without its drift.
    member rays.Put(row: int, amplitude: Complex, excess: float, doppler: float) : unit =
        rays.Real[row] <- amplitude.Real
        rays.Imaginary[row] <- amplitude.Imaginary
        rays.Excess[row] <- excess
        rays.Doppler[row] <- doppler

    /// Writes a coherent ray's drift.
    member rays.PutDrift(row: int, drift: Complex) : unit =
        rays.DriftReal[row] <- drift.Real
        rays.DriftImaginary[row] <- drift.Imaginary

    /// A copy with room for a number of rays.
    member _.Resized(capacity: int) : RayColumns =
        let resized (column: float[]) =
            let copy = Array.zeroCreate<float> capacity
            Array.Copy(column, copy, min capacity column.Length)
            copy
        RayColumns(Array.map resized columns)
