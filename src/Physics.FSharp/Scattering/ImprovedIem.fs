/// The improved integral equation model, I2EM (Soja, 2009, appendix C.6): single scattering, HH and VV, for ks &lt; 3.
/// It is not reciprocal, and it comes near geometrical optics without reaching it.
module Multipath.Physics.ImprovedIem

/// The model, with the transition function in its Kirchhoff term.
[<CompiledName "Model">]
let model: IScatteringModel =
    Model.create "i2em" IemFields.refuse (fun surface _ -> Validity.integralEquation surface) (fun surface geometry ->
        IemFields.coPolarKirchhoff geometry (Transition.reflect surface geometry)
        |> IemFields.triples IemFields.UpperPhase surface geometry
        |> IemSeries.sum Polarimetry.CoPolarPowers surface geometry)
