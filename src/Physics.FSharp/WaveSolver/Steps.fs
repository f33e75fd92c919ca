/// The steps of a march: leaving the source, crossing a segment, and passing to a narrower band.
module internal Multipath.Physics.Marching.Steps

open System
open Multipath.Physics
open Multipath.Physics.Marching.Samples

/// Is shown each step's spectrum: the samples between which its field lies, its size and its bins.
type Watcher = int -> int -> int -> Sample[] -> unit

/// The most by which a long step steepens the loss under the ground. Past this its edge would be sharp.
[<Literal>]
let private FastestLoss = 5.0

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

/// The first step: the source and its image in the first segment, which are exact however low the source is.
/// Gives the strongest amplitude that the source sends into the band.
let leave (grid: Grid) (source: WaveSource) (segment: Segment) (watch: Watcher) (column: Column) : float =
    let band = grid.Band
    let mast = (source.Z - segment.Z) / grid.Wavelength
    // A beam 1° wide comes from an aperture of 70 wavelengths, and its skirts from as much again on each side.
    let height = int ((mast + 140.0) * band.Width)
    let size = sizeOver grid column segment height (stretch grid segment)
    let tilt = atan2 segment.Rise segment.Run
    let bins = borrowZeros size
    let mutable strongest = 0.0
    for bin in 0 .. size - 1 do
        let sine = band.Base + float bin * band.Width / float size
        if sine > band.Lower.Zero && sine < band.Upper.Zero then
            let elevation = asin sine
            let mirrored = 2.0 * tilt - elevation
            let direct = source.Pattern elevation
            let arriving = source.Pattern(Math.IEEERemainder(mirrored, 2.0 * Pi))
            let reflected = both arriving (toJones (segment.Ground.Continued(sin (elevation - tilt))))
            let wave =
                sum
                    (scale (cis (2.0 * Pi * mast * sine)) direct)
                    (scale (cis (2.0 * Pi * mast * sin mirrored)) reflected)
            bins[bin] <- ofJones (weigh (band.Width / sqrt (1.0 - sine * sine)) wave)
            strongest <- Math.Max(strongest, Math.Max(strength direct, strength arriving))
    watch -height height size bins
    arrive grid segment height size bins column
    giveBack bins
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
    Gridding.prepare size field under cut height gridded spare
    Array.Copy(field, under + cut, bins, cut, height - cut)
    bins[cut] <- bins[cut] * 0.5f
    let falling = arrival - segment.Rise / segment.Length
    // The turn that counts is a small share of the angles at which the ground stops reflecting as it does at grazing.
    let kept = float32 (1.0 - ease (10.0 * falling * segment.Ground.Skin))
    if kept > 0.0f then
        let image = borrowZeros size
        PlaneWaves.addImage band size before gridded image
        PairedFourier.transform size image spare
        let perBin = 1.0f / float32 size
        // The loss in a step goes with its length, so that short steps do not make a hard floor that would reflect.
        let rate = float32 (Math.Min(FastestLoss, segment.Run * grid.Density * band.Width / float depth))
        for n in cut - depth .. height - 1 do
            let t = float32 (Math.Max(0, cut - n)) / float32 (depth + 1)
            let near = (1.0f - t) * (1.0f - t)
            let bin = n &&& (size - 1)
            let unexplained = field[under + n] - bins[bin] - image[-n &&& (size - 1)] * perBin
            bins[bin] <- bins[bin] + unexplained * (kept * near / (near + rate * t * t * t))
        giveBack image
    PairedFourier.transform size bins spare
    PlaneWaves.addImage band size segment gridded bins
    giveBack gridded
    giveBack spare
    watch -height (height + Grid.Tail) size bins
    arrive grid segment height size bins column
    giveBack bins

/// Fills a column on a band of half the width from one on the band before.
let narrow (wide: Band) (column: Column) (band: Band) (narrower: Column) : unit =
    let under = column.Under
    let top = column.Top + 8 * Grid.Tail
    let size = Grid.sizeFor (Math.Max(2 * Band.LeastSize, top + 2 * narrower.Under + under))
    let half = size / 2
    let bins = borrowZeros size
    let kept = borrow size
    for n in -under .. column.Top - 1 do
        // The field fades out in the lower half of the part under the ground.
        bins[n &&& (size - 1)] <- column.Samples[under + n] * float32 (ease (2.0 * float (n + under) / float under))
    PairedFourier.transform size bins kept
    let shift = int (Math.Round((band.Base - wide.Base) / wide.Width * float size))
    for bin in 0 .. half - 1 do
        kept[bin] <- bins[(bin + shift) &&& (size - 1)]
    PlaneWaves.carry band band.Entry band.Upper half 0.0 0.0 (1.0 / float size) kept
    PairedFourier.transform half kept bins
    narrower.Add(half, kept, -narrower.Under, top / 2)
    giveBack bins
    giveBack kept
