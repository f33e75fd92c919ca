/// Two scales of roughness (Barrick and Peake, 1967, part IV): geometrical optics of the large plus perturbation of
/// the small. The large scale does not tilt the small, and scales in between are left out.
module Multipath.Physics.Composite

/// The model for a given small scale and a large-scale model, `go` or `go-exponential`. The surface passed to it is
/// the large scale; its correlation applies to the small scale, since the large one is always Gaussian.
[<CompiledName "Create">]
let create (large: IScatteringModel) (smallKs: float) (smallKl: float) : IScatteringModel =
    let coarse (surface: Surface) = { surface with Correlation = Correlation.Gaussian }
    let fine (surface: Surface) = { surface with Ks = smallKs; Kl = smallKl }
    let refuse surface =
        match large.Refusal(coarse surface), SmallPerturbation.model.Refusal(fine surface) with
        | "", "" -> ""
        | "", reason -> $"has a small scale that fails: {reason}"
        | reason, _ -> $"has a large scale that fails: {reason}"
    let validity surface geometry =
        Validity.smallPerturbation (fine surface)
        |> Array.map (fun rule -> { rule with Quantity = "small " + rule.Quantity })
        |> Array.append (large.Validity(coarse surface, geometry))
    Model.create "composite" refuse validity (fun surface geometry ->
        { large.Scatter(coarse surface, geometry) with
            Second = SmallPerturbation.model.Scatter(fine surface, geometry).Matrix })
