namespace Multipath.Physics

open System.ComponentModel
open System.Numerics

/// A march takes the ground as level from side to side, and the facets mend that. Under an antenna too low for facets,
/// the mirror point is so near that the ground there is one plane, and its image ray mends it instead.
[<EditorBrowsable(EditorBrowsableState.Never)>]
module CrossSlope =
    /// Where the plane's own field is under this share of the free-space amplitude, it says little of the march's.
    [<Literal>]
    let private Null = 0.15

    /// The ray by way of the plane through a point with a unit normal; zero unless both ends are over it.
    [<CompiledName "ImageRay">]
    let imageRay (link: Link) (ground: RoughGround) (point: Vec3) (normal: Vec3) : Complex =
        let first = dot (link.Transmitter.Position - point) normal
        let second = dot (link.Receiver.Position - point) normal
        if first <= 0.0 || second <= 0.0 then
            Complex.Zero
        else
            let along = link.Direction * link.Range - normal * (second - first)
            let path = link.Via(link.Transmitter.Position - normal * first + along * (first / (first + second)))
            let sent = Antennas.transmit link.Transmitter.Antenna path.Ki
            let taken = Antennas.receive link.Receiver.Antenna path.Ks
            TangentPlane.couple ground.Surface.Material path.Ki path.Ks taken sent
            * ground.CoherentFactor(dot path.Ks normal)
            * cis (-float link.Wavenumber * float path.Excess)
            * (float link.Range / (float link.Range + float path.Excess))

    /// What the sideways tilt of the ground under the lower antenna adds to a marched field. Other ground may have
    /// weakened that field, and then weakens this by as much.
    [<CompiledName "Correction">]
    let correction (link: Link) (ground: RoughGround) (setting: WaveSetting) (marched: Complex) : Complex =
        let weight = (1.0 - setting.FarField) * (1.0 - setting.Shadow)
        if weight = 0.0 then
            Complex.Zero
        else
            let side = setting.Up.Normal link.Direction
            let levelled = (setting.Normal - side * dot setting.Normal side).Unit()
            let level = imageRay link ground setting.Foot levelled
            let tilted = imageRay link ground setting.Foot setting.Normal
            let plain = link.FreeSpace + level
            let guard = square (Null * LinkGains.Of(link).Strength) + 1e-300
            weight * (tilted - level) * (marched * conj plain + guard) / (norm plain + guard)
