namespace Multipath.Physics

open System
open System.Numerics
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra

/// The power that a diversity combiner gives from branches whose fields are jointly normal: each has a steady amplitude, and
/// their diffuse parts have a covariance. Selection takes the greatest of their powers, and maximal ratio their sum.
///
/// The chance of a fade is found by sequential conditioning (Genz, 1992). Each branch in turn is drawn inside the disc that
/// the fade leaves it, given those before, and the product of the discs' chances is averaged over fixed points. So a rare
/// fade costs no more than a common one, and its chance is good to a few per cent.
[<Sealed; AllowNullLiteral>]
type internal Combiner(steady: Complex[], covariance: Complex[,], isMaximalRatio: bool) =
    static let pointCount = 128

    /// Multiples of the roots of primes fill a cube evenly (Richtmyer, 1951). Eight branches need fifteen.
    static let strides = [| 2; 3; 5; 7; 11; 13; 17; 19; 23; 29; 31; 37; 41; 43; 47 |] |> Array.map (float >> sqrt)

    /// A branch this many standard deviations outside the disc is inside with a chance under 1e-9.
    static let hopeless = 6.0

    let count = steady.Length
    let variances = Array.init count (fun i -> covariance[i, i].Real)
    let total = Array.sum variances + Array.sumBy norm steady

    /// Each branch's steady part, and its row of a lower triangle L for which the diffuse parts are L times independent ones.
    let rows =
        lazy
            (if isMaximalRatio then
                 // A sum of powers is the same along the eigenvectors, where the parts are independent.
                 let eigen = Matrix<Complex>.Build.DenseOfArray(covariance).Evd Symmetricity.Hermitian
                 let turned = eigen.EigenVectors.ConjugateTranspose() * Vector<Complex>.Build.DenseOfArray steady
                 let row (i: int) =
                     Array.init (i + 1) (fun j ->
                         real (if j = i then sqrt (max 0.0 eigen.EigenValues[i].Real) else 0.0))
                 Array.init count (fun i -> turned[i], row i)
             else
                 // The strongest goes first, since it is the one that seldom fades.
                 let order = Array.init count id |> Array.sortByDescending (fun i -> norm steady[i] + variances[i])
                 let lower = Combiner.Root(Array2D.init count count (fun i j -> covariance[order[i], order[j]]))
                 Array.init count (fun i -> steady[order[i]], lower[i]))

    /// The chance at one point, which is the product of each branch's chance of lying in its disc.
    let chanceAt (point: int) (power: float) (unit: Complex[]) =
        let uniform (dimension: int) =
            let position = float point + 0.5
            if dimension = 0 then position / float pointCount else position * strides[dimension - 1] % 1.0
        let cumulative (x: float) = Normal.CDF(0.0, 1.0, x)
        let drawn (below: float) (chance: float) (dimension: int) =
            Normal.InvCDF(0.0, 1.0, clamp 1e-300 (1.0 - 1e-16) (below + chance * uniform dimension))
        let mutable chance = 1.0
        let mutable left = power
        let mutable i = 0
        while i < count && chance > 0.0 do
            let mean, row = rows.Value[i]
            let mutable centre = mean
            for j in 0 .. i - 1 do
                centre <- centre + row[j] * unit[j]
            let sigma = row[i].Real / sqrt 2.0
            let mutable field = centre
            unit[i] <- Complex.Zero
            if left <= 0.0 then
                chance <- 0.0
            elif sigma <= 1e-6 * sqrt total then
                chance <- if norm centre <= left * (1.0 + 1e-9) then chance else 0.0
            else
                // In standard deviations, with x along the centre.
                let offset = centre.Magnitude / sigma
                let radius = sqrt left / sigma
                let underY = cumulative -radius
                let y = drawn underY (1.0 - 2.0 * underY) (2 * i)
                let half = sqrt (max 0.0 (square radius - square y))
                let underX = cumulative (-half - offset)
                let chanceX = cumulative (half - offset) - underX
                chance <- chance * (1.0 - 2.0 * underY) * chanceX
                if i < count - 1 then
                    unit[i] <- Complex(drawn underX chanceX (2 * i + 1), y) * cis centre.Phase / sqrt 2.0
                    field <- centre + unit[i] * row[i]
            if isMaximalRatio then
                left <- left - norm field
            i <- i + 1
        chance

    /// The rows of the lower triangle L for which L L* is a covariance (Cholesky). A branch that those before it fix, as
    /// when two are in one place, has a zero on the diagonal.
    static member Root(covariance: Complex[,]) : Complex[][] =
        let lower = Array.init (covariance.GetLength 0) (fun i -> Array.zeroCreate<Complex>(i + 1))
        for i in 0 .. lower.Length - 1 do
            for j in 0..i do
                let mutable rest = covariance[i, j]
                for k in 0 .. j - 1 do
                    rest <- rest - lower.[i].[k] * conj lower.[j].[k]
                lower.[i].[j] <-
                    if j = i then real (if rest.Real > 1e-12 * covariance[i, i].Real then sqrt rest.Real else 0.0)
                    elif lower.[j].[j].Real > 0.0 then rest / lower.[j].[j]
                    else Complex.Zero
        lower

    /// The sum of the branches' mean powers.
    member _.Total: float = total

    /// The chance that the combined power is under a value.
    member _.Below(power: float) : float =
        let staysOver (i: int) =
            steady[i].Magnitude - hopeless * sqrt (0.5 * variances[i]) > sqrt power
        let mutable isSafe = power <= 0.0
        for i in 0 .. count - 1 do
            isSafe <- isSafe || staysOver i
        if isSafe then
            0.0
        else
            let unit = Array.zeroCreate count
            let mutable sum = 0.0
            for point in 0 .. pointCount - 1 do
                sum <- sum + chanceAt point power unit
            sum / float pointCount
