namespace Multipath.Physics

/// A Rice channel that holds for some time.
[<Struct>]
type TimedChannel =
    {
        /// Its Rice factor, as a ratio.
        RiceFactor: float
        /// Its mean power, in any unit.
        Power: float
        /// The time for which it holds, in any unit.
        Weight: float
    }

/// A data rate that is held for as long as the link allows it.
[<Struct>]
type FixedRate =
    {
        /// The rate, in bits a second.
        Rate: float
        /// The bits that it moves.
        Volume: float
    }

/// The levels, margins and data rates of a link over time.
module Levels =
    /// The search for a level ends at this share of the greatest mean power: −200 dB, which is no signal.
    [<Literal>]
    let private Faintest = 1e-20

    /// The power that is exceeded for a share of all the time, to 0.001 dB. It is zero if there is no signal for longer.
    [<CompiledName "Exceeded">]
    let exceeded (channels: TimedChannel[]) (availability: float) : float =
        let strongest = channels |> Array.fold (fun most each -> max most each.Power) 0.0
        let allowed = (1.0 - availability) * (channels |> Array.sumBy _.Weight)
        let isMet (power: float) =
            (channels
             |> Array.sumBy (fun each -> each.Weight * Rice.distribution each.RiceFactor each.Power (sqrt power)))
            <= allowed
        // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
        let rec bisect (met: float) (missed: float) =
            let middle = sqrt met * sqrt missed
            if Units.decibels (missed / met) < 1e-3<dB> then met
            elif isMet middle then bisect middle missed
            else bisect met middle
        // No Rice channel is over ten times its mean power for half the time.
        if strongest > 0.0 && isMet (Faintest * strongest) then
            bisect (Faintest * strongest) (10.0 * strongest)
        else
            0.0

    /// The noise density in watts a hertz, at a system temperature in kelvin.
    [<CompiledName "NoiseDensity">]
    let noiseDensity (temperature: float) : float = Units.Boltzmann * temperature

    /// The C/N0 in dB-Hz that a data rate in bits a second needs.
    [<CompiledName "RequiredCn0">]
    let requiredCn0 (rate: float) (ebN0: float<dB>) : float<dB> = ebN0 + Units.decibels rate

    /// The C/N0 in hertz of a power in watts, after losses.
    [<CompiledName "Cn0">]
    let cn0 (power: float) (losses: float<dB>) (temperature: float) : float =
        power / Units.ratio losses / noiseDensity temperature

    /// The greatest data rate in bits a second at a C/N0 in hertz.
    [<CompiledName "DataRate">]
    let dataRate (carrierToNoise: float) (ebN0: float<dB>) : float = carrierToNoise / Units.ratio ebN0

    /// The one rate that moves most data, given the greatest rate in each of some spans of seconds.
    [<CompiledName "BestRate">]
    let bestRate (rates: float[]) (seconds: float[]) : FixedRate =
        Array.zip rates seconds
        |> Array.sortDescending
        |> Array.mapFold (fun held (rate, span) -> { Rate = rate; Volume = rate * (held + span) }, held + span) 0.0
        |> fst
        |> Array.fold (fun best each -> if each.Volume > best.Volume then each else best) { Rate = 0.0; Volume = 0.0 }
