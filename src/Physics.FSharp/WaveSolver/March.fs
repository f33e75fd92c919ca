namespace Multipath.Physics.Marching

open System
open System.Runtime.ExceptionServices
open Multipath.Physics
open Multipath.Physics.Marching.Samples
open Multipath.Physics.Marching.Scratch

/// What a march keeps of the field that it passes through.
[<NoComparison; NoEquality>]
type internal Keeping =
    {
        /// The field is wanted up to this height over the ground, in metres.
        Height: float
        /// The z over which no field is wanted, with room for it to fade in: infinite for a far receiver.
        Ceiling: Ramp
        /// The field over the ground is wanted only from this range on.
        From: float
        /// Is given each segment from there, in order, with the sheets that add up to the field over it.
        Sheets: Segment -> Sheet list -> unit
        /// Is given the last segment of each stage, and the column at its end.
        Exit: Segment -> Column -> unit
    }

/// Marches one stage, by Fourier split steps over straight segments with an image in each; docs/waves.md derives it. It
/// holds for ground that is level from side to side, and for waves that go forward within the band. Only the field that is low enough to reach the ground within a stretch needs that stretch's
/// corners. So the field is parted: the upper part crosses the stretch in one free step, and the lower part crosses
/// each half of it in the same way. No grid has a fixed top: each transform is as tall as the field that it carries.
[<Sealed>]
type internal StageMarch
    (
        grid: Grid,
        effort: Effort,
        keeping: Keeping,
        faint: float,
        segments: Segment[],
        strings: TautString,
        column: Column
    ) =
    /// Past this many samples it is cheaper to keep the upper parts than to take the wanted height through each step.
    static let tallest = 128.0

    /// A cut costs a transform, so it is made only if the column is this many times as tall as what would be left.
    static let worthParting = 1.5
    static let worthDropping = 1.25

    /// The parting is eased over this share of its height too, so that a tall column's radiates no more than a short one's.
    static let blendShare = 8

    /// Keeps a count of samples within an integer.
    static let mostSamples = 1e9

    let keepsUpperParts = keeping.Height * grid.Density > tallest

    /// The level under which a sample is dropped. A line source's field falls as the root of the range.
    let levelAt (x: float) =
        float32 (faint * sqrt (grid.Wavelength / (x + grid.Wavelength)))

    /// The height from which no wave of the band comes near the ground of some segments.
    let safeHeight (first: int) (last: int) =
        let start = segments[first]
        let mutable highest = 0.0
        for i in first..last do
            highest <- Math.Max(highest, segments[i].EndZ - start.Z - grid.Descent * (segments[i].EndX - start.X))
        let wanted = if keepsUpperParts || segments[last].EndX < keeping.From then 0.0 else keeping.Height
        grid.Depth + int (wanted * grid.Density) + int (Math.Min(mostSamples, highest * grid.Density))

    /// Fades out the field over the ceiling, from where nothing comes down again.
    let dropAboveCeiling (ground: float) =
        let start = (keeping.Ceiling.One - ground) * grid.Density
        let finish = (keeping.Ceiling.Zero - ground) * grid.Density
        if float column.Top > worthDropping * finish then
            column.Cut(int finish)
            for n in int start .. column.Top - 1 do
                let weight = ease ((finish - float n) / (finish - start))
                column.Samples[column.Under + n] <- column.Samples[column.Under + n] * float32 weight

    /// Moves the field over a height into a transform, easing the cut over `blend` samples.
    let takeUpperPart (height: int) (blend: int) (low: int) (size: int) =
        let field = column.Samples
        let under = column.Under
        let bins = borrowZeros size
        let start = low &&& (size - 1)
        let unwrapped = Math.Min(column.Top - low, size - start)
        Array.Copy(field, under + low, bins, start, unwrapped)
        Array.Copy(field, under + low + unwrapped, bins, 0, column.Top - low - unwrapped)
        for n in low .. height + blend - 1 do
            let upper = field[under + n] * float32 (ease ((float (n - height) + 0.5) / float blend))
            bins[n &&& (size - 1)] <- upper
            field[under + n] <- field[under + n] - upper
        column.Cut(height + blend)
        let spare = borrow size
        PairedFourier.transform size bins spare
        giveBack spare
        bins

    /// Shows a step's spectrum to whoever keeps the field, with the upper parts that pass over it.
    member _.Watcher(segment: Segment, above: Sheet list) : Steps.Watcher =
        if segment.EndX >= keeping.From then
            fun low high size bins -> keeping.Sheets segment (Grid.sheet grid segment low high size bins :: above)
        else
            fun _ _ _ _ -> ()

    /// Takes the whole column over some segments.
    member private march.Descend(first: int, last: int, above: Sheet list) : unit =
        column.Trim(levelAt segments[first].X)
        if column.Top = 0 then
            column.Clear()
            for i in first..last do
                keeping.Sheets segments[i] above
        elif first = last then
            Steps.cross
                grid
                segments[first - 1]
                segments[first]
                (strings.Arrival first)
                (march.Watcher(segments[first], above))
                column
        else
            let middle = (first + last) / 2
            march.Cross(first, middle, above)
            march.Cross(middle + 1, last, above)

    /// Takes the column over some segments, parting it first if enough of it is out of their reach.
    member march.Cross(first: int, last: int, above: Sheet list) : unit =
        let start = segments[first]
        dropAboveCeiling start.Z
        let height = safeHeight first last
        let blend = effort.Blend + height / blendShare
        if float column.Top <= worthParting * float (height + blend) then
            march.Descend(first, last, above)
        else
            let run = segments[last].EndX - start.X
            let rise = segments[last].EndZ - start.Z
            let low = column.FirstOver(levelAt start.X, height)
            let top = column.Top
            let lowAfter = low + Grid.gain grid grid.Descent run rise - Grid.Tail
            let topAfter = top + Grid.gain grid grid.Climb run rise + Grid.Tail
            let size = Grid.sizeFor (topAfter - lowAfter)
            let bins = takeUpperPart height blend low size
            let passing =
                if keepsUpperParts && segments[last].EndX >= keeping.From then
                    Grid.sheet grid start (low - Grid.Tail) (top + Grid.Tail) size bins :: above
                else
                    above
            march.Descend(first, last, passing)
            Steps.fly grid run rise size bins
            column.Add(size, bins, lowAfter, topAfter)
            giveBack bins

