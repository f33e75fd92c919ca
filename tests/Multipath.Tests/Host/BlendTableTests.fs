/// For each weight and patch of the wave method that the full-wave tables do not need, a case that does.
module Multipath.Tests.BlendTableTests

open System
open System.Numerics
open Expecto
open Multipath.Physics

let private smoothAtUhf = [ "surface.rms_height_m=0"; "link.frequency_hz=4e8" ] @ polarised "h"

let private fromTwoRays (height: float) (elevations: float list) (changes: string list) =
    let mast = [ $"transmitter.height_m={height}"; listOf "receiver.elevation_deg" elevations ]
    [ for epoch in epochsOf plane (smoothAtUhf @ mast @ changes) ->
          (steady epoch - 1.0 - imageRay "h" 4e8 height epoch.ElevationDeg).Magnitude ]

let private sideSlope = radians 20.0

let private slope = lazy (polarDem "slope.tif" 50.0 64 (fun x _ -> x * tan sideSlope))

/// The errors against the image ray in a plane that slopes across the path.
let private acrossSlope (height: float) (elevations: float list) =
    let changes =
        [ "terrain.extent_m=6000"
          "receiver.azimuth_deg=0"
          $"transmitter.height_m={height}"
          listOf "receiver.elevation_deg" elevations ]
    [ for epoch in epochsOf plane (onPole [ slope.Value ] @ smoothAtUhf @ changes) do
          // With x across the path, y along it and z up, each ray's h is split along and across the plane of incidence.
          let normal = vec (-sin sideSlope) 0.0 (cos sideSlope)
          let leaving = vec 0.0 (cos (radians epoch.ElevationDeg)) (sin (radians epoch.ElevationDeg))
          let sine = leaving.Dot normal
          let arriving = leaving - normal * (2.0 * sine)
          let across = arriving.Cross(leaving).Unit()
          let part (ray: Vec3) (axis: Vec3) = Vec3.UnitZ.Cross(ray).Unit().Dot axis
          let reflection =
              mirror "h" (asin sine) * (part arriving across * part leaving across)
              + mirror "v" (asin sine) * (part arriving (across.Cross arriving) * part leaving (across.Cross leaving))
          let turn = -2.0 * Math.Tau * 4e8 / 299792458.0 * height * cos sideSlope * sine
          (steady epoch - 1.0 - reflection * Marching.cis turn).Magnitude ]

let private atXBand = 299792458.0 / 8.4e9

[<Tests>]
let tests =
    testList
        "a case that needs"
        [ test "the weight for a wide mesh, and the longer short delay" {
              fromTwoRays 6.0 [ 2.0..2.0..60.0 ] [ "terrain.extent_m=30"; "terrain.spacing_m=5" ]
              |> within "a mesh 40 wavelengths wide against two rays" 0.02
          }
          test "the weight for a far mirror point" {
              fromTwoRays 4.0 [ 20.0..3.0..89.0 ] [] |> within "a mirror point near the mast against two rays" 0.02
          }
          test "the weight for a high antenna, and the image ray in a side slope" {
              acrossSlope 0.5 [ 3.0..2.0..49.0 ] @ acrossSlope 2.0 [ 3.0..2.0..49.0 ]
              |> within "a low antenna on a 20° slope across the path against the image ray" 0.06
          }
          test "the facets, once the first zone is clear" {
              acrossSlope 8.0 [ 2.0..0.1..12.0 ] |> within "a tall mast on that slope against the image ray" 0.15
          }
          test "the march, near an edge that no reflection reaches" {
              // Two walls that are far apart each multiply the field by their own knife edge's.
              let walls = [ 50.0, 6.5; 500.0, 21.0 ]
              let dem =
                  polarDem "walls.tif" 10.0 60 (fun _ y ->
                      walls |> List.sumBy (fun (at, top) -> if y = at then top else 0.0))
              let changes =
                  [ "link.frequency_hz=8.4e9"
                    "surface.rms_height_m=1"
                    "surface.correlation_length_m=5"
                    "model.shadowing=smith"
                    "terrain.extent_m=1200"
                    "receiver.azimuth_deg=0"
                    listOf "receiver.elevation_deg" [ 2.3..0.1..5.0 ] ]
              [ for epoch in epochsOf plane (onPole [ dem ] @ changes @ polarised "h") do
                    let edge (at: float, top: float) =
                        KnifeEdge.field (
                            (atan ((top - 5.0) / at) - radians epoch.ElevationDeg) * sqrt (2.0 * at / atXBand)
                        )
                    (steady epoch - edge walls[0] * edge walls[1]).Magnitude ]
              |> within "two rough walls against two knife edges" 0.1
          }
          test "neighbours to be read at the same clearance" {
              let pairs = griddedAndOwn [] (fun epoch -> epoch.ClearanceDeg > -1.0 && epoch.ClearanceDeg < 0.3)
              [ rms
                    [ for gridded, own in pairs do
                          if amplitudeDb own > -50.0 then
                              amplitudeDb (gridded / own) ] ]
              |> within "marches between grid azimuths at the skyline and behind it, rms dB" 1.0
          }
          test "the bounce that is too steep for the band" {
              // A 30 m edge at 3 km shades a slope of 15°, where its wave arrives directly and by way of the slope.
              let tilt = radians 15.0
              let x = [| -10.0; 2999.0; 3000.0; 3001.0; 3800.0; 4200.0 |]
              let z = [| -60.0; -60.0; 30.0; -60.0; -200.0 * tan tilt; 200.0 * tan tilt |]
              let profile = WaveProfile(x, z, [| 0; 0; 0; 0; 1 |], [| Marching.absorbing (); Marching.smoothSoil () |])
              let field = SurfaceField(profile, WaveSource(8.4e9<Hz>, 10.0), Marching.normal, 3.0)
              let diffracted (x: float) (z: float) =
                  let nu = (20.0 - (z - 10.0) * 3000.0 / x) * sqrt (2.0 * x / (atXBand * 3000.0 * (x - 3000.0)))
                  KnifeEdge.field nu * Marching.cis (-Math.Tau / atXBand * Double.Hypot(x, z - 10.0))
              [ for x, height in List.allPairs [ 4060.0; 4090.0 ] [ 1.0..0.013..1.3 ] do
                    let z = (x - 4000.0) * tan tilt + height
                    let imageX, imageZ = x + height * sin (2.0 * tilt), z - 2.0 * height * cos tilt ** 2.0
                    let grazing = tilt + atan ((30.0 - imageZ) / (imageX - 3000.0))
                    let expected = diffracted x z + mirror "h" grazing * diffracted imageX imageZ
                    let found = field.At(x, z).Field.H * Marching.cis (-Math.Tau / atXBand * Double.Hypot(x, z - 10.0))
                    (found - expected).Magnitude / (diffracted x z).Magnitude ]
              |> within "a shaded slope against a knife edge's two rays, as a share of one" 0.5
          } ]
