/// The scattering models by name.
module Multipath.Physics.Models

open System
open System.Collections.Immutable

/// Every model of one roughness scale. `Composite.create` makes the model of two.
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

/// The model of a name, in any letter case. An unknown name throws an ArgumentException that lists the known ones.
[<CompiledName "Named">]
let named (name: string) : IScatteringModel =
    match all |> Seq.tryFind (fun model -> model.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) with
    | Some model -> model
    | None -> invalidArg (nameof name) $"""no model is named {name}; use {String.Join(", ", all |> Seq.map _.Name)}"""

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
