/// The types of SPK that missions publish.
module Multipath.Tests.SpkTypeTests

open System
open System.IO
open Expecto
open FsCheck.FSharp
open Multipath.Physics
open Multipath.Simulation.Common
open Multipath.Simulation.Formats.Ephemerides
open Multipath.Tests.Orbits

let private pathOf (file: string) =
    let ephemeris = Ephemeris([ file ], WarningLog())
    fun (t: float) -> ephemeris.Relative(-77, 301, spkStart + t)

/// Uneven times from 0 to `steps` times 30 s.
let private uneven (steps: int) =
    [| for i in 0..steps -> 30.0 * float i + (if i % steps = 0 then 0.0 else round (8.0 * sin (float i))) |]

/// Each layout of the low orbit in so many steps. A hundred entries is where the directories of types differ.
let private layouts (steps: int) =
    let times = uneven steps
    let ends = times[1..]
    let count = float ends.Length
    let part (i: int) =
        packets lowOrbit (i % 3) (if i % 3 = 1 then 8 else 4) [| for k in -4 .. 5 -> times[i] + 31.0 * float k |]
    let even =
        [| for i in 0..steps do
               yield! stateRow (lowOrbit (30.0 * float i)) |]
    [ "1", 1, Array.append (differenceLines 15 ends) [| count |]
      "21", 21, Array.append (differenceLines 25 ends) [| 25.0; count |]
      "21 with its record's size", 21, Array.append (differenceLines 20 ends) [| 91.0; count |]
      "9", 9, timedStates lowOrbit 8 times
      "12", 12, Array.append even [| spkStart; 30.0; 3.0; count + 1.0 |]
      "18, subtype 0", 18, packets lowOrbit 0 4 times
      "18, subtype 1", 18, packets lowOrbit 1 12 times
      "19", 19, piecewise true times (Array.init steps part) ]
    |> List.map (fun (name, kind, doubles) -> name, relaySegment kind 0.0 times[steps] doubles)

let private moved (offset: float) (t: float) =
    { lowOrbit t with Position = (lowOrbit t).Position + vec offset 0.0 0.0 }

let private synthetic =
    testList
        "synthetic"
        [ test "every type gives back a Kepler orbit, in either byte order and with any directory" {
              [ for steps, bigEndian in [ 20, false; 99, true; 100, false; 201, true ] do
                    for _, segment in layouts steps do
                        let path = pathOf (binaryKernel bigEndian [ segment ])
                        for t in segment.Until :: [ 0.0 .. 47.5 .. segment.Until ] -> apart (path t) (lowOrbit t) ]
              |> within "SPK types 1, 9, 12, 18, 19 and 21 against a Kepler orbit, m" 0.01
          }
          test "the flag of type 19 says which interval owns a bound" {
              let parts =
                  [| packets lowOrbit 2 4 [| 0.0..30.0..300.0 |]; packets (moved 5e3) 0 4 [| 300.0..30.0..600.0 |] |]
              for later in [ false; true ] do
                  let segment = relaySegment 19 0.0 600.0 (piecewise later [| 0.0; 300.0; 600.0 |] parts)
                  let path = pathOf (binaryKernel false [ segment ])
                  for t, offset in [ 0.0, 0.0; 299.0, 0.0; 300.0, (if later then 5e3 else 0.0); 301.0, 5e3; 600.0, 5e3 ] do
                      near 0.1 0.0 ((path t).Position - (moved offset t).Position).Length
          }
          test "a window of type 18 is cut at the end of its table, where one of type 9 is moved" {
              // Through t = 0, 10 and 20 the cubic t³ is the parabola 30t² − 200t.
              let cubic t = { Position = vec (t ** 3.0) 0.0 0.0; Velocity = Vec3.Zero }
              let times = [| 0.0..10.0..50.0 |]
              let at kind doubles =
                  (pathOf (binaryKernel false [ relaySegment kind 0.0 50.0 doubles ]) 5.0).Position.X
              near 1e-6 -250.0 (at 18 (packets cubic 1 4 times))
              near 1e-6 125.0 (at 9 (timedStates cubic 4 times))
          }
          test "subtype 0 takes its velocity from the second half of a packet" {
              let packet t =
                  [| t; 0.0; 0.0; 1.0; 0.0; 0.0; 2.0 + 0.5 * t; 0.0; 0.0; 0.5; 0.0; 0.0 |]
              let doubles = Array.concat [ packet 0.0; packet 8.0; [| spkStart; spkStart + 8.0; 0.0; 2.0; 2.0 |] ]
              let state = pathOf (binaryKernel false [ relaySegment 18 0.0 8.0 doubles ]) 2.0
              near 1e-9 2e3 state.Position.X
              near 1e-9 3e3 state.Velocity.X
          }
          test "many threads get what one does" {
              for name, segment in layouts 201 do
                  let file = binaryKernel false [ segment ]
                  let times = Array.init 1000 (fun i -> float (i * 2731 % 6000))
                  Expect.equal (Array.Parallel.map (pathOf file) times) (Array.map (pathOf file) times) name
          }
          test "a type that is not read is named, and is no obstacle until it is needed" {
              let other = { relaySegment 10 0.0 600.0 [| 0.0 |] with Summary = [ 301; 3; 1; 10 ] }
              let file = binaryKernel false [ other; snd (layouts 20).Head ]
              Expect.stringContains (succeed [ "inspect"; file ]) "type 10 (not supported)" "inspect"
              near 0.01 0.0 (apart (pathOf file 100.0) (lowOrbit 100.0))
          } ]

