/// The Moon's orbit by ELP 2000-82 (Chapront-Touzé and Chapront, 1983), cut to its 120 largest periodic terms as in
/// Meeus (1998), chapter 47. It needs no file.
module Multipath.Physics.LunarTheory

/// Multiples of D, M, M′ and F; the sine's amplitude in longitude in 1e-6°; the cosine's in distance in metres.
let private orbitTerms =
    [| 0, 0, 1, 0, 6288774, -20905355
       2, 0, -1, 0, 1274027, -3699111
       2, 0, 0, 0, 658314, -2955968
       0, 0, 2, 0, 213618, -569925
       0, 1, 0, 0, -185116, 48888
       0, 0, 0, 2, -114332, -3149
       2, 0, -2, 0, 58793, 246158
       2, -1, -1, 0, 57066, -152138
       2, 0, 1, 0, 53322, -170733
       2, -1, 0, 0, 45758, -204586
       0, 1, -1, 0, -40923, -129620
       1, 0, 0, 0, -34720, 108743
       0, 1, 1, 0, -30383, 104755
       2, 0, 0, -2, 15327, 10321
       0, 0, 1, 2, -12528, 0
       0, 0, 1, -2, 10980, 79661
       4, 0, -1, 0, 10675, -34782
       0, 0, 3, 0, 10034, -23210
       4, 0, -2, 0, 8548, -21636
       2, 1, -1, 0, -7888, 24208
       2, 1, 0, 0, -6766, 30824
       1, 0, -1, 0, -5163, -8379
       1, 1, 0, 0, 4987, -16675
       2, -1, 1, 0, 4036, -12831
       2, 0, 2, 0, 3994, -10445
       4, 0, 0, 0, 3861, -11650
       2, 0, -3, 0, 3665, 14403
       0, 1, -2, 0, -2689, -7003
       2, 0, -1, 2, -2602, 0
       2, -1, -2, 0, 2390, 10056
       1, 0, 1, 0, -2348, 6322
       2, -2, 0, 0, 2236, -9884
       0, 1, 2, 0, -2120, 5751
       0, 2, 0, 0, -2069, 0
       2, -2, -1, 0, 2048, -4950
       2, 0, 1, -2, -1773, 4130
       2, 0, 0, 2, -1595, 0
       4, -1, -1, 0, 1215, -3958
       0, 0, 2, 2, -1110, 0
       3, 0, -1, 0, -892, 3258
       2, 1, 1, 0, -810, 2616
       4, -1, -2, 0, 759, -1897
       0, 2, -1, 0, -713, -2117
       2, 2, -1, 0, -700, 2354
       2, 1, -2, 0, 691, 0
       2, -1, 0, -2, 596, 0
       4, 0, 1, 0, 549, -1423
       0, 0, 4, 0, 537, -1117
       4, -1, 0, 0, 520, -1571
       1, 0, -2, 0, -487, -1739
       2, 1, 0, -2, -399, 0
       0, 0, 2, -2, -381, -4421
       1, 1, 1, 0, 351, 0
       3, 0, -2, 0, -340, 0
       4, 0, -3, 0, 330, 0
       2, -1, 2, 0, 327, 0
       0, 2, 1, 0, -323, 1165
       1, 1, -1, 0, 299, 0
       2, 0, 3, 0, 294, 0
       2, 0, -1, -2, 0, 8752 |]

