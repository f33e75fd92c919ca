namespace Multipath.Physics

open System

/// The relief that lies between a grid's pixels, as a rough surface with Gaussian correlation.
[<Struct>]
type HiddenRoughness =
    {
        /// The rms height of the ground about the grid's triangles.
        Rms: float<m>
        /// The power of the spacing that the rms height grows as.
        Exponent: float
        /// The length l of the correlation exp(−r²/l²).
        CorrelationLength: float<m>
        /// The spacing of the grid: the rms of a pixel's two sides.
        Spacing: float<m>
    }

/// Estimates what a grid hides from what it would lose if it were coarser.
///
/// Thin the grid by n, interpolate it back on triangles, and call the rms residual r(n). If the grid hides A, and that
/// grows as the power β of the spacing, then r(n)² = A² (n^2β − 1). So r(2) and r(4) give both A and β.
/// It is an extrapolation: relief of a kind that the grid does not show at all, such as boulders, is not in it.
module HiddenRelief =
    /// The exponent of LOLA's polar grids from 20 m to 320 m. It stands in where a grid is too small to show its own.
    [<Literal>]
    let private TypicalExponent = 1.2

    /// Real ground grows smoother toward small scales, so the exponent under the spacing is greater than that over it.
    /// Without this, LOLA's grids thinned by four give estimates that are 14 % high on average.
    [<Literal>]
    let private Steepening = 0.1

    /// As β falls to zero, A grows without bound. Grids so coarse that whole craters fall between pixels come to that.
    [<Literal>]
    let private LeastExponent = 0.75

    /// The exponent of a smooth surface, whose residual is its curvature.
    [<Literal>]
    let private GreatestExponent = 2.0

    /// With this many residuals, about twenty cells of the thinned grid, its own exponent counts as much as the typical one.
    [<Literal>]
    let private EvenOdds = 320.0

    /// The most cells of 4 by 4 pixels that are visited. It bounds the cost, and leaves a sampling error of about 1 %.
    [<Literal>]
    let private MostCells = 40000.0

    /// Hidden relief is shorter than two pixels, and a residual is zero at every pixel: it decorrelates in half of one.
    [<Literal>]
    let private PixelsPerCorrelation = 0.5

    /// The rms slope 2s/l is held under tan 15°, which loose ground does not pass on average.
    [<Literal>]
    let private SteepestSlope = 0.27

    /// Craters look alike at every scale, so their relief grows in proportion to the spacing.
    [<Literal>]
    let private CraterExponent = 1.0

    /// An estimate can be out by a factor of two, so it plainly contradicts only a height that is further off than this.
    [<Literal>]
    let private PlainFactor = 3.0

    /// The sum of squared residuals, their number, and the sum that white noise of unit variance would give.
    [<Struct>]
    type private Residuals = { Squares: float; Count: float; NoiseGain: float }

    /// Adds the residuals of one cell of the grid thinned by n. Its diagonal runs from lower left to upper right.
    let private addCell (patch: HeightPatch) (n: int) (left: int) (top: int) (sums: Residuals) =
        let upperRight = patch.At(left + n, top)
        let lowerLeft = patch.At(left, top + n)
        let mutable squares = sums.Squares
        let mutable count = sums.Count
        let mutable noiseGain = sums.NoiseGain
        for down in 0 .. n - 1 do
            for across in 0 .. n - 1 do
                let upper = across + down <= n
                let corner = if upper then patch.At(left, top) else patch.At(left + n, top + n)
                let toRight = float (if upper then across else n - down) / float n
                let toLeft = float (if upper then down else n - across) / float n
                let toCorner = 1.0 - toRight - toLeft
                let plane = toCorner * corner + toRight * upperRight + toLeft * lowerLeft
                let residual = patch.At(left + across, top + down) - plane
                if Double.IsFinite residual then
                    squares <- squares + square residual
                    count <- count + 1.0
                    if across + down > 0 then
                        noiseGain <- noiseGain + 1.0 + square toCorner + square toRight + square toLeft
        { Squares = squares; Count = count; NoiseGain = noiseGain }

    /// The residuals of thinning by n, in square blocks of pixels spread evenly over the patches.
    let private residuals (patches: HeightPatch[]) (block: int) (n: int) =
        let pixels = patches |> Array.sumBy (fun patch -> float patch.Heights.Length)
        // An odd stride meets every phase of a grid that was itself interpolated from a coarser one.
        let stride = int (ceil (sqrt (pixels / MostCells))) ||| 1
        let mutable sums = { Squares = 0.0; Count = 0.0; NoiseGain = 0.0 }
        for patch in patches do
            for top in 0..stride .. patch.Rows - 1 - block do
                for left in 0..stride .. patch.Columns - 1 - block do
                    for down in 0 .. block / n - 1 do
                        for across in 0 .. block / n - 1 do
                            sums <- addCell patch n (left + across * n) (top + down * n) sums
        sums

    /// r(n)², less the part that comes from rounding heights to a step.
    let private meanSquare (step: float) (sums: Residuals) =
        if sums.Count = 0.0 then
            0.0
        else
            max 0.0 (sums.Squares - sums.NoiseGain * square step / 12.0) / sums.Count

    let private describe (spacing: float<m>) (exponent: float) (rms: float<m>) =
        { Rms = rms
          Exponent = exponent
          CorrelationLength = max (PixelsPerCorrelation * spacing) (2.0 * rms / SteepestSlope)
          Spacing = spacing }

    /// What a grid hides, from one or more patches of it, whose pixels are `dx` by `dy` and whose heights are rounded
    /// to `step` (zero if they are not). A plane hides nothing, and so does a grid of under 3 by 3 pixels.
    [<CompiledName "Estimate">]
    let estimate (dx: float<m>) (dy: float<m>) (step: float<m>) (patches: HeightPatch[]) : HiddenRoughness =
        let byFour = residuals patches 4 4
        let byTwo = residuals patches (if byFour.Count > 0.0 then 4 else 2) 2
        let fine = meanSquare (float step) byTwo
        let coarse = meanSquare (float step) byFour
        // r(4)² / r(2)² = 4^β + 1.
        let own =
            if fine > 0.0 then
                clamp LeastExponent GreatestExponent (0.5 * Math.Log2(max 1.0 (coarse / fine - 1.0)) + Steepening)
            else
                TypicalExponent
        // The grid's own exponent counts for less where it has few cells, or where rounding is most of what it shows.
        let signal = if fine > 0.0 then fine / meanSquare 0.0 byTwo else 0.0
        let trust = signal * byFour.Count / (byFour.Count + EvenOdds)
        let exponent = trust * own + (1.0 - trust) * TypicalExponent
        let rms = sqrt (fine / (4.0 ** exponent - 1.0)) * 1.0<m>
        describe (sqrt (0.5 * (dx * dx + dy * dy))) exponent rms

    /// The least that lunar ground is taken to hide at a spacing: the relief of its small craters that is shorter than
    /// two pixels. It is 0.13 m at 10 m, and stops growing at 0.6 m, which is all the craters under 100 m.
    [<CompiledName "LunarFloor">]
    let lunarFloor (spacing: float<m>) : float<m> = Craters.rmsFinerThan (float spacing) * 1.0<m>

    /// An estimate raised to the lunar floor. LOLA's finest grids are interpolated between tracks, so they are smoother
    /// than the ground.
    [<CompiledName "OnTheMoon">]
    let onTheMoon (estimate: HiddenRoughness) : HiddenRoughness =
        let least = lunarFloor estimate.Spacing
        if estimate.Rms >= least then estimate else describe estimate.Spacing CraterExponent least

    /// Whether a given rms height is far under what a grid hides.
    let internal isTooSmooth (hidden: HiddenRoughness) (rms: float<m>) : bool = rms * PlainFactor < hidden.Rms

    /// Whether a given roughness is far taller than what a lunar grid hides, or is as tall and far steeper. Lower
    /// roughness may be as steep as it likes, since it could be rocks.
    let internal isTooRough (hidden: HiddenRoughness) (rms: float<m>) (length: float<m>) : bool =
        rms > PlainFactor * hidden.Rms || rms > hidden.Rms && 2.0 * rms / length > 1.5 * SteepestSlope
