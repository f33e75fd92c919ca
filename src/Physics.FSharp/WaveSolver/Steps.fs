/// The steps of a march: leaving the source, crossing a segment, and passing to a narrower band.
module internal Multipath.Physics.Marching.Steps

open System
open Multipath.Physics
open Multipath.Physics.Marching.Samples
open Multipath.Physics.Marching.Scratch

/// Is shown each step's spectrum: the samples between which its field lies, its size and its bins.
type Watcher = int -> int -> int -> Sample[] -> unit

/// The most by which a long step steepens the loss under the ground. Past this its edge would be sharp.
[<Literal>]
let private FastestLoss = 5.0

/// The ground falls away once it turns by this share of the angle at which it stops reflecting as it does at grazing.
[<Literal>]
let private TellingTurn = 0.1

/// Carries a spectrum over a run and a rise, in metres, and transforms it for `Column.Add`.
let fly (grid: Grid) (run: float) (rise: float) (size: int) (bins: Sample[]) : unit =
    let band = grid.Band
    let spare = borrow size
    PlaneWaves.carry
        band
        band.Lower
        band.Upper
        size
        (run / grid.Wavelength)
        (rise / grid.Wavelength)
        (1.0 / float size)
        bins
    PairedFourier.transform size bins spare
    giveBack spare

/// How much deeper the image of a column is than the column is tall. The mirror tilts it, so rays from it cross the
/// vertical lower down.
let private stretch (grid: Grid) (segment: Segment) =
    let slope = segment.Rise / segment.Run
    let steepest = if slope > 0.0 then Band.tangent grid.Band.Upper.One else Band.tangent grid.Band.Lower.One
    Math.Max(1.0, (1.0 - slope * slope + 2.0 * slope * steepest) / (1.0 + slope * slope))

/// The size of a transform in which a field of some height and its image cross a segment without wrapping round.
let private sizeOver (grid: Grid) (column: Column) (segment: Segment) (height: int) (stretch: float) =
    let top = height + Math.Max(0, Grid.gain grid grid.Climb segment.Run segment.Rise) + Grid.Tail
    let sunk = Math.Max(0, -(Grid.gain grid grid.Descent segment.Run segment.Rise))
    let bottom = Math.Max(column.Under, int (stretch * float height) + sunk + grid.Depth)
    Grid.sizeFor (top + bottom)

/// Puts the field at the end of a segment in the column, from the spectrum at its start.
let private arrive (grid: Grid) (segment: Segment) (height: int) (size: int) (bins: Sample[]) (column: Column) =
    let top = height + Grid.gain grid grid.Climb segment.Run segment.Rise + Grid.Tail
    column.Clear()
    if top > 0 then
        fly grid segment.Run segment.Rise size bins
        column.Add(size, bins, -column.Under, top)

/// How far an antenna's field reaches over its middle, in wavelengths. A beam 1° wide comes from an aperture of 70, and
/// its skirts from as much again on each side.
[<Literal>]
let private Aperture = 140.0

/// The first step: the source and its image in the first segment, which are exact however low the source is. With g the
/// pattern, α the segment's tilt, θ′ = 2α − θ and h the source's height in wavelengths, the spectrum is
///
///     S(sin θ) = (g(θ) exp(2πj h sin θ) + R(θ − α) g(θ′) exp(2πj h sin θ′)) / cos θ
///
/// Gives the strongest amplitude that the source sends into the band.
let leave (grid: Grid) (source: WaveSource) (segment: Segment) (watch: Watcher) (column: Column) : float =
    let band = grid.Band
    let mast = (source.Z - segment.Z) / grid.Wavelength
    let height = int ((mast + Aperture) * band.Width)
    let size = sizeOver grid column segment height (stretch grid segment)
    let tilt = atan2 segment.Rise segment.Run
    let bins = borrowZeros size
    let image = borrowZeros size
    let mirrored (elevation: float) =
        source.Pattern(Math.IEEERemainder(2.0 * tilt - elevation, 2.0 * Pi))
    let step = band.Width / float size
    let first = int ((band.Lower.Zero - band.Base) / step) + 1
    let last = int ((band.Upper.Zero - band.Base) / step)
    let tabulate (pattern: float -> Jones) =
        PatternBins.fill pattern PatternBins.NarrowSpan band.Base step first last
    let strongest = Math.Max(tabulate source.Pattern bins, tabulate mirrored image)
    // Each is carried to the foot of the mast. The image lies ahead of it on a rising slope, which `carry` leaves out.
    let ahead = mast * sin (2.0 * tilt)
    let lead = ofJones { H = cis (2.0 * Pi * ahead); V = cis (2.0 * Pi * ahead) }
    let unfiltered (ramp: Ramp) = { Zero = 2.0 * ramp.Zero - ramp.One; One = ramp.Zero }
    PlaneWaves.carry band (unfiltered band.Lower) (unfiltered band.Upper) size 0.0 -mast 1.0 bins
    PlaneWaves.carry
        band
        (unfiltered band.Lower)
        (unfiltered band.Upper)
        size
        -ahead
        (mast * cos (2.0 * tilt))
        1.0
        image
    let struct (tiltSine, tiltCosine) = Math.SinCos tilt
    for bin in first..last do
        let sine = band.Base + float bin * step
        let cosine = sqrt (1.0 - sine * sine)
        let reflection = product lead (segment.Ground.Continued(sine * tiltCosine - cosine * tiltSine))
        bins[bin] <- (bins[bin] + product reflection image[bin]) * float32 (band.Width / cosine)
    watch -height height size bins
    arrive grid segment height size bins column
    giveBack bins
    giveBack image
    strongest

