namespace Multipath.Physics.Marching

open System
open Multipath.Physics
open Multipath.Physics.Marching.Samples

/// A weight that eases from 0 at one sine to 1 at another.
[<Struct>]
type internal Ramp =
    { Zero: float
      One: float }

    member inline ramp.At(sine: float) : float = ease ((sine - ramp.Zero) / (ramp.One - ramp.Zero))

/// The directions that a stage of the march keeps, as sines of elevation. Samples λ/W apart in height can tell apart a
/// span W of sines, so a narrow band needs few samples. From the outside in, a band has:
///
///     Base .. Base + Width          the grid's own limits, past which a wave would pass for another
///     Lower, Upper                  the filter that each step applies
///     Entry                         the filter that the field passes once, on coming from a wider band
///     TrustedLower, TrustedUpper    the directions that no filter has touched, which alone are read
[<NoComparison; NoEquality>]
type internal Band =
    {
        /// The sine of a transform's first bin.
        Base: float
        /// W, the span of a transform's bins.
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

    /// The first band's edge and fade, as sines. They leave it trusted to 49° each way, and wholly so to 41°.
    [<Literal>]
    let private FirstEdge = 0.2

    [<Literal>]
    let private FirstFade = 0.1

    /// The first band reaches at least 30° up, so that it holds the reflections under the mast on falling ground.
    [<Literal>]
    let private LeastTop = 0.5

    /// A ramp is 0.03 this share of the way from its zero, and a wave outside that is gone within a step or two.
    [<Literal>]
    let private Toe = 0.15

    /// The fewest bins in a transform.
    [<Literal>]
    let LeastSize = 64

    let tangent (sine: float) : float = sine / sqrt (1.0 - sine * sine)

    let sineOfSlope (slope: float) : float = slope / sqrt (1.0 + slope * slope)

    /// The first bin's sine and the width of a grid whose filter runs from one sine to another.
    let private gridFor (bottom: float) (top: float) =
        let width = (top - bottom) / (2.0 * (Flat + Edge))
        0.5 * (top + bottom - width), width

    /// The band at the source, trusted up to about a given sine.
    let widest (highest: float) : Band =
        let top = Math.Clamp(highest + FirstFade + FirstEdge, LeastTop, Steepest)
        let start, width = gridFor -Steepest top
        let lower = { Zero = -Steepest; One = FirstEdge - Steepest }
        { Base = start
          Width = width
          Lower = lower
          Upper = { Zero = top; One = top - FirstEdge }
          Entry = lower
          TrustedLower = { Zero = lower.One; One = lower.One + FirstFade }
          TrustedUpper = { Zero = top - FirstEdge; One = top - FirstEdge - FirstFade } }

    /// The part of a band that a grid of a width would keep, with its filter flat from one sine to another.
    let private within (band: Band) (bottom: float) (top: float) (width: float) =
        let below (outer: float) (inner: float) (old: Ramp) =
            { Zero = Math.Max(old.Zero, bottom - outer * width)
              One = Math.Max(old.One, bottom - inner * width) }
        let above (outer: float) (inner: float) (old: Ramp) =
            { Zero = Math.Min(old.Zero, top + outer * width); One = Math.Min(old.One, top + inner * width) }
        { Base = 0.5 * (bottom + top - width)
          Width = width
          Lower = below Edge 0.0 band.Lower
          Upper = above Edge 0.0 band.Upper
          Entry = below Fade -Fade band.Entry
          TrustedLower = below -Fade (-2.0 * Fade) band.TrustedLower
          TrustedUpper = above 0.0 -Fade band.TrustedUpper }

    /// A band of a smaller width, about a sine and inside the band given.
    let narrowed (centre: float) (width: float) (band: Band) : Band =
        let room = (Flat + Edge) * width
        let middle =
            Math.Clamp(centre, band.Lower.Zero + room, Math.Max(band.Lower.Zero + room, band.Upper.Zero - room))
        within band (middle - Flat * width) (middle + Flat * width) width

    /// The narrowest band inside the one given that loses no wholly trusted direction between two sines.
    /// It is at least half as wide: a column is too shallow under the ground for samples any farther apart.
    let trimmed (lowest: float) (highest: float) (band: Band) : Band =
        let trusted = 2.0 * Flat - 3.0 * Fade
        let least = band.TrustedLower.One
        let most = band.TrustedUpper.One
        let low = Math.Clamp(lowest, least, most)
        let high = Math.Clamp(highest, low, most)
        let span = Math.Max(high - low, 0.5 * band.Width * trusted)
        let start = Math.Max(least, Math.Min(0.5 * (low + high - span), most - span))
        let width = span / trusted
        let part = within band (start - 2.0 * Fade * width) (start + span + Fade * width) width
        let first, needed = gridFor part.Lower.Zero part.Upper.Zero
        { part with Base = first; Width = needed }

    /// The slope of the steepest way down that the filter leaves any strength.
    let descent (band: Band) : float = tangent (Double.Lerp(band.Lower.Zero, band.Lower.One, Toe))

    /// The slope of the steepest way up.
    let climb (band: Band) : float = tangent (Double.Lerp(band.Upper.Zero, band.Upper.One, Toe))

    /// The samples by which a field spreads in a wavelength of range. A stage's work is in proportion.
    let spread (band: Band) : float = (climb band - descent band) * band.Width
