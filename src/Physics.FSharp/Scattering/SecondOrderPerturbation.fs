/// The small perturbation model with its second-order cross-polarised backscatter (Valenzuela, 1967), for ks &lt; 0.3
/// over a non-magnetic dielectric. HH and VV stay those of first order. Away from backscatter it gives no HV or VH.
module Multipath.Physics.SecondOrderPerturbation

/// `spm2`. `CrossPolarisation` has the formula.
[<CompiledName "Model">]
let model: IScatteringModel =
    CrossPolarisation.extend "spm2" SmallPerturbation.model CrossPolarisation.perturbation
