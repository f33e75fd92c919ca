/// Where a Gaussian correlation gives an echo that no real ground would have.
///
/// Its spectrum falls as exp(−qt²l²/4), without end. Real ground has finer relief and rocks, and waves scatter more than
/// once, so far down that tail a model is tens of decibels too weak, however well its other rules hold.
module internal Multipath.Physics.GaussianTail

/// The tail begins where the spectrum is this many decibels under its peak.
[<Literal>]
let private StartDb = 30.0

/// σ⁰ in the tail is trusted down to this many decibels, which is about 10 dB under the echo of the Moon's rocks.
[<Literal>]
let private LeastDb = -30.0

/// Stands for a σ⁰ so small that it has underflowed.
[<Literal>]
let private Nothing = 1e-300

let private isInTail (geometry: Bistatic) (scale: Surface) =
    // At exact grazing g vanishes, and the series keeps the shape of its first term.
    let g = max 1e-12 (square (geometry.Qz * scale.Ks))
    let fall = Spectrum.logSeries scale g 0.0 - Spectrum.logSeries scale g geometry.Qt
    scale.Correlation = Correlation.Gaussian && fall * 10.0 / log 10.0 > StartDb

/// The rule on a model's σ⁰, before shadowing, if every scale of its roughness is in its tail; otherwise none.
let validity (scales: Surface[]) (geometry: Bistatic) (sigma: Sigma0) : Rule[] =
    let rough = scales |> Array.filter (fun scale -> scale.Ks > 0.0)
    [| if rough.Length > 0 && Array.forall (isInTail geometry) rough then
           let linear = [ sigma.HH; sigma.VV; sigma.HV.GetValueOrDefault(); sigma.VH.GetValueOrDefault(); Nothing ]
           Validity.above "sigma0 dB in a Gaussian tail" LeastDb (10.0 * log10 (List.max linear)) |]
