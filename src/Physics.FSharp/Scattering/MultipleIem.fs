/// The IEM family with its multiple-scattering term for cross-polarised backscatter (Fung, Li and Chen, 1992), mended
/// to meet second-order perturbation; `CrossPolarisation` has the formula. The three share that term, and keep their
/// own single-scattering HH and VV. Away from backscatter they give no HV or VH.
module Multipath.Physics.MultipleIem

let private extend (single: IScatteringModel) =
    CrossPolarisation.extend $"{single.Name}-ms" single CrossPolarisation.integralEquation

/// `iem-ms`.
[<CompiledName "Original">]
let original: IScatteringModel = extend Iem.model

/// `i2em-ms`.
[<CompiledName "Improved">]
let improved: IScatteringModel = extend ImprovedIem.model

/// `aiem-ms`.
[<CompiledName "Advanced">]
let advanced: IScatteringModel = extend AdvancedIem.model
