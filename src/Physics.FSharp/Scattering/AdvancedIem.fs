/// The advanced integral equation model, AIEM (Soja, 2009, appendix C.7): single scattering in all four linear
/// polarisations, for ks &lt; 3. It tends to geometrical optics. It is not reciprocal, gives no cross-polarisation in
/// the plane of incidence, and diverges for very lossy media.
module Multipath.Physics.AdvancedIem

let private validity (surface: Surface) (geometry: Bistatic) =
    let loss = [ geometry.CosI; geometry.CosS ] |> List.map (Validity.boundedLoss surface.Material)
    Array.append (Validity.integralEquation surface) [| loss |> List.maxBy (fun rule -> rule.Actual - rule.Limit) |]

/// The model. Where it breaks its rule for lossy media, σ⁰ is meaningless and may be infinite.
[<CompiledName "Model">]
let model: IScatteringModel =
    Model.create "aiem" IemFields.refuse validity (fun surface geometry ->
        IemFields.kirchhoff geometry (TangentPlane.matrixWith (Transition.reflect surface geometry) geometry)
        |> IemFields.triples IemFields.Whole surface geometry
        |> IemSeries.sum Polarimetry.LinearPowers surface geometry)
