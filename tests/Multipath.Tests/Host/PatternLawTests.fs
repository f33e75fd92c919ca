/// The same antenna, written in each format, gives the same link from every direction.
module Multipath.Tests.PatternLawTests

open System
open System.Numerics
open Expecto
open Multipath.Physics
open Multipath.Simulation.Common
open Multipath.Simulation.Formats.Patterns
open Multipath.Tests.PatternText

let private thetas = [ 0.0..2.0..180.0 ]
let private bothHalves = [ -180.0 .. 2.0..180.0 ]
let private phis = [ 0.0..30.0..330.0 ]

/// A polarisation as a scenario writes it, as the library holds it, and along θ and φ.
type private Polarised = { Name: string; Jones: Jones; Far: Far }

let private linear (name: string) (slant: float) =
    { Name = name
      Jones = Jones.Slant(slant * 1.0<deg>)
      Far = { AlongTheta = Complex(cos (radians slant), 0.0); AlongPhi = Complex(sin (radians slant), 0.0) } }

/// In right-hand circular the component along φ lags by a quarter turn.
let private circular (name: string) (jones: Jones) (lead: float) =
    { Name = name
      Jones = jones
      Far = { AlongTheta = Complex(sqrt 0.5, 0.0); AlongPhi = phasor lead * sqrt 0.5 } }

let private vertical = linear "v" 0.0
let private horizontal = linear "h" 90.0
let private right = circular "rhcp" Jones.RightCircular -90.0
let private left = circular "lhcp" Jones.LeftCircular 90.0

/// An antenna that is the same all round but for a phase of `winding` times φ.
let private revolved (size: float -> float) (winding: float) (p: Polarised) : Radiator =
    fun theta phi -> p.Far |> times (phasor (-winding * phi) * size (radians theta))

let private doughnut (theta: float) = 1.2 * sin theta
let private flat (_: float) = 1.0
let private lobe (theta: float) = 1.0 + cos theta

/// A horn, whose polarisation keeps its direction across the beam.
let private horn (slant: float) : Radiator =
    fun theta phi -> (linear "" (slant - phi)).Far |> times (Complex(lobe (radians theta), 0.0))

let private direction (azimuth: float) (elevation: float) : Vec3 =
    { X = sin (radians azimuth) * cos (radians elevation)
      Y = cos (radians azimuth) * cos (radians elevation)
      Z = sin (radians elevation) }

/// Directions spread evenly over the sphere, on no grid's lines.
let private everywhere =
    [ for i in 0..199 -> direction (137.508 * float i + 1.0) (asin (float i / 100.0 - 0.995) / radians 1.0) ]

let private heading = 40.0

let private read (name: string) (text: string) = PatternFile.Read(write name text, Nullable(), WarningLog())

/// A file's antenna, with the pole of its grid leaning from the vertical toward the heading.
let private mounted (jones: Jones) (tilt: float) (file: PatternFile) =
    Antennas.upright file.Pattern jones Vec3.UnitZ
    |> Antennas.point (direction heading (file.DefaultElevation - tilt)) (direction heading 0.0)

/// The closed form's field on the same mount.
let private exact (radiator: Radiator) (tilt: float) (d: Vec3) =
    let z = direction heading (90.0 - tilt)
    let x = direction heading -tilt
    let e = radiator (acos (d.Dot z) / radians 1.0) (atan2 (d.Dot(z.Cross x)) (d.Dot x) / radians 1.0)
    let alongPhi = z.Cross(d).Unit()
    ComplexVec3.Along(alongPhi.Cross d, e.AlongTheta) + ComplexVec3.Along(alongPhi, e.AlongPhi)

/// The worst difference between two fields over the sphere, but for one constant phase.
let private apart (expected: Vec3 -> ComplexVec3) (actual: Vec3 -> ComplexVec3) =
    let overlap = everywhere |> List.fold (fun sum d -> sum + Antennas.couple (expected d) (actual d)) Complex.Zero
    let turn = overlap / overlap.Magnitude
    let error (d: Vec3) =
        let e = expected d
        let turned = ComplexVec3.Along(e.Re, turn) + ComplexVec3.Along(e.Im, turn * Complex.ImaginaryOne)
        sqrt (actual d + turned * -1.0).Power
    greatest (List.map error everywhere)

