/// The wave solver against closed forms.
module Multipath.Tests.MarchTests

open System
open System.Numerics
open System.Runtime.Intrinsics
open Expecto
open FsCheck.FSharp
open MathNet.Numerics
open Multipath.Physics
open Multipath.Tests.Marching

let private wavenumber (source: WaveSource) = 2.0 * Math.PI / source.Wavelength

/// A plane through the foot of the mast. Its segments are of two grounds in turn, so that each takes a step of its own.
let private steppedPlane (slope: float) (step: float) (steps: int) (make: unit -> WaveGround) =
    let xs = [| for i in -1 .. steps -> step * (float i + 0.3 * sin (float i)) |]
    let all = Array.append xs [| 2000.0 * step * float steps |]
    WaveProfile(all, all |> Array.map ((*) slope), Array.init xs.Length (fun i -> i % 2), [| make (); make () |])

/// The direct ray and its image in that plane, at infinity.
let private twoRays (source: WaveSource) (slope: float) (reflect: float -> Reflectivity) (elevation: float) =
    let tilt = atan slope
    let sine = sin (elevation - tilt)
    let delay = cis (-2.0 * wavenumber source * source.Z * cos tilt * sine)
    let direct = source.Pattern elevation
    let down = source.Pattern(2.0 * tilt - elevation)
    { H = direct.H + down.H * (reflect sine).Perpendicular * delay
      V = direct.V + down.V * (reflect sine).Parallel * delay }

/// The same at a point, for an isotropic source, with a weight for each ray by the elevation at which it comes.
let private twoRaysAt (source: WaveSource) (weight: float -> float) (x: float) (z: float) =
    let direct = sqrt (x * x + (z - source.Z) ** 2.0)
    let image = sqrt (x * x + (z + source.Z) ** 2.0)
    let r = Fresnel.reflect soil ((z + source.Z) / image)
    let longer = 4.0 * z * source.Z / (image + direct)
    let bounce = cis (-wavenumber source * longer) * (direct / image * weight (atan2 (z + source.Z) x))
    let straight = weight (atan2 (z - source.Z) x)
    { H = straight + r.Perpendicular * bounce; V = straight + r.Parallel * bounce }

let private grazingAngles = [ for i in 1..140 -> radians (0.0037 * float (i * i) + 0.05) ]

