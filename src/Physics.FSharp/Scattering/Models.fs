/// The scattering models by name.
module Multipath.Physics.Models

open System
open System.Collections.Immutable

/// Every bistatic model of one roughness scale. `Composite.create` makes the model of two.
[<CompiledName "All">]
let all: ImmutableArray<IScatteringModel> =
    ImmutableArray.CreateRange
        [ QuasiGo.model
          Kirchhoff.model
          GeometricalOptics.model
          GoExponential.model
          PhysicalOptics.model
          SmallPerturbation.model
          SmallSlope.model
          Iem.model
          ImprovedIem.model
          AdvancedIem.model ]

let private extensions =
    [ SecondOrderPerturbation.model, SmallPerturbation.model
      MultipleIem.original, Iem.model
      MultipleIem.improved, ImprovedIem.model
      MultipleIem.advanced, AdvancedIem.model ]

/// The models that add cross-polarised backscatter to one of `all`. They give no HV or VH in any other direction.
[<CompiledName "Depolarising">]
let depolarising: ImmutableArray<IScatteringModel> = ImmutableArray.CreateRange(List.map fst extensions)

/// The model whose HH and VV one of `depolarising` gives; for any other model, itself.
[<CompiledName "SingleScattering">]
let singleScattering (model: IScatteringModel) : IScatteringModel =
    match extensions |> List.tryFind (fun (extended, _) -> obj.ReferenceEquals(extended, model)) with
    | Some(_, single) -> single
    | None -> model

/// The model of a name, in any letter case. An unknown name throws an ArgumentException that lists the known ones.
[<CompiledName "Named">]
let named (name: string) : IScatteringModel =
    let known = Seq.append all depolarising
    match known |> Seq.tryFind (fun model -> model.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) with
    | Some model -> model
    | None -> invalidArg (nameof name) $"""no model is named {name}; use {String.Join(", ", known |> Seq.map _.Name)}"""

/// 400 geometries for `rmsDifference`, drawn as in Soja (2009), section 8.3, with a fixed seed.
[<CompiledName "SampleGeometries">]
let sampleGeometries () : Bistatic[] =
    Array.init 400 (fun i ->
        let draw = ({ Value = 2009UL }: Seed).Split(int64 i)
        Bistatic.OfDegrees(
            5.0<deg> + 70.0<deg> * draw.Uniform 0L,
            75.0<deg> * draw.Uniform 1L,
            180.0<deg> * draw.Uniform 2L
        ))

/// The RMS difference of two models' σ⁰ over a set of geometries, as a ratio, averaged over the linear polarisations
/// that both give (Soja, 2009, eq. 8.1).
[<CompiledName "RmsDifference">]
let rmsDifference
    (first: IScatteringModel)
    (second: IScatteringModel)
    (surface: Surface)
    (geometries: Bistatic[])
    : float =
    let pairs = geometries |> Array.map (fun g -> first.Scatter(surface, g), second.Scatter(surface, g))
    let rms (pick: Sigma0 -> float) =
        pairs |> Array.averageBy (fun (a, b) -> square (pick a - pick b)) |> sqrt
    let crossed = pairs |> Array.forall (fun (a, b) -> a.HV.HasValue && b.HV.HasValue)
    List.average
        [ rms _.HH
          rms _.VV
          if crossed then
              yield! [ rms _.HV.Value; rms _.VH.Value ] ]