/// The errors of a file's antenna as it sends, and as it receives, which by reciprocity is the conjugate from behind.
let private errors (radiator: Radiator) (jones: Jones) (tilt: float) (file: PatternFile) =
    let antenna = mounted jones tilt file
    [ apart (exact radiator tilt) (Antennas.transmit antenna)
      apart (fun d -> (exact radiator tilt (d * -1.0)).Conjugate()) (Antennas.receive antenna) ]

/// Linear interpolation over 2° errs by an eighth of the step squared, 1.5e-4, in each of size and direction. Between
/// cuts 5° apart it errs by up to 1e-3 of a field that reaches 2.
let private interpolation = 2.5e-3

let private singleCuts (radiator: Radiator) =
    [ for icomp in 1..3 do
          "half.cut", graspPolar icomp thetas [ 30.0 * float icomp ] radiator
          "both.cut", graspPolar icomp bothHalves [ 45.0 * float (icomp - 1) ] radiator
      "half.out", nec 2200.0 None thetas [ 0.0 ] radiator
      "both.out", nec 2200.0 (Some 40.0) bothHalves [ 90.0 ] radiator ]

let private aboutTheAxis (radiator: Radiator) =
    [ "theta.csv", thetaCsv thetas radiator
      "both.csv", thetaCsv bothHalves radiator
      "theta-phi.csv", thetaPhiCsv thetas phis radiator
      "polar.cut", graspPolar 3 thetas phis radiator
      "conical.cut", graspConical 2 thetas phis radiator
      "planes.cut", graspPolar 1 thetas [ 0.0; 90.0; 180.0; 270.0 ] radiator
      "sphere.out", nec 2200.0 None thetas phis radiator ]
    @ singleCuts radiator

let private everyFormat (p: Polarised) (radiator: Radiator) =
    [ "elevation.csv", elevationCsv thetas radiator
      "azimuth.csv", azimuthCsv thetas phis radiator
      "cuts.msi", msi p.Name radiator ]
    @ aboutTheAxis radiator

let private holds
    (law: string)
    (radiator: Radiator)
    (jones: Jones)
    (tilts: float list)
    (files: (string * string) list)
    =
    for name, text in files do
        let file = read name text
        for tilt in tilts do
            let found = errors radiator jones tilt file
            Expect.isLessThan (greatest found) interpolation $"{name}, tilted by {tilt}°"
            within law interpolation found

let private sameField = "one antenna has the same field in every pattern format"

let private formats =
    [ for shape, size, winding, p, tilts in
          [ "doughnut", doughnut, 0.0, vertical, [ 0.0; 20.0; 90.0 ]
            "doughnut", doughnut, 0.0, linear "-45" -45.0, [ 0.0; 20.0 ]
            "doughnut", doughnut, 0.0, right, [ 0.0; 20.0 ]
            "flat", flat, 0.0, vertical, [ 0.0; 20.0 ]
            "flat", flat, 0.0, left, [ 0.0; 20.0 ]
            "lobe", lobe, 0.0, horizontal, [ 0.0 ]
            "lobe", lobe, 1.0, right, [ 0.0; 20.0; 90.0 ]
            "lobe", lobe, -1.0, left, [ 0.0; 70.0 ] ] do
          test $"a {shape} pattern in {p.Name} is the same in every format" {
              let radiator = revolved size winding p
              holds sameField radiator p.Jones tilts (everyFormat p radiator)
          }
      test "an aimed horn keeps its polarisation across the beam in every format about its axis" {
          holds sameField (horn 30.0) (linear "" 30.0).Jones [ 10.0; 90.0 ] (aboutTheAxis (horn 30.0))
      }
      test "an antenna that follows the other end gives it the same polarisation wherever it is" {
          for size in [ flat; lobe ] do
              let radiator = revolved size 0.0 vertical
              for name, text in [ "p.csv", thetaCsv thetas radiator; "p.cut", graspPolar 1 thetas [ 0.0 ] radiator ] do
                  let standing = Antennas.upright (read name text).Pattern Jones.Vertical Vec3.UnitZ
                  for elevation in [ 5.0; 60.0; 85.0 ] do
                      let toward = direction heading elevation
                      let sideways = Vec3.UnitZ.Cross(toward).Unit()
                      for miss in [ 0.0; 1e-4 ] do
                          let e =
                              Antennas.transmit
                                  (Antennas.point toward toward standing)
                                  ((toward + sideways * miss).Unit())
                          near 1e-3 (size 0.0) (e.Dot(sideways.Cross toward)).Magnitude
      } ]