/// Multiples of D, M, M′ and F; the sine's amplitude in latitude in 1e-6°.
let private latitudeTerms =
    [| 0, 0, 0, 1, 5128122
       0, 0, 1, 1, 280602
       0, 0, 1, -1, 277693
       2, 0, 0, -1, 173237
       2, 0, -1, 1, 55413
       2, 0, -1, -1, 46271
       2, 0, 0, 1, 32573
       0, 0, 2, 1, 17198
       2, 0, 1, -1, 9266
       0, 0, 2, -1, 8822
       2, -1, 0, -1, 8216
       2, 0, -2, -1, 4324
       2, 0, 1, 1, 4200
       2, 1, 0, -1, -3359
       2, -1, -1, 1, 2463
       2, -1, 0, 1, 2211
       2, -1, -1, -1, 2065
       0, 1, -1, -1, -1870
       4, 0, -1, -1, 1828
       0, 1, 0, 1, -1794
       0, 0, 0, 3, -1749
       0, 1, -1, 1, -1565
       1, 0, 0, 1, -1491
       0, 1, 1, 1, -1475
       0, 1, 1, -1, -1410
       0, 1, 0, -1, -1344
       1, 0, 0, -1, -1335
       0, 0, 3, 1, 1107
       4, 0, 0, -1, 1021
       4, 0, -1, 1, 833
       0, 0, 1, -3, 777
       4, 0, -2, 1, 671
       2, 0, 0, -3, 607
       2, 0, 2, -1, 596
       2, -1, 1, -1, 491
       2, 0, -2, 1, -451
       0, 0, 3, -1, 439
       2, 0, 2, 1, 422
       2, 0, -3, -1, 421
       2, 1, -1, 1, -366
       2, 1, 0, 1, -351
       4, 0, 0, 1, 331
       2, -1, 1, 1, 315
       2, -2, 0, -1, 302
       0, 0, 1, 3, -283
       2, 1, 1, -1, -229
       1, 1, 0, -1, 223
       1, 1, 0, 1, 223
       0, 1, -2, -1, -220
       2, 1, -1, -1, -220
       1, 0, 1, 1, -185
       2, -1, -2, -1, 181
       0, 1, 2, 1, -177
       4, 0, -2, -1, 176
       4, -1, -1, -1, 166
       1, 0, 1, -1, -164
       4, 0, 1, -1, 132
       1, 0, -1, -1, -119
       4, -1, 0, -1, 115
       2, -2, 0, 1, 107 |]

let private position (et: float) =
    let t = TimeScales.centuries et
    let angle (a: float) (b: float) (c: float) = (a + t * (b + t * c)) % 360.0 * Degree
    // The Moon's mean longitude and elongation, the mean anomalies of the Sun and the Moon, and its angle from its node.
    let mean = angle 218.3164477 481267.88123421 -0.0015786
    let elongation = angle 297.8501921 445267.1114034 -0.0018819
    let sun = angle 357.5291092 35999.0502909 -0.0001536
    let anomaly = angle 134.9633964 477198.8675055 0.0087414
    let node = angle 93.272095 483202.0175233 -0.0036539
    // The arguments of three small terms outside the tables.
    let venus = angle 119.75 131.849 0.0
    let jupiter = angle 53.09 479264.29 0.0
    let third = angle 313.45 481266.484 0.0
    let inline phase d m n f =
        float d * elongation + float m * sun + float n * anomaly + float f * node
    // Terms in the Sun's anomaly shrink with the eccentricity of Earth's orbit.
    let inline weight (m: int) = 1.0 - 0.002516 * t * float (abs m)
    let mutable longitude = 3958.0 * sin venus + 1962.0 * sin (mean - node) + 318.0 * sin jupiter
    let mutable distance = 385000560.0
    let mutable latitude =
        -2235.0 * sin mean + 382.0 * sin third + 350.0 * sin venus * cos node + 127.0 * sin (mean - anomaly)
        - 115.0 * sin (mean + anomaly)
    for d, m, n, f, along, away in orbitTerms do
        let struct (sine, cosine) = System.Math.SinCos(phase d m n f)
        longitude <- longitude + weight m * float along * sine
        distance <- distance + weight m * float away * cosine
    for d, m, n, f, above in latitudeTerms do
        latitude <- latitude + weight m * float above * sin (phase d m n f)
    // The sums are in millionths of a degree.
    let l = mean + longitude * 1e-6 * Degree
    let b = latitude * 1e-6 * Degree
    let ofDate = Rotation.About(1, Orientation.obliquity et) * Orientation.precession et
    ofDate.Undo(vec (cos b * cos l) (cos b * sin l) (sin b) * distance)

/// The Moon's centre from Earth's, geometric, in the J2000 frame, at an ephemeris time.
[<CompiledName "MoonFromEarth">]
let moonFromEarth (et: float) : State =
    { Position = position et; Velocity = (position (et + 16.0) - position (et - 16.0)) * (1.0 / 32.0) }

/// Earth's centre from the Moon's, geometric, in the Moon's mean-Earth frame, at an ephemeris time.
[<CompiledName "EarthFromMoon">]
let earthFromMoon (et: float) : State =
    (Unchecked.defaultof<State> - moonFromEarth et).Rotated(Orientation.moon, et)
