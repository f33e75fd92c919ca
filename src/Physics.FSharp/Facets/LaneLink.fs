/// The vector twins of `Link.Via`, the antennas' fields, `Fresnel.reflect` and `TangentPlane.couple`.
[<System.Runtime.CompilerServices.SkipLocalsInit>]
module internal Multipath.Physics.LaneLink

open System
open System.Numerics
open System.Runtime.CompilerServices
open Microsoft.FSharp.NativeInterop
open Multipath.Physics.Lanes

#nowarn "9" // Lanes are gathered in stack memory, so that no facet allocates.

/// `Bounce` for each lane: ki, ks, the legs' reciprocals, the excess path and the Doppler shift less the direct ray's.
[<Struct; NoComparison; NoEquality>]
type Paths = { In: Lane3; Out: Lane3; PerR1: Lane; PerR2: Lane; Extra: Lane; Shift: Lane }

[<Struct; NoComparison; NoEquality>]
type Fields = { InPhase: Lane3; Quadrature: Lane3 }

[<MethodImpl(MethodImplOptions.NoInlining)>]
let via (link: Link) (point: inref<Lane3>) : Paths =
    let baseline = all3 (link.Receiver.Position - link.Transmitter.Position)
    let first = point -. all3 link.Transmitter.Position
    let second = baseline -. first
    let squared = dot3 first first
    let r1 = root squared
    let r2 = root (dot3 second second)
    let both = all 1.0 / (r1 * r2)
    let ki = first *. (both * r2)
    let ks = second *. (both * r1)
    let direct = all3 link.Direction
    let rate =
        dot3 (ks -. direct) (all3 link.Receiver.Velocity) - dot3 (ki -. direct) (all3 link.Transmitter.Velocity)
    { In = ki
      Out = ks
      PerR1 = both * r2
      PerR2 = both * r1
      Extra = r1 + (squared - all 2.0 * dot3 baseline first) / (r2 + all link.Range)
      Shift = rate * all (link.Wavenumber * (-0.5 / Pi)) }

[<MethodImpl(MethodImplOptions.NoInlining)>]
let private laneByLane (link: Link) (sending: bool) (d: inref<Lane3>) : Fields =
    let n = Lane.Count
    let parts = Span<float>(NativePtr.toVoidPtr (NativePtr.stackalloc<float>(6 * n)), 6 * n)
    for i in 0 .. n - 1 do
        let e = if sending then Antennas.transmit link.Transmitter.Antenna (lane d i) else link.Receiving(lane d i)
        parts[i] <- e.Re.X
        parts[n + i] <- e.Re.Y
        parts[2 * n + i] <- e.Re.Z
        parts[3 * n + i] <- e.Im.X
        parts[4 * n + i] <- e.Im.Y
        parts[5 * n + i] <- e.Im.Z
    { InPhase = { U = Lane parts; V = Lane(parts.Slice n); W = Lane(parts.Slice(2 * n)) }
      Quadrature = { U = Lane(parts.Slice(3 * n)); V = Lane(parts.Slice(4 * n)); W = Lane(parts.Slice(5 * n)) } }

/// One end's vector for rays along each direction: the twins of `Antennas.transmit` and `Antennas.receive`.
[<MethodImpl(MethodImplOptions.NoInlining)>]
let field (link: Link) (sending: bool) (d: inref<Lane3>) : Fields =
    let antenna = if sending then link.Transmitter.Antenna else link.Receiver.Antenna
    let side = cross3 (all3 antenna.Up) d
    let sineSquared = dot3 side side
    let plain = not antenna.Steered && (antenna.Pattern.IsIsotropic || antenna.Pattern.IsDipole)
    // Along the antenna's axis h has no direction, and the scalar function chooses one.
    if not plain || Vector.LessThanAny(sineSquared, all 1e-13) then
        laneByLane link sending &d
    else
        let scale =
            if antenna.Pattern.IsIsotropic then
                all 1.0 / root sineSquared
            else
                // A half-wave dipole, whose directivity is 1.6409.
                all (sqrt 1.6409) * (turn (all (Pi / 2.0) * dot3 (all3 antenna.Up) d)).Real / sineSquared
        let h = side *. scale
        let v = cross3 h d
        let own = antenna.Polarization
        // A receiver takes the conjugate of what it would send back, which reverses h, with `Antennas.receive`'s sign.
        let sign = if norm own.V > 0.9 then 1.0 else -1.0
        let jones = if sending then own else { H = -sign * conj own.H; V = sign * conj own.V }
        { InPhase = h *. all jones.H.Real +. v *. all jones.V.Real
          Quadrature = h *. all jones.H.Imaginary +. v *. all jones.V.Imaginary }

/// The transmitter's vector toward each direction.
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
let sent (link: Link) (d: inref<Lane3>) : Fields = field link true &d

/// The part of a field along an axis.
let inline part (field: Fields) (axis: Lane3) : LaneComplex =
    { Real = dot3 field.InPhase axis; Imaginary = dot3 field.Quadrature axis }