let private planes =
    testList
        "planes"
        [ law
              "wave solver: two rays over a sloping plane, from a quarter-wavelength mast up"
              0.02
              12
              (Gen.zip3 (logUniform 3e7 3e10) (logUniform 0.25 300.0) (uniform -0.3 0.3))
              (fun (frequency, mast, slope) ->
                  let wavelength = Units.SpeedOfLight / frequency
                  let source = WaveSource(frequency * 1.0<Hz>, mast * wavelength)
                  let field = SkyField(steppedPlane slope (20.0 * wavelength) 150 smoothSoil, source, normal)
                  let error angle =
                      let elevation = atan slope + angle
                      distance (field.At elevation).Field (twoRays source slope (Fresnel.reflect soil) elevation)
                  grazingAngles |> List.map error |> greatest)

          test "an antenna far under a wavelength high is right up to the zenith" {
              let source = WaveSource(1e6<Hz>, 2.0)
              let field = SkyField(WaveProfile([| -3e3; 3e3 |], [| 0.0; 0.0 |], smoothSoil ()), source, normal)
              [ for degrees in 10.0..2.0..90.0 do
                    let expected = (twoRays source 0.0 (Fresnel.reflect soil) (radians degrees)).H
                    ((field.At(radians degrees)).Field.H / expected - 1.0).Magnitude ]
              |> within "wave solver: 2 m over a 6 km plane at 1 MHz, in h from 10° up, relative" 0.12
          }

          test "rough ground reflects by its factor, in short steps too" {
              let source = WaveSource(2.2e9<Hz>, 10.0)
              for name, shadowing, limit in [ "Gaussian", Shadowing.Smith, 0.06; "grazing", Shadowing.Conserving, 0.02 ] do
                  let factor = roughness 2.2e9 0.25 shadowing
                  let reflect sine =
                      let r = Fresnel.reflect soil sine
                      { Perpendicular = r.Perpendicular * factor sine; Parallel = r.Parallel * factor sine }
                  let field = SkyField(steppedPlane 0.0 5.0 500 (fun () -> WaveGround(soil, factor)), source, normal)
                  [ for angle in grazingAngles -> distance (field.At angle).Field (twoRays source 0.0 reflect angle) ]
                  |> within $"wave solver: two rays over a rough plane in 5 m steps, {name} factor" limit
          }

          test "a narrow beam lights the ground by its pattern" {
              let beam (elevation: float) =
                  let gain = 100.0 * exp (-1.386 * (elevation / radians 1.0 + 0.2) ** 2.0)
                  { H = Complex(gain, 0.0); V = Complex(0.0, 0.5 * gain) }
              let source = WaveSource(8.4e9<Hz>, 4.0, beam)
              let field = SkyField(steppedPlane 0.0 10.0 200 smoothSoil, source, normal)
              [ for angle in grazingAngles ->
                    distance (field.At angle).Field (twoRays source 0.0 (Fresnel.reflect soil) angle) / 100.0 ]
              |> within "wave solver: two rays from a beam 1° wide, over its peak" 0.005
          }

          law
              "wave solver: two rays at points over a plane, through a receiving pattern"
              0.04
              8
              (Gen.zip3 (logUniform 4e8 8.4e9) (logUniform 0.25 100.0) (logUniform 1.0 3000.0))
              (fun (frequency, mast, height) ->
                  let wavelength = Units.SpeedOfLight / frequency
                  let source = WaveSource(frequency * 1.0<Hz>, mast * wavelength)
                  let xs = [| for i in 0..100 -> 100.0 * wavelength * float i |]
                  let profile =
                      WaveProfile(
                          xs,
                          0.0 |> Array.create 101,
                          Array.init 100 (fun i -> i % 2),
                          [| smoothSoil (); smoothSoil () |]
                      )
                  let z = height * wavelength
                  let field = SurfaceField(profile, source, normal, z)
                  let weight (elevation: float) = 0.7 + 0.3 * sin (3.0 * elevation)
                  let pattern =
                      Func<float, Jones>(fun elevation ->
                          { H = Complex(weight elevation, 0.0); V = Complex(weight elevation, 0.0) })
                  [ for i in 1..60 do
                        let x = profile.End * (float i / 60.0) ** 2.0
                        distance (field.At(x, z, pattern)).Field (twoRaysAt source weight x z) ]
                  |> greatest)

          test "a nearby point gives the gradient" {
              let source = WaveSource(2.4e9<Hz>, 10.0)
              let field = SurfaceField(WaveProfile([| 0.0; 2e3 |], [| 0.0; 0.0 |], smoothSoil ()), source, normal, 2.0)
              let change (at: float -> Jones) = ((at 0.005).H - (at -0.005).H) / 0.01
              [ for x in 100.0..100.0..1900.0 do
                    let found = change (fun step -> field.Near(x, 2.0, step, step, null).Field)
                    (found / change (fun step -> twoRaysAt source (fun _ -> 1.0) (x + step) (2.0 + step)) - 1.0)
                        .Magnitude ]
              |> within "wave solver: the field's gradient over a plane, relative" 0.01
          } ]

/// A wall that reflects nothing, on a floor so far down that it plays no part.
let private wall (range: float) (top: float) (floor: float) (finish: float) =
    WaveProfile([| 0.0; range; range; range; finish |], [| floor; floor; top; floor; floor |], absorbing ())

/// The Fresnel transition function of the uniform theory of diffraction (Kouyoumjian and Pathak, 1974).
let private transition (x: float) =
    let tail = KnifeEdge.field (sqrt (2.0 * x / Math.PI)) * cis (-Math.PI / 4.0) * sqrt Math.PI
    Complex(0.0, 2.0 * sqrt x) * cis x * tail

/// The field at infinity of a source over one face of a conducting wedge with an outer angle of nπ. Angles are from
/// that face, about the edge, which is the phase's origin. `sign` is −1 for h and 1 for v.
let private wedgeField (n: float) (kr: float) (source: float) (receiver: float) (sign: float) =
    let term (angle: float) (side: float) =
        let turns = Math.Round((angle + side * Math.PI) / (2.0 * Math.PI * n))
        transition (2.0 * kr * cos (Math.PI * n * turns - angle / 2.0) ** 2.0)
        / tan ((Math.PI + side * angle) / (2.0 * n))
    let part (angle: float) =
        let ray = if abs angle < Math.PI then cis (kr * cos angle) else Complex.Zero
        ray - cis (-Math.PI / 4.0 - kr) / (2.0 * n * sqrt (2.0 * Math.PI * kr)) * (term angle 1.0 + term angle -1.0)
    part (receiver - source) + sign * part (receiver + source)

