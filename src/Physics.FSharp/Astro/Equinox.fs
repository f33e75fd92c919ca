/// Earth's equator and equinox of date, as changes from J2000 at an ephemeris time: the frames MOD, TOD and TEME of
/// orbit files. Precession is the IAU's of 1976, and nutation that of 1980, as in SPICE.
module internal Multipath.Physics.Equinox

[<Literal>]
let private Arcsecond = Degree / 3600.0

/// The terms of 0.001″ and more, which leave out under 0.01″: 20 m at the Moon's distance. Each has the multiples of
/// the five fundamental angles, then its amplitudes in longitude and in obliquity, in units of 0.0001″, with their
/// rates a century.
let private terms =
    [| [| 0; 0; 0; 0; 1 |], -171996.0, -174.2, 92025.0, 8.9
       [| -2; 0; 0; 2; 2 |], -13187.0, -1.6, 5736.0, -3.1
       [| 0; 0; 0; 2; 2 |], -2274.0, -0.2, 977.0, -0.5
       [| 0; 0; 0; 0; 2 |], 2062.0, 0.2, -895.0, 0.5
       [| 0; 1; 0; 0; 0 |], 1426.0, -3.4, 54.0, -0.1
       [| 0; 0; 1; 0; 0 |], 712.0, 0.1, -7.0, 0.0
       [| -2; 1; 0; 2; 2 |], -517.0, 1.2, 224.0, -0.6
       [| 0; 0; 0; 2; 1 |], -386.0, -0.4, 200.0, 0.0
       [| 0; 0; 1; 2; 2 |], -301.0, 0.0, 129.0, -0.1
       [| -2; -1; 0; 2; 2 |], 217.0, -0.5, -95.0, 0.3
       [| -2; 0; 1; 0; 0 |], -158.0, 0.0, 0.0, 0.0
       [| -2; 0; 0; 2; 1 |], 129.0, 0.1, -70.0, 0.0
       [| 0; 0; -1; 2; 2 |], 123.0, 0.0, -53.0, 0.0
       [| 2; 0; 0; 0; 0 |], 63.0, 0.0, 0.0, 0.0
       [| 0; 0; 1; 0; 1 |], 63.0, 0.1, -33.0, 0.0
       [| 2; 0; -1; 2; 2 |], -59.0, 0.0, 26.0, 0.0
       [| 0; 0; -1; 0; 1 |], -58.0, -0.1, 32.0, 0.0
       [| 0; 0; 1; 2; 1 |], -51.0, 0.0, 27.0, 0.0
       [| -2; 0; 2; 0; 0 |], 48.0, 0.0, 0.0, 0.0
       [| 0; 0; -2; 2; 1 |], 46.0, 0.0, -24.0, 0.0
       [| 2; 0; 0; 2; 2 |], -38.0, 0.0, 16.0, 0.0
       [| 0; 0; 2; 2; 2 |], -31.0, 0.0, 13.0, 0.0
       [| 0; 0; 2; 0; 0 |], 29.0, 0.0, 0.0, 0.0
       [| -2; 0; 1; 2; 2 |], 29.0, 0.0, -12.0, 0.0
       [| 0; 0; 0; 2; 0 |], 26.0, 0.0, 0.0, 0.0
       [| -2; 0; 0; 2; 0 |], -22.0, 0.0, 0.0, 0.0
       [| 0; 0; -1; 2; 1 |], 21.0, 0.0, -10.0, 0.0
       [| 0; 2; 0; 0; 0 |], 17.0, -0.1, 0.0, 0.0
       [| 2; 0; -1; 0; 1 |], 16.0, 0.0, -8.0, 0.0
       [| -2; 2; 0; 2; 2 |], -16.0, 0.1, 7.0, 0.0
       [| 0; 1; 0; 0; 1 |], -15.0, 0.0, 9.0, 0.0
       [| -2; 0; 1; 0; 1 |], -13.0, 0.0, 7.0, 0.0
       [| 0; -1; 0; 0; 1 |], -12.0, 0.0, 6.0, 0.0
       [| 0; 0; 2; -2; 0 |], 11.0, 0.0, 0.0, 0.0
       [| 2; 0; -1; 2; 1 |], -10.0, 0.0, 5.0, 0.0 |]

/// The nutation in longitude and in obliquity, in radians.
let nutation (et: float) : float * float =
    let t = TimeScales.centuries et
    // The Moon's elongation, the mean anomalies of the Sun and the Moon, the Moon's argument of latitude, and its node.
    let fundamental =
        [| 297.85036 + t * (445267.11148 - t * 0.0019142)
           357.52772 + t * (35999.05034 - t * 0.0001603)
           134.96298 + t * (477198.867398 + t * 0.0086972)
           93.27191 + t * (483202.017538 - t * 0.0036825)
           125.04452 + t * (-1934.136261 + t * 0.0020708) |]
    let add (longitude: float, tilt: float) (multiples: int[], inLongitude, longitudeRate, inTilt, tiltRate) =
        let angle = Degree * Array.fold2 (fun sum (n: int) each -> sum + float n * each) 0.0 multiples fundamental
        longitude + (inLongitude + longitudeRate * t) * sin angle, tilt + (inTilt + tiltRate * t) * cos angle
    let longitude, tilt = Array.fold add (0.0, 0.0) terms
    longitude * 1e-4 * Arcsecond, tilt * 1e-4 * Arcsecond

/// The true equator and equinox of date.
[<CompiledName "TrueOfDate">]
let trueOfDate (et: float) : Rotation =
    let longitude, tilt = nutation et
    let mean = Orientation.obliquity et
    Rotation.About(1, -mean - tilt)
    * Rotation.About(3, -longitude)
    * Rotation.About(1, mean)
    * Orientation.precession et

/// The true equator with the mean equinox, in which two-line elements are propagated.
[<CompiledName "TrueEquatorMeanEquinox">]
let trueEquatorMeanEquinox (et: float) : Rotation =
    let longitude, _ = nutation et
    Rotation.About(3, longitude * cos (Orientation.obliquity et)) * trueOfDate et

/// The mean ecliptic and equinox of date.
[<CompiledName "EclipticOfDate">]
let eclipticOfDate (et: float) : Rotation =
    Rotation.About(1, Orientation.obliquity et) * Orientation.precession et
