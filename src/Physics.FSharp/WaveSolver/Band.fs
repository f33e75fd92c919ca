namespace Multipath.Physics.Marching

open System
open Multipath.Physics
open Multipath.Physics.Marching.Samples

/// A weight that eases from 0 at one sine to 1 at another.
[<Struct>]
type internal Ramp =
    { Zero: float
      One: float }

    member ramp.At(sine: float) : float = ease ((sine - ramp.Zero) / (ramp.One - ramp.Zero))

/// The directions that a stage of the march keeps, as sines of elevation. From the outside in: the grid's own limits,
/// the filter that each step applies, the filter that the field passes on entry, and the directions that are trusted.
[<NoComparison; NoEquality>]
type internal Band =
    {
        /// The sine of a transform's first bin.
        Base: float
        /// The span of a transform's bins. Samples are a wavelength over this apart.
        Width: float
        Lower: Ramp
        Upper: Ramp
        Entry: Ramp
        TrustedLower: Ramp
        TrustedUpper: Ramp
    }

    /// The share of the field in a direction that is taken from this stage.
    member band.Trust(sine: float) : float = band.TrustedLower.At sine * band.TrustedUpper.At sine

module internal Band =
    /// The filter is flat over this share of the grid's width on each side of its middle.
    [<Literal>]
    let private Flat = 0.28

    /// The filter's edges take this share. A narrower edge would spread each step over more samples.
    [<Literal>]
    let private Edge = 0.12

    /// Trust fades over this share.
    [<Literal>]
    let private Fade = 0.04

    /// The first band reaches 72° each way. Steeper waves would climb too far in a step.
    [<Literal>]
    let private Steepest = 0.95

    let tangent (sine: float) : float = sine / sqrt (1.0 - sine * sine)

    let sineOfSlope (slope: float) : float = slope / sqrt (1.0 + slope * slope)

    /// The band at the source, trusted up to about a given sine.
    let widest (highest: float) : Band =
        let edge = 0.2
        let fade = 0.1
        let top = Math.Clamp(highest + fade + edge, 0.5, Steepest)
        let width = (top + Steepest) / (2.0 * (Flat + Edge))
        { Base = 0.5 * (top - Steepest - width)
          Width = width
          Lower = { Zero = -Steepest; One = edge - Steepest }
          Upper = { Zero = top; One = top - edge }
          Entry = { Zero = -Steepest; One = edge - Steepest }
          TrustedLower = { Zero = edge - Steepest; One = edge + fade - Steepest }
          TrustedUpper = { Zero = top - edge; One = top - edge - fade } }

    /// The fewest bins in a transform.
    [<Literal>]
    let LeastSize = 64

    /// A band half as wide, about a sine and inside the band given. Its bins are bins of that band.
    let narrowed (centre: float) (band: Band) : Band =
        let width = 0.5 * band.Width
        let bin = band.Width / float LeastSize
        let room = (Flat + Edge) * width
        let wanted =
            Math.Clamp(centre, band.Lower.Zero + room, Math.Max(band.Lower.Zero + room, band.Upper.Zero - room))
        let start = band.Base + bin * Math.Round((wanted - 0.5 * width - band.Base) / bin)
        let middle = start + 0.5 * width
        let below (outer: float) (inner: float) (old: Ramp) =
            { Zero = Math.Max(old.Zero, middle - outer * width)
              One = Math.Max(old.One, middle - inner * width) }
        let above (outer: float) (inner: float) (old: Ramp) =
            { Zero = Math.Min(old.Zero, middle + outer * width)
              One = Math.Min(old.One, middle + inner * width) }
        { Base = start
          Width = width
          Lower = below (Flat + Edge) Flat band.Lower
          Upper = above (Flat + Edge) Flat band.Upper
          Entry = below (Flat + Fade) (Flat - Fade) band.Entry
          TrustedLower = below (Flat - Fade) (Flat - 2.0 * Fade) band.TrustedLower
          TrustedUpper = above Flat (Flat - Fade) band.TrustedUpper }

    /// The slope of the steepest way down that the filter leaves any strength.
    let descent (band: Band) : float = tangent (0.85 * band.Lower.Zero + 0.15 * band.Lower.One)

    /// The slope of the steepest way up.
    let climb (band: Band) : float = tangent (0.85 * band.Upper.Zero + 0.15 * band.Upper.One)

    /// The samples by which a field spreads in a wavelength of range. A stage's work is in proportion.
    let spread (band: Band) : float = (climb band - descent band) * band.Width
