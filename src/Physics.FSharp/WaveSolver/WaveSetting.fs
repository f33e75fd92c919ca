namespace Multipath.Physics

open System
open System.ComponentModel

/// How a link stands to the ground, which settles how far the facets and the march are each trusted.
[<Struct>]
[<EditorBrowsable(EditorBrowsableState.Never)>]
type WaveSetting =
    {
        /// The wavelength in metres.
        Wavelength: float
        /// The height of the lower antenna above the ground, in metres.
        Height: float
        /// The sine of the image ray's angle to the ground under that antenna.
        Grazing: float
        /// ν of the knife edge at the skyline.
        EdgeParameter: float
        /// The ground under that antenna.
        Foot: Vec3
        /// The vertical there.
        Up: Vec3
        /// The ground's unit normal there.
        Normal: Vec3
        /// The side of the meshed square, in metres.
        MeshWidth: float
    }

    /// The setting of an end at a height over ground of a unit normal, with the link's other end at a point.
    static member Over
        (wavelength: float, own: Terminal, height: float, normal: Vec3, other: Vec3, nu: float, meshWidth: float)
        : WaveSetting =
        let fromImage = other - (own.Position - normal * (2.0 * height))
        { Wavelength = wavelength
          Height = height
          Grazing = dot (fromImage.Unit()) normal
          EdgeParameter = nu
          Foot = own.Position - own.Antenna.Up * height
          Up = own.Antenna.Up
          Normal = normal
          MeshWidth = meshWidth }

    /// How far the facets can be trusted with the reflection under the antenna, from 0 to 1.
    member setting.FarField: float =
        let toMirror = setting.Height / max Double.Epsilon setting.Grazing
        BlendRamps.highAntenna (Math.Tau * setting.Height / setting.Wavelength)
        * BlendRamps.wideMesh (setting.MeshWidth / setting.Wavelength)
        * BlendRamps.farMirror (toMirror / setting.Wavelength)

    /// From 0 while the direct ray is clear to 1 at the skyline, behind which there are no two rays to tell apart.
    member setting.Shadow: float = BlendRamps.shadow setting.EdgeParameter

    /// The weight with which a reflection counts as one of short delay, from its excess path. Where the facets cannot be
    /// trusted with the image ray, whose excess is at most twice the height, that counts too.
    member setting.Nearness(excess: float) : float =
        let untrusted = 2.0 * setting.Height * (1.0 - setting.FarField)
        BlendRamps.shortDelay ((abs excess - untrusted) / setting.Wavelength)
