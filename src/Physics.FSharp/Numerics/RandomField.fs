/// Correlated Gaussian height errors (Sanchez Net, 2021, figure 2).
module Multipath.Physics.RandomField

open System.Numerics
open MathNet.Numerics.IntegralTransforms

/// The length of the transform for a line: long enough that its two ends are uncorrelated.
[<CompiledName "PaddedLength">]
let paddedLength (count: int) (spacing: float<m>) (length: float<m>) : int =
    let reach = int (min 1e8 (ceil (4.0 * length / spacing)))
    int (BitOperations.RoundUpToPowerOf2(uint32 (max (count + reach) (2 * reach))))

/// The filter that gives white noise the correlation exp(−x²/l²) at the samples: the root of that sequence's own
/// spectrum, so that the variance is right even where l is under the spacing.
let private filter (size: int) (spacing: float<m>) (length: float<m>) =
    let spectrum = Array.init size (fun i -> real (exp (-square(float (min i (size - i)) * spacing / length))))
    Fourier.Forward(spectrum, FourierOptions.Matlab)
    spectrum |> Array.map (fun value -> sqrt (max 0.0 value.Real))

let private smooth (gains: float[]) (line: Complex[]) =
    Fourier.Forward(line, FourierOptions.Matlab)
    for i in 0 .. line.Length - 1 do
        line[i] <- line[i] * gains[i]
    Fourier.Inverse(line, FourierOptions.Matlab)
    line

/// A field of zero mean with the given rms and the correlation exp(−r²/l²), row by row. That correlation separates,
/// so rows and then columns are filtered.
[<CompiledName "Gaussian">]
let gaussian
    (seed: Seed)
    (columns: int)
    (rows: int)
    (dx: float<m>)
    (dy: float<m>)
    (rms: float<m>)
    (length: float<m>)
    : float[] =
    let width = paddedLength columns dx length
    let height = paddedLength rows dy length
    let alongRow = filter width dx length
    let alongColumn = filter height dy length
    let banded =
        Array.init height (fun row ->
            let noise = seed.Split(int64 row)
            let line = smooth alongRow (Array.init width (int64 >> noise.Normal >> real))
            Array.init columns (fun i -> line[i].Real))
    let field = Array.zeroCreate (columns * rows)
    for column in 0 .. columns - 1 do
        let line = smooth alongColumn (Array.init height (fun row -> real banded.[row].[column]))
        for row in 0 .. rows - 1 do
            field[row * columns + column] <- float rms * line[row].Real
    field
