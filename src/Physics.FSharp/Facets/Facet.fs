namespace Multipath.Physics

open System.Numerics

/// What a facet's coherent amplitude is in proportion to. The two agree in the mirror direction.
type Obliquity =
    /// |q|, as for a plane that mirrors ki into ks (Sanchez Net, 2021). Over a plane it misses the image ray by about
    /// 0.2 over that ray's extra phase in radians, which matters for a low antenna near grazing.
    | Specular = 0
    /// q·n, as in Kirchhoff's integral over the facet itself, which gives the image ray at any height.
    | Facet = 1

/// Scattering by one flat, tilted, rough facet. These functions are the reference for `FacetKernels`.
module Facet =
    /// About how far `Obliquity.Specular` misses a plane's image ray of a given amplitude and delay in seconds.
    [<CompiledName "SpecularError">]
    let specularError (frequency: float<Hz>) (amplitude: float) (delay: float) : float =
        amplitude * 0.2 / (2.0 * Pi * float frequency * delay)

    /// The coherent radar cross section in square metres of a polygon in plane waves (Sanchez Net, 2021, eq. 131,
    /// without its slope factor). `receive` and `transmit` are unit polarisation vectors.
    [<CompiledName "CoherentRcs">]
    let coherentRcs
        (wavenumber: float<1 / m>)
        (surface: Surface)
        (vertices: Vec3[])
        (normal: Vec3)
        (ki: Vec3)
        (ks: Vec3)
        (receive: ComplexVec3)
        (transmit: ComplexVec3)
        : float =
        let q = (ks - ki) * float wavenumber
        let field = TangentPlane.couple surface.Material ki ks receive transmit * Polygon.integral vertices normal q
        dot q q / (4.0 * Pi) * norm field * exp (-square(surface.Ks * dot (ks - ki) normal))

    /// The frame in which a facet is level and the incident ray travels toward +x, and the geometry in it.
    [<CompiledName "LocalGeometry">]
    let localGeometry (normal: Vec3) (ki: Vec3) (ks: Vec3) : struct (Rotation * Bistatic) =
        let y = normal.Normal ki
        let frame = { Row1 = cross y normal; Row2 = y; Row3 = normal }
        let i = frame.Apply ki
        let s = frame.Apply ks
        let level = sqrt (s.X * s.X + s.Y * s.Y)
        let sine = if level < 1e-12 then 0.0 else s.Y / level
        let cosine = if level < 1e-12 then 1.0 else s.X / level
        struct (frame, { SinI = i.X; CosI = -i.Z; SinS = level; CosS = s.Z; SinPhi = sine; CosPhi = cosine })

    /// A matrix for a model that gives powers alone. Each term takes the phase that it has in the Kirchhoff matrix,
    /// and cross-polarised terms that the model lacks are the Kirchhoff ones.
    let private withPhases (surface: Surface) (geometry: Bistatic) (sigma: Sigma0) =
        let u = TangentPlane.factors surface.Material geometry
        let phased (size: Complex) (like: Complex) =
            if norm like = 0.0 then size else size * like / like.Magnitude
        let crossed =
            if sigma.Polarimetry = Polarimetry.CoPolarPowers then
                Kirchhoff.model.Scatter(surface, geometry).Matrix
            else
                { u with HV = phased sigma.Matrix.HV u.HV; VH = phased sigma.Matrix.VH u.VH }
        Sigma0.OfMatrix({ crossed with HH = phased sigma.Matrix.HH u.HH; VV = phased sigma.Matrix.VV u.VV }, 1.0)

    /// σ⁰ of a tilted facet between two antenna vectors, by any model; zero unless it faces both rays. Times the
    /// area, it is the non-coherent radar cross section (eq. 132).
    [<CompiledName "Sigma0On">]
    let sigma0On
        (ground: RoughGround)
        (normal: Vec3)
        (ki: Vec3)
        (ks: Vec3)
        (receive: ComplexVec3)
        (transmit: ComplexVec3)
        : float =
        let struct (frame, g) = localGeometry normal ki ks
        if g.CosI <= 0.0 || g.CosS <= 0.0 then
            0.0
        else
            let jones (field: ComplexVec3) h v =
                { H = field.Dot(frame.Undo h); V = field.Dot(frame.Undo v) }
            let given = ground.Model.Scatter(ground.Surface, g)
            let sigma = if given.Polarimetry = Polarimetry.Full then given else withPhases ground.Surface g given
            ground.Echo(sigma, g).Power(jones receive g.Hs g.Vs, jones transmit g.Hi g.Vi)

    /// `sigma0On` a ground made for this one call, which is slow with conserving shadowing.
    [<CompiledName "Sigma0">]
    let sigma0
        (model: IScatteringModel)
        (shadowing: Shadowing)
        (surface: Surface)
        (normal: Vec3)
        (ki: Vec3)
        (ks: Vec3)
        (receive: ComplexVec3)
        (transmit: ComplexVec3)
        : float =
        sigma0On (RoughGround(surface, model, shadowing)) normal ki ks receive transmit

    /// A ground whose coherent factor is exp(−g/2).
    let private plain (surface: Surface) = RoughGround(surface, Kirchhoff.model, Shadowing.None)

    /// The coherent amplitude from a square metre at a bounce, without the phase of its path.
    let private density (obliquity: Obliquity) (link: Link) (ground: RoughGround) (normal: Vec3) (path: Bounce) =
        let q = path.Ks - path.Ki
        let sent = Antennas.transmit link.Transmitter.Antenna path.Ki
        let mirror = TangentPlane.couple ground.Surface.Material path.Ki path.Ks (link.Receiving path.Ks) sent
        let roughness = ground.CoherentFactor(0.5 * dot q normal)
        let size = if obliquity = Obliquity.Facet then dot q normal else q.Length
        Complex(0.0, link.Range / (path.R1 * path.R2) * link.Wavenumber * size / (4.0 * Pi)) * roughness * mirror

    /// A triangle's coherent amplitude at the receiver, relative to the link's isotropic free-space ray, with a weight
    /// at each corner. Amplitude and phase are exact at the corners, which neighbours share, and the wavefront's
    /// curve between them is kept to first order. So a sum over a mesh converges as the square of `coherentFlat`'s error.
    [<CompiledName "CoherentOn">]
    let coherentOn
        (obliquity: Obliquity)
        (link: Link)
        (ground: RoughGround)
        (facet: Triangle)
        (weights: Vec3)
        : Complex =
        let area = facet.AreaVector()
        let k = link.Wavenumber
        let a = link.Via facet.A
        let b = link.Via facet.B
        let c = link.Via facet.C
        let at (path: Bounce) (weight: float) = weight * density obliquity link ground (area.Unit()) path
        // A parabola's sag is an eighth of the change in its slope times its span.
        let bulge (from: Bounce) (onto: Bounce) (side: Vec3) =
            k / 8.0 * dot (from.Ks - from.Ki - (onto.Ks - onto.Ki)) side
        let bulges = vec (bulge a b (facet.B - facet.A)) (bulge b c (facet.C - facet.B)) (bulge c a (facet.A - facet.C))
        let struct (x, y, z) = Polygon.triangleWeights (vec a.Excess b.Excess c.Excess * -k) bulges
        area.Length * (x * at a weights.X + y * at b weights.Y + z * at c weights.Z)

    /// `coherentOn` a surface whose coherent factor is exp(−g/2).
    [<CompiledName "Coherent">]
    let coherent (obliquity: Obliquity) (link: Link) (surface: Surface) (facet: Triangle) (weights: Vec3) : Complex =
        coherentOn obliquity link (plain surface) facet weights

    let private flat (link: Link) (ground: RoughGround) (facet: Triangle) =
        let centre = facet.Centroid()
        let normal = facet.AreaVector().Unit()
        let k = link.Wavenumber
        let path = link.Via centre
        let corners = [| facet.A - centre; facet.B - centre; facet.C - centre |]
        density Obliquity.Specular link ground normal path
        * Polygon.integral corners normal ((path.Ks - path.Ki) * k)
        * cis (-k * path.Excess)

    /// `coherent` with the waves taken as plane about the centroid, as in Sanchez Net (2021), and no weights.
    [<CompiledName "CoherentFlat">]
    let coherentFlat (link: Link) (surface: Surface) (facet: Triangle) : Complex = flat link (plain surface) facet

    /// The coherent amplitude as the paper adds it (eqs. 15 and 131): the magnitude, with the factor 1 + m² on its
    /// power, and the phase of the path alone.
    [<CompiledName "CoherentAsPublishedOn">]
    let coherentAsPublishedOn (link: Link) (ground: RoughGround) (facet: Triangle) : Complex =
        let size = (flat link ground facet).Magnitude * sqrt (1.0 + square ground.Surface.Slope)
        size * cis (-link.Wavenumber * link.Via(facet.Centroid()).Excess)

    /// `coherentAsPublishedOn` a surface whose coherent factor is exp(−g/2).
    [<CompiledName "CoherentAsPublished">]
    let coherentAsPublished (link: Link) (surface: Surface) (facet: Triangle) : Complex =
        coherentAsPublishedOn link (plain surface) facet

    /// The non-coherent power from a patch at a point, relative to the link's isotropic free-space ray.
    /// `area` is its normal times its area.
    [<CompiledName "NonCoherentOn">]
    let nonCoherentOn (link: Link) (ground: RoughGround) (point: Vec3) (area: Vec3) : float =
        let path = link.Via point
        let sent = Antennas.transmit link.Transmitter.Antenna path.Ki
        let sigma = sigma0On ground (area.Unit()) path.Ki path.Ks (link.Receiving path.Ks) sent
        sigma * area.Length * square (link.Range / (path.R1 * path.R2)) / (4.0 * Pi)

    /// `nonCoherentOn` a ground made for this one call, which is slow with conserving shadowing.
    [<CompiledName "NonCoherent">]
    let nonCoherent
        (link: Link)
        (model: IScatteringModel)
        (shadowing: Shadowing)
        (surface: Surface)
        (point: Vec3)
        (area: Vec3)
        : float =
        nonCoherentOn link (RoughGround(surface, model, shadowing)) point area
