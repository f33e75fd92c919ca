/// Kernels and OEMs of a known orbit, laid out as NAIF's and CCSDS's documents describe them.
module Multipath.Tests.Orbits

open System
open System.IO
open System.Text
open Multipath.Physics

/// A low orbit of the Moon, of about two hours, in metres at t seconds from its start.
let lowOrbit (t: float) : State =
    let elements =
        { SemiMajorAxis = 1900e3<m>
          Eccentricity = 0.03
          Inclination = 70.0<deg>
          AscendingNode = 25.0<deg>
          Periapsis = 40.0<deg>
          MeanAnomaly = 10.0<deg> }
    Kepler.state Kepler.MoonGm elements t

let gravity (gm: float) (position: Vec3) = position * (-gm / position.Length ** 3.0)

let kilometres (v: Vec3) = [| v.X / 1e3; v.Y / 1e3; v.Z / 1e3 |]

let stateRow (state: State) =
    Array.append (kilometres state.Position) (kilometres state.Velocity)

/// The distance between two states, with a millimetre a second counted as a metre.
let apart (a: State) (b: State) =
    (a.Position - b.Position).Length + 1e3 * (a.Velocity - b.Velocity).Length

let kernelList (paths: string list) =
    let quoted = paths |> List.map (fun path -> $"'{path}'") |> String.concat ","
    $"ephemeris.kernels=[{quoted}]"

/// A segment: its summary's integers up to its type, its times in seconds from `spkStart`, and its doubles.
type Stored = { Summary: int list; From: float; Until: float; Doubles: float[] }

/// A segment for body -77 about the Moon, in J2000.
let relaySegment (kind: int) (from: float) (until: float) (doubles: float[]) =
    { Summary = [ -77; 301; 1; kind ]; From = from; Until = until; Doubles = doubles }

/// An SPK or, if its summaries have no centre, a binary PCK.
let binaryKernel (bigEndian: bool) (segments: Stored list) =
    let ordered (bytes: byte[]) = if bigEndian then Array.rev bytes else bytes
    let reals (values: float seq) =
        values |> Seq.collect (BitConverter.GetBytes >> ordered) |> Seq.toArray
    let integers (values: int seq) =
        values |> Seq.collect (BitConverter.GetBytes >> ordered) |> Seq.toArray
    let padded (size: int) (parts: byte[] list) =
        let bytes = Array.concat parts
        Array.append bytes (Array.zeroCreate (size - bytes.Length))
    let text (words: string) = Encoding.ASCII.GetBytes words
    let fields = segments.Head.Summary.Length + 2
    let head =
        [ text (if fields = 6 then "DAF/SPK " else "DAF/PCK ")
          integers [ 2; fields ]
          text (String(' ', 60))
          integers [ 2; 2; 0 ]
          text (if bigEndian then "BIG-IEEE" else "LTL-IEEE") ]
    // The data start after three records of 128 doubles.
    let addresses = segments |> List.scan (fun address segment -> address + segment.Doubles.Length) 385
    let summary (segment: Stored) (first: int, next: int) =
        padded
            40
            [ reals [ spkStart + segment.From; spkStart + segment.Until ]
              integers (segment.Summary @ [ first; next - 1 ]) ]
    let summaries = reals [ 0.0; 0.0; float segments.Length ] :: List.map2 summary segments (List.pairwise addresses)
    let data = segments |> Seq.collect _.Doubles |> reals
    let path = scratch "relay.bsp"
    File.WriteAllBytes(path, Array.concat [ padded 1024 head; padded 1024 summaries; padded 1024 []; data ])
    path

/// Times as ephemeris times, and then every hundredth of the first `indexed` of them.
let private withDirectory (indexed: int) (times: float[]) =
    Array.append times [| for i in 100..100..indexed -> times[i - 1] |] |> Array.map ((+) spkStart)

/// Type 9 or 13, through `points` rows.
let timedStates (path: float -> State) (points: int) (times: float[]) =
    Array.concat
        [ Array.collect (path >> stateRow) times
          withDirectory (times.Length - 1) times
          [| float (points - 1); float times.Length |] ]

/// Type 18, or a mini-segment of type 19.
let packets (path: float -> State) (subtype: int) (points: int) (times: float[]) =
    let packet (state: State) =
        if subtype = 0 then
            Array.concat
                [ stateRow state; kilometres state.Velocity; kilometres (gravity Kepler.MoonGm state.Position) ]
        else
            stateRow state
    Array.concat
        [ Array.collect (path >> packet) times
          withDirectory (times.Length - 1) times
          [| float subtype; float points; float times.Length |] ]

