/// The integral equation model of Fung, Li and Chen (1992): single scattering, HH and VV, for ks &lt; 3. It meets the
/// perturbation model wherever θs = θi, and does not tend to geometrical optics.
module Multipath.Physics.Iem

/// The model, with reflection coefficients at the angle of incidence.
[<CompiledName "Model">]
let model: IScatteringModel =
    Model.create "iem" IemFields.refuse (fun surface _ -> Validity.integralEquation surface) (fun surface geometry ->
        IemFields.coPolarKirchhoff geometry (Fresnel.reflect surface.Material geometry.CosI)
        |> IemFields.triples IemFields.Dropped surface geometry
        |> IemSeries.sum Polarimetry.CoPolarPowers surface geometry)
