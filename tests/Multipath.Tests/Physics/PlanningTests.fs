/// The rules that turn channels into plans: geodesy, the skyline, service, draws and spectra.
module Multipath.Tests.PlanningTests

open System
open System.Numerics
open Expecto
open FsCheck.FSharp
open Multipath.Physics

let private anyPlace = Gen.zip (uniform -90.0 90.0) (uniform -180.0 180.0)
let private onMoon (at: Place) = Ellipsoid.Moon.Position(at, 0.0)
let private anyFlags = Gen.nonEmptyListOf (Gen.elements [ true; false ]) |> Gen.map Array.ofList

let private geodesy =
    [ law
          "a stride has its leg's speed and lies on it"
          1e-5
          200
          (Gen.zip3 anyPlace (uniform 10.0 2000.0) (uniform 0.0 1.0))
          (fun (at, length, share) ->
              let start = place <|| at
              let finish = (Geodesy.shift Ellipsoid.Moon { X = 0.6 * length; Y = 0.8 * length } [| start |])[0]
              let stride = Geodesy.along start finish 100.0 share
              let speed = (onMoon stride.Next - onMoon stride.Here).Length / abs stride.Seconds
              greatest
                  [ relative (length / 100.0) speed
                    abs ((onMoon stride.Here - onMoon start).Length / length - share) ])
      law
          "the circle round two places has them as its diameter"
          1e-5
          200
          (Gen.zip anyPlace (uniform 1.0 3000.0))
          (fun (at, half) ->
              let middle = place <|| at
              let ends =
                  [| for side in [ -half; half ] ->
                         (Geodesy.shift Ellipsoid.Moon { X = side; Y = 0.0 } [| middle |])[0] |]
              let cap = Geodesy.enclose Ellipsoid.Moon ends
              greatest [ relative half cap.Reach; (onMoon cap.Middle - onMoon middle).Length / half ]) ]

let private directRay =
    [ law "the skyline of a sphere is its tangent, in degrees" 1e-6 50 (logUniform 1.0 1000.0) (fun height ->
          let radius = 1737400.0
          let dip = acos (radius / (radius + height))
          let points =
              [| for i in 1..4000 ->
                     let a = dip * float i / 2001.0 in vec (radius * sin a) 0.0 (radius * cos a - radius - height) |]
          let skyline = Skyline.ofPoints (ReadOnlySpan points) (vec 1.0 0.0 0.0) Vec3.UnitZ infinity
          if skyline.IsEdge then infinity else abs (float skyline.Elevation + dip / radians 1.0))
      law
          "a far receiver's edge parameter is -θ√(2d/λ)"
          1e-3
          200
          (Gen.zip (logUniform 100.0 1e5) (uniform -2.0 2.0))
          (fun (distance, clearance) ->
              let skyline = { Elevation = 0.0<deg>; Distance = distance * 1.0<m>; IsEdge = false }
              DirectRay.edgeParameter 0.1<m> 4e8<m> skyline (clearance * 1.0<deg>) false
              |> relative (-radians clearance * sqrt (2.0 * distance / 0.1))) ]

let private service =
    [ law "spells hold each flag once, and do not touch" 0.0 200 anyFlags (fun flags ->
          let spells = Service.spells flags true
          let rebuilt =
              Array.init flags.Length (fun i -> spells |> Array.exists (fun s -> s.First <= i && i <= s.Last))
          if rebuilt = flags && Array.pairwise spells |> Array.forall (fun (a, b) -> b.First > a.Last + 1) then
              0.0
          else
              1.0) ]

let private draws =
    [ test "draws have their stated spreads, and an input with no error does not move" {
          let seeds = Array.init 4000 (fun i -> ({ Value = 5UL }: Seed).Split(int64 i))
          let rms (value: Seed -> float) =
              seeds |> Array.averageBy (fun seed -> value seed ** 2.0) |> sqrt
          [ relative 30.0 (rms (fun seed -> (Draws.position seed 30.0).X))
            relative 0.2 (rms (fun seed -> log (Draws.ground seed 0.2 0.0).RmsHeight))
            relative 0.2 (rms (fun seed -> log (Draws.ground seed 0.2 0.0).SmallRmsHeight))
            relative 0.1 (rms (fun seed -> log (Draws.ground seed 0.0 0.1).Permittivity)) ]
          |> within "the rms of 4,000 draws against that asked" 0.04
          Expect.equal (Draws.ground seeds[0] 0.0 0.0) GroundFactors.None "no error"
      } ]

let private rays (rows: (float * float * float * float) list) : Rays =
    { Columns = [| for column in 0..3 -> [| for a, b, c, d in rows -> [ a; b; c; d ][column] |] |]
      Count = rows.Length }

let private spectra =
    [ law
          "a Doppler spectrum keeps the power and the mean shift"
          0.04
          100
          (Gen.zip (uniform -5.0 5.0) (logUniform 0.01 10.0))
          (fun (mean, half) ->
              let spectrum =
                  DopplerSpectrum.OfRays(
                      rays [ for i in -50 .. 50 -> 2.0, 0.0, 1.0, mean + half * float i / 50.0 ],
                      101
                  )
              let centre =
                  Array.fold2 (fun sum shift power -> sum + shift * power) 0.0 spectrum.Shifts spectrum.Powers / 202.0
              greatest [ relative 202.0 (Array.sum spectrum.Powers); abs (centre - mean) / half ])
      law
          "a realisation follows a chirping reflection"
          0.03
          20
          (Gen.zip (uniform -2.0 2.0) (uniform -0.3 0.3))
          (fun (shift, chirp) ->
              let reflection (t: float) =
                  Complex.FromPolarCoordinates(0.7, Math.Tau * (shift + 0.5 * chirp * t) * t)
              let channel =
                  { new IMovingChannel with
                      member _.At t =
                          let a = reflection t
                          { FreeSpace = Complex.One
                            Direct = Complex.One
                            Coherent = rays [ a.Real, a.Imaginary, 0.0, shift + chirp * t ]
                            NonCoherent = rays [] }
                      member _.SteadyFor _ = infinity
                      member _.NextTurn _ = infinity }
              Realisation.stretches
                  channel
                  { Rate = 100.0; Samples = 1000L; Seed = { Value = 1UL }; Bandwidth = 0.0; Wavelength = 0.1<m> }
              |> Seq.collect _.Gains()
              |> Seq.mapi (fun i gain -> (gain - 1.0 - reflection (float i / 100.0)).Magnitude)
              |> greatest) ]

[<Tests>]
let tests = testList "planning" (geodesy @ directRay @ service @ draws @ spectra)
