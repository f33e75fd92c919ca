/// Shaded relief, for maps.
module Multipath.Physics.Hillshade

/// The cosine between each point's normal and a light 35° high in the north-west, as cartographers place it. The points
/// are a grid, row by row, that runs east and then north; one with no ground gives NaN.
[<CompiledName "Of">]
let ofPoints (points: Vec3[]) (columns: int) : float[] =
    let light = Horizon.direction 315.0<deg> 35.0<deg>
    let shade (i: int) (point: Vec3) =
        let east = if i % columns + 1 < columns then 1 else -1
        let north = if i + columns < points.Length then columns else -columns
        let normal = (cross (points[i + east] - point) (points[i + north] - point)).Unit()
        dot (normal * float (sign (east * north))) light
    if columns < 2 || points.Length < 2 * columns then
        Array.create points.Length light.Z
    else
        Array.mapi shade points