/// A phase centre 0.6 wavelengths up the axis, whose phase passes ±180° twice.
let private raised (radiator: Radiator) : Radiator =
    fun theta phi -> radiator theta phi |> times (phasor (216.0 * cos (radians theta)))

let private withCross (co: Radiator) (cross: Radiator) : Radiator =
    fun theta phi ->
        let leak = cross theta phi |> times (phasor 70.0 * 0.3 * sin (radians theta) ** 2.0)
        { AlongTheta = (co theta phi).AlongTheta + leak.AlongTheta
          AlongPhi = (co theta phi).AlongPhi + leak.AlongPhi }

let private phases =
    let fine = [ 0.0..1.0..180.0 ]
    let law = "a CSV pattern with phase has the field of its closed form"
    let cells (co: Complex) (cross: Complex) =
        [ dbi [ co ]; degreesOf co; dbi [ cross ]; degreesOf cross ]
    let columns = "gain_dbi,phase_deg,cross_dbi,cross_phase_deg"
    [ test "a raised phase centre is the same in CSV, GRASP and NEC" {
          for size, winding, p in [ doughnut, 0.0, vertical; lobe, 1.0, right ] do
              let radiator = raised (revolved size winding p)
              let value theta =
                  [ dbi [ Complex(size (radians theta), 0.0) ]; degreesOf (phasor (216.0 * cos (radians theta))) ]
              holds
                  law
                  radiator
                  p.Jones
                  [ 0.0; 20.0 ]
                  [ "theta.csv", grid "theta_deg,gain_dbi,phase_deg" fine [ 0.0 ] (fun t _ -> t :: value t)
                    "phi.csv", grid "theta,phi,gain,phase" fine [ 0.0; 120.0; 240.0 ] (fun t p -> t :: p :: value t)
                    "up.csv",
                    grid "Elevation (deg),Gain (dBi),Phase (deg)" fine [ 0.0 ] (fun t _ -> 90.0 - t :: value t)
                    "one.cut", graspPolar 2 fine [ 0.0 ] radiator
                    "one.out", nec 2200.0 None fine [ 0.0 ] radiator ]
      }
      test "GRASP's components, copied into a CSV file, are the same antenna" {
          let helix = raised (withCross (revolved lobe 1.0 right) (revolved lobe 1.0 left))
          let mirrored = raised (withCross (revolved lobe -1.0 left) (revolved lobe -1.0 right))
          let leaky = raised (withCross (horn 0.0) (horn 90.0))
          let laid = raised (withCross (horn 90.0) (horn 0.0))
          for radiator, p, icomp, swapped in
              [ helix, right, 2, false; mirrored, left, 2, true; leaky, vertical, 3, false; laid, horizontal, 3, true ] do
              let copied theta phi =
                  let first, second = graspComponents icomp phi (radiator theta phi)
                  if swapped then cells second first else cells first second
              let round = if icomp = 2 then [ 0.0..6.0..354.0 ] else phis
              holds
                  law
                  radiator
                  p.Jones
                  [ 0.0; 60.0 ]
                  [ "p.csv", grid $"theta_deg,phi_deg,{columns}" fine round (fun t p -> t :: p :: copied t p)
                    if icomp = 2 then
                        "one.csv", grid $"theta_deg,{columns}" fine [ 0.0 ] (fun t p -> t :: copied t p) ]
      }
      test "a grid of azimuths gives phases along v and h" {
          let turning theta phi =
              revolved doughnut 0.0 horizontal theta phi |> times (phasor (40.0 * sin (radians phi)))
          let radiator = withCross (raised (revolved doughnut 0.0 vertical)) turning
          let text =
              grid $"elevation_deg,azimuth_deg,{columns}" fine [ 0.0..6.0..354.0 ] (fun theta phi ->
                  90.0 - theta :: -phi :: cells (radiator theta phi).AlongTheta (radiator theta phi).AlongPhi)
          holds law radiator Jones.Vertical [ 0.0; 20.0 ] [ "p.csv", text ]
      }
      test "phase takes the short way across ±180°, and loses no gain" {
          let file = read "p.csv" "elevation_deg,gain_dbi,phase_deg\n-90,0,130\n90,0,-130\n"
          let e = Antennas.transmit (mounted Jones.Vertical 0.0 file) (direction 10.0 0.0)
          // v points down, so a phase of 180° points up.
          near 1e-12 0.0 (e.Dot Vec3.UnitZ - Complex.One).Magnitude
      } ]

