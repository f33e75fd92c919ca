namespace Multipath.Physics

open System
open Multipath.Physics.Marching
open Multipath.Physics.Marching.Samples

/// How the field at a point is shared between the march and rays.
[<Struct; NoComparison; NoEquality>]
type internal Sharing =
    {
        /// The weight of the march, which falls to zero close under the mast.
        Marched: float
        /// The weight of the direct ray.
        Direct: float
        /// The weight of the image ray, and the plane in which it is taken.
        Image: float
        Mirror: Segment
        /// For a point in shadow, the sine of the elevation at which the waves come down to it.
        Shadowed: float voption
        Doubtful: bool
    }

/// The stages of a march for receivers near the ground, and what it leaves to rays. At a point that the source sees,
/// with m the weight of the march, T the band's trust and E its entry filter:
///
///     F = m F(march) + (1 − m T(direct ray)) F(direct) + (1 − m E(arriving ray) T(mirrored ray)) F(image)
///
/// so each ray makes up just what the march lacks of it. In a shadow there are no rays, and the march stands alone.
[<Sealed>]
type internal SurfacePlan(profile: WaveProfile, source: WaveSource, accuracy: WaveAccuracy, height: float) =
    /// The field is dropped between these many Fresnel radii over the highest receiver: gently, and well clear of every
    /// path, so that the dropping sends nothing down. A radius counts as at least `LeastRadius` wavelengths.
    [<Literal>]
    static let CeilingStart = 2.0

    [<Literal>]
    static let CeilingEnd = 6.0

    [<Literal>]
    static let LeastRadius = 100.0

    /// A point in shadow is in doubt if the band trusts either end of its string less than this.
    [<Literal>]
    static let LeastTrust = 0.9

    /// The bounce before a point in shadow is looked for within ten times its height, where the ground is like its own.
    [<Literal>]
    static let LeastSteepness = 0.1

    /// The march's line source stands for a point only once the image ray's slope is under about a half, or 27°,
    /// and the range over some wavelengths.
    static let shallowEnough = { Zero = 0.6; One = 0.4 }
    static let farEnough = { Zero = 10.0; One = 20.0 }

    do
        if not (height >= 0.0 && Double.IsFinite height) then
            invalidArg (nameof height) $"the height is {height} m; it must be finite, and not negative"

    let effort = Stages.effort accuracy
    let strings = Stages.strings profile source
    let stages = Stages.overGround profile source strings effort height
    let segments = profile.Segments
    let mast = source.Z - profile.HeightAt 0.0

    /// Marches, showing each segment from a range on, with the sheets over it. Gives the floor.
    member _.March(nearest: float, keep: Segment -> Sheet list -> unit) : float =
        let highest =
            segments |> Array.fold (fun top segment -> Math.Max(top, segment.EndZ + height)) (source.Z + height)
        let radius = sqrt (source.Wavelength * profile.End) + LeastRadius * source.Wavelength
        let ceiling = { One = highest + CeilingStart * radius; Zero = highest + CeilingEnd * radius }
        let keeping = { Height = height; Ceiling = ceiling; From = nearest; Sheets = keep; Exit = fun _ _ -> () }
        let march =
            March.Progress(
                source,
                effort,
                keeping,
                Stages.ground profile source.Wavelength effort (fun _ -> 0.0),
                stages
            )
        march.Through(stages.Length - 1)
        march.Floor

    member _.Stages: Stage[] = stages

    member _.StageAt(x: float) : int =
        let mutable index = 0
        while index < stages.Length - 1 && stages[index].End <= x do
            index <- index + 1
        index

    member _.Target(x: float, z: float, pattern: Func<float, Jones>) : Target =
        let range = sqrt (square x + square (z - source.Z))
        if not (x >= 0.0 && x <= profile.End * (1.0 + 1e-9) && range > 0.0 && Double.IsFinite z) then
            invalidArg
                (nameof x)
                $"the point is ({x}, {z}); it must be over the profile, from 0 to {profile.End} m, and off the source"
        { Cosine = x / range; Sine = (z - source.Z) / range; Range = range; Pattern = pattern }

    member plan.Share(x: float, z: float) : Sharing =
        let target = plan.Target(x, z, null)
        let index = profile.IndexAt x
        let band = stages[plan.StageAt x].Band
        match strings.Over(index, x, z) with
        | ValueSome(horizon, first, last) ->
            let doubtful = band.Trust last < LeastTrust || stages[plan.StageAt horizon].Band.Trust first < LeastTrust
            let above = Math.Max(0.0, z - segments[index].HeightAt x)
            let steepness = segments[index].Rise / segments[index].Run - Band.tangent last
            let mirror = segments[profile.IndexAt(x - above / Math.Max(steepness, LeastSteepness))]
            { Marched = 1.0
              Direct = 0.0
              Image = 0.0
              Mirror = mirror
              Shadowed = ValueSome last
              Doubtful = doubtful }
        | ValueNone ->
            let above = Math.Max(0.0, z - segments[index].HeightAt x)
            let bounce = x * mast / (mast + above)
            let mirror = segments[profile.IndexAt bounce]
            let ray = Mirror.image source mirror target
            let marched =
                shallowEnough.At((mast + above) / Math.Max(x, Double.Epsilon)) * farEnough.At(x / source.Wavelength)
            let reflected = stages[plan.StageAt bounce].Band.Entry.At ray.Arriving * band.Trust ray.Leaving
            { Marched = marched
              Direct = 1.0 - marched * band.Trust target.Sine
              Image = 1.0 - marched * reflected
              Mirror = mirror
              Shadowed = ValueNone
              // Rays know nothing of the ground wave, which is most of the field between two low antennas.
              Doubtful = marched < 1.0 && mast + above < source.Wavelength }
