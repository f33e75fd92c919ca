/// Terrain built straight from a formula, for tests of the facet sums.
module Multipath.Tests.Lands

open Multipath.Physics
open Multipath.Simulation.Model
open Multipath.Simulation.Terrain

/// Nested square grids, coarsest first, each with its spacing and its pixels from the middle to an edge. The frame has no
/// curvature, so a point's x and y are those of the formula.
let internal ofFormula (grids: (float * int) list) (height: float -> float -> float) =
    let pole: Place = { Latitude = -90.0<deg>; Longitude = 0.0<deg> }
    let map = MapProjection(Projections.create ProjectionKind.PolarStereographic Ellipsoid.Moon pole)
    let frame = SceneFrame(map, pole, pole, true)
    let layers =
        [| for spacing, half in grids do
               let reach = spacing * float half
               let lattice = Lattice(map, -reach, reach, spacing, -spacing, 2 * half + 1, 2 * half + 1)
               HeightGrid.Sample(lattice, (fun point -> height point.X point.Y)) |]
    let level = SyntheticTerrain SyntheticShape.Plane
    let scenario = Scenario(Radio = Radio 1e9, Terrain = level, Transmitter = RadioTerminal(Site(-90.0, 0.0, 1.0)))
    let heights = GroundHeights(HeightSource scenario, level, map)
    Landscape(frame, layers, MeshBuilder.Build(frame, layers, 0.0, 0.0), heights, null, [||])