let private smooth =
    [ "terrain.extent_m=1000"; "surface.rms_height_m=0"; "model.accuracy=draft"; "receiver.elevation_deg=10" ]

let private throughRun =
    [ for p, size, winding in [ vertical, doughnut, 0.0; right, lobe, 1.0 ] do
          test $"run gives the two-ray level in {p.Name} at every azimuth, in every format" {
              let grazing = radians 10.0
              let direct = size (Math.PI / 2.0 - grazing)
              let detour = phasor (-360.0 * 2.0 * 5.0 * sin grazing / wavelength)
              let image = mirror p.Name grazing * size (Math.PI / 2.0 + grazing) / direct * detour
              let chosen = [ "elevation.csv"; "cuts.msi"; "theta.csv"; "polar.cut"; "half.cut"; "both.out" ]
              let files = everyFormat p (revolved size winding p) |> List.distinctBy fst
              for name, text in files |> List.filter (fun (name, _) -> List.contains name chosen) do
                  let path = write name text
                  let sent = if name.EndsWith ".csv" then [ $"transmitter.polarization={p.Name}" ] else []
                  let link =
                      [ $"transmitter.antenna.file='{path}'"
                        $"receiver.polarization={p.Name}"
                        "receiver.azimuth_deg=[0,100,175]" ]
                  let rows = run plane (link @ sent @ smooth)
                  let pathGain = decibels ((wavelength / (4.0 * Math.PI * 3.844e8)) ** 2.0)
                  within
                      "a pattern file's free-space level at any azimuth, dB"
                      0.01
                      [ for row in rows -> row?free_space_dbw - pathGain - decibels (direct ** 2.0) ]
                  within
                      "a pattern file's ground reflection at any azimuth"
                      0.02
                      [ for row in rows -> (coherent row - image).Magnitude ]
          } ]

/// The receiver's slant of 20° tells −45° from +45°.
let private slantsThroughRun =
    test "run takes an MSI file's slant at every azimuth" {
        let path = write "p.msi" (msi "Slant -45" (revolved flat 0.0 vertical))
        let levels (antenna: string list) =
            run plane (antenna @ [ "receiver.polarization=20"; "receiver.azimuth_deg=[0,100,175]" ] @ smooth)
            |> Array.map (fun row -> row?free_space_dbw)
        let expected = levels [ "transmitter.polarization=-45" ]
        Array.iter2 (near 1e-3) expected (levels [ $"transmitter.antenna.file='{path}'" ])
    }

[<Tests>]
let tests = testList "pattern law" (slantsThroughRun :: formats @ phases @ throughRun)
