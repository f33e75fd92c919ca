/// Small files of each format, generated from closed forms.
[<AutoOpen>]
module Multipath.Tests.Samples

open System
open System.IO
open System.Text

let private ordered (bigEndian: bool) (bytes: byte[]) = if bigEndian then Array.rev bytes else bytes

/// A 41 by 41 image at 100 m about the south pole, level but for 500 m at x = 700 m and y = 300 m.
let private spikeImage (bigEndian: bool) =
    Array.init (41 * 41) (fun i -> if i = 17 * 41 + 27 then 1000s else 0s)
    |> Array.collect (BitConverter.GetBytes >> ordered bigEndian)

let pds3Label =
    """PDS_VERSION_ID = PDS3
RECORD_BYTES = 82
^IMAGE = "SPIKE.IMG"
DESCRIPTION = "Text that runs on, and has
LINES = 7 in it"
OBJECT = IMAGE
  LINES = 41
  LINE_SAMPLES = 41
  SAMPLE_TYPE = MSB_INTEGER
  SAMPLE_BITS = 16
  UNIT = KILOMETER
  SCALING_FACTOR = 0.0005 /* a comment */
  OFFSET = 1737.4
END_OBJECT = IMAGE
OBJECT = IMAGE_MAP_PROJECTION
  MAP_PROJECTION_TYPE = "POLAR STEREOGRAPHIC"
  A_AXIS_RADIUS = 1737.4 <km>
  CENTER_LATITUDE = -90 <deg>
  CENTER_LONGITUDE = 0 <deg>
  MAP_SCALE = 100 <m/pix>
  LINE_PROJECTION_OFFSET = 20 <pix>
  SAMPLE_PROJECTION_OFFSET = 20 <pix>
END_OBJECT = IMAGE_MAP_PROJECTION
END
"""

let pds4Label =
    """<?xml version="1.0"?>
<Product_Observational xmlns:cart="urn:cart"><cart:Cartography>
<cart:map_projection_name>Polar Stereographic</cart:map_projection_name>
<cart:longitude_of_central_meridian unit="deg">0</cart:longitude_of_central_meridian>
<cart:latitude_of_projection_origin unit="deg">-90</cart:latitude_of_projection_origin>
<cart:pixel_resolution_x unit="km/pixel">0.1</cart:pixel_resolution_x>
<cart:pixel_resolution_y unit="km/pixel">0.1</cart:pixel_resolution_y>
<cart:upperleft_corner_x unit="m">-2050</cart:upperleft_corner_x>
<cart:upperleft_corner_y unit="m">2050</cart:upperleft_corner_y>
<cart:a_axis_radius unit="km">1737.4</cart:a_axis_radius></cart:Cartography>
<File_Area_Observational><File><file_name>spike.img</file_name></File>
<Array_2D_Image><offset unit="byte">0</offset>
<Element_Array><data_type>SignedMSB2</data_type><unit>m</unit><scaling_factor>0.5</scaling_factor></Element_Array>
<Axis_Array><elements>41</elements><sequence_number>1</sequence_number></Axis_Array>
<Axis_Array><elements>41</elements><sequence_number>2</sequence_number></Axis_Array>
</Array_2D_Image></File_Area_Observational></Product_Observational>
"""

/// A label with the spike's image beside it, named in lower case.
let labelled (name: string) (label: string) =
    let path = write name label
    File.WriteAllBytes(beside path "spike.img", spikeImage true)
    path

let spikeTiff () =
    polarDem "spike.tif" 100.0 20 (fun x y -> if x = 700.0 && y = 300.0 then 500.0 else 0.0)

/// The latitude and longitude of a point of the south polar map.
let polarPlace (x: float) (y: float) =
    -90.0 + 2.0 * atan (Double.Hypot(x, y) / (2.0 * 1737400.0)) / radians 1.0, atan2 x y / radians 1.0

/// A relay's position in km and velocity in km/s, as cubics in the seconds from the start of `spk`.
let relay (t: float) =
    let u = t / 1000.0
    [| 3000.0 + 100.0 * u + u ** 3.0
       500.0 * u - 20.0 * u * u
       -2000.0 + 0.5 * u ** 3.0
       (100.0 + 3.0 * u * u) / 1000.0
       (500.0 - 40.0 * u) / 1000.0
       1.5 * u * u / 1000.0 |]

/// Ephemeris time at about the start of 2020-01-10.
let spkStart = 631886400.0

