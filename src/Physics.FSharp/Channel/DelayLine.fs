namespace Multipath.Physics

open System.Numerics

/// An impulse response at a recording's sample rate.
type ImpulseResponse =
    {
        /// The delay of the first coefficient, in samples. It is negative where interpolation looks ahead.
        First: int
        /// One coefficient a sample.
        Coefficients: Complex[]
    }

/// Passing samples through taps whose delays need not be whole samples.
module DelayLine =
    /// A fractional delay reaches this many samples to each side. It is flat to 0.01 dB over 80 % of the sample rate.
    [<Literal>]
    let HalfWidth = 16

    /// The response of taps with delays in samples. Its span depends on the delays alone.
    [<CompiledName "Response">]
    let response (delays: float[]) (gains: Complex[]) : ImpulseResponse =
        let first = int (floor (Array.min delays)) + 1 - HalfWidth
        let coefficients = Array.zeroCreate<Complex>(int (floor (Array.max delays)) + HalfWidth + 1 - first)
        for delay, gain in Array.zip delays gains do
            let start = int (floor delay) + 1 - HalfWidth - first
            Interpolation.sincWeights HalfWidth (delay - floor delay)
            |> Array.iteri (fun i weight -> coefficients[start + i] <- coefficients[start + i] + weight * gain)
        { First = first; Coefficients = coefficients }

    /// A run of output while the response changes linearly from `before` to `after`, which has the same span. The input
    /// starts at the sample that the last coefficient needs for the first output; the run ends when the input does.
    [<CompiledName "Filter">]
    let filter (before: ImpulseResponse) (after: ImpulseResponse) (input: Complex[]) : Complex[] =
        let last = before.Coefficients.Length - 1
        let output = Array.zeroCreate<Complex>(input.Length - last)
        for m in 0..last do
            let start = before.Coefficients[m]
            let step = (after.Coefficients[m] - start) / float output.Length
            if start <> Complex.Zero || step <> Complex.Zero then
                for n in 0 .. output.Length - 1 do
                    output[n] <- output[n] + (start + step * float n) * input[n + last - m]
        output
