/// DEMs made, converted and inspected.
[<AutoOpen>]
module Multipath.Tests.Dems

open System
open Multipath.Physics
open Multipath.Simulation.Model
open Multipath.Simulation.Common
open Multipath.Simulation.Formats.Dems

let internal openDem (path: string) = Dem.Open(path, Nullable(), WarningLog())

/// A GeoTIFF copy made by gdal_translate, with options parted by spaces.
let gdalCopy (source: string) (options: string) =
    let path = scratch "copy.tif"
    program "gdal_translate" (List.ofArray (options.Split ' ') @ [ source; path ]) |> ignore
    path

/// The number on one line of what inspect says.
let inspected (key: string) (path: string) (options: string list) =
    let line = (succeed ([ "inspect"; path ] @ options)).Split '\n' |> Array.find _.StartsWith($"{key}: ")
    float (line.Split(' ')[1])

/// A global grid at half a degree whose heights are those of a sphere shifted by 300 m along x.
let shiftedGlobe (west: float) (columns: int) =
    let map = MapProjection(Projections.create ProjectionKind.Geographic Ellipsoid.Moon (place 0.0 0.0))
    let lattice = Lattice(map, west + 0.25, 89.75, 0.5, -0.5, columns, 360)
    let path = scratch "globe.tif"
    let grid = HeightGrid.Sample(lattice, (fun p -> 300.0 * cos (radians p.Y) * cos (radians p.X)))
    Multipath.Simulation.Output.GeoTiffWriter.Write(path, lattice, [| struct ("height", grid.Heights) |])
    path