/// A step over one segment: the field above the ground and its image travel freely to the next corner.
///
/// Where a reflection is outside the band, or roughness has weakened it, the field and its image do not join smoothly,
/// and the cut would radiate even from a plane. So what the image in the segment `before` fails to explain is kept
/// near the surface, and let go only deeper down. Then a corner radiates in proportion to its angle. But where the
/// ground falls away under the sine `arrival` at which the waves come, what is under it goes at once, lest it come out.
let cross (grid: Grid) (before: Segment) (segment: Segment) (arrival: float) (watch: Watcher) (column: Column) : unit =
    let band = grid.Band
    let height = column.Top
    let under = column.Under
    let field = column.Samples
    let depth = grid.Depth
    let size = sizeOver grid column segment height (Math.Max(stretch grid before, stretch grid segment))
    let gridded = borrow size
    let spare = borrow size
    let bins = borrowZeros size
    // The field is cut where the ground seems to be. Any lower, and it would overlap its own image, and grow.
    let cut = Math.Min(height - 1, int (Math.Round(segment.Ground.Lift * band.Width)))
    if before.Ground.HasImage || segment.Ground.HasImage then
        Gridding.prepare size field under cut height gridded spare
    Array.Copy(field, under + cut, bins, cut, height - cut)
    bins[cut] <- bins[cut] * 0.5f
    let falling = arrival - segment.Rise / segment.Length
    let kept = float32 (1.0 - ease (falling * segment.Ground.Skin / TellingTurn))
    if kept > 0.0f then
        let image = borrowZeros size
        if before.Ground.HasImage then
            PlaneWaves.addImage band size before gridded image
            PairedFourier.transform size image spare
        let perBin = 1.0f / float32 size
        // The loss in a step goes with its length, so that short steps do not make a hard floor that would reflect.
        let rate = float32 (Math.Min(FastestLoss, segment.Run * grid.Density * band.Width / float depth))
        let inline keep (n: int) (share: float32) =
            let bin = n &&& (size - 1)
            let unexplained = field[under + n] - bins[bin] - image[-n &&& (size - 1)] * perBin
            bins[bin] <- bins[bin] + unexplained * share
        for n in cut - depth .. cut - 1 do
            let t = float32 (cut - n) / float32 (depth + 1)
            let near = (1.0f - t) * (1.0f - t)
            keep n (kept * near / (near + rate * t * t * t))
        for n in cut .. height - 1 do
            keep n kept
        giveBack image
    PairedFourier.transform size bins spare
    if segment.Ground.HasImage then
        PlaneWaves.addImage band size segment gridded bins
    giveBack gridded
    giveBack spare
    watch -height (height + Grid.Tail) size bins
    arrive grid segment height size bins column
    giveBack bins

/// Fills a column on a narrower band from one on the band before, by reading the old spectrum at the new one's sines.
let narrow (wide: Band) (column: Column) (band: Band) (narrower: Column) : unit =
    let under = column.Under
    let count = under + column.Top
    // The field fades out in the lower half of the part under the ground.
    let faded = borrow count
    for n in 0 .. count - 1 do
        faded[n] <- column.Samples[n] * float32 (ease (2.0 * float n / float under))
    let wideSize = Grid.sizeFor (2 * count)
    let gridded = borrow wideSize
    let spare = borrow wideSize
    Gridding.prepare wideSize faded 0 0 count gridded spare
    // The entry filter's edge is narrow, so it spreads a sample four times as far as a step's does.
    let top = int (float column.Top * band.Width / wide.Width) + 4 * Grid.Tail
    let size = Grid.sizeFor (top + narrower.Under + under)
    let bins = borrowZeros size
    let step = band.Width / float size
    for bin in int (ceil ((band.Entry.Zero - band.Base) / step)) .. int ((band.Upper.Zero - band.Base) / step) do
        let cycles = (band.Base + float bin * step - wide.Base) / wide.Width
        let turns = cycles * (0.25 * float wideSize - float under)
        let turn = cisTurns turns
        bins[bin] <-
            times (float32 turn.Real) (float32 turn.Imaginary) (Gridding.read gridded (cycles * float wideSize))
    PlaneWaves.carry band band.Entry band.Upper size 0.0 0.0 (step / wide.Width) bins
    let other = borrow size
    PairedFourier.transform size bins other
    narrower.Add(size, bins, -narrower.Under, top)
    for borrowed in [ faded; gridded; spare; bins; other ] do
        giveBack borrowed
