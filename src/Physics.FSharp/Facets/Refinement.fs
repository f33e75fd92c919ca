/// How small a facet must be, and which facets can be left out of a coherent sum.
module Multipath.Physics.Refinement

open System
open System.Runtime.CompilerServices

/// A coherent amplitude under exp(−g/2) for this g is left out: exp(−8) is 3e-4, under the sum's own error.
[<Literal>]
let LargestCoherentG = 16.0

/// The ray mirrored in a plane of a given unit normal.
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
[<CompiledName "Mirror">]
let mirror (ki: Vec3) (normal: Vec3) : Vec3 = ki - normal * (2.0 * dot ki normal)

/// The excess length of the shortest path by way of the plane that holds a bounce: that of its image ray.
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
[<CompiledName "MirrorExcess">]
let mirrorExcess (path: inref<Bounce>) (normal: Vec3) : float =
    let miss = path.Ks - mirror path.Ki normal
    let total = path.R1 + path.R2
    let deficit = path.R1 * path.R2 * dot miss miss
    path.Excess - deficit / (total + sqrt (Math.Max(0.0, total * total - deficit)))

/// A lower bound on how much longer a path is than its plane's image ray, from the lengths of its legs and the
/// distance between ks and the mirrored ki.
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
[<CompiledName "LeastDetour">]
let leastDetour (r1: float) (r2: float) (miss: float) : float = 0.5 * r1 * r2 / (r1 + r2) * miss * miss

/// A facet's weight in the coherent sum, from its detour as a fraction of the longest that counts. Far from the image
/// ray the facets of a plane cancel, so a smooth window drops them and changes little.
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
[<CompiledName "Window">]
let window (detour: float) : float =
    let x = clamp 0.0 1.0 (2.0 - 2.0 * detour)
    x * x * (3.0 - 2.0 * x)

/// The coherent weight near the terrain's cut edge, which would otherwise radiate: a raised cosine over the outer
/// fifth. `rim` is 0 at the centre of the terrain and 1 at its edge.
[<CompiledName "Taper">]
let taper (rim: float) : float = Special.smoothStep ((1.0 - rim) / 0.2)

/// The square of an edge's length over the longest allowed; above one, the edge is split. The allowed length is an
/// ellipsoid about the ray: 1/√across² over it and, at most, 1/√along² along it. Near grazing the phase bends only
/// across the ray, so facets may be long.
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
[<CompiledName "EdgeCost">]
let edgeCost (edge: Vec3) (ray: Vec3) (across: float) (along: float) : float =
    let length = dot edge edge
    (length - square (dot edge ray)) * across + length * along

/// The `across` of `edgeCost` that keeps N (e/2)² ≤ λR for an edge e at range R: the wavefront is flat across it.
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
[<CompiledName "Flatness">]
let flatness (zones: float) (wavenumber: float) (range: float) : float = zones * wavenumber / (8.0 * Pi * range)

/// The solid angle, as a fraction of the sphere, by which Sanchez Net (2021) refines a facet (eq. 4).
[<CompiledName "SolidAngle">]
let solidAngle (area: float) (range: float) : float = area / (4.0 * Pi * range * range)

/// Whether Sanchez Net (2021) cuts a facet in four: an antenna sees it fill over 1e-4 of the sphere, and the parts'
/// sides would still be ten wavelengths long.
[<CompiledName "SplitsAsPublished">]
let splitsAsPublished (wavelength: float) (antennas: Vec3[]) (facet: Triangle) : bool =
    let largestSolidAngle = 1e-4
    let shortestSide = 10.0 * wavelength
    let sides = facet.SquaredSides()
    let centre = facet.Centroid()
    let area = facet.AreaVector().Length
    sqrt (Math.Min(sides.AB, Math.Min(sides.BC, sides.CA))) >= 2.0 * shortestSide
    && antennas |> Array.exists (fun antenna -> solidAngle area (centre - antenna).Length > largestSolidAngle)

/// Whether a facet counts in the paper's coherent sum. Magnitudes do not cancel there, so facets are kept to twice the
/// steepest coherent sine.
[<CompiledName "IsCoherentAsPublished">]
let isCoherentAsPublished (ground: RoughGround) (path: inref<Bounce>) (normal: Vec3) : bool =
    0.5 * dot (path.Ks - path.Ki) normal < 2.0 * ground.SteepestCoherent

/// Late taps are eight to each doubling of delay, so a delay is about this many times the gap between them.
[<Literal>]
let internal LateTaps = 12.0

/// Half the gap between non-coherent taps at an excess path.
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
let internal patchExtent (tapSpacing: float) (excess: float) : float = 0.5 * Math.Max(tapSpacing, excess / LateTaps)
