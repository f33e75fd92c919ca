namespace Multipath.Physics.Marching

open System
open System.Numerics
open Multipath.Physics
open Multipath.Physics.Marching.Samples
open Multipath.Physics.Marching.Scratch

/// The field on the vertical over a corner of the profile. Sample 0 is on the ground, and the phase of the band's first
/// bin is left out. The field goes on smoothly for `under` samples into the ground, as if the last segment were a mirror.
[<Sealed>]
type internal Column(under: int) =
    let mutable samples = borrow (under + 1024)
    let mutable top = 0

    /// Whether the samples are working space, which must be given back.
    let mutable isBorrowed = true

    let replace (others: Sample[]) (areBorrowed: bool) =
        if isBorrowed then
            giveBack samples
        samples <- others
        isBorrowed <- areBorrowed

    do Array.Clear(samples, 0, under)

    member _.Under: int = under

    /// The samples, with that on the ground at `Under`.
    member _.Samples: Sample[] = samples

    /// The first sample above those that hold any field.
    member _.Top: int = top

    /// Drops the samples from a height up.
    member _.Cut(height: int) : unit = top <- Math.Min(top, height)

    member _.Clear() : unit =
        Array.Clear(samples, 0, under)
        top <- 0

    /// Adds samples `low` to `high` − 1 of the field whose spectrum has been transformed a second time.
    member _.Add(size: int, transformed: Sample[], low: int, high: int) : unit =
        if under + high > samples.Length then
            let larger = borrow (under + high)
            Array.Copy(samples, larger, under + top)
            replace larger true
        if high > top then
            Array.Clear(samples, under + top, high - top)
            top <- high
        let field = samples
        let inBlock = Block.Count / 4
        let mutable n = Math.Max(low, -under)
        while n < high do
            let bin = -n &&& (size - 1)
            if n + inBlock <= high && bin >= inBlock - 1 then
                setBlock
                    field
                    (under + n)
                    (blockAt field (under + n) + reversed (blockAt transformed (bin + 1 - inBlock)))
                n <- n + inBlock
            else
                field[under + n] <- field[under + n] + transformed[bin]
                n <- n + 1

    /// Drops the samples at the top that are under a level.
    member _.Trim(level: float32) : unit =
        let field = samples
        let mutable height = top
        while height > 0 && isUnder level field[under + height - 1] do
            height <- height - 1
        top <- height

    /// The first sample from a height up that is over a level, or the top.
    member _.FirstOver(level: float32, height: int) : int =
        let field = samples
        let mutable n = height
        while n < top && isUnder level field[under + n] do
            n <- n + 1
        n

    /// Keeps the field in no more room than it needs, for a march that may never go on.
    member _.Rest() : unit =
        if isBorrowed then
            replace (samples.AsSpan(0, under + top).ToArray()) false

    /// Gives up the field for good.
    member _.Discard() : unit = replace [||] false

/// Plane waves that make a part of the field over a stretch of the profile. Lengths are in metres.
[<NoComparison; NoEquality>]
type internal Sheet =
    {
        /// The point to which the phases refer, at the start of the stretch.
        X: float
        Z: float
        /// The heights over that point between which the field lies. Outside them the waves only repeat it.
        Bottom: float
        Top: float
        /// The slopes at which those limits move.
        Descent: float
        Climb: float
        Band: Band
        /// The size of the transform, and the first of its bins that is kept.
        Size: int
        First: int
        Waves: Sample[]
    }

/// The grid of a stage. Heights on it are counted in samples.
[<NoComparison; NoEquality>]
type internal Grid =
    {
        Band: Band
        Wavelength: float
        /// Samples in a metre.
        Density: float
        Descent: float
        Climb: float
        /// The depth over which a step lets go of the field under the ground.
        Depth: int
    }

module internal Grid =
    /// How far the filter spreads a sample.
    [<Literal>]
    let Tail = 10

    /// The greatest depth. It is met at 32 GHz over ground a quarter of a metre rough, and by v over a near conductor.
    [<Literal>]
    let private Deepest = 2000.0

    let over (wavelength: float) (band: Band) (segments: Segment[]) : Grid =
        let mutable skin = 0.0
        for segment in segments do
            skin <- Math.Max(skin, segment.Ground.Skin)
        { Band = band
          Wavelength = wavelength
          Density = band.Width / wavelength
          Descent = Band.descent band
          Climb = Band.climb band
          Depth = Tail + int (Math.Min(Deepest, skin * band.Width)) }

    /// The samples by which a ray of a slope gains on ground that rises by `rise` in `run`.
    let gain (grid: Grid) (slope: float) (run: float) (rise: float) : int =
        int (Math.Clamp(Math.Round((slope * run - rise) * grid.Density), -1e9, 1e9))

    /// The size of a transform that holds some samples.
    let sizeFor (samples: int) : int =
        Math.Max(Band.LeastSize, int (BitOperations.RoundUpToPowerOf2(uint32 samples)))

    /// The trusted waves of a spectrum at the start of a segment, whose field lies between two samples.
    let sheet (grid: Grid) (from: Segment) (low: int) (high: int) (size: int) (bins: Sample[]) : Sheet =
        let band = grid.Band
        let first = PlaneWaves.binUnder band size band.TrustedLower.Zero
        let count = PlaneWaves.binOver band size band.TrustedUpper.Zero - first
        let waves = GC.AllocateUninitializedArray<Sample> count
        Array.Copy(bins, first, waves, 0, count)
        { X = from.X
          Z = from.Z
          Bottom = float low / grid.Density
          Top = float high / grid.Density
          Descent = grid.Descent
          Climb = grid.Climb
          Band = band
          Size = size
          First = first
          Waves = waves }