module internal March =
    /// The weakest field that is reported, over the strongest that the source sends: −80 dB.
    [<Literal>]
    let Floor = 1e-4

    /// Samples this far under the floor are dropped.
    [<Literal>]
    let private Faint = 0.1

    /// The first step is this many wavelengths long, and twice the mast's height more.
    [<Literal>]
    let private FirstStep = 50.0

    /// A long first segment is cut short, since the first step has no parting to keep it small. It still holds the steep
    /// reflections near the foot of the mast.
    let private withShortStart (source: WaveSource) (segments: Segment[]) =
        let first = segments[0]
        let run = FirstStep * source.Wavelength + 2.0 * (source.Z - first.Z)
        if first.Run < 2.0 * run then
            segments
        else
            Array.append [| first.Between(0.0, run); first.Between(run, first.EndX) |] segments[1..]

    /// A march that has left its source, and goes on through as many stages as it is asked to. `ground` gives the
    /// segments of a stage. It belongs to one thread at a time.
    [<Sealed>]
    type Progress(source: WaveSource, effort: Effort, keeping: Keeping, ground: Stage -> Segment[], stages: Stage[]) =
        let grounds =
            stages
            |> Array.mapi (fun index stage -> if index = 0 then withShortStart source (ground stage) else ground stage)

        let segments = Array.concat grounds

        /// The first segment of each stage, and then the count of them all.
        let firsts = grounds |> Array.scan (fun count ground -> count + ground.Length) 0

        let strings = TautString(segments, source.Z)
        let grids = Array.map2 (fun (stage: Stage) -> Grid.over source.Wavelength stage.Band) stages grounds
        let columnFor (grid: Grid) = Column(grid.Depth + 2 * Grid.Tail)
        let mutable column = columnFor grids[0]

        /// The stages that are done.
        let mutable marched = 0

        /// What a stage failed with, as for want of memory. The column that it left must never be read.
        let mutable failure: ExceptionDispatchInfo = null

        let floor =
            let watcher = StageMarch(grids[0], effort, keeping, 0.0, segments, strings, column).Watcher(segments[0], [])
            let strongest = Steps.leave grids[0] source segments[0] watcher column
            column.Rest()
            Floor * strongest

        let marchNext () =
            let grid = grids[marched]
            if marched > 0 then
                let wider = column
                column <- columnFor grid
                Steps.narrow stages[marched - 1].Band wider grid.Band column
                wider.Discard()
            let first = Math.Max(1, firsts[marched])
            let last = firsts[marched + 1] - 1
            if first <= last then
                StageMarch(grid, effort, keeping, Faint * floor, segments, strings, column).Cross(first, last, [])
            keeping.Exit segments[last] column
            marched <- marched + 1

        /// The floor, as an amplitude.
        member _.Floor: float = floor

        /// Goes on to the end of a stage, if it is not yet there.
        member _.Through(stage: int) : unit =
            if not (isNull failure) then
                failure.Throw()
            try
                while marched <= stage do
                    marchNext ()
            with error ->
                failure <- ExceptionDispatchInfo.Capture error
                reraise ()
            if marched = stages.Length then column.Discard() else column.Rest()

    /// A field as it is reported.
    let report (floor: float) (doubtful: bool) (field: Jones) : WaveField =
        let silent = strength field <= floor
        { Field = if silent then nothing else field
          Standing =
            if doubtful then WaveStanding.Doubtful
            elif silent then WaveStanding.NoSignal
            else WaveStanding.Sound }
