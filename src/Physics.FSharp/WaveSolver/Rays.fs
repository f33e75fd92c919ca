namespace Multipath.Physics

open System
open System.ComponentModel
open Multipath.Physics.Marching.Samples

/// A part of the field that comes by way of the ground.
[<Struct>]
[<EditorBrowsable(EditorBrowsableState.Never)>]
type WaveEcho =
    {
        /// Its amplitudes over the free-space ray of a unit isotropic source, with the phase of its path in them.
        Field: Jones
        /// How much longer its path is than the direct one, in metres.
        Excess: float
    }

/// A receiver as the source sees it. Points of the ground are measured from the source.
[<Struct; NoComparison; NoEquality>]
type internal Target =
    {
        Cosine: float
        Sine: float
        Range: float
        /// What the antenna makes of unit h and v that travel at an elevation, or null for an isotropic one.
        Pattern: Func<float, Jones>
    }

    /// A range past which a receiver is as good as infinitely far, while its place can still be held to a millimetre.
    static member Farthest: float = 1e12

    /// How much longer the way from a point to the receiver is than the way from the source, without cancellation.
    member target.Farther(x: float, z: float, distance: float) : float =
        (x * x + z * z - 2.0 * target.Range * (x * target.Cosine + z * target.Sine)) / (distance + target.Range)

    /// What the antenna makes of a field that travels in a direction.
    member target.Receive(cosine: float, sine: float, field: Jones) : Jones =
        if isNull target.Pattern then field else both field (target.Pattern.Invoke(atan2 sine cosine))

/// A ray by way of a plane, with the sines of the elevations at which it comes down and goes on.
[<Struct; NoComparison; NoEquality>]
type internal ImageRay = { Echo: WaveEcho; Arriving: float; Leaving: float }

/// Rays, which serve in the steep directions that a march leaves out.
module internal Mirror =
    /// The ray that the plane of a segment reflects. It has no strength unless both ends are over that plane.
    let image (source: WaveSource) (segment: Segment) (target: Target) : ImageRay =
        let normalX = -segment.Rise / segment.Length
        let normalZ = segment.Run / segment.Length
        let height = -segment.X * normalX + (source.Z - segment.Z) * normalZ
        let imageX = -2.0 * height * normalX
        let imageZ = -2.0 * height * normalZ
        let towardX = target.Range * target.Cosine - imageX
        let towardZ = target.Range * target.Sine - imageZ
        let distance = sqrt (square towardX + square towardZ)
        let cosine = towardX / distance
        let sine = towardZ / distance
        let grazing = cosine * normalX + sine * normalZ
        let arriving = sine - 2.0 * grazing * normalZ
        let excess = target.Farther(imageX, imageZ, distance)
        let field =
            if height > 0.0 && grazing * distance >= height then
                source.Pattern(atan2 arriving (cosine - 2.0 * grazing * normalX))
                |> both (toJones (segment.Ground.Continued grazing))
                |> scale (cis (-2.0 * Pi * excess / source.Wavelength) * (target.Range / distance))
            else
                nothing
        { Echo = { Field = target.Receive(cosine, sine, field); Excess = excess }
          Arriving = arriving
          Leaving = sine }
