/// The wave solver against Maxwell's equations over lunar profiles, and its strip against the facets.
module Multipath.Tests.MarchTableTests

open System
open System.Numerics
open Expecto
open Multipath.Physics
open Multipath.Tests.Marching

let private moon = 1737.4e3

let private profileOf (name: string) =
    let rows = csv (shared $"reference/wave/{name}.profile.csv")
    WaveProfile(rows |> Array.map (fun row -> row?x_m), rows |> Array.map (fun row -> row?z_m), smoothSoil ())

/// Each row's found and expected fields, in h and then in v.
let private pairs (name: string) (found: Record -> Jones) =
    [ for row in csv (shared $"reference/wave/{name}.csv") do
          let field = found row
          row, field.H, Complex(row?h_re, row?h_im)
          row, field.V, Complex(row?v_re, row?v_im) ]

let private level (field: Complex) = 2.0 * decibels field.Magnitude

let private far (name: string, frequency: float, mast: float) =
    test name {
        let profile = profileOf name
        let field = SkyField(profile, WaveSource(frequency * 1.0<Hz>, profile.HeightAt 0.0 + mast), normal)
        let rows = pairs name (fun row -> field.At(radians row?elevation_deg).Field)
        [ rms [ for _, found, expected in rows -> (found - expected).Magnitude ] ]
        |> within "wave solver alone: far tables, complex rms" 0.03
        [ for row, found, expected in rows do
              if row?clearance_deg < 0.0 && level expected > -35.0 then
                  level found - level expected ]
        |> within $"wave solver alone: {name} behind the skyline, in dB" 1.5
    }

let private link (name: string, frequency: float, mast: float, height: float) =
    test name {
        let profile =
            if name.Contains "sphere" then
                let xs = [| 0.0..20.0..12.1e3 |]
                WaveProfile(xs, xs |> Array.map (fun x -> sqrt (moon * moon - x * x) - moon), smoothSoil ())
            else
                profileOf name
        let field = SurfaceField(profile, WaveSource(frequency * 1.0<Hz>, profile.HeightAt 0.0 + mast), normal, height)
        // Ranges are along the sphere.
        let at (range: float) =
            let x = (moon + profile.HeightAt range + height) * tan (range / moon)
            field.At(x, profile.HeightAt x + height).Field
        let rows = pairs name (fun row -> at row?range_m)
        [ rms [ for _, found, expected in rows -> (found - expected).Magnitude ] ]
        |> within "wave solver alone: link tables, complex rms" 0.03
        [ rms
              [ for _, found, expected in rows do
                    if level expected > -50.0 then
                        level found - level expected ] ]
        |> within "wave solver alone: link tables above −50 dB, rms in dB" 0.75
    }

/// The sum of the facets on a profile extended 60 m to each side, all of which both ends see. Each antenna has one
/// polarisation, and the weights are the taper along the profile and one toward the sides.
let private facets
    (frequency: float)
    (obliquity: Obliquity)
    (rough: Surface)
    (profile: WaveProfile)
    (taper: float -> float)
    (from: Vec3)
    (onto: Vec3)
    (polarisation: Jones)
    =
    let terminal (position: Vec3) =
        { Position = position
          Velocity = vec 0.0 0.0 0.0
          Antenna = Antennas.upright Pattern.Isotropic polarisation Vec3.UnitZ }
    let link = Link(frequency * 1.0<Hz>, terminal from, terminal onto, 400.0<m>)
    let corner (i: int) (j: int) =
        vec (2.0 * float i) (1.5 * float j) (profile.HeightAt(2.0 * float i))
    let weight (point: Vec3) =
        taper point.X * Special.smoothStep (2.0 - abs point.Y / 30.0)
    let facet (a: Vec3, b: Vec3, c: Vec3) =
        Facet.coherent obliquity link rough { A = a; B = b; C = c } (vec (weight a) (weight b) (weight c))
    // The two sides are alike.
    [| for i in -20 .. 149 do
           for j in 0..39 do
               corner i j, corner (i + 1) j, corner (i + 1) (j + 1)
               corner i j, corner (i + 1) (j + 1), corner i (j + 1) |]
    |> total facet
    |> (*) (2.0 / link.FreeSpace)

let private strips =
    test "the strip is the facets' sum on the same ground" {
        let rough = Surface.AtFrequency(4e8<Hz>, 0.15<m>, 1.0<m>, Correlation.Gaussian, soil)
        let xs = [| -40.0 .. 10.0..300.0 |]
        let profile = WaveProfile(xs, xs |> Array.map (fun x -> 0.3 * sin (x / 25.0)), WaveGround rough)
        let weights = xs |> Array.map (fun x -> Math.Clamp(Math.Min((x + 40.0) / 30.0, (300.0 - x) / 60.0), 0.0, 1.0))
        let tapers = WaveProfile(xs, weights, smoothSoil ())
        let source = WaveSource(4e8<Hz>, 12.0)
        [ for obliquity in [ Obliquity.Facet; Obliquity.Specular ] do
              let expected (onto: Vec3) =
                  let sumFor = facets 4e8 obliquity rough profile tapers.HeightAt (vec 0.0 0.0 12.0) onto
                  { H = sumFor Jones.Horizontal; V = sumFor Jones.Vertical }
              let sky = SkyStrip(profile, source, normal, weights, obliquity, infinity)
              for elevation in [ radians 4.0; radians 11.0 ] do
                  distance
                      (sum (sky.Echoes(elevation, 1e5)))
                      (expected (vec (1e5 * cos elevation) 0.0 (12.0 + 1e5 * sin elevation)))
              let surface = SurfaceStrip(profile, source, normal, 8.0, weights, obliquity, infinity)
              distance (sum (surface.Echoes(200.0, 8.0, null))) (expected (vec 200.0 0.0 8.0)) ]
        |> within "wave solver: the strip integral against facets on the same ground" 0.01
    }

/// Where rays serve, the march less its strip must leave the direct ray, or the facets would be corrected for nothing.
let private cancelling =
    test "high over the skyline the march and its strip cancel" {
        let source = WaveSource(2.2e9<Hz>, 10.0)
        let profile = WaveProfile([| -100.0; 3e4 |], [| -5.0; 1.5e3 |], smoothSoil ())
        let field = SkyField(profile, source, normal)
        let strip = SkyStrip(profile, source, normal, null, Obliquity.Facet, 100.0 * source.Wavelength)
        [ for degrees in 9.0..0.7..90.0 do
              let echo = sum (strip.Echoes(radians degrees, infinity))
              distance (field.At(radians degrees)).Field { H = 1.0 + echo.H; V = 1.0 + echo.V } ]
        |> within "wave solver: the march less its strip is the direct ray, from 6° over a plane" 0.02
    }

[<Tests>]
let tests =
    testList
        "march tables"
        [ far ("far-bowl-s", 2.2e9, 3.0)
          far ("far-downhill-s", 2.2e9, 2.0)
          far ("far-range-uhf", 4e8, 5.0)
          far ("far-rise-uhf", 4e8, 2.0)
          far ("far-summit-s", 2.2e9, 4.0)
          far ("far-summit-x", 8.4e9, 3.0)
          link ("link-haworth-s", 2.5e9, 10.0, 1.5)
          link ("link-ridge-uhf", 4e8, 6.0, 1.5)
          link ("link-sphere-uhf", 4e8, 2.0, 2.0)
          strips
          cancelling ]
