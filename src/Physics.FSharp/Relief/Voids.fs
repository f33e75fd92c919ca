namespace Multipath.Physics

open System
open System.Collections.Generic

/// Pixels of exactly one height that cliffs part from the ground round them, as a filler for missing data is.
[<Struct>]
type Plateau =
    {
        /// The index of one of its pixels.
        Pixel: int
        /// How many pixels have its height.
        Count: int
        /// The mean height of its cliffs.
        Cliff: float<m>
        /// Whether the ground beyond the cliffs has several heights, as real ground does and a drawn shape may not.
        InUnevenGround: bool
    }

/// Finds what may be missing data that a terrain model does not declare.
module Voids =
    /// A lower cliff could be a building or a bank, and moves no skyline far.
    [<Literal>]
    let private LowestCliff = 10.0

    /// A cliff rises by at least this share of a pixel's length, which is 14°.
    [<Literal>]
    let private GentlestCliff = 0.25

    /// A cliff is this many times the next step of the ground beyond it. A mountainside goes on as it began.
    [<Literal>]
    let private Abruptness = 8.0

    /// Files have one filler or two, so only the heights with the most cliffs are examined.
    [<Literal>]
    let private MostCandidates = 4

    /// Rows and columns to the four neighbours of a pixel.
    let private directions = [| struct (1, 0); struct (-1, 0); struct (0, 1); struct (0, -1) |]

    let private heightOrHole (patch: HeightPatch) (rows: int) (column: int) (row: int) =
        if column >= 0 && column < patch.Columns && row >= 0 && row < rows then
            patch.At(column, row)
        else
            nan

    let private isCliff (least: float) (height: float) (next: float) (beyond: float) =
        let jump = abs (next - height)
        // A strip of ground one pixel wide has the filler beyond it too.
        jump > least && (beyond = height || jump > Abruptness * abs (beyond - next))

    /// The heights that stand at the most cliffs.
    let private candidates (least: float) (patch: HeightPatch) =
        let rows = patch.Rows
        let cliffs = Dictionary<float, int>()
        let consider (column: int) (row: int) (across: int) (down: int) =
            let height = patch.At(column, row)
            let beyond = heightOrHole patch rows (column + 2 * across) (row + 2 * down)
            if isCliff least height (patch.At(column + across, row + down)) beyond then
                cliffs[height] <- cliffs.GetValueOrDefault height + 1
        for row in 0 .. rows - 1 do
            for column in 0 .. patch.Columns - 1 do
                let height = patch.At(column, row)
                if column > 0 && abs (height - patch.At(column - 1, row)) > least then
                    consider column row -1 0
                    consider (column - 1) row 1 0
                if row > 0 && abs (height - patch.At(column, row - 1)) > least then
                    consider column row 0 -1
                    consider column (row - 1) 0 1
        cliffs
        |> Seq.filter (fun pair -> pair.Value > 1)
        |> Seq.sortBy (fun pair -> -pair.Value, pair.Key)
        |> Seq.truncate MostCandidates
        |> Seq.map _.Key
        |> Seq.toArray

    /// The pixels of one height, if most of their border is cliff.
    let private examine (least: float) (patch: HeightPatch) (height: float) =
        let rows = patch.Rows
        let neighbours = HashSet<float>()
        let mutable pixel = 0
        let mutable count = 0
        let mutable border = 0
        let mutable cliffs = 0
        let mutable jumps = 0.0
        for i in 0 .. patch.Heights.Length - 1 do
            if float patch.Heights[i] = height then
                let column = i % patch.Columns
                let row = i / patch.Columns
                pixel <- i
                count <- count + 1
                for struct (across, down) in directions do
                    let next = heightOrHole patch rows (column + across) (row + down)
                    if next <> height && not (Double.IsNaN next) then
                        border <- border + 1
                        if
                            isCliff least height next (heightOrHole patch rows (column + 2 * across) (row + 2 * down))
                        then
                            cliffs <- cliffs + 1
                            jumps <- jumps + abs (next - height)
                            neighbours.Add next |> ignore
        if 2 * cliffs > border then
            Some
                { Pixel = pixel
                  Count = count
                  Cliff = jumps / float cliffs * 1.0<m>
                  InUnevenGround = neighbours.Count > 2 }
        else
            None

    /// The plateaus of a patch whose pixels are `spacing` apart, the one with the most cliffs first.
    [<CompiledName "Plateaus">]
    let plateaus (spacing: float<m>) (patch: HeightPatch) : Plateau[] =
        let least = max LowestCliff (GentlestCliff * float spacing)
        candidates least patch |> Array.choose (examine least patch)
