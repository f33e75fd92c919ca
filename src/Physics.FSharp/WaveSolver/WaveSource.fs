namespace Multipath.Physics

open System
open System.Numerics

/// An antenna at x = 0 of a profile.
[<Sealed>]
type WaveSource(frequency: float<Hz>, z: float, pattern: Func<float, Jones>) =
    do
        if not (frequency > 0.0<Hz> && Double.IsFinite(float frequency) && Double.IsFinite z) then
            invalidArg
                (nameof frequency)
                $"the source is at {frequency} Hz and z = {z} m; both must be finite, and Hz positive"

    /// A source that sends unit h and unit v in every direction.
    new(frequency: float<Hz>, z: float) =
        WaveSource(frequency, z, Func<float, Jones>(fun _ -> { H = Complex.One; V = Complex.One }))

    /// The wavelength in metres.
    member val Wavelength: float = float (Units.wavelength frequency)

    /// The antenna's z in the profile, in metres: not its height over the ground.
    member _.Z: float = z

    /// The amplitudes sent at an angle in radians from +x toward +z, from −π to π. h is the same vector at every
    /// angle, and v is h × the direction. The function given must be pure, smooth, and safe on any thread.
    member _.Pattern(elevation: float) : Jones = pattern.Invoke elevation

/// How much work a march does. Each level keeps a wider band of directions to a greater range.
type WaveAccuracy =
    /// For a first look.
    | Draft = 0
    /// Meets the full-wave tables.
    | Normal = 1
    /// About four times the work of `Normal`.
    | Fine = 2
    /// For checking the others.
    | Finest = 3

/// How far a field from the wave solver can be relied on.
type WaveStanding =
    /// The field is within the solver's accuracy.
    | Sound = 0
    /// The field is under the solver's floor, and is given as zero.
    | NoSignal = 1
    /// The path needs directions outside the band that the march could keep, so the field may be too weak, or zero.
    | Doubtful = 2

/// The direct and coherent field at a receiver, over that of a unit isotropic source in free space at the same place.
[<Struct>]
type WaveField =
    {
        /// The field in h from the source's h, and in v from its v.
        Field: Jones
        /// How far it can be relied on.
        Standing: WaveStanding
    }
