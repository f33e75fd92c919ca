// After a Release build: dotnet fsi docs/examples/library.fsx
#I "../../src/Host.CSharp/bin/Release/net10.0"
#r "Multipath.Physics.dll"

open System.Numerics
open Multipath.Physics

let surface =
    { Ks = 0.5
      Kl = 5.0
      Correlation = Correlation.Exponential
      Material = Material.Dielectric(Complex(9.0, -0.5)) }

let geometry = Bistatic.OfDegrees(30.0<deg>, 50.0<deg>, 45.0<deg>)

for model in [ ImprovedIem.model; AdvancedIem.model ] do
    let sigma = model.Scatter(surface, geometry)
    printfn $"{model.Name}: HH {Units.decibels sigma.HH:F2} dB, VV {Units.decibels sigma.VV:F2} dB"

printfn $"Grazing a knife edge costs {-Units.decibels((KnifeEdge.field 0.0).Magnitude ** 2.0):F2} dB"