/// |F| between two heights over a smooth sphere, by Fock's series. `impedance` is the ground's, over that of vacuum,
/// or its inverse for h; the roots are shifted from Airy's zeros to first order in it.
let private residueSeries
    (k: float)
    (radius: float)
    (impedance: Complex)
    (first: float)
    (second: float)
    (range: float)
    =
    let m = Math.Cbrt(k * radius / 2.0)
    let x = m * range / radius
    let turn = cis (-2.0 * Math.PI / 3.0)
    let term (zero: float) =
        let root = zero * cis (-Math.PI / 3.0) + 1.0 / (Complex(0.0, -m) * impedance)
        let gain (height: float) =
            SpecialFunctions.AiryAi((root - k * height / m) * turn) / SpecialFunctions.AiryAiPrime(root * turn)
        exp (Complex(0.0, -x) * root) * gain first * gain second
    let zeros =
        [| for s in 1..40 do
               let t = 3.0 * Math.PI / 8.0 * (4.0 * float s - 1.0)
               t ** (2.0 / 3.0) * (1.0 + 5.0 / 48.0 / t ** 2.0 - 5.0 / 36.0 / t ** 4.0) |]
    2.0 * sqrt (Math.PI * x) * (total term zeros).Magnitude

let private moon = 1737.4e3

/// The Moon's smooth surface, in chords of a given length.
let private sphere (chord: float) (length: float) =
    let angles = [| 0.0 .. chord / moon .. length / moon |]
    WaveProfile(
        angles |> Array.map (fun a -> moon * sin a),
        angles |> Array.map (fun a -> moon * (cos a - 1.0)),
        smoothSoil ()
    )