/// An SPK with the relay as body -77 about the Moon for 8,000 s, in one segment of the given type.
let spk (kind: int) (bigEndian: bool) =
    let times =
        [| for i in 0..8 -> 1000.0 * float i + (if kind = 8 || i % 8 = 0 then 0.0 else 130.0 * sin (float i)) |]
    // A cubic's Chebyshev coefficients follow exactly from its values at four Chebyshev nodes.
    let series (middle: float) (part: int) =
        [| for n in 0..3 ->
               let sample k =
                   let a = Math.PI * (float k + 0.5) / 4.0 in
                   (relay (middle + 2000.0 * cos a))[part] * cos (float n * a)
               (if n = 0 then 0.25 else 0.5) * List.sumBy sample [ 0..3 ] |]
    let data =
        match kind with
        | 2
        | 3 ->
            let record middle =
                Array.append [| spkStart + middle; 2000.0 |] (Array.collect (series middle) [| 0 .. 3 * kind - 4 |])
            Array.concat [ record 2000.0; record 6000.0; [| spkStart; 4000.0; float (record 0.0).Length; 2.0 |] ]
        | 8 -> Array.append (Array.collect relay times) [| spkStart; 1000.0; 4.0; 9.0 |]
        | _ ->
            Array.concat
                [ Array.collect relay times
                  Array.map ((+) spkStart) times
                  [| (if kind = 9 then 3.0 else 1.0); 9.0 |] ]
    let reals (values: float seq) =
        values |> Seq.collect (BitConverter.GetBytes >> ordered bigEndian) |> Seq.toArray
    let integers (values: int seq) =
        values |> Seq.collect (BitConverter.GetBytes >> ordered bigEndian) |> Seq.toArray
    let record (parts: byte[] list) =
        let bytes = Array.concat parts in Array.append bytes (Array.zeroCreate (1024 - bytes.Length))
    let text (words: string) = Encoding.ASCII.GetBytes words
    let path = scratch "relay.bsp"
    File.WriteAllBytes(
        path,
        Array.concat
            [ record
                  [ text "DAF/SPK "
                    integers [ 2; 6 ]
                    text (String(' ', 60))
                    integers [ 2; 2; 0 ]
                    text (if bigEndian then "BIG-IEEE" else "LTL-IEEE") ]
              record
                  [ reals [ 0.0; 0.0; 1.0; spkStart; spkStart + 8000.0 ]
                    integers [ -77; 301; 1; kind; 385; 384 + data.Length ] ]
              record []
              reals data ]
    )
    path

/// The relay as an OEM in two segments, with a jump of 50 km in x between them at 4,000 s.
let oemText =
    let segment (first: float) (jump: float) =
        let line (t: float) =
            let state = relay t |> Array.mapi (fun i value -> if i = 0 then value + jump else value)
            $"""{DateTime(2000, 1, 1, 12, 0, 0).AddSeconds(spkStart + t):s} {String.Join(' ', state)}"""
        "META_START\nOBJECT_NAME = RELAY\nCENTER_NAME = MOON\nREF_FRAME = EME2000\nTIME_SYSTEM = TDB\nMETA_STOP\n\n"
        + String.Join('\n', [ for i in 0..4 -> line (first + 1000.0 * float i) ])
        + "\n"
    "CCSDS_OEM_VERS = 2.0\n" + segment 0.0 0.0 + segment 4000.0 50.0

let frameKernel =
    "KPL/FK\n\\begindata\nFRAME_X = 77\nFRAME_77_NAME = 'X'\nFRAME_77_CLASS = 4\nFRAME_77_CLASS_ID = 77\nTKFRAME_77_RELATIVE = 'J2000'\n"
    + "TKFRAME_77_SPEC = 'MATRIX'\nTKFRAME_77_MATRIX = ( 0 1.D0 0\n -1 0 0 )\nTKFRAME_77_MATRIX += ( 0 0 1 )\n"
    + "DELTET/DELTA_AT = ( 10, @1972-JAN-1\n 38, @2019-JUL-1 )\n\\begintext\n"

/// Each format holds a pattern with 6 dBi on its axis, falling by a decibel in ten degrees.
let gainAt (offAxis: float) = 6.0 - offAxis / 10.0

let csvPattern =
    "theta_deg,phi_deg,gain_dbi,cross_dbi\n"
    + String.concat
        ""
        [ for t in 0..30..180 do
              for p in 0..90..270 -> $"{t},{p},{gainAt (float t)},{gainAt (float t) - 20.5}\n" ]

let msiPattern =
    let cut = String.concat "" [ for a in 0..359 -> $"{a} {float (min a (360 - a)) / 10.0}\n" ]
    $"NAME sample\nFREQUENCY 2200\nGAIN 3.85 dBd\nHORIZONTAL 360\n{cut}VERTICAL 360\n{cut}"

/// Right-hand circular, in polar cuts that run through the axis.
let graspPattern =
    String.concat
        ""
        [ for p in 0..15..165 do
              yield $"Field data in cuts\n-180.0 30.0 13 {p}.0 2 1 2\n"
              for t in -180..30..180 -> $"{10.0 ** (gainAt (float (abs t)) / 20.0):F8} 0.0 0.0 0.0\n" ]

/// Right-hand circular: E along φ lags E along θ by a quarter turn.
let necPattern =
    "FREQUENCY : 2.2000E+03 MHz\n---- RADIATION PATTERNS ----\nTHETA PHI MAJOR MINOR TOTAL\n"
    + String.concat
        ""
        [ for p in 0..15..360 do
              for t in 0..30..180 ->
                  $"{t}.00 {p}.00 0.0 0.0 {gainAt (float t)} 1.0 0.0 RIGHT 1.0E+00 {-p} 1.0E+00 {-p - 90}\n" ]
    + "\nTOTAL RUN TIME: 0 msec\n"

let trackText =
    "time_utc,latitude_deg,longitude_deg\n2020-01-13T00:00:00Z,-86.5,2.25\n2020-01-13T00:10:30Z,-86.501,2.26\n"

let casesText =
    "model,correlation,ks,kl,permittivity,theta_i_deg,theta_s_deg,phi_s_deg\ni2em,exponential,0.5,5,9-0.5j,30,50,45\ngo,gaussian,8.5,60,3.7-0.01j,20.5,30,10\n"

/// A recording as cf32_le, by the path of its metadata.
let recording (rate: float) (samples: Numerics.Complex[]) =
    let path =
        write
            "in.sigmf-meta"
            $"""{{"global": {{"core:datatype": "cf32_le", "core:sample_rate": {rate}}}, "captures": [], "annotations": []}}"""
    File.WriteAllBytes(
        beside path "in.sigmf-data",
        samples
        |> Array.collect (fun s ->
            Array.append (BitConverter.GetBytes(float32 s.Real)) (BitConverter.GetBytes(float32 s.Imaginary)))
    )
    path
