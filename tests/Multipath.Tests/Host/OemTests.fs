/// OEMs in each form and frame, gaps in any ephemeris, and leap seconds.
module Multipath.Tests.OemTests

open System
open System.IO
open System.Text.RegularExpressions
open Expecto
open FsCheck.FSharp
open Multipath.Physics
open Multipath.Simulation.Common
open Multipath.Simulation.Model
open Multipath.Simulation.Formats.Ephemerides
open Multipath.Tests.Orbits

let private builtIn () = Ephemeris([], WarningLog())

let private stateAt (oem: Oem) (et: float) =
    let struct (_, state) = oem.At et
    state

let private oemPath (ephemeris: Ephemeris) (text: string) =
    let oem = Oem(write "relay.oem" text, ephemeris)
    fun (t: float) -> stateAt oem (spkStart + t)

let private refused (words: string list) (attempt: unit -> 'T) =
    let message =
        try
            $"no refusal, but {attempt ()}"
        with :? InputException as refusal ->
            refusal.Message
    for word in words do
        Expect.stringContains message word "the refusal"

let private minutes (first: int) (last: int) = [ for minute in first..last -> 60.0 * float minute ]

let private forms =
    let segments = [ block [] lowOrbit (minutes 0 10); block [ "REF_FRAME", "ICRF3" ] lowOrbit (minutes 10 20) ]
    let xml = xmlOem segments
    let declaration = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
    let otherMessage = (xmlOem [ block [] (fun t -> lowOrbit (t + 99.0)) (minutes 0 20) ]).Replace("oem", "opm")
    let qualified = Regex.Replace(xml, "<(/?)(?=\\w)", "<$1n:").Replace("<n:oem ", "<n:oem xmlns:n=\"urn:ccsds\" ")
    testList
        "forms"
        [ test "keywords, XML and an NDM give the same orbit" {
              [ for text in
                    [ keywordOem segments
                      keywordOem segments[..0] + "\n" + keywordOem segments[1..]
                      keywordOem (segments @ [ block [] lowOrbit [ 480.0 ] ])
                      declaration + xml
                      "\n" + declaration + xml.Replace("\n", "")
                      qualified
                      $"<ndm xmlns=\"urn:ccsds\">{xmlOem segments[..0]}{xmlOem segments[1..]}{otherMessage}</ndm>" ] do
                    Expect.stringContains (succeed [ "inspect"; write "relay.xml" text ]) "CCSDS OEM" "inspect"
                    let path = oemPath (builtIn ()) text
                    for t in 0.0..48.0..1200.0 -> apart (path t) (lowOrbit t) ]
              |> within "OEMs in keywords and XML against a Kepler orbit, m" 1e-3
          }
          test "XML that would mislead is refused" {
              let twin = xmlOem [ block [ "OBJECT_NAME", "TWIN" ] lowOrbit (minutes 0 10) ]
              for text, words in
                  [ xml.Replace("units=\"km\"", "units=\"m\""), "km and km/s"
                    Regex.Replace(xml, "<Z>.*</Z>", ""), "has no Z"
                    xml[.. xml.Length / 2], "cut short"
                    "<!DOCTYPE oem [<!ENTITY a \"b\">]>" + xml, "DOCTYPE"
                    $"<ndm>{otherMessage}</ndm>", "no OEM"
                    $"<ndm>{xml}{twin}</ndm>", "more than one object" ] do
                  refuse [ words ] [ "inspect"; write "relay.xml" text ]
          }
          law
              "damage to an XML OEM gives a result or exit 2"
              0.0
              200
              (Gen.zip (Gen.choose (0, 1500)) (Gen.choose (9, 126)))
              (fun (at, code) ->
                  let text = xml.Remove(at, 1).Insert(at, string (char code))
                  let exit, _, errors = cli [ "inspect"; write "relay.xml" text ]
                  if exit = 0 || (exit = 2 && errors.Trim().Split('\n').Length = 1) then 0.0 else 1.0)
          test "the samples in ICRF3 and MOON_PA are read" {
              for name, frame in [ "icrf3", "ICRF3"; "moon-pa", "MOON_PA" ] do
                  Expect.stringContains (succeed [ "inspect"; shared $"faults/refused/{name}.oem" ]) frame "inspect"
          }
          test "a point fixed in the principal axes has one place on the map, with or without kernels" {
              let still _ = { Position = vec 1737400.0 0.0 0.0; Velocity = Vec3.Zero }
              let onMap (frame: string) (kernels: string list) =
                  let ephemeris = Ephemeris([ for name in kernels -> shared $"data/spice/{name}" ], WarningLog())
                  let later = 1.6e8
                  let text = keywordOem [ block [ "REF_FRAME", frame ] still [ later; later + 60.0 ] ]
                  (oemPath ephemeris text (later + 30.0))
                      .Rotated(ephemeris.Frames.Of Body.Moon, spkStart + later + 30.0)
              let de421 = [ "moon_pa_de421_1900-2050.bpc"; "moon_080317.tf" ]
              let de440 = [ "moon_pa_de440_excerpt.bpc"; "moon_de440_250416.tf" ]
              within
                  "MOON_PA by the fixed rotation against NAIF's kernels, m"
                  1e-3
                  [ apart (onMap "MOON_PA" de440) (onMap "MOON_PA" [])
                    apart (onMap "MOON_PA" de421) (onMap "MOON_PA421" [])
                    apart (onMap "MOON_PA" de421) (onMap "MOON_PA" de421[1..])
                    apart (onMap "MOON_PA" de421) (onMap "MOON_PA_DE421" de440) ]
              near 1.0 875.0 (apart (onMap "MOON_PA" []) (still ()))
          } ]

/// The low orbit at some times, as an OEM and as each type of SPK that holds uneven states.
let private tables (path: float -> State) (times: float list) =
    let nodes = Array.ofList times
    let last = List.last times
    let kernel (kind: int) (doubles: float[]) =
        let ephemeris = Ephemeris([ binaryKernel false [ relaySegment kind 0.0 last doubles ] ], WarningLog())
        fun t -> ephemeris.Relative(-77, 301, spkStart + t)
    [ oemPath (builtIn ()) (keywordOem [ block [] path times ])
      oemPath (builtIn ()) (xmlOem [ block [ "INTERPOLATION", "LAGRANGE" ] path times ])
      kernel 9 (timedStates path 8 nodes)
      kernel 13 (timedStates path 4 nodes)
      kernel 18 (packets path 0 4 nodes)
      kernel 19 (piecewise true [| 0.0; last |] [| packets path 2 4 nodes |]) ]

/// The words that name a gap between two times.
let private gap (first: float) (last: float) =
    let utc t = (builtIn ()).Utc(spkStart + t)
    [ "gap"; $"from {utc first} to {utc last}" ]

let private gaps =
    testList
        "gaps"
        [ test "the sample with a two-hour hole is refused, and inspect shows the hole" {
              let words = "2027-03-01T00:00:00Z to 2027-03-01T02:00:00Z"
              refuse [ "gap of 2 h"; words ] [ "run"; shared "faults/oem-gap/case.toml"; "--out"; scratch "results" ]
              Expect.stringContains
                  (succeed [ "inspect"; shared "faults/oem-gap/relay.oem" ])
                  $"gaps: {words}"
                  "inspect"
          }
          test "a hole is refused wherever it lies" {
              for times, first, last in
                  [ minutes 0 10 @ minutes 20 30, 600.0, 1200.0
                    0.0 :: minutes 60 70, 0.0, 3600.0
                    minutes 0 10 @ [ 4000.0 ], 600.0, 4000.0
                    [ 0.0; 60.0; 7200.0 ], 60.0, 7200.0
                    minutes 0 10 @ [ 4000.0 ] @ minutes 120 130, 4000.0, 7200.0
                    minutes 0 30 @ [ 9000.0..7200.0..90000.0 ], 45000.0, 52200.0 ] do
                  for path in tables lowOrbit times do
                      refused (gap first last) (fun () -> path (first + 1.0))
          }
          test "up to a gap's edges, the states on its other side count for nothing" {
              let path t = lowOrbit (if t > 2000.0 then t + 1000.0 else t)
              [ for table in tables path (minutes 0 10 @ [ 4000.0 ] @ minutes 120 130) do
                    for t in [ 570.0; 600.0; 4000.0; 7200.0; 7230.0 ] -> apart (table t) (path t) ]
              |> within "states beside a gap against a Kepler orbit, m" 0.01
          }
          test "a few lost rows and a change of pace are no gap" {
              [ for times in [ minutes 0 10 @ minutes 14 30; [ 0.0..5.0..300.0 ] @ [ 360.0..60.0..1800.0 ] ] do
                    for path in tables lowOrbit times do
                        for t in 0.0..37.0..1800.0 -> apart (path t) (lowOrbit t) ]
              |> within "uneven tables against a Kepler orbit, m" 0.1
          }
          test "a short hole is a gap if the path breaks within it" {
              let path t = lowOrbit (if t > 700.0 then t + 20.0 else t)
              for table in tables path (minutes 0 10 @ minutes 15 30) do
                  refused (gap 600.0 900.0) (fun () -> table 700.0)
          }
          test "records missing from an integrator's steps are a gap" {
              let ends = Array.ofList (minutes 1 10 @ minutes 130 140)
              let segment = relaySegment 1 0.0 8400.0 (Array.append (differenceLines 15 ends) [| float ends.Length |])
              let ephemeris = Ephemeris([ binaryKernel false [ segment ] ], WarningLog())
              let path t = ephemeris.Relative(-77, 301, spkStart + t)
              refused (gap 600.0 7800.0) (fun () -> path 4000.0)
              for t in [ 600.0; 7800.0; 7830.0 ] do
                  near 0.01 0.0 (apart (path t) (lowOrbit t))
          }
          test "a gap between segments is named, however many there are" {
              let starts = [ 0..20..160 ]
              let oem = keywordOem [ for m in starts -> block [] lowOrbit (minutes m (m + 10)) ]
              refused (gap 9000.0 9600.0) (fun () -> oemPath (builtIn ()) oem 9300.0)
              let segment (times: float list) =
                  relaySegment 13 times.Head (List.last times) (timedStates lowOrbit 4 (Array.ofList times))
              let kernel = binaryKernel false [ for m in starts -> segment (minutes m (m + 10)) ]
              refused (gap 9000.0 9600.0) (fun () ->
                  Ephemeris([ kernel ], WarningLog()).Relative(-77, 301, spkStart + 9300.0))
          }
          test "even steps that are too long for their interpolation are warned of" {
              for keywords, step, expected in
                  [ [], 300.0, []
                    [], 2400.0, [ "sparse-ephemeris" ]
                    [ "INTERPOLATION", "LINEAR" ], 60.0, [ "sparse-ephemeris" ] ] do
                  let ephemeris = builtIn ()
                  let state =
                      oemPath
                          ephemeris
                          (keywordOem [ block keywords lowOrbit [ 0.0 .. step .. 20.0 * step ] ])
                          (7.5 * step)
                  Expect.sequenceEqual (ephemeris.Warnings.All |> Seq.map _.Code) expected $"{step} s"
                  let error = (state.Position - (lowOrbit (7.5 * step)).Position).Length
                  Expect.equal (error > 100.0) (not expected.IsEmpty) $"the true error is {error} m"
          }
          test "inspect shows where the states jump" {
              let path t = lowOrbit (if t > 630.0 then t + 1.0 else t)
              let file = write "relay.oem" (keywordOem [ block [] path (minutes 0 20) ])
              Expect.stringContains (succeed [ "inspect"; file ]) "in_doubt: " "inspect"
              let starts = [ for step in Oem(file, builtIn ()).Segments[0].States.Doubtful -> step.Start - spkStart ]
              Expect.contains starts 600.0 "the step that holds the jump"
              Expect.all starts (fun start -> abs (start - 600.0) <= 60.0) "at most its neighbours besides"
          }
          test "the real OEMs have no gap" {
              for file in Directory.GetFiles(shared "data/oem") do
                  for segment in Oem(file, builtIn ()).Segments do
                      Expect.isEmpty segment.States.Gaps file
          } ]

let private newYear = DateTime(2017, 1, 1, 0, 0, 0, DateTimeKind.Utc)

/// What a UTC clock showed t seconds after the start of the leap second that ended 2016.
let private clock (t: float) =
    if t >= 0.0 && t < 1.0 then
        $"2016-12-31T23:59:{60.0 + t:F1}"
    else
        newYear.AddSeconds(if t < 0.0 then t else t - 1.0).ToString "yyyy-MM-ddTHH:mm:ss.f"

/// TAI was then 36 s ahead of the midnight that the clock put off.
let private leapStart = TimeScales.ofTerrestrial (TimeScales.calendarSeconds newYear + 36.0 + 32.184)

let private inUtc (times: float list) =
    { Keywords = [ "TIME_SYSTEM", "UTC" ]; Rows = [ for t in times -> clock t, lowOrbit t ] }

let private leapSeconds =
    testList
        "leap seconds"
        [ test "a UTC OEM runs through a leap second, with or without states in it" {
              [ for times in [ [ -3.0 .. 0.5..3.0 ]; [ -180.0; -120.0; -60.0; 1.0; 61.0; 121.0 ] ] do
                    for form in [ keywordOem; xmlOem ] do
                        let oem = Oem(write "relay.oem" (form [ inUtc times ]), builtIn ())
                        for t in -2.9 .. 0.4..2.9 ->
                            ((stateAt oem (leapStart + t)).Position - (lowOrbit t).Position).Length ]
              |> within "a UTC OEM across a leap second, m" 1e-3
          }
          test "a time within a leap second is shown as one" {
              for t, text in
                  [ -0.25, "2016-12-31T23:59:59.75Z"
                    0.0, "2016-12-31T23:59:60Z"
                    0.5, "2016-12-31T23:59:60.5Z"
                    1.0, "2017-01-01T00:00:00Z" ] do
                  Expect.equal ((builtIn ()).Utc(leapStart + t)) text $"{t}"
          }
          test "a sixtieth second is refused where there was none" {
              let text = keywordOem [ inUtc [ -1.0; 0.0 ] ]
              refuse [ "line 10"; "no leap second" ] [ "inspect"; write "a.oem" (text.Replace("2016", "2018")) ]
              refuse [ "no leap second" ] [ "inspect"; write "a.oem" (text.Replace("T23", "T22")) ]
              refuse [ "TAI has no leap seconds" ] [ "inspect"; write "a.oem" (text.Replace("UTC", "TAI")) ]
              refused [ "no leap second" ] (fun () -> Times.Instant("2026-06-30T23:59:60Z", "x"))
              refused [ "within a leap second" ] (fun () -> Times.Instant("2017-01-01T00:59:60+01:00", "x"))
          }
          test "a kernel may add a leap second, and one that lacks some is warned of" {
              let table entries =
                  Ephemeris([ write "a.tls" (textKernel [ $"DELTET/DELTA_AT = ( {entries} )" ]) ], WarningLog())
              let text = (keywordOem [ inUtc [ -1.0; 0.0; 1.0 ] ]).Replace("2016-", "2030-").Replace("2017-", "2031-")
              near
                  1e-6
                  2.0
                  (Oem(write "a.oem" text, table "37, @2017-JAN-1 38, @2031-JAN-1").Segments[0].Covers.Seconds)
              let old = table "36, @2015-JUL-1"
              old.Et(newYear.AddSeconds -1.0) |> ignore
              Expect.isEmpty old.Warnings.All "before the second that it lacks"
              old.Et newYear |> ignore
              Expect.sequenceEqual (old.Warnings.All |> Seq.map _.Code) [ "old-leap-seconds" ] "after it"
          }
          test "elapsed time counts leap seconds, and stepping by it returns" {
              let before = newYear.AddSeconds -10.0
              for seconds, clockSeconds in [ 9.5, 9.5; 11.0, 10.0; 21.0, 20.0; -5.0, -5.0 ] do
                  let after = before.AddSeconds clockSeconds
                  near 1e-9 seconds (Times.Elapsed(before, after))
                  Expect.equal (Times.After(before, seconds)) after "forward"
                  Expect.equal (Times.After(after, -seconds)) before "back"
              Expect.equal (Times.After(before, 10.5)) newYear "within the leap second"
              near 1e-6 27.0 (Times.Elapsed(DateTime(1972, 1, 1), newYear) % 86400.0)
          }
          test "Earth turns steadily through a leap second" {
              let frame = (builtIn ()).Frames.Of Body.Earth
              let station = { Position = vec 6378137.0 0.0 0.0; Velocity = Vec3.Zero }
              [ for t in -3.0 .. 0.25..3.0 ->
                    station.Rotated((fun et -> frame.Invoke(et).Inverse()), leapStart + t).Velocity.Length
                    - 6378137.0 * 7.292115e-5 ]
              |> within "a station's speed through a leap second, m/s" 1e-3
          } ]

[<Tests>]
let tests = testList "OEM" [ forms; gaps; leapSeconds ]