let private obstacles =
    testList
        "obstacles"
        [ law
              "wave solver: a knife edge, for ν from −8 to 8, at infinity and at a relay"
              0.005
              10
              (Gen.zip3 (logUniform 4e8 3.2e10) (logUniform 2e3 2e4) (Gen.elements [ infinity; 1.5e5 ]))
              (fun (frequency, edge, range) ->
                  let source = WaveSource(frequency * 1.0<Hz>, 0.0)
                  let field = SkyField(wall edge 0.0 -600.0 (edge + 1.0), source, normal)
                  [ for nu in -8.0 .. 0.37..8.0 do
                        let elevation = -nu * sqrt (source.Wavelength / 2.0 * (1.0 / edge - 1.0 / range))
                        (field.At(elevation, range).Field.H - KnifeEdge.field nu).Magnitude ]
                  |> greatest)

          test "a ridge 100 km off, across a valley 5 km deep, is still a knife edge" {
              let source = WaveSource(8.4e9<Hz>, 0.0)
              let xs = [| 0.0; 10.0; 9e3; 9e4; 1e5; 1e5; 1e5; 1.3e5 |]
              let profile = WaveProfile(xs, [| -30.0; -40.0; -5e3; -5e3; -900.0; 0.0; -900.0; -5e3 |], absorbing ())
              let sky = SkyField(profile, source, normal)
              let surface = SurfaceField(profile, source, normal, 5e3)
              [ for nu in -5.0 .. 0.37..5.0 do
                    (sky.At(-nu * sqrt (source.Wavelength / 2e5)).Field.V - KnifeEdge.field nu).Magnitude
                    let z = -nu * sqrt (source.Wavelength / 2.0 * 1.2e5 * 2e4 / 1e5)
                    (surface.At(1.2e5, z).Field.V - KnifeEdge.field nu).Magnitude ]
              |> within "wave solver: a knife edge across a valley 5 km deep" 0.005
              Expect.isLessThan sky.Bytes 1_000_000 "the result is small"
          }

          law
              "wave solver: a conducting wedge, by the uniform theory of diffraction"
              0.02
              8
              (Gen.zip3 (logUniform 4e8 8.4e9) (uniform 2.0 15.0) (uniform 5.0 25.0))
              (fun (frequency, up, down) ->
                  let source = WaveSource(frequency * 1.0<Hz>, 5.0)
                  let top = 400.0 * tan (radians up)
                  let zs = [| 0.0; top; top - 3e4 * tan (radians down) |]
                  let metal = WaveGround(Material.PerfectConductor, fun _ -> Complex.One)
                  let field = SkyField(WaveProfile([| 0.0; 400.0; 30400.0 |], zs, metal), source, normal)
                  let kr = wavenumber source * sqrt (400.0 ** 2.0 + (top - 5.0) ** 2.0)
                  [ for clearance in -3.01 .. 0.23..8.0 do
                        let elevation = field.Skyline + radians clearance
                        let expected (sign: float) =
                            wedgeField
                                (1.0 + (up + down) / 180.0)
                                kr
                                (radians up - field.Skyline)
                                (Math.PI + radians up - elevation)
                                sign
                            * cis (kr * cos (radians clearance))
                        distance (field.At elevation).Field { H = expected -1.0; V = expected 1.0 } ]
                  |> greatest)

          test "the smooth Moon follows the residue series" {
              [ for frequency in [ 4e8; 2.2e9; 8.4e9 ] do
                    let source = WaveSource(frequency * 1.0<Hz>, 10.0)
                    let field = SurfaceField(sphere 50.0 26e3, source, normal, 2.0)
                    let root = Complex.Sqrt(soil.Permittivity - 1.0)
                    for range in 8e3..1e3..25e3 do
                        let found =
                            field.At((moon + 2.0) * sin (range / moon), (moon + 2.0) * cos (range / moon) - moon).Field
                        for value, impedance in [ found.H, root; found.V, root / soil.Permittivity ] do
                            let expected = residueSeries (wavenumber source) moon impedance 10.0 2.0 range
                            if expected > 1e-3 then
                                2.0 * decibels (value.Magnitude / expected) ]
              |> within
                  "wave solver: the smooth Moon against the residue series, 400 MHz to 8.4 GHz, to −60 dB, in dB"
                  0.3
          }

          test "under the floor there is no signal, and never noise" {
              let source = WaveSource(8.4e9<Hz>, 10.0)
              let profile = sphere 50.0 61e3
              let surface = SurfaceField(profile, source, normal, 2.0)
              let root = Complex.Sqrt(soil.Permittivity - 1.0)
              Expect.isLessThan
                  (residueSeries (wavenumber source) moon root 10.0 2.0 3e4)
                  surface.Floor
                  "30 km is under the floor"
              let sky = SkyField(sphere 50.0 1.5e5, source, normal)
              [ for range in 3e4..1e3..6e4 -> surface.At(range, profile.HeightAt range + 2.0)
                for degrees in 1.5..0.5..89.0 -> sky.At(-radians degrees) ]
              |> List.iter (fun found ->
                  Expect.equal found.Standing WaveStanding.NoSignal "it is flagged"
                  Expect.equal found.Field { H = Complex.Zero; V = Complex.Zero } "it is zero")
          }

          test "a hole neither reflects nor blocks" {
              let source = WaveSource(2.2e9<Hz>, 10.0)
              let kinds = [| 0; WaveProfile.Hole; WaveProfile.Hole; 0 |]
              let profile =
                  WaveProfile(
                      [| 0.0; 5.0; 300.0; 2e4; 2.001e4 |],
                      [| 0.0; 0.0; 500.0; 0.0; 0.0 |],
                      kinds,
                      [| smoothSoil () |]
                  )
              let field = SkyField(profile, source, normal)
              [ for degrees in 3.0..0.5..15.0 -> (field.At(radians degrees).Field.H - 1.0).Magnitude ]
              |> within "wave solver: free space over a hole" 0.05
          }

          test "an answer that needs more than the band is flagged" {
              let source = WaveSource(4e8<Hz>, 5.0)
              let pit = WaveProfile([| 0.0; 200.0; 210.0; 400.0 |], [| 0.0; 0.0; -100.0; -100.0 |], smoothSoil ())
              let field = SurfaceField(pit, source, normal, 2.0)
              Expect.equal (field.At(100.0, 2.0)).Standing WaveStanding.Sound "on the plain"
              Expect.equal (field.At(230.0, -98.0)).Standing WaveStanding.Doubtful "73° under the rim"
              Expect.equal (field.At(100.0, 30.0)).Standing WaveStanding.Doubtful "over the height asked for"
              let cliff = SkyField(wall 20.0 45.0 0.0 100.0, source, normal)
              Expect.equal (cliff.At(radians 62.0)).Standing WaveStanding.Doubtful "behind a skyline at 63°"
              Expect.equal (cliff.At(radians 85.0)).Standing WaveStanding.Sound "well over it"
          } ]