/// Type 19, from its mini-segments and the bounds of their intervals.
let piecewise (laterOwnsBound: bool) (bounds: float[]) (parts: float[][]) =
    Array.concat
        [ Array.concat parts
          withDirectory parts.Length bounds
          parts |> Array.scan (fun start part -> start + float part.Length) 1.0
          [| (if laterOwnsBound then 1.0 else 0.0); float parts.Length |] ]

/// Records of type 1 or 21 for the low orbit, with room for so many terms, and all but the trailer. Each holds
/// Newton's divided differences of the pull at uneven times before its end, scaled by the spans to those times.
let differenceLines (room: int) (ends: float[]) =
    let orders = [| 8; 9; 7 |]
    let record (finish: float) =
        let spans = Array.init room (fun j -> if j < 8 then 40.0 * float (j + 1) + 7.0 * sin (float j) else 0.0)
        let nodes = Array.append [| 0.0 |] (Array.map (~-) spans)
        let pulls = nodes |> Array.map (fun t -> kilometres (gravity Kepler.MoonGm (lowOrbit (finish + t)).Position))
        // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
        let rec divided (axis: int) (first: int) (last: int) =
            if first = last then
                pulls[first][axis]
            else
                (divided axis (first + 1) last - divided axis first (last - 1)) / (nodes[last] - nodes[first])
        let state = stateRow (lowOrbit finish)
        [| yield spkStart + finish
           yield! spans
           for axis in 0..2 do
               yield! [ state[axis]; state[axis + 3] ]
           for axis in 0..2 do
               for j in 0 .. room - 1 ->
                   if j < orders[axis] then
                       Array.fold (*) (divided axis 0 j) (Array.take j spans)
                   else
                       // What lies beyond an axis's order must not be used.
                       1.0
           yield 10.0
           yield! Array.map float orders |]
    Array.append (Array.collect record ends) (withDirectory ends.Length ends)

/// The calendar time of TDB at t seconds from `spkStart`.
let tdbText (t: float) =
    DateTime(2000, 1, 1, 12, 0, 0).AddSeconds(spkStart + t).ToString "yyyy-MM-ddTHH:mm:ss.fff"

/// A segment of an OEM: keywords, which override the usual ones, and states with their times as text.
type Block = { Keywords: (string * string) list; Rows: (string * State) list }

let block (keywords: (string * string) list) (path: float -> State) (times: float seq) =
    { Keywords = keywords; Rows = [ for t in times -> tdbText t, path t ] }

let private metadata (segment: Block) =
    let usual =
        [ "OBJECT_NAME", "RELAY"; "OBJECT_ID", "1"; "CENTER_NAME", "MOON"; "REF_FRAME", "ICRF"; "TIME_SYSTEM", "TDB" ]
    List.distinctBy fst (segment.Keywords @ usual)

let keywordOem (segments: Block list) =
    [ yield "CCSDS_OEM_VERS = 3.0"
      for segment in segments do
          yield "META_START"
          for keyword, value in metadata segment -> $"{keyword} = {value}"
          yield "META_STOP"
          for time, state in segment.Rows -> time + " " + String.Join(' ', stateRow state) ]
    |> String.concat "\n"

/// An oem element, with the comments, accelerations and covariance that a reader must pass over.
let xmlOem (segments: Block list) =
    [ yield """<oem id="CCSDS_OEM_VERS" version="3.0"><header><ORIGINATOR>TEST</ORIGINATOR></header><body>"""
      for segment in segments do
          yield "<segment><metadata><COMMENT/>"
          for keyword, value in metadata segment -> $"<{keyword}>{value}</{keyword}>"
          yield "</metadata><data><COMMENT>a &amp; b</COMMENT>"
          for time, state in segment.Rows do
              yield $"<stateVector><!-- a state --><EPOCH> {time} </EPOCH>"
              for name, value in Seq.zip [ "X"; "Y"; "Z"; "X_DOT"; "Y_DOT"; "Z_DOT" ] (stateRow state) do
                  let units = if name = "Y" then " units=\"km\"" else ""
                  yield $"<{name}{units}>{value}</{name}>"
              yield """<X_DDOT units="km/s**2">0</X_DDOT></stateVector>"""
          yield $"<covarianceMatrix><EPOCH>{tdbText 0.0}</EPOCH><CX_X>1</CX_X></covarianceMatrix></data></segment>"
      yield "</body></oem>" ]
    |> String.concat "\n"

/// A text kernel with these lines as its data.
let textKernel (lines: string list) =
    String.concat "\n" ([ "KPL/FK"; "\\begindata" ] @ lines @ [ "\\begintext"; "" ])
