/// Antennas in closed form, written in each pattern format from that format's own definition.
module Multipath.Tests.PatternText

open System
open System.Numerics

/// A far field's components along θ and φ, with time as exp(+jωt).
type Far = { AlongTheta: Complex; AlongPhi: Complex }

/// The field at θ and φ in degrees.
type Radiator = float -> float -> Far

let phasor (degrees: float) = Complex.FromPolarCoordinates(1.0, radians degrees)

let times (factor: Complex) (e: Far) =
    { AlongTheta = e.AlongTheta * factor; AlongPhi = e.AlongPhi * factor }

/// The gain in dBi of some components, with a floor for nulls.
let dbi (parts: Complex list) =
    decibels (max 1e-30 (parts |> List.sumBy (fun part -> part.Magnitude ** 2.0)))

let degreesOf (part: Complex) = part.Phase / radians 1.0

let private gainOf (e: Far) = dbi [ e.AlongTheta; e.AlongPhi ]

/// Past the pole θ is negative, and both unit vectors are those of the far side reversed.
let private signed (radiator: Radiator) (theta: float) (phi: float) =
    if theta < 0.0 then
        radiator -theta (phi + 180.0) |> times (Complex(-1.0, 0.0))
    else
        radiator theta phi

/// GRASP's two components for an ICOMP: along θ and φ, right and left, or co and cross.
let graspComponents (icomp: int) (phi: float) (e: Far) =
    let co = e.AlongTheta * cos (radians phi) - e.AlongPhi * sin (radians phi)
    let cross = e.AlongTheta * sin (radians phi) + e.AlongPhi * cos (radians phi)
    match icomp with
    | 1 -> e.AlongTheta, e.AlongPhi
    | 2 -> (co + Complex.ImaginaryOne * cross) / sqrt 2.0, (co - Complex.ImaginaryOne * cross) / sqrt 2.0
    | _ -> co, cross

let private lines (rows: string seq) = String.Join('\n', rows) + "\n"

/// Numbers with a separator between them.
let row (separator: string) (numbers: float list) =
    String.Join(separator, numbers |> List.map _.ToString("G9"))

let private graspCuts (icut: int) (icomp: int) (along: float list) (constants: float list) (radiator: Radiator) =
    lines
        [ for constant in constants do
              "Field data in cuts"
              row " " [ along[0]; along[1] - along[0]; float along.Length; constant; float icomp; float icut; 2.0 ]
              for angle in along do
                  let theta, phi = if icut = 1 then angle, constant else constant, angle
                  let first, second = graspComponents icomp phi (signed radiator theta phi)
                  row " " [ first.Real; first.Imaginary; second.Real; second.Imaginary ] ]

let graspPolar (icomp: int) (thetas: float list) (phis: float list) (radiator: Radiator) =
    graspCuts 1 icomp thetas phis radiator

let graspConical (icomp: int) (thetas: float list) (phis: float list) (radiator: Radiator) =
    graspCuts 2 icomp phis thetas radiator

/// NEC's output at one frequency. With an efficiency in per cent, the table is of directive gain.
let nec (megahertz: float) (efficiency: float option) (thetas: float list) (phis: float list) (radiator: Radiator) =
    let percent = defaultArg efficiency 100.0
    lines
        [ $"FREQUENCY= {megahertz:E4} MHZ"
          "INPUT POWER   = 2.0000E-03 WATTS"
          $"RADIATED POWER= {2e-5 * percent:E4} WATTS"
          $"EFFICIENCY    = {percent:F2} PERCENT"
          "- - - RADIATION PATTERNS - - -"
          (if efficiency.IsSome then
               "- - ANGLES - -  - DIRECTIVE GAINS -"
           else
               "- - ANGLES - -  - POWER GAINS -")
          "THETA PHI VERT. HOR. TOTAL"
          for phi in phis do
              for theta in thetas do
                  // Volts are not gain.
                  let e = signed radiator theta phi |> times (Complex(0.3, 0.0))
                  let total = gainOf (signed radiator theta phi) - decibels (percent / 100.0)
                  row " " [ theta; phi; 0.0; 0.0; total; 0.0; 0.0 ]
                  + " LINEAR "
                  + row
                      " "
                      [ e.AlongTheta.Magnitude; degreesOf e.AlongTheta; e.AlongPhi.Magnitude; degreesOf e.AlongPhi ] ]

/// A CSV file with a row for each pair of angles.
let grid (header: string) (firsts: float list) (seconds: float list) (cells: float -> float -> float list) =
    lines (header :: [ for first, second in List.allPairs firsts seconds -> row "," (cells first second) ])

let thetaCsv (thetas: float list) (radiator: Radiator) =
    grid "theta_deg,gain_dbi" thetas [ 0.0 ] (fun theta phi -> [ theta; gainOf (signed radiator theta phi) ])

let thetaPhiCsv (thetas: float list) (phis: float list) (radiator: Radiator) =
    grid "theta_deg,phi_deg,gain_dbi" thetas phis (fun theta phi -> [ theta; phi; gainOf (radiator theta phi) ])

let elevationCsv (thetas: float list) (radiator: Radiator) =
    grid "elevation_deg,gain_dbi" thetas [ 0.0 ] (fun theta phi -> [ 90.0 - theta; gainOf (radiator theta phi) ])

let azimuthCsv (thetas: float list) (phis: float list) (radiator: Radiator) =
    grid "elevation_deg,azimuth_deg,gain_dbi" thetas phis (fun theta phi ->
        [ 90.0 - theta; -phi; gainOf (radiator theta phi) ])

/// The vertical cut runs down from the boresight, under the antenna and over its top.
let msi (polarization: string) (radiator: Radiator) =
    let horizontal = [ for angle in 0.0 .. 359.0 -> gainOf (radiator 90.0 -angle) ]
    let vertical =
        [ for angle in 0.0 .. 359.0 -> gainOf (signed radiator (Math.IEEERemainder(90.0 + angle, 360.0)) 0.0) ]
    let peak = greatest (horizontal @ vertical)
    let cut gains =
        gains |> List.mapi (fun angle gain -> row " " [ float angle; peak - gain ])
    lines
        [ "NAME sample"
          $"GAIN {peak} dBi"
          $"POLARIZATION {polarization}"
          "HORIZONTAL 360"
          yield! cut horizontal
          "VERTICAL 360"
          yield! cut vertical ]
