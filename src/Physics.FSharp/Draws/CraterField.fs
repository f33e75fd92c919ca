namespace Multipath.Physics

open System
open System.Collections.Generic

/// A DEM's pixel centres in a level plane, in metres.
[<Struct>]
type internal PixelGrid =
    {
        /// One pixel's centre.
        Corner: Vec3
        /// The step to the next column.
        Across: Vec3
        /// The step to the next row.
        Down: Vec3
    }

    /// The side of a square pixel of the same area.
    member grid.Spacing: float = sqrt (abs (cross grid.Across grid.Down).Z)

    /// The centre of a pixel.
    member grid.At(column: int, row: int) : Vec3 =
        grid.Corner + grid.Across * float column + grid.Down * float row

    /// The column and the row of a point.
    member grid.Locate(point: Vec3) : struct (float * float) =
        let offset = point - grid.Corner
        let area = (cross grid.Across grid.Down).Z
        struct ((cross offset grid.Down).Z / area, (cross grid.Across offset).Z / area)

/// One crater of a field.
[<Struct>]
type internal Crater = { Centre: Vec3; Diameter: float; Depth: float }

/// One endless, seeded field of the craters that a DEM misses, by the law of `Craters`.
///
/// They are placed independently, in sizes from a metre, or less under a fine DEM, to four pixels. What the DEM would have
/// seen of them is taken away, so the field is zero at every pixel centre and any such field agrees with the DEM. Their
/// depths are scaled so that what is left has the rms height that the DEM is taken to hide.
[<Sealed>]
type internal CraterField(seed: Seed, grid: PixelGrid, hiddenRms: float) =
    /// A DEM shows all but a few per cent of the relief of craters wider than this many pixels.
    static let widestPixels = 4.0

    /// What unscaled craters hide between pixel centres, as an rms height over the spacing. A test measures it.
    static let hiddenPerSpacing = 0.0153

    /// Each octave of sizes is drawn in cells this many of its least diameters wide, which hold about one crater each.
    static let cellDiameters = 4.0

    let widest = widestPixels * grid.Spacing

    /// The least diameter of each octave.
    let octaves =
        let count = int (Math.Round(Math.Log2(widest / CraterField.Narrowest grid.Spacing)))
        Array.init count (fun i -> widest / 2.0 ** float (i + 1))

    let depthScale = hiddenRms / (hiddenPerSpacing * grid.Spacing)

    /// Shows each crater of an octave's cell. Their number is Poisson's, by Knuth's product of uniform numbers.
    let visitCell (octave: int) (column: int) (row: int) (visit: Crater -> unit) =
        let least = octaves[octave]
        let side = cellDiameters * least
        let cell = seed.Split(int64 octave).Split(int64 column).Split(int64 row)
        let emptyChance = exp (-Craters.between least (2.0 * least) * side * side)
        let mutable product = cell.Uniform 0L
        let mutable next = 1L
        while product > emptyChance do
            // D⁻² is uniform over an octave, from a quarter of its greatest value.
            let diameter = least / sqrt (0.25 + 0.75 * cell.Uniform next)
            let mutable share = cell.Uniform(next + 1L)
            let mutable age = 0
            while age < Craters.ages.Length - 1 && share > snd Craters.ages[age] do
                share <- share - snd Craters.ages[age]
                age <- age + 1
            visit
                { Centre = vec (float column + cell.Uniform(next + 2L)) (float row + cell.Uniform(next + 3L)) 0.0 * side
                  Diameter = diameter
                  Depth = depthScale * diameter * fst Craters.ages[age] }
            product <- product * cell.Uniform(next + 4L)
            next <- next + 5L

    /// Shows every crater that reaches within a distance of a level line, and some that do not. A crater ends, to 0.2 % of its
    /// depth, one diameter from its centre.
    let visitNear (start: Vec3) (finish: Vec3) (distance: float) (visit: Crater -> unit) =
        for octave in 0 .. octaves.Length - 1 do
            let side = cellDiameters * octaves[octave]
            let reach = distance + 2.0 * octaves[octave]
            let cellOf (coordinate: float) = int (floor (coordinate / side))
            let run = finish - start
            let yAt (x: float) =
                start.Y + run.Y * Math.Clamp((x - start.X) / run.X, 0.0, 1.0)
            for column in cellOf (min start.X finish.X - reach) .. cellOf (max start.X finish.X + reach) do
                let one = if run.X = 0.0 then start.Y else yAt (float column * side - reach)
                let other = if run.X = 0.0 then finish.Y else yAt (float (column + 1) * side + reach)
                for row in cellOf (min one other - reach) .. cellOf (max one other + reach) do
                    visitCell octave column row visit

    /// The craters' height at a point, before anything is taken away.
    let wholeHeight (point: Vec3) =
        let total = ref 0.0
        visitNear point point 0.0 (fun crater ->
            let squared = square (point.X - crater.Centre.X) + square (point.Y - crater.Centre.Y)
            if squared < square crater.Diameter then
                total.Value <- total.Value + Craters.height crater.Diameter crater.Depth squared)
        total.Value

    /// What the DEM would have seen at a point, between the four pixels round it. `pixels` keeps their heights.
    let seenHeight (pixels: Dictionary<struct (int * int), float>) (point: Vec3) =
        let atPixel (column: int) (row: int) =
            match pixels.TryGetValue(struct (column, row)) with
            | true, height -> height
            | false, _ ->
                let height = wholeHeight (grid.At(column, row))
                pixels[struct (column, row)] <- height
                height
        let struct (x, y) = grid.Locate point
        let column = int (floor x)
        let alongRow (row: int) =
            Double.Lerp(atPixel column row, atPixel (column + 1) row, x - floor x)
        Double.Lerp(alongRow (int (floor y)), alongRow (int (floor y) + 1), y - floor y)

    /// The narrowest crater that is drawn under a DEM of some spacing. Narrower ones count as roughness.
    static member Narrowest(spacing: float) : float = min 1.0 (spacing / 2.0)

    /// The relief at rising distances along a level unit vector from a point. At each it is averaged across the line with a
    /// Gaussian whose σ is given, which has a closed form for a crater's bowl.
    member _.Along(start: Vec3, ahead: Vec3, distances: float[], sigmas: float[]) : float[] =
        let aside = cross Vec3.UnitZ ahead
        let heights = Array.zeroCreate<float> distances.Length
        let addCrater (crater: Crater) =
            let along = dot (crater.Centre - start) ahead
            let offSquared = square (dot (crater.Centre - start) aside)
            let bowl = square crater.Diameter / 8.0
            let centre = Craters.height crater.Diameter crater.Depth 0.0
            let found = Array.BinarySearch(distances, along - crater.Diameter)
            let mutable i = if found >= 0 then found else ~~~found
            while i < distances.Length && distances[i] < along + crater.Diameter do
                let blurred = bowl + 2.0 * square sigmas[i]
                let tAlong = square (distances[i] - along) / bowl
                let tAcross = (square sigmas[i] + offSquared * bowl / blurred) / blurred
                let weight = sqrt (bowl / blurred) * exp (-tAlong - offSquared / blurred)
                heights[i] <- heights[i] + centre * weight * (1.0 - tAlong - tAcross)
                i <- i + 1
        let finish = start + ahead * Array.last distances
        visitNear (start + ahead * distances[0]) finish (3.0 * Array.max sigmas) addCrater

        let pixels = Dictionary()
        for i in 0 .. heights.Length - 1 do
            // Three points of Gauss and Hermite's rule serve for the smooth surface between pixels.
            let point = start + ahead * distances[i]
            let step = aside * (sqrt 3.0 * sigmas[i])
            let flanks = seenHeight pixels (point - step) + seenHeight pixels (point + step)
            heights[i] <- heights[i] - (4.0 * seenHeight pixels point + flanks) / 6.0
        heights
