/// Finds the step that heights were rounded to, whatever type they are now stored in.
///
/// It looks at second differences along rows and columns. A plane has none, so an even slope is not taken for steps.
/// Rounded heights have only whole multiples of the step, and each terrace's edge gives +1 and −1 side by side.
module Multipath.Physics.Terraces

open System

/// The most pixels looked at along rows, and again along columns. It bounds the cost.
[<Literal>]
let private MostPixels = 60000

/// Fewer edges than this could be chance.
[<Literal>]
let private FewestEdges = 8

/// A wall or a mesa on a plane has two or three levels; rounded ground has more.
[<Literal>]
let private FewestLevels = 4.0

/// Second differences along evenly spread rows and columns, with NaN between one line and the next.
let private bends (patch: HeightPatch) =
    let stride = 1 + patch.Heights.Length / MostPixels
    let found = ResizeArray<float>()
    for row in 0..stride .. patch.Rows - 1 do
        for column in 1 .. patch.Columns - 2 do
            found.Add(patch.At(column - 1, row) - 2.0 * patch.At(column, row) + patch.At(column + 1, row))
        found.Add nan
    for column in 0..stride .. patch.Columns - 1 do
        for row in 1 .. patch.Rows - 2 do
            found.Add(patch.At(column, row - 1) - 2.0 * patch.At(column, row) + patch.At(column, row + 1))
        found.Add nan
    found.ToArray()

/// The lowest and highest of evenly spread heights.
let private range (patch: HeightPatch) =
    let mutable lowest = infinity
    let mutable highest = -infinity
    for i in 0 .. 1 + patch.Heights.Length / MostPixels .. patch.Heights.Length - 1 do
        let height = float patch.Heights[i]
        if height < lowest then
            lowest <- height
        if height > highest then
            highest <- height
    lowest, highest

/// The step of a patch's heights; zero if they show none. `stored` is the step that their file's type imposes, which
/// counts unless the patch is a plane.
[<CompiledName "Step">]
let step (stored: float<m>) (patch: HeightPatch) : float<m> =
    let all = bends patch
    let lowest, highest = range patch
    // Single precision rounds each height by up to 6e-8 of itself, and a second difference adds four such errors.
    let noise = 5e-7 * max (abs lowest) (abs highest)
    let smallest =
        all |> Array.fold (fun least bend -> if abs bend > noise then min least (abs bend) else least) infinity
    let isNear (multiple: float) (bend: float) = abs (bend / smallest - multiple) < 0.2
    let mutable edges = 0
    let mutable strays = 0
    for i in 0 .. all.Length - 2 do
        if isNear 1.0 (abs all[i]) && isNear 0.0 (all[i] + all[i + 1]) then
            edges <- edges + 1
        // Higher multiples would magnify the error of the smallest.
        if abs all[i] < 3.5 * smallest && not (isNear (Math.Round(all[i] / smallest)) all[i]) then
            strays <- strays + 1
    if Double.IsInfinity smallest then
        0.0<m>
    elif
        edges >= FewestEdges
        && strays = 0
        && highest - lowest > (FewestLevels - 1.5) * smallest
        && smallest > 1.5 * float stored
    then
        smallest * 1.0<m>
    else
        stored