/// Each kernel's spacecraft, its centre, that body's GM, and the most that the rest of its field can add to the pull.
let private missions =
    [ "chandrayaan1", -86, 301, Kepler.MoonGm, 1e-3
      "odyssey", -53, 499, Kepler.MarsGm, 6e-3
      "mars-express", -41, 499, Kepler.MarsGm, 6e-3
      "tgo", -143, 499, Kepler.MarsGm, 6e-3 ]

let private flown =
    testList
        "missions"
        [ for name, body, centre, gm, rest in missions do
              test $"{name} obeys Newton's law, and is continuous across its records" {
                  let warnings = WarningLog()
                  let ephemeris = Ephemeris([ shared $"faults/spk-types/{name}.bsp" ], warnings)
                  let covers = ephemeris.Positions.Of(body).[0].Covers
                  // Half-second steps tile the kernel, so every join of two records lies within one.
                  let steps =
                      [ ceil covers.Start .. 0.5 .. covers.End ]
                      |> List.map (fun et -> ephemeris.Relative(body, centre, et))
                      |> List.pairwise
                  within
                      $"{name}: pull against a point mass's, relative"
                      rest
                      [ for a, b in steps do
                            let pull = gravity gm ((a.Position + b.Position) * 0.5)
                            yield ((b.Velocity - a.Velocity) * 2.0 - pull).Length / pull.Length ]
                  within
                      "missions' kernels: jump in position over half a second, m"
                      0.01
                      [ for a, b in steps -> (b.Position - a.Position - (a.Velocity + b.Velocity) * 0.25).Length ]
                  Expect.isEmpty warnings.All "no warning"
              }
          test "Chandrayaan-1 is a relay" {
              let row = one (shared "faults/spk-types/case.toml") []
              // It flew 100 km above the north polar region, and the site is near the south pole.
              near 1e5 3.52e6 row?range_m
          } ]

/// Euler angles that grow steadily, as a PCK of type 2 for a frame of class 77.
let private turning =
    { Summary = [ 77; 1; 2 ]
      From = 0.0
      Until = 600.0
      Doubles = [| spkStart + 300.0; 300.0; 0.1; 0.01; 0.4; 0.0; 2.0; 0.3; spkStart; 600.0; 8.0; 1.0 |] }

/// Cuts a kernel short, or spoils a count, a time or a byte, most often in its summary or its trailer.
let private damage (bytes: byte[]) (seed: Seed) =
    let draw (index: int) (count: int) = int (seed.Uniform(int64 index) * float count)
    let doubles = bytes.Length / 8
    let copy = Array.copy bytes
    for i in 0 .. draw 0 2 do
        let word = [| 128 + draw (10 + i) 8; doubles - 1 - draw (10 + i) 12; 384 + draw (10 + i) (doubles - 384) |]
        let at = 8 * word[draw (20 + i) 3]
        let values = [| 0.0; -1.0; 1.0; 2.0; 0.5; 99.0; 2e9; 2147483647.0; 1e300; -1e308; 1e-310; nan; infinity |]
        if draw (30 + i) 2 = 0 then
            BitConverter.GetBytes(values[draw (40 + i) values.Length]).CopyTo(copy, at)
        else
            copy[at + draw (40 + i) 8] <- byte (draw (50 + i) 256)
    if draw 1 20 = 0 then copy[.. draw 2 copy.Length] else copy

/// Whether a kernel gives finite states or one message, in little memory.
let private survives (path: string) =
    let before = GC.GetAllocatedBytesForCurrentThread()
    let code, _, errors = cli [ "inspect"; path ]
    Expect.isTrue (code = 0 || (code = 2 && errors.Trim().Split('\n').Length = 1)) errors
    try
        let ephemeris = Ephemeris([ path ], WarningLog())
        for t in 0.0..40.0..600.0 do
            let state =
                if ephemeris.Orientations.Has 77 then
                    ephemeris.Orientations.At(77, spkStart + t).Evaluate(spkStart + t)
                else
                    ephemeris.Relative(-77, 301, spkStart + t)
            Expect.isTrue (Double.IsFinite(state.Position.Length + state.Velocity.Length)) "a finite state"
    with :? InputException ->
        ()
    GC.GetAllocatedBytesForCurrentThread() - before < 20_000_000L

let private damaged =
    let made = lazy (layouts 20)
    let samples =
        [ for i in 0..7 -> lazy (binaryKernel false [ snd made.Value[i] ]) ]
        @ [ lazy (spk 3 false); lazy (binaryKernel false [ turning ]) ]
        |> List.map (fun path -> lazy (path.Value, File.ReadAllBytes path.Value))
    law
        "damage to a binary kernel of any type gives a result or exit 2"
        0.0
        1000
        (Gen.zip (Gen.choose (0, samples.Length - 1)) (Gen.choose (0, Int32.MaxValue - 1)))
        (fun (sample, seed) ->
            let path, bytes = samples[sample].Value
            File.WriteAllBytes(path, damage bytes { Value = uint64 seed })
            if survives path then 0.0 else 1.0)

[<Tests>]
let tests = testList "SPK types" [ synthetic; flown; damaged ]
