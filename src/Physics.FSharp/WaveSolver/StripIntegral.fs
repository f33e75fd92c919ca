namespace Multipath.Physics

open System
open System.Runtime.Intrinsics
open Multipath.Physics.Marching
open Multipath.Physics.Marching.Samples

/// The way to a receiver through a lit point.
[<Struct; NoComparison; NoEquality>]
type internal StripNode =
    {
        Point: LitPoint
        Excess: float
        /// The rate at which the path grows along the ground.
        Slope: float
        /// The amplitude from a metre of ground, without the phase of the path.
        Density: Sample
    }

/// The ray by way of the plane of a run of lit ground.
[<Struct; NoComparison; NoEquality>]
type internal Specular =
    {
        Excess: float
        /// The sine of the elevation at which it comes to the receiver.
        Leaving: float
    }

/// Kirchhoff's integral over the part of a profile that both ends see, extended sideways without end: what the facets
/// would give on such ground, without their knife edge. The integral across the path is taken by stationary phase:
///
///     ∫ R0 / √(λ R1 R2 (R1 + R2)) · exp(jπ/4) · Q/(2k) · R · exp(−jk (R1 + R2 − R0)) ds
///
/// with the facets' own obliquity Q, coefficient R, window and taper. It holds where they do, so that the two cancel.
[<Sealed>]
type internal Strip
    (
        profile: WaveProfile,
        source: WaveSource,
        stages: Stage[],
        taper: float[],
        obliquity: Obliquity,
        longestDetour: float
    ) =
    /// A piece is halved if its sag is this many times that which the source alone may give it.
    [<Literal>]
    static let SpareSag = 1.5

    /// No piece is halved under this many wavelengths, so that the halving ends at a receiver on the ground.
    [<Literal>]
    static let ShortestPiece = 0.01

    /// Under this phase in radians, a piece's integral is taken by its series, since the closed form would cancel.
    [<Literal>]
    static let SmallPhase = 0.1

    /// A coefficient's slope against the scattering vector is found over this share of that vector.
    [<Literal>]
    static let SlopeStep = 0.1

    let segments = profile.Segments
    let wavenumber = 2.0 * Pi / source.Wavelength
    let weights = if isNull taper then Array.create (segments.Length + 1) 1.0 else profile.AtCorners taper
    let points, runs = Lighting.light profile source stages weights

    /// For each segment, the slope of the receiver's horizon: the highest ground between the two, as the receiver sees it.
    let horizons (x: float) (z: float) (found: float[]) =
        let nearest = profile.IndexAt x
        let mutable horizon = -infinity
        for i in nearest .. -1 .. 0 do
            if segments[i].EndX < x then
                horizon <- Math.Max(horizon, (segments[i].EndZ - z) / (x - segments[i].EndX))
            found[i] <- horizon
        horizon <- -infinity
        for i in nearest + 1 .. segments.Length - 1 do
            horizon <- Math.Max(horizon, (segments[i].Z - z) / (segments[i].X - x))
            found[i] <- horizon

    let between (a: LitPoint) (b: LitPoint) (share: float) =
        let x = a.X + share * (b.X - a.X)
        let z = a.Z + share * (b.Z - a.Z)
        { X = x; Z = z; Distance = sqrt (x * x + z * z); Sent = a.Sent + (b.Sent - a.Sent) * float32 share }

    /// The share that a band keeps of what a point of the ground sends toward a receiver at a distance. Near the
    /// receiver one Fresnel zone spans more directions than the band's edge does, and all of it makes the mirrored wave.
    let trusted (band: Band voption) (mirror: Specular) (sine: float) (distance: float) =
        match band with
        | ValueNone -> 1.0
        | ValueSome band ->
            let edge = band.TrustedUpper.Zero - band.TrustedUpper.One
            let resolved = ease (0.25 * distance * square edge / source.Wavelength)
            band.Trust(mirror.Leaving + resolved * (sine - mirror.Leaving))

    /// A facet's coefficients for a scattering vector of a size and a normal part, averaged across the strip. To the
    /// sides the vector is longer and the plane of scattering is tilted, which mixes h and v. That changes the sum by
    /// about 1/kh for an antenna at a height h, and is taken to first order, saturating where the tilt is large.
    let reflection (ground: WaveGround) (size: float) (normal: float) (tilt: float) =
        let plain = ground.Scatter(0.5 * size, 0.5 * normal)
        let lengthened =
            (ground.Scatter(0.5 * (1.0 + SlopeStep) * size, 0.5 * normal) - plain) * float32 (0.5 / SlopeStep)
        let mixed = Vector128.Shuffle(plain, Vector128.Create(2, 3, 0, 1)) - plain
        let oblique = if obliquity = Obliquity.Facet then Sample.Zero else plain * 0.5f
        let share = tilt / (1.0 + tilt * tilt)
        plain + times (float32 (share * tilt)) (float32 -share) (lengthened + mixed + oblique)

    /// ∫ (1 − t) exp(−j (phase t − 4 sag t (1 − t))) dt from 0 to 1, to first order in the sag.
    let endWeight (phase: float) (turn: Numerics.Complex) (sag: float) =
        let j = Numerics.Complex.ImaginaryOne
        if abs phase < SmallPhase then
            Numerics.Complex(0.5 - phase * phase / 24.0, -phase / 6.0)
            + j * sag * Numerics.Complex(1.0 / 3.0, -phase / 7.5)
        else
            let per = Numerics.Complex(0.0, -1.0 / phase)
            let flat = per * (1.0 - per * (1.0 - turn))
            let bulge = per * per * (1.0 - per * (4.0 + 2.0 * turn - 6.0 * per * (1.0 - turn)))
            flat + j * (4.0 * sag) * bulge

    member private _.Node
        (run: inref<LitRun>, target: inref<Target>, band: Band voption, mirror: Specular, point: LitPoint)
        : StripNode =
        let towardX = target.Range * target.Cosine - point.X
        let towardZ = target.Range * target.Sine - point.Z
        let distance = sqrt (towardX * towardX + towardZ * towardZ)
        let cosine = towardX / distance
        let sine = towardZ / distance
        let qx = cosine - point.X / point.Distance
        let qz = sine - point.Z / point.Distance
        let size = sqrt (qx * qx + qz * qz)
        let normal = qx * run.NormalX + qz * run.NormalZ
        let excess = point.Distance + target.Farther(point.X, point.Z, distance)
        let kept = Refinement.window ((excess - mirror.Excess) / longestDetour) * trusted band mirror sine distance
        let spread = target.Range / sqrt (source.Wavelength * point.Distance * distance * (point.Distance + distance))
        let gain = kept * spread * 0.5 * (if obliquity = Obliquity.Facet then normal else size)
        // The mean square of the angle by which the plane of scattering tilts toward the sides is −j times this.
        let tilt = (1.0 / point.Distance + 1.0 / distance) / (wavenumber * size * size + 1e-12)
        let field = product point.Sent (reflection segments[run.Segment].Ground size normal tilt) * float32 gain
        { Point = point
          Excess = excess
          Slope = qz * run.NormalX - qx * run.NormalZ
          Density =
            if isNull target.Pattern || gain = 0.0 then
                field
            else
                ofJones (target.Receive(cosine, sine, toJones field)) }

    /// Adds the ground between two nodes, halving it until the receiver's wavefront is flat across it too.
    member private strip.Integrate
        (
            run: inref<LitRun>,
            target: inref<Target>,
            band: Band voption,
            mirror: Specular,
            a: StripNode,
            b: StripNode,
            echoes: ResizeArray<WaveEcho>
        ) : unit =
        let length = (b.Point.X - a.Point.X) / run.NormalZ
        let sag = wavenumber * (b.Slope - a.Slope) * length / 8.0
        let nearest = target.Range + Math.Min(a.Excess - a.Point.Distance, b.Excess - b.Point.Distance)
        // The path is convex along a line, so its tangents bound it from below.
        let shortest = Math.Max(a.Excess + Math.Min(0.0, a.Slope) * length, b.Excess - Math.Max(0.0, b.Slope) * length)
        if shortest - mirror.Excess > longestDetour then
            ()
        elif
            (sag > SpareSag * Lighting.Sag || length > Lighting.Stride * nearest)
            && length > ShortestPiece * source.Wavelength
        then
            let middle = strip.Node(&run, &target, band, mirror, between a.Point b.Point 0.5)
            strip.Integrate(&run, &target, band, mirror, a, middle, echoes)
            strip.Integrate(&run, &target, band, mirror, middle, b, echoes)
        elif not (isUnder 0.0f a.Density && isUnder 0.0f b.Density) then
            let phase = wavenumber * (b.Excess - a.Excess)
            let turn = cisTurns (-phase / Math.Tau)
            let start = cisTurns (0.125 - a.Excess / source.Wavelength) * length
            let first = scale (start * endWeight phase turn sag) (toJones a.Density)
            let second = scale (start * turn * endWeight -phase (conj turn) sag) (toJones b.Density)
            let last = echoes.Count - 1
            if last >= 0 && echoes[last].Excess = a.Excess then
                echoes[last] <- { Field = sum echoes[last].Field first; Excess = a.Excess }
            else
                echoes.Add { Field = first; Excess = a.Excess }
            echoes.Add { Field = second; Excess = b.Excess }

    /// The echoes at a receiver, one for each node, so that a weight by excess path is continuous along the ground.
    /// `share` gives the weight of each stage's ground, and `band`, if there is one, weights each direction of arrival.
    member strip.Echoes(target: Target, share: int -> float, band: Band voption) : ResizeArray<WaveEcho> =
        let echoes = ResizeArray<WaveEcho>()
        let x = target.Range * target.Cosine
        let z = target.Range * target.Sine
        let horizon = Buffers.ArrayPool<float>.Shared.Rent segments.Length
        horizons x (z + source.Z) horizon
        let shares = Array.init stages.Length share
        for run in runs do
            let first = points[run.First]
            let last = points[run.Last]
            let slope = horizon[run.Segment]
            let over (point: LitPoint) = point.Z - z - slope * abs (x - point.X)
            let sourceHeight = -(first.X * run.NormalX + first.Z * run.NormalZ)
            let height = sourceHeight + x * run.NormalX + z * run.NormalZ
            let ahead = last.X <= x
            let hidden =
                if slope = -infinity then 0.0
                elif ahead then Lighting.hiddenShare (over last) (over first)
                else Lighting.hiddenShare (over first) (over last)
            if shares[run.Stage] > 0.0 && height > 0.0 && hidden < 1.0 then
                let lengthened = 4.0 * sourceHeight * height
                let imageRange = sqrt (square target.Range + lengthened)
                let mirror =
                    { Excess = lengthened / (imageRange + target.Range)
                      Leaving = (z + 2.0 * sourceHeight * run.NormalZ) / imageRange }
                let start = if ahead then first.X else first.X + hidden * (last.X - first.X)
                let finish = if ahead then last.X - hidden * (last.X - first.X) else last.X
                let weight = float32 shares[run.Stage]
                let mutable previous = Unchecked.defaultof<StripNode>
                let mutable started = false
                for i in run.First .. run.Last - 1 do
                    let a = { points[i] with Sent = points[i].Sent * weight }
                    let b = { points[i + 1] with Sent = points[i + 1].Sent * weight }
                    if b.X > start && a.X < finish then
                        if not started then
                            let from = if a.X < start then between a b ((start - a.X) / (b.X - a.X)) else a
                            previous <- strip.Node(&run, &target, band, mirror, from)
                            started <- true
                        let onto = if b.X > finish then between a b ((finish - a.X) / (b.X - a.X)) else b
                        let next = strip.Node(&run, &target, band, mirror, onto)
                        strip.Integrate(&run, &target, band, mirror, previous, next, echoes)
                        previous <- next
        Buffers.ArrayPool<float>.Shared.Return horizon
        echoes
