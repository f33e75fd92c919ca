/// How bodies are turned: changes from the J2000 equatorial frame, at an ephemeris time.
module Multipath.Physics.Orientation

open System.Collections.Immutable

[<Literal>]
let private Arcsecond = Degree / 3600.0

/// Each term is an angle and its rate a century, with its amplitudes in right ascension, declination and meridian.
let private model (ra: float list) (dec: float list) (meridian: float list) terms =
    let fixedList (values: 'T list) = ImmutableArray.CreateRange values
    let term (start, rate, inRa, inDec, inMeridian) =
        { Angle = fixedList [ start; rate ]
          InRightAscension = inRa
          InDeclination = inDec
          InMeridian = inMeridian }
    { RightAscension = fixedList ra
      Declination = fixedList dec
      Meridian = fixedList meridian
      Terms = fixedList (List.map term terms) }

let private lunar =
    model
        [ 269.9949; 0.0031 ]
        [ 66.5392; 0.0130 ]
        [ 38.3213; 13.17635815; -1.4e-12 ]
        [ 125.045, -1935.5364525, -3.8787, 1.5419, 3.5610
          250.089, -3871.072905, -0.1204, 0.0239, 0.1208
          260.008, 475263.3328725, 0.0700, -0.0278, -0.0642
          176.625, 487269.629985, -0.0172, 0.0068, 0.0158
          357.529, 35999.0509575, 0.0, 0.0, 0.0252
          311.589, 964468.49931, 0.0072, -0.0029, -0.0066
          134.963, 477198.869325, 0.0, 0.0009, -0.0047
          276.617, 12006.300765, 0.0, 0.0, -0.0046
          34.226, 63863.5132425, 0.0, 0.0, 0.0028
          15.134, -5806.6093575, -0.0052, 0.0008, 0.0052
          119.743, 131.84064, 0.0, 0.0, 0.0040
          239.961, 6003.1503825, 0.0, 0.0, 0.0019
          25.053, 473327.79642, 0.0043, -0.0009, -0.0044 ]

let private martian =
    model
        [ 317.269202; -0.10927547 ]
        [ 54.432516; -0.05827105 ]
        [ 176.049863; 350.891982443297 ]
        [ 79.398797, 0.5042615, 0.419057, 0.0, 0.0
          166.325722, 0.5042615, 0.0, 1.591274, 0.0
          95.391654, 0.5042615, 0.0, 0.0, 0.584542 ]

/// The Moon by the IAU model, which follows the mean-Earth frame to about 0.005°.
[<CompiledName "Moon">]
let moon (et: float) : Rotation = lunar.At et

/// From turns in arcseconds about axes 3, 2 and 1, as the lunar frame kernels give them.
let private principalAxes (aboutZ: float) (aboutY: float) (aboutX: float) =
    Rotation.About(3, aboutZ * Arcsecond)
    * Rotation.About(2, aboutY * Arcsecond)
    * Rotation.About(1, aboutX * Arcsecond)

/// The fixed change from the Moon's mean-Earth frame to its principal axes in DE421 (NAIF, moon_080317.tf).
[<CompiledName "PrincipalAxesDe421">]
let principalAxesDe421: Rotation = principalAxes 67.92 78.56 0.30

/// The fixed change from the Moon's mean-Earth frame to its principal axes in DE440 (NAIF, moon_de440_250416.tf).
[<CompiledName "PrincipalAxesDe440">]
let principalAxesDe440: Rotation = principalAxes 67.8526 78.6944 0.2785

/// SPICE's inertial frame MARSIAU: the mean equator of Mars at J2000, with x at its node on Earth's equator.
[<CompiledName "MarsEquator">]
let marsEquator: Rotation = Rotation.Euler((90.0 + 317.681) * Degree, (90.0 - 52.886) * Degree, 0.0)

/// Mars by the IAU 2015 model, less its short-period terms, which are under 0.0005°.
[<CompiledName "Mars">]
let mars (et: float) : Rotation = martian.At et

/// The mean obliquity of the ecliptic in radians (IAU 1976).
[<CompiledName "Obliquity">]
let obliquity (et: float) : float = (84381.448 - 46.815 * TimeScales.centuries et) * Arcsecond

/// The ecliptic of J2000.
[<CompiledName "Ecliptic">]
let ecliptic: Rotation = Rotation.About(1, obliquity 0.0)

/// Earth's mean equator and equinox of date (IAU 1976).
[<CompiledName "Precession">]
let precession (et: float) : Rotation =
    let t = TimeScales.centuries et
    let angle (a: float) (b: float) (c: float) = t * (a + t * (b + t * c)) * Arcsecond
    Rotation.About(3, -angle 2306.2181 1.09468 0.018203)
    * Rotation.About(2, angle 2004.3109 -0.42665 -0.041833)
    * Rotation.About(3, -angle 2306.2181 0.30188 0.017998)

/// Earth, from precession, the four largest terms of nutation, and sidereal time. `ut` is in seconds from noon on
/// 2000-01-01; taking UTC for it misplaces a station by up to 420 m.
[<CompiledName "Earth">]
let earth (et: float) (ut: float) : Rotation =
    let t = TimeScales.centuries et
    let node = (125.04452 - 1934.136261 * t) * Degree
    // Twice the mean longitudes of the Sun and the Moon.
    let sun = 2.0 * (280.4665 + 36000.7698 * t) * Degree
    let moon = 2.0 * (218.3165 + 481267.8813 * t) * Degree
    let longitude = (-17.2 * sin node - 1.32 * sin sun - 0.23 * sin moon + 0.21 * sin (2.0 * node)) * Arcsecond
    let tilt = (9.2 * cos node + 0.57 * cos sun + 0.1 * cos moon - 0.09 * cos (2.0 * node)) * Arcsecond
    let mean = obliquity et
    let sidereal = (280.46061837 + 360.98564736629 * ut / 86400.0 + 0.000387933 * t * t) % 360.0 * Degree
    Rotation.About(3, sidereal + longitude * cos mean)
    * Rotation.About(1, -mean - tilt)
    * Rotation.About(3, -longitude)
    * Rotation.About(1, mean)
    * precession et