let private laws =
    testList
        "laws"
        [ law
              "wave solver: reciprocity over synthetic hills, relative, above −50 dB"
              0.1
              8
              (Gen.zip3 (Gen.choose (1, 1000)) (logUniform 4e8 2.4e9) (uniform 2.0 20.0))
              (fun (seed, frequency, mast) ->
                  let xs, zs = hills seed 10.0 150 0.08
                  let across (xs: float[]) (zs: float[]) (from: float) (onto: float) =
                      let source = WaveSource(frequency * 1.0<Hz>, zs[0] + from)
                      let field = SurfaceField(WaveProfile(xs, zs, smoothSoil ()), source, normal, onto)
                      field.At(Array.last xs, Array.last zs + onto).Field
                  let forth = across xs zs mast 2.0
                  let back = across (Array.rev xs |> Array.map (fun x -> Array.last xs - x)) (Array.rev zs) 2.0 mast
                  distance forth back / Math.Max(3e-3, distance forth { H = Complex.Zero; V = Complex.Zero }))

          test "the field toward the sky does not depend on which elevations were read before, or by how many threads" {
              let xs, zs = hills 3 40.0 300 0.1
              let fresh () =
                  SkyField(WaveProfile(xs, zs, smoothSoil ()), WaveSource(2.2e9<Hz>, zs[0] + 10.0), normal)
              let read (field: SkyField) (clearance: float) = field.At(field.Skyline + radians clearance)
              let clearances = [| 40.0; 15.0; 8.0; 4.0; 2.0; 0.0; -1.0 |]
              // The skyline needs every stage, so from there upward the march is made in one go.
              let upward = Array.rev clearances |> Array.map (read (fresh ())) |> Array.rev
              Expect.equal (Array.map (read (fresh ())) clearances) upward "stage by stage"
              Expect.equal (Array.Parallel.map (read (fresh ())) clearances) upward "all at once"
          }

          test "normal accuracy agrees with the finest near the skyline" {
              [ for seed, frequency, mast, slope, height in
                    [ 1, 4e8, 2.0, 0.25, 0.0
                      2, 2.2e9, 100.0, 0.1, 0.0
                      3, 2.2e9, 10.0, 0.15, 0.25
                      4, 8.4e9, 3.0, 0.1, 0.07 ] do
                    let xs, zs = hills seed 40.0 300 slope
                    let profile = WaveProfile(xs, zs, WaveGround(soil, roughness frequency height Shadowing.Conserving))
                    let source = WaveSource(frequency * 1.0<Hz>, zs[0] + mast)
                    let found = SkyField(profile, source, normal)
                    let finest = SkyField(profile, source, WaveAccuracy.Finest)
                    rms
                        [ for clearance in -2.0 .. 0.05..2.0 do
                              let elevation = found.Skyline + radians clearance
                              distance (found.At elevation).Field (finest.At elevation).Field ] ]
              |> within "wave solver: normal against finest within 2° of the skyline of synthetic hills, rms" 0.03
          }

          test "very rough ground neither amplifies the field nor lets it through a hill" {
              let xs = [| 0.0..5.0..1500.0 |]
              let zs = xs |> Array.map (fun x -> 30.0 * exp (-(((x - 700.0) / 150.0) ** 2.0)) + 0.2 * sin (0.13 * x))
              for frequency, height in [ 2.2e9, 0.25; 2.2e9, 1.0; 3.2e10, 0.25 ] do
                  let source = WaveSource(frequency * 1.0<Hz>, 10.0)
                  let profile = WaveProfile(xs, zs, WaveGround(soil, roughness frequency height Shadowing.Conserving))
                  let field = SurfaceField(profile, source, normal, 4.0)
                  let size (x: float) = field.At(x, profile.HeightAt x + 4.0).Field.H.Magnitude
                  Expect.isLessThan (xs[1..] |> Array.map size |> greatest) 2.5 "the field stays bounded"
                  for x in 900.0..50.0..1500.0 do
                      let clearance = 30.0 - (10.0 + (profile.HeightAt x - 6.0) * 700.0 / x)
                      let nu = clearance * sqrt (2.0 * x / (source.Wavelength * 700.0 * (x - 700.0)))
                      Expect.isLessThan
                          (size x)
                          (KnifeEdge.field nu).Magnitude
                          $"at {frequency} Hz, {height} m rough, {x} m: a knife edge hides less"
          }

          test "the transform is the discrete Fourier transform" {
              [ for size in [ 16; 32; 64; 128; 512 ] do
                    let value (n: int) (part: int) = sin (float (n * n + part))
                    let samples =
                        Array.init size (fun n -> Vector128.Create<float32>(Array.init 4 (value n >> float32)))
                    PairedFourier.transform size samples (Array.zeroCreate size)
                    for bin in 0 .. size - 1 do
                        for part in [ 0; 2 ] do
                            let term n =
                                Complex(value n part, value n (part + 1))
                                * cis (2.0 * Math.PI * float (bin * n) / float size)
                            let found = Complex(float (samples[bin][part]), float (samples[bin][part + 1]))
                            (found - total term [| 0 .. size - 1 |]).Magnitude / sqrt (float size) ]
              |> within "wave solver: the paired transform against its definition" 2e-6
          }

          test "bad input is refused" {
              let ground = smoothSoil ()
              let plane = WaveProfile([| 0.0; 100.0 |], [| 0.0; 0.0 |], ground)
              let source = WaveSource(1e9<Hz>, 2.0)
              let refuses (what: string) (make: unit -> obj) = Expect.throwsT<ArgumentException> (make >> ignore) what
              refuses "x falls" (fun () -> WaveProfile([| 0.0; 9.0; 5.0 |], [| 0.0; 0.0; 0.0 |], ground))
              refuses "a height is not a number" (fun () -> WaveProfile([| 0.0; 9.0 |], [| 0.0; nan |], ground))
              refuses "no ground under the source" (fun () -> WaveProfile([| 1.0; 9.0 |], [| 0.0; 0.0 |], ground))
              refuses "a buried source" (fun () -> SkyField(plane, WaveSource(1e9<Hz>, -1.0), normal))
              refuses "a point past the end" (fun () -> SurfaceField(plane, source, normal, 2.0).At(101.0, 2.0))
              refuses "degrees for radians" (fun () -> SkyField(plane, source, normal).At 30.0)
          }

          test "odd profiles give finite fields" {
              let random = Random 7
              for _ in 1..40 do
                  let count = random.Next(2, 30)
                  let run () = [| 0.0; 1e-9; 0.01; 3.0; 40.0; 900.0 |][random.Next 6]
                  let xs =
                      Array.init count (fun _ -> run ())
                      |> Array.scan (+) 0.0
                      |> Array.mapi (fun i x -> if i = count then x + 1.0 else x)
                  let zs =
                      xs
                      |> Array.pairwise
                      |> Array.scan (fun z (a, b) -> z + (b - a + 0.1) * (random.NextDouble() - 0.5)) 0.0
                  let profile =
                      WaveProfile(
                          xs,
                          zs,
                          Array.init count (fun _ -> random.Next(-1, 2)),
                          [| smoothSoil (); absorbing () |]
                      )
                  let source =
                      WaveSource(10.0 ** (6.0 + 4.0 * random.NextDouble()) * 1.0<Hz>, profile.HeightAt 0.0 + 2.0)
                  let sky = SkyField(profile, source, WaveAccuracy.Draft)
                  let skyStrip =
                      SkyStrip(profile, source, WaveAccuracy.Draft, null, Obliquity.Facet, 100.0 * source.Wavelength)
                  let surface = SurfaceField(profile, source, WaveAccuracy.Draft, 2.0)
                  let strip =
                      SurfaceStrip(
                          profile,
                          source,
                          WaveAccuracy.Draft,
                          2.0,
                          null,
                          Obliquity.Facet,
                          100.0 * source.Wavelength
                      )
                  for i in 1..30 do
                      let x = profile.End * float i / 30.0
                      let elevation = radians (6.0 * float i - 90.0)
                      [ sky.At(elevation, 4e8).Field
                        sum (skyStrip.Echoes(elevation, 4e8))
                        surface.At(x, profile.HeightAt x + 2.0).Field
                        sum (strip.Echoes(x, profile.HeightAt x + 2.0, null)) ]
                      |> List.iter (fun field ->
                          Expect.isLessThan (field.H.Magnitude + field.V.Magnitude) 20.0 "bounded")
          } ]

[<Tests>]
let tests = testList "march" [ planes; obstacles; laws ]
