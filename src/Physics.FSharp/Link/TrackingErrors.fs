namespace Multipath.Physics

open System
open System.Numerics
open MathNet.Numerics
open MathNet.Numerics.RootFinding

/// The error of a tracking loop that reflections cause.
[<Struct>]
type internal LoopError =
    {
        /// From the steady reflections.
        Bias: float
        /// The rms from the diffuse ones.
        Scatter: float
    }

/// The errors of a receiver's loops, against the direct ray. The loops are taken to be fast enough to follow the fading, and
/// free of thermal noise. The scatter is to first order in the diffuse field, and is held under what a lost loop would give.
module internal TrackingErrors =
    let private unknown = { Bias = nan; Scatter = nan }

    /// The error of range in metres, positive when late, of an early-minus-late power loop on a BPSK code of unlimited
    /// bandwidth (Van Dierendonck, Fenton and Ford, 1992). `chip` is a chip's length, and `spacing` the chips from early to late.
    ///
    /// The correlation is R(τ) = Σ a Λ(τ − δ), with Λ the code's triangle, and the loop rests where |R(τ − d/2)|² = |R(τ + d/2)|².
    /// For one short echo that is at τ = δ Re(a/(1 + a)).
    [<CompiledName "Range">]
    let range (chip: float) (spacing: float) (direct: Complex) (coherent: Rays) (diffuse: Rays) : LoopError =
        let half = 0.5 * spacing * chip
        let triangle (lag: float) = max 0.0 (1.0 - abs lag / chip)
        let correlation (lag: float) =
            let mutable sum = direct * triangle lag
            for row in 0 .. coherent.Count - 1 do
                sum <- sum + coherent.Amplitude row * triangle (lag - coherent.Excess row)
            sum
        let imbalance (lag: float) =
            norm (correlation (lag - half)) - norm (correlation (lag + half))

        // The loop moves from the direct ray the way that it is pushed, in steps that double, to the first rest.
        let pushed = imbalance 0.0
        let reach = chip + half
        let steps = Array.init 21 (fun i -> -float(Math.Sign pushed) * reach / 2.0 ** float (20 - i))
        let rest =
            match steps |> Array.tryFindIndex (fun lag -> imbalance lag * pushed <= 0.0) with
            | _ when pushed = 0.0 -> if norm (correlation 0.0) > 0.0 then 0.0 else nan
            | Some i ->
                let before = if i = 0 then 0.0 else steps[i - 1]
                let scaled (lag: float) = imbalance lag / abs pushed
                Bisection.FindRoot(scaled, min before steps[i], max before steps[i], 1e-6, 100)
            | None -> nan
        if Double.IsNaN rest then
            unknown
        else
            let early = correlation (rest - half)
            let late = correlation (rest + half)
            let mutable variance = 0.0
            for row in 0 .. diffuse.Count - 1 do
                let lag = rest - diffuse.Excess row
                variance <-
                    variance
                    + 2.0 * diffuse.Power row * norm (early * triangle (lag - half) - late * triangle (lag + half))
            let step = 1e-3 * half
            let slope = (imbalance (rest + step) - imbalance (rest - step)) / (2.0 * step)
            { Bias = rest; Scatter = if variance = 0.0 then 0.0 else min reach (sqrt variance / abs slope) }

    /// The error of the carrier's phase in radians, positive when it leads the free-space ray.
    [<CompiledName "Phase">]
    let phase (channel: Channel) : LoopError =
        let steady = channel.Direct + channel.Coherent
        if norm steady = 0.0 || channel.FreeSpacePower = 0.0 then
            unknown
        else
            // A phase that is wholly random has an rms of π/√3.
            { Bias = (steady / channel.FreeSpace).Phase
              Scatter = min (Pi / sqrt 3.0) (sqrt (0.5 / channel.RiceFactor)) }

    /// The error of the Doppler shift in hertz, which is the rate of that phase.
    [<CompiledName "Doppler">]
    let doppler (channel: Channel) : LoopError =
        let steady = channel.Direct + channel.Coherent
        let diffuse = channel.NonCoherent
        if norm steady = 0.0 then
            unknown
        else
            let bias = overlap channel.CoherentRate steady / norm steady
            let spread = Double.Hypot(diffuse.DopplerSpread, diffuse.MeanDoppler - bias)
            { Bias = bias
              Scatter = if diffuse.Power = 0.0 then 0.0 else spread * min 1.0 (sqrt (0.5 / channel.RiceFactor)) }

    /// The size that an error stays under for a share of the time. Each instant's is normal about its bias, and has a weight.
    [<CompiledName "Percentile">]
    let percentile (errors: LoopError[]) (weights: float[]) (share: float) : float =
        let within (size: float) (error: LoopError) =
            let under (x: float) =
                0.5 * SpecialFunctions.Erfc((error.Bias - x) / (sqrt 2.0 * error.Scatter))
            if error.Scatter > 0.0 then under size - under -size
            elif abs error.Bias <= size then 1.0
            else 0.0
        let mutable low = 0.0
        let mutable high = errors |> Array.fold (fun most error -> max most (abs error.Bias + 6.0 * error.Scatter)) 0.0
        while high - low > 1e-4 * high && high > 1e-12 do
            let middle = 0.5 * (low + high)
            if Service.mean (Array.map (within middle) errors) weights >= share then
                high <- middle
            else
                low <- middle
        if errors.Length = 0 then nan else high
