module Multipath.Tests.AstroTests

open System
open Expecto
open FsCheck.FSharp
open Multipath.Physics

let utc (text: string) =
    DateTime.Parse(text, null, Globalization.DateTimeStyles.AdjustToUniversal)

let angleBetween (a: Vec3) (b: Vec3) = atan2 (a.Cross b).Length (a.Dot b) / radians 1.0

/// The reference table's times and states of Earth in the Moon's mean-Earth frame.
let earthTable () =
    [ for row in csv (shared "reference/earth-from-moon.csv") ->
          utc row["time_utc"], vec row?x_m row?y_m row?z_m, vec row?vx_m_s row?vy_m_s row?vz_m_s ]

let private anyMap =
    gen {
        let! body = Gen.elements [ Ellipsoid.Moon; Ellipsoid.Earth ]
        let! latitude, longitude, offset = Gen.zip3 (uniform -80.0 80.0) (uniform -180.0 180.0) (uniform -3.0 3.0)
        let! kind = Gen.elements (Enum.GetValues<ProjectionKind>())
        let origin =
            if kind = ProjectionKind.PolarStereographic then
                Math.CopySign(90.0, latitude)
            else
                latitude + offset
        return Projections.create kind body (place origin (longitude + offset)), place latitude longitude
    }

[<Tests>]
let tests =
    testList
        "astro"
        [ test "ephemeris time of the frame kernel's example, and across a leap second" {
              let et = utc >> TimeScales.ofUtc TimeScales.leapSeconds
              near 0.5 259056665.0 (et "2008-03-17T20:10:00Z")
              near 1e-3 64.184 (et "2000-01-01T12:00:00Z")
              near 1e-6 2.0 (et "2017-01-01T00:00:00Z" - et "2016-12-31T23:59:59Z")
              near
                  1e-5
                  0.0
                  (TimeScales.toUtc TimeScales.leapSeconds (et "2026-05-04T03:02:01Z") - utc "2026-05-04T03:02:01Z")
                      .TotalSeconds
          }
          test "the built-in Moon meets the table from JPL's kernels" {
              let pairs =
                  [ for time, position, velocity in earthTable () ->
                        position, velocity, LunarTheory.earthFromMoon (TimeScales.ofUtc TimeScales.leapSeconds time) ]
              within
                  "table: built-in Earth from the Moon, direction in degrees"
                  0.02
                  [ for p, _, s in pairs -> angleBetween p s.Position ]
              within
                  "table: built-in Earth from the Moon, range in km"
                  50.0
                  [ for p, _, s in pairs -> (p.Length - s.Position.Length) / 1e3 ]
              within
                  "table: built-in Earth from the Moon, range rate in m/s"
                  0.5
                  [ for p, v, s in pairs -> v.Dot(p.Unit()) - s.Velocity.Dot(s.Position.Unit()) ]
          }
          law "a projection and its inverse return to the place, in metres" 1e-4 300 anyMap (fun (map, at) ->
              let point = Projections.forward map at
              let up = Ellipsoid.LocalFrame(at).Row3
              map.Ellipsoid.Radius
              * ((Ellipsoid.LocalFrame(Projections.inverse map point).Row3 - up).Length
                 + ((Projections.normals map).Invoke point - up).Length))
          test "the south polar map puts longitude 0 along +y, at 2R tan of half the colatitude" {
              let map = Projections.create ProjectionKind.PolarStereographic Ellipsoid.Moon (place -90.0 0.0)
              let point, radius = Projections.forward map (place -86.0 30.0), 2.0 * 1737400.0 * tan (radians 2.0)
              near 1e-6 (radius / 2.0) point.X
              near 1e-6 (radius * sqrt 0.75) point.Y
          }
          test "UTM's northing on its meridian is the scaled arc of the ellipse" {
              let e2 = Ellipsoid.Earth.EccentricitySquared
              let arc =
                  simpson 500 0.0 (radians 47.0) (fun p -> 6378137.0 * (1.0 - e2) / (1.0 - e2 * sin p ** 2.0) ** 1.5)
              let point = Projections.forward (Projections.utm Ellipsoid.Earth 32 false) (place 47.0 9.0)
              near 1e-4 (0.9996 * arc) point.Y
              near 1e-6 500000.0 point.X
          }
          law
              "a Kepler orbit obeys Newton's law of gravity"
              1e-5
              200
              (Gen.zip3 (uniform 0.0 0.9) anyDirection (uniform -1e6 1e6))
              (fun (e, turn, time) ->
                  let orbit =
                      { SemiMajorAxis = 2e7<m>
                        Eccentricity = e
                        Inclination = 90.0<deg> * (1.0 + turn.X)
                        AscendingNode = 180.0<deg> * turn.Y
                        Periapsis = 180.0<deg> * turn.Z
                        MeanAnomaly = 30.0<deg> }
                  let at t = Kepler.state Kepler.MoonGm orbit (time + t)
                  let now, before, after = at 0.0, at -0.5, at 0.5
                  let pull = now.Position * (-Kepler.MoonGm / now.Position.Length ** 3.0)
                  (after.Position - before.Position - now.Velocity).Length / now.Velocity.Length
                  + (after.Velocity - before.Velocity - pull).Length / pull.Length
                  + abs (now.Position.Cross(now.Velocity).Unit().Z - cos (Units.radians orbit.Inclination)))
          law "interpolation reproduces a cubic and its slope" 1e-10 50 (uniform -1.0 1.0) (fun x ->
              let f, slope = (fun t -> 4.0 * t ** 3.0 - 3.0 * t + 2.0), (fun t -> 12.0 * t * t - 3.0)
              let nodes = [| -1.0; 0.1; 0.5; 2.0 |]
              [ Interpolation.chebyshev (ReadOnlySpan [| 2.0; 0.0; 0.0; 1.0 |]) x
                Interpolation.lagrange nodes (Array.map f nodes) x
                Interpolation.hermite nodes[..1] (Array.map f nodes[..1]) (Array.map slope nodes[..1]) x ]
              |> List.sumBy (fun (struct (value, rate)) -> abs (value - f x) + abs (rate - slope x))) ]
