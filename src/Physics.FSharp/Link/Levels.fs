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

/// The levels, margins and data rates of a link over time.
module Levels =
    /// The power that is exceeded for a share of all the time, to 0.001 dB. It is zero if there is no signal for longer.
    [<CompiledName "Exceeded">]
    let exceeded (channels: TimedChannel[]) (availability: float) : float =
        let fades = channels |> Array.map (fun each -> Fades.Lone(each.RiceFactor, each.Power))
        FadesOverTime.exceeded fades (channels |> Array.map _.Weight) availability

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
    let bestRate (rates: float[]) (seconds: float[]) : FixedRate = Rates.best rates seconds 0.0
