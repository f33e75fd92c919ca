/// Files of complex samples.
module Multipath.Tests.Captures

open System
open System.IO
open System.Numerics

let readSamples (path: string) =
    let bytes = File.ReadAllBytes path
    let part (index: int) = float (BitConverter.ToSingle(bytes, 4 * index))
    Array.init (bytes.Length / 8) (fun i -> Complex(part (2 * i), part (2 * i + 1)))

let meanPower (samples: Complex[]) =
    samples |> Array.averageBy (fun sample -> sample.Magnitude ** 2.0)
