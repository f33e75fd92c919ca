namespace Multipath.Physics

open System.Numerics

/// Where a smooth body mirrors one end of a link into the other. If the body hides them from each other, it is the
/// point between them that comes nearest to doing so.
[<Struct>]
type internal MirrorPoint =
    {
        /// The vertical under the lower end.
        Up: Vec3
        /// The level unit vector there toward the higher end.
        Ahead: Vec3
        /// The lower end's height over the ground.
        Height: float
        /// The distance along the ground from its foot to the point.
        Arc: float
        /// The body's normal at the point.
        Normal: Vec3
        /// The path by way of the point.
        Path: Bounce
    }

    /// The sine of the grazing angle; negative if the ends are hidden from each other.
    member mirror.Sine: float = 0.5 * dot (mirror.Path.Ks - mirror.Path.Ki) mirror.Normal

    /// r₁r₂/(r₁ + r₂), the distance that sets the size of the Fresnel zones and of the glint.
    member mirror.Reduced: float = mirror.Path.R1 * mirror.Path.R2 / (mirror.Path.R1 + mirror.Path.R2)

/// Reflection from a smooth sphere, by geometrical optics.
module internal MirrorPoints =
    /// Halvings that find the point to a millimetre on any planet.
    [<Literal>]
    let private Halvings = 36

    /// The ends of a link in the body-fixed frame, the lower first.
    let private byHeight (link: Link) =
        let first, second = link.Transmitter.Position, link.Receiver.Position
        if first.Length <= second.Length then first, second else second, first

    /// Where the lower end is. All the ground that both see is within its sight.
    [<CompiledName "LowerEnd">]
    let lowerEnd (link: Link) : Vec3 = fst (byHeight link)

    /// The mirror point on the level of the ground under the lower end.
    [<CompiledName "Of">]
    let ofLink (globe: Globe) (link: Link) : MirrorPoint =
        let lower, higher = byHeight link
        let up = globe.Vertical lower
        let ahead = cross (up.Normal(higher - lower)) up
        let height = globe.HeightOver lower
        let level = globe.Altitude(lower, up) - height
        let pointAt (arc: float) = globe.Shape.Position(globe.Along(up, ahead, arc), level)
        // Short of the mirror point, the lower end stands higher in the ground's sky than the other.
        let isShort (arc: float) =
            let point = pointAt arc
            dot ((lower - point).Unit() - (higher - point).Unit()) (globe.Along(up, ahead, arc)) > 0.0
        let halve (near: float, far: float) (_: int) =
            let middle = 0.5 * (near + far)
            if isShort middle then middle, far else near, middle
        let apart = globe.Radius * Geodesy.angle up (globe.Vertical higher)
        let arc, _ = Seq.fold halve (0.0, min apart (Skyline.limbArc globe.Radius height)) (seq { 1..Halvings })
        { Up = up
          Ahead = ahead
          Height = height
          Arc = arc
          Normal = globe.Along(up, ahead, arc)
          Path = link.Via(pointAt arc) }

    /// The share of a plane's reflected amplitude that a sphere leaves, by spreading it in both of its planes.
    [<CompiledName "Divergence">]
    let divergence (radius: float) (reduced: float) (sine: float) : float =
        1.0 / sqrt ((1.0 + 2.0 * reduced / (radius * sine)) * (1.0 + 2.0 * reduced * sine / radius))

    /// The coherent ray from a bare body; none if the ends are hidden from each other, or the ground is too rough.
    [<CompiledName "Image">]
    let image (radius: float) (link: Link) (ground: RoughGround) (mirror: MirrorPoint) : Rays =
        let path = mirror.Path
        if mirror.Sine <= 0.0 || mirror.Sine > ground.SteepestCoherent then
            Rays.Empty
        else
            let sent = Antennas.transmit link.Transmitter.Antenna path.Ki
            let plane = TangentPlane.couple ground.Surface.Material path.Ki path.Ks (link.Receiving path.Ks) sent
            let spreading = link.Range / (path.R1 + path.R2) * divergence radius mirror.Reduced mirror.Sine
            let amplitude: Complex =
                plane * ground.CoherentFactor mirror.Sine * spreading * cis (-link.Wavenumber * path.Excess)
            Rays.OfCoherent(struct (amplitude, path.Excess, link.RelativeDoppler path))