/// The receiver's vector toward each direction. `onAxis` is that of a distant receiver.
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
let received (link: Link) (onAxis: inref<ComplexVec3>) (d: inref<Lane3>) : Fields =
    if link.Distant then
        { InPhase = all3 onAxis.Re; Quadrature = all3 onAxis.Im }
    else
        field link false &d

/// Q, from the square of the cosine of incidence, for any medium but the perfect conductor.
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
let verticalWavenumber (medium: inref<Material>) (cosineSquared: Lane) : LaneComplex =
    let index = medium.Permittivity * medium.Permeability
    let x = cosineSquared + all (index.Real - 1.0)
    let y = all index.Imaginary
    let larger = root (all 0.5 * (root (fused x x (y * y)) + Vector.Abs x) + all 1e-300)
    let smaller = all 0.5 * y / larger
    let negative = less x Lane.Zero
    { Real = choose negative (Vector.Abs smaller) larger
      Imaginary = choose negative (if index.Imaginary > 0.0 then larger else -larger) smaller }

/// (a c − Q)/(a c + Q).
let inline private ratio (a: Complex) (cosine: Lane) (q: LaneComplex) : LaneComplex =
    let re = all a.Real * cosine
    let im = all a.Imaginary * cosine
    let scale = all 1.0 / power { Real = re + q.Real; Imaginary = im + q.Imaginary }
    { Real = (fused re re (im * im) - power q) * scale
      Imaginary = (im * q.Real - re * q.Imaginary) * (scale + scale) }

/// The plane that would mirror ki into ks: |ks − ki|, and its coefficients across and along the plane of the rays.
[<Struct; NoComparison; NoEquality>]
type Mirror = { Size: Lane; Across: LaneComplex; Along: LaneComplex }

/// The first half of the work for that plane: |ks − ki|, and Q under it.
[<Struct; NoComparison; NoEquality>]
type Refraction = { Turning: Lane; Inside: LaneComplex }

[<MethodImpl(MethodImplOptions.NoInlining)>]
let refraction (medium: inref<Material>) (paths: inref<Paths>) : Refraction =
    let q = paths.Out -. paths.In
    let squared = dot3 q q
    { Turning = root squared; Inside = verticalWavenumber &medium (all 0.25 * squared) }

[<MethodImpl(MethodImplOptions.NoInlining)>]
let mirrorOf (medium: inref<Material>) (under: inref<Refraction>) : Mirror =
    if medium.IsPerfectConductor then
        { Size = under.Turning
          Across = { Real = all -1.0; Imaginary = Lane.Zero }
          Along = { Real = all 1.0; Imaginary = Lane.Zero } }
    else
        let cosine = all 0.5 * under.Turning
        { Size = under.Turning
          Across = ratio medium.Permeability cosine under.Inside
          Along = ratio medium.Permittivity cosine under.Inside }

[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
let mirror (medium: inref<Material>) (paths: inref<Paths>) : Mirror =
    let under = refraction &medium &paths
    mirrorOf &medium &under

[<MethodImpl(MethodImplOptions.NoInlining)>]
let private coupleByLane (link: Link) (medium: inref<Material>) (paths: inref<Paths>) : LaneComplex =
    let mutable result = { Real = Lane.Zero; Imaginary = Lane.Zero }
    for i in 0 .. Lane.Count - 1 do
        let ki = lane paths.In i
        let ks = lane paths.Out i
        let m = TangentPlane.couple medium ki ks (link.Receiving ks) (Antennas.transmit link.Transmitter.Antenna ki)
        result <-
            { Real = result.Real.WithElement(i, m.Real)
              Imaginary = result.Imaginary.WithElement(i, m.Imaginary) }
    result

/// p* · M · e, for rays that span a plane.
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
let mirrored (paths: inref<Paths>) (plane: inref<Mirror>) (e: inref<Fields>) (p: inref<Fields>) : LaneComplex =
    let t = cross3 paths.In paths.Out
    let squared = dot3 t t
    let before = cross3 t paths.In
    let after = cross3 t paths.Out
    let first = times plane.Across (times (conjugate (part p t)) (part e t))
    let second = times plane.Along (times (conjugate (part p after)) (part e before))
    let scale = all 1.0 / squared
    { Real = (first.Real + second.Real) * scale
      Imaginary = (first.Imaginary + second.Imaginary) * scale }

/// receive* · M · transmit. `onAxis` is the receiving vector of a distant receiver, and `e` is what is `sent`.
[<MethodImpl(MethodImplOptions.NoInlining)>]
let couple
    (link: Link)
    (medium: inref<Material>)
    (onAxis: inref<ComplexVec3>)
    (paths: inref<Paths>)
    (plane: inref<Mirror>)
    (e: inref<Fields>)
    : LaneComplex =
    let t = cross3 paths.In paths.Out
    let squared = dot3 t t
    // At backscatter the two rays span no plane, and the scalar function chooses one.
    if Vector.LessThanAny(squared, all 1e-20) then
        coupleByLane link &medium &paths
    else
        let p = received link &onAxis &paths.Out
        mirrored &paths &plane &e &p
