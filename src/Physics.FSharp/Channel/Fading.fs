namespace Multipath.Physics

open System
open System.Numerics

/// One tap of a realisation, at an instant for which the geometry was computed.
type FadingTap =
    {
        /// The coherent part.
        Steady: Complex
        /// The rate at which it turns, in hertz.
        SteadyDoppler: float
        /// The amplitude of each spectral line of the non-coherent part.
        LineAmplitude: float
        /// The lines' Doppler shifts in hertz.
        Lines: float[]
        /// The lines' phases in turns.
        Phases: float[]
    }

    /// The greatest Doppler shift in it, in hertz.
    member tap.Fastest: float = tap.Lines |> Array.fold (fun most line -> max most (abs line)) (abs tap.SteadyDoppler)

/// A realisation of the fading gain. The non-coherent part is a sum of equal sinusoids with seeded phases, whose
/// frequencies follow the Doppler spectrum; the coherent part follows the geometry. Both are continuous in phase.
module Fading =
    /// A tap with no power, whose `lineCount` lines have seeded phases.
    [<CompiledName "Silent">]
    let silent (seed: Seed) (lineCount: int) : FadingTap =
        { Steady = Complex.Zero
          SteadyDoppler = 0.0
          LineAmplitude = 0.0
          Lines = Array.zeroCreate lineCount
          Phases = Array.init lineCount (fun i -> seed.Uniform(int64 i)) }

    /// The tap `interval` seconds after `before`, given its coherent reflection, and its non-coherent power and lines
    /// then, all divided by the amplitude `reference`. With no lines, the earlier ones carry on.
    [<CompiledName "Advance">]
    let advance
        (before: FadingTap)
        (interval: float)
        (reference: Complex)
        (steady: Reflection)
        (power: float)
        (lines: float[])
        : FadingTap =
        let lines = if lines.Length = 0 then before.Lines else lines
        { Steady = steady.Amplitude / reference
          SteadyDoppler = steady.Doppler
          LineAmplitude = if lines.Length = 0 then 0.0 else sqrt (power / norm reference / float lines.Length)
          Lines = lines
          Phases =
            before.Phases |> Array.mapi (fun i phase -> (phase + 0.5 * (before.Lines[i] + lines[i]) * interval) % 1.0) }

    /// How far, as an amplitude, a tap is from what the one `interval` seconds earlier would have turned into.
    [<CompiledName "Surprise">]
    let surprise (before: FadingTap) (after: FadingTap) (interval: float) : float =
        let turned = before.Steady * cis (Math.Tau * before.SteadyDoppler * interval)
        sqrt (
            norm (after.Steady - turned)
            + square (after.LineAmplitude - before.LineAmplitude) * float after.Lines.Length
        )

    /// The gain `time` seconds after `before`, where `after` is `interval` seconds after it. The coherent part fades
    /// from one to the other, each turning at its own rate; each line's frequency changes linearly.
    [<CompiledName "Gain">]
    let gain (before: FadingTap) (after: FadingTap) (interval: float) (time: float) : Complex =
        let x = time / interval
        let steady =
            (1.0 - x) * before.Steady * cis (Math.Tau * before.SteadyDoppler * time)
            + x * after.Steady * cis (Math.Tau * after.SteadyDoppler * (time - interval))
        let amplitude = (1.0 - x) * before.LineAmplitude + x * after.LineAmplitude
        let mutable sum = Complex.Zero
        if amplitude > 0.0 then
            for i in 0 .. before.Lines.Length - 1 do
                let turns = before.Phases[i] + time * (before.Lines[i] + 0.5 * x * (after.Lines[i] - before.Lines[i]))
                let struct (sine, cosine) = Double.SinCosPi(2.0 * turns)
                sum <- sum + Complex(cosine, sine)
        steady + amplitude * sum
