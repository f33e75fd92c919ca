/// Nested grids whose grounds differ.
module Multipath.Tests.LayerTests

open System
open Expecto
open Multipath.Physics
open Multipath.Simulation.Model
open Multipath.Simulation.Propagation.Facets

let private nest = lazy (Lands.ofFormula [ 20.0, 30; 5.0, 12 ] (fun _ _ -> 0.0))

let private mast = vec 0.0 0.0 5.0

/// So steep that the seam, which is an edge between two grounds, lies outside the image ray's window.
let private link =
    let at (position: Vec3) =
        { Position = position
          Velocity = Vec3.Zero
          Antenna = Antennas.upright Pattern.Isotropic Jones.Horizontal Vec3.UnitZ }
    Link(2.2e9<Hz>, at mast, at (Horizon.direction 0.0<deg> 50.0<deg> * 1e7), 2000.0<m>)

let private smooth = surface 0.0 46.0 Correlation.Gaussian soil

let private rough = surface 11.0 46.0 Correlation.Gaussian soil

/// The coherent and non-coherent powers, and how far out the non-coherent rays begin and end.
let private echo (published: bool) (surfaces: Surface[]) =
    let kernels = surfaces |> Array.map (fun s -> FacetKernels(s, Kirchhoff.model, Shadowing.Smith, Obliquity.Facet))
    let reflector: IReflector =
        if published then
            PublishedReflector(nest.Value, [| mast |], kernels, wavelength)
        else
            AdaptiveReflector(nest.Value, [| mast |], mast.Z, kernels, Accuracy.Normal)
    let found = reflector.Reflect(link, Detail(infinity, 10.0, infinity))
    {| Coherent = found.Coherent.TotalAmplitude.Magnitude
       Diffuse = found.NonCoherent.TotalPower
       Reaches = [ for point in found.NonCoherentPoints -> Math.Max(abs point.X, abs point.Y) ] |}

[<Tests>]
let tests =
    testList
        "layers"
        [ test "each layer of a nest scatters by its own roughness" {
              for published in [ false; true ] do
                  let whole = echo published [| rough |]
                  let outside = echo published [| rough; smooth |]
                  let inside = echo published [| smooth; rough |]
                  // The inner grid reaches 60 m, and its seam at most a coarse pixel farther.
                  Expect.isGreaterThan (least outside.Reaches) 60.0 "only the outer grid is rough"
                  Expect.isLessThan (greatest inside.Reaches) 80.1 "only the inner grid is rough"
                  within
                      "the layers' non-coherent powers add up to the whole"
                      0.01
                      [ relative whole.Diffuse (outside.Diffuse + inside.Diffuse) ]
                  near 1e-12 whole.Diffuse (echo published [| rough; rough |]).Diffuse
          }
          test "the mirror image takes the roughness of its own layer" {
              near 0.01 (mirror "h" (radians 50.0)).Magnitude (echo false [| rough; smooth |]).Coherent
              near 0.01 0.0 (echo false [| smooth; rough |]).Coherent
          } ]
